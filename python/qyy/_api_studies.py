"""Public names: studies."""

from qyy._analysis.best_of import solve_best_of
from qyy._report.study_plots import plot_study
from qyy._study.conduct import study
from qyy._study.results import Study
from qyy._study.workers import StudyInterrupted

__all__ = ["Study", "StudyInterrupted", "plot_study", "solve_best_of", "study"]
