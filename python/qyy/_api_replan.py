"""Public names: simulation."""

from qyy._analysis.simulation import Simulation, simulate
from qyy._report.simulation_plot import plot_simulation

__all__ = ["Simulation", "plot_simulation", "simulate"]
