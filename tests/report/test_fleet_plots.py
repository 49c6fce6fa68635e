import pytest
from matplotlib.figure import Figure

import qyy
from qyy._analysis.fleet_table import FleetRow
from qyy._analysis.trade_off import curve_of


def drawn(plot, result, **options):
    ax = Figure().add_subplot()
    assert plot(result, ax=ax, **options) is ax
    return {line.get_label(): line.get_xydata().tolist() for line in ax.lines}, ax


def test_a_line_for_each_number_of_yard_cranes():
    rows = (
        FleetRow(2, 1, "proved impossible", lower_bound=500),
        FleetRow(3, 1, "not found", 450, 380, 0.1, 70),
        FleetRow(2, 2, "not found", 420, 390, 0.1, 80),
        FleetRow(3, 2, "meets", 300, 290, 0.1, 90),
    )
    lines, _ = drawn(qyy.plot_fleet, qyy.FleetSizing(rows, 400))
    assert (lines["1 yard crane"], lines["2 yard cranes"]) == ([[3, 450]], [[2, 420], [3, 300]])
    assert lines["Smallest fleet"] == [[3, 300]]
    assert [[2, 500], [3, 380]] in lines.values()
    lines, ax = drawn(qyy.plot_fleet, qyy.FleetSizing(rows[1::2]), show="co2")
    assert (lines["3 trucks"], ax.get_xlabel()) == ([[1, 70], [2, 90]], "Yard cranes")


def test_the_trade_off_shows_its_rows():
    curve = curve_of([qyy.solve(qyy.paper_instance("ex9"), "dispatch")])
    lines, _ = drawn(qyy.plot_trade_off, curve)
    assert list(lines.values()) == [[[curve.rows[0].makespan, curve.rows[0].co2_kg]]]


@pytest.mark.parametrize("plot", [qyy.plot_fleet, qyy.plot_trade_off, qyy.plot_study])
def test_another_kind_of_result_is_refused(plot):
    with pytest.raises(qyy.InputError, match="not str"):
        plot("ex1")
