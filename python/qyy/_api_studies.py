"""Public names: studies."""

from qyy._analysis.best_of import solve_best_of
from qyy._analysis.fleet_sizing import size_fleet
from qyy._analysis.fleet_table import FleetSizing
from qyy._analysis.trade_off import TradeOff, trade_off
from qyy._report.fleet_plots import plot_fleet, plot_trade_off
from qyy._report.study_plots import plot_study
from qyy._study.conduct import study
from qyy._study.results import Study
from qyy._study.workers import StudyInterrupted

__all__ = [
    "FleetSizing",
    "Study",
    "StudyInterrupted",
    "TradeOff",
    "plot_fleet",
    "plot_study",
    "plot_trade_off",
    "size_fleet",
    "solve_best_of",
    "study",
    "trade_off",
]
