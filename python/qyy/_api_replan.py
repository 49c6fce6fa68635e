"""Public names: replanning and simulation."""

from qyy._analysis.replanning.comparison import PlanChanges, plan_changes
from qyy._analysis.replanning.replan import replan
from qyy._analysis.simulation import Simulation, simulate
from qyy._report.changes_plot import plot_changes
from qyy._report.simulation_plot import plot_simulation

__all__ = [
    "PlanChanges",
    "Simulation",
    "plan_changes",
    "plot_changes",
    "plot_simulation",
    "replan",
    "simulate",
]
