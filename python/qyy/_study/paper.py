"""The runs of the paper's study, with our own methods beside its three."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from qyy._errors import MissingExtraError, import_extra
from qyy._model import values
from qyy._paper import PAPER_NAMES, paper_instance
from qyy._study.design import Seeds, Trial, trials_of


class PaperDesign(NamedTuple):
    """How much to run. The GAs' defaults are the paper's; it gave its MILP 36 hours."""

    cases: Sequence[str] = PAPER_NAMES
    seeds: Seeds = 10
    #: None is 1,000 below 100 jobs, else 2,000.
    generations: int | None = None
    auto_seconds: float = 5.0
    exact_seconds: float = 15.0
    #: `milp` and `exact` run on the cases with at most this many jobs.
    exact_jobs: int = 20


def paper_trials(design: PaperDesign) -> list[Trial]:
    trials = []
    for name in dict.fromkeys(design.cases):
        instance = paper_instance(name)
        methods: dict[str, dict[str, Any]] = {
            "ga": {"iterations": design.generations},
            "ga-sm": {"iterations": design.generations},
            "auto": {"time_limit": design.auto_seconds, "seeds": 1},
        }
        if len(instance.jobs) <= values.whole(design.exact_jobs, "--exact-jobs"):
            _require_solver()
            for method in ("milp", "exact"):
                methods[method] = {"time_limit": design.exact_seconds, "seeds": 1}
        trials += trials_of(instance, methods, design.seeds, {})
    return trials


def _require_solver() -> None:
    try:
        import_extra("ortools", "exact", "the paper's MILP")
    except MissingExtraError as error:
        raise MissingExtraError(f"{error}. To go without, add --exact-jobs 0") from None
