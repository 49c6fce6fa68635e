"""The plain install stays light, and each missing extra says how to install it."""

import os
import socket

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="children are started the POSIX way")

WITHOUT_EXTRAS = """
import sys
sys.modules.update(dict.fromkeys(["pandas", "ortools", "matplotlib", "dask", "distributed"]))
import qyy
from qyy._cli.main import main
call = qyy.paper_instance("ex1")
plan = qyy.solve(call, "dispatch")
"""


def test_importing_and_solving_load_only_numpy(script):
    code = """
        import sys
        before = set(sys.modules)
        import qyy
        on_import = set(sys.modules) - before
        qyy.solve(qyy.paper_instance("ex9"), iterations=1)
        packages = {name.partition(".")[0] for name in set(sys.modules) - before}
        others = packages - sys.stdlib_module_names
        print(sorted(name for name in others if not name.startswith(("_", "cython"))))
        print(sorted(on_import & {"multiprocessing.pool", "concurrent.futures.process", "asyncio"}))
    """
    assert script(code).splitlines() == ["['numpy', 'qyy']", "[]"]


@pytest.mark.parametrize(
    ("use", "extra"),
    [
        ("plan.to_dataframe()", "pandas"),
        ("qyy.solve(call, 'exact')", "exact"),
        ("qyy.solve(call, 'milp')", "exact"),
        ("qyy.plot_gantt(plan)", "plot"),
    ],
)
def test_python_names_the_missing_extra(use, extra, script):
    code = f"{WITHOUT_EXTRAS}try: {use}\nexcept qyy.MissingExtraError as error: print(error)"
    assert "pip install" in (message := script(code))
    assert f"[{extra}]" in message


@pytest.mark.parametrize(
    ("command", "extra"),
    [
        ("solve ex1 --method exact", "exact"),
        ("solve ex1 --method dispatch -o plan.png", "plot"),
        ("best ex1 --scheduler 127.0.0.1:{port}", "dask"),
    ],
)
def test_the_command_names_the_missing_extra(command, extra, start):
    with socket.create_server(("127.0.0.1", 0)) as stand_in:
        arguments = command.format(port=stand_in.getsockname()[1]).split()
        child = start("-c", WITHOUT_EXTRAS + "sys.exit(main(sys.argv[1:]))", *arguments)
        (message,) = child.communicate(timeout=120)[1].splitlines()
    assert "pip install" in message
    assert f"[{extra}]" in message
    assert child.returncode == 2


def test_exporting_the_milp_needs_no_extra(script, tmp_path):
    script(WITHOUT_EXTRAS + "qyy.write_milp(call, 'model.lp')")
    assert "Minimize" in (tmp_path / "model.lp").read_text()
