"""Hold a suite's results to its baseline."""

from dataclasses import dataclass, field
from typing import Literal

from evaluator.model.errors import number
from evaluator.regression.cases import Case
from evaluator.regression.compare import CostTolerance, Standing, changes
from evaluator.regression.jobs import Judged

Status = Literal["ok", "improved", "new", "failed", "error"]

_EXPECTED_ERROR = 1e-4  # a manifest's objective is written to a few decimals


@dataclass(slots=True)
class Outcome:
    """``reasons`` say why it failed or is an error. ``notes`` hold improvements, and whether the model changed."""

    name: str
    status: Status
    feasible: bool | None = None
    objective: float | None = None
    estimated: bool = False
    reasons: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def outcomes_of(
    cases: list[Case], results: dict[str, Judged], baseline: dict[str, Standing] | None, tolerance: CostTolerance
) -> list[Outcome]:
    """Sorted by name. A case that the baseline has and this run does not has vanished, and fails."""
    outcomes = {
        name: Outcome(name, "failed", reasons=["vanished: the baseline has this case"]) for name in baseline or {}
    }
    for case in cases:
        if case.lacks:
            outcomes.setdefault(case.name, Outcome(case.name, "failed")).reasons.append(case.lacks)
        else:
            outcomes[case.name] = _outcome(case, results[case.name], baseline, tolerance)
    return [outcomes[name] for name in sorted(outcomes)]


def _outcome(case: Case, result: Judged, baseline: dict[str, Standing] | None, tolerance: CostTolerance) -> Outcome:
    now, before = result.standing, (baseline or {}).get(case.name)
    if now is None:
        return Outcome(case.name, "error", reasons=(result.error or "").split("\n"))
    worse: list[str] = []
    better: list[str] = []
    if before is not None:
        worse, better = changes(before, now, tolerance)
    elif not now.feasible and case.feasible is not False:
        worse = ["is infeasible", *(f"{message} [{key.kind}]" for key, message in now.messages.items())]
    if case.feasible is not None and now.feasible != case.feasible:
        worse.append(f"the manifest expects it to be {'feasible' if case.feasible else 'infeasible'}")
    if (
        case.objective is not None
        and abs(now.objective - case.objective) > tolerance.around(case.objective) + _EXPECTED_ERROR
    ):
        worse.append(f"the manifest expects an objective of {number(case.objective)}")
    status: Status = (
        "failed" if worse else "improved" if better else "new" if baseline is not None and not before else "ok"
    )
    if before is not None and before.model != now.model:
        better.insert(0, "the model changed since the baseline, or the options that it is judged with did")
    return Outcome(case.name, status, now.feasible, now.objective, now.estimated, worse, better, result.warnings)


def verdict_of(outcome: Outcome) -> str:
    if outcome.objective is None:
        return ""
    verdict = f"{'feasible' if outcome.feasible else 'infeasible'}, objective {number(outcome.objective)}"
    return verdict + " (on estimated travel)" * outcome.estimated
