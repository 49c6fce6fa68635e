"""Public names: outputs."""

from qyy._report.plots import plot_convergence, plot_emissions, plot_gantt

__all__ = ["plot_convergence", "plot_emissions", "plot_gantt"]
