"""Schedules a container terminal's quay cranes, yard trucks and yard cranes together.

The names in `__all__` are the public interface. Every module is private.
"""

from qyy import _core
from qyy._analysis.emissions import Emissions, emissions
from qyy._analysis.figures import Figures, MachineFigures, figures
from qyy._api_exact import *  # noqa: F403
from qyy._api_inputs import *  # noqa: F403
from qyy._api_outputs import *  # noqa: F403
from qyy._api_replan import *  # noqa: F403
from qyy._api_studies import *  # noqa: F403
from qyy._check import Violation, check
from qyy._errors import InputError, MissingExtraError
from qyy._evaluate import evaluate, evaluate_batch
from qyy._generate import generate
from qyy._model.energy import Energy, Engine
from qyy._model.instance import Instance
from qyy._model.layout import Layout
from qyy._model.records import Job, QuayCrane, Truck, YardCrane
from qyy._model.schedule import Move, Schedule
from qyy._paper import paper_instance
from qyy._read import read
from qyy._read_schedule import read_schedule
from qyy._solve import Interrupted, solve
from qyy._solvers.auto import DeadlineError
from qyy._solvers.supervisor import Progress
from qyy._write import write

__version__: str = _core.version

__all__ = [
    "DeadlineError",
    "Emissions",
    "Energy",
    "Engine",
    "Figures",
    "InputError",
    "Instance",
    "Interrupted",
    "Job",
    "Layout",
    "MachineFigures",
    "MissingExtraError",
    "Move",
    "Progress",
    "QuayCrane",
    "Schedule",
    "Truck",
    "Violation",
    "YardCrane",
    "check",
    "emissions",
    "evaluate",
    "evaluate_batch",
    "figures",
    "generate",
    "paper_instance",
    "read",
    "read_schedule",
    "solve",
    "write",
]
