"""Times zoom, drag and search in the report of 6,000 moves. It needs playwright, and chromium.

python -m bench.report_speed
"""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import qyy

ROUNDS = 20
# Each has a starting view and an action for round i. `n` is the number of jobs.
ACTIONS = {
    "Draw the whole call": ("zoom(2)", "show(0, whole)"),
    "Zoom in, at each depth": ("show(0, whole); zoom(2 ** (i % 10))", "zoom(2)"),
    "Drag, one hour in view": ("show(i * 600, 3600)", "pan(60)"),
    "Search, every box matches": ("choose(null)", "type(jobs[0].id[0])"),
    "Search for one box": ("choose(null)", "type(jobs[Math.floor((i * n) / rounds)].id)"),
}
# Drawing is put off to the next frame, and painting until a pixel is read, so both are forced.
TIMER = """async (rounds) => {
  const n = jobs.length, times = [];
  const type = (text) => { byId("search").value = text; search(); };
  const probe = new OffscreenCanvas(1, 1).getContext("2d", {willReadFrequently: true});
  for (let i = 0; i < rounds; i++) {
    BEFORE;
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    const began = performance.now();
    ACTION;
    cancelAnimationFrame(frame);
    draw();
    probe.drawImage(canvas, 0, 0);
    probe.getImageData(0, 0, 1, 1);
    times.push(performance.now() - began);
  }
  return times;
}"""


def main():
    chromium = shutil.which("chromium") or sys.exit("chromium is not on PATH")
    plan = qyy.solve(qyy.generate(6000, quay_cranes=8, trucks=40, yard_cranes=16), "dispatch")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        report = Path(folder) / "plan.html"
        qyy.write(plan, report)
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        page.goto(report.as_uri())
        opened = page.evaluate("performance.getEntriesByType('navigation')[0].duration")
        print(f"The page has {report.stat().st_size / 1e6:.1f} MB and opens in {opened:.0f} ms.\n")
        print("| Action | Median, ms | Slowest, ms |\n|---|--:|--:|")
        for name, (before, action) in ACTIONS.items():
            times = page.evaluate(TIMER.replace("BEFORE", before).replace("ACTION", action), ROUNDS)
            print(f"| {name} | {statistics.median(times):.0f} | {max(times):.0f} |")


if __name__ == "__main__":
    main()
