"""Hold a suite's results to its baseline."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from evaluator.model.errors import number
from evaluator.regression.cases import Case
from evaluator.regression.compare import Changes, Tolerance, Tolerances, changes, left_out_text
from evaluator.regression.digest import version_1_digest
from evaluator.regression.jobs import Judged
from evaluator.regression.standing import Standing
from evaluator.report.report import ESTIMATED_MARK

Status = Literal["ok", "improved", "new", "accepted", "failed", "error"]

_EXPECTED_ERROR = 1e-4  # a manifest's objective is written to a few decimals


@dataclass(slots=True)
class Outcome:
    """``reasons`` say why it failed or is an error, or what was accepted. ``notes`` hold every other change."""

    name: str
    status: Status
    feasible: bool | None = None
    objective: float | None = None
    estimated: bool = False
    reasons: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    left_out: int | None = None
    baseline_objective: float | None = None


def outcomes_of(
    cases: list[Case], results: dict[str, Judged], baseline: dict[str, Standing] | None, tolerances: Tolerances
) -> list[Outcome]:
    """Sorted by name. A case that the baseline has and this run does not has vanished, and fails."""
    outcomes = {
        name: Outcome(
            name, "failed", reasons=["vanished: the baseline has this case"], baseline_objective=before.objective
        )
        for name, before in (baseline or {}).items()
    }
    for case in cases:
        if case.lacks:
            outcomes.setdefault(case.name, Outcome(case.name, "failed")).reasons.append(case.lacks)
        else:
            outcomes[case.name] = _outcome(case, results[case.name], baseline, tolerances)
    return [outcomes[name] for name in sorted(outcomes)]


def _outcome(case: Case, result: Judged, baseline: dict[str, Standing] | None, tolerances: Tolerances) -> Outcome:
    now, before = result.standing, (baseline or {}).get(case.name)
    held_to = None if before is None else before.objective
    if now is None:
        return Outcome(case.name, "error", reasons=(result.error or "").split("\n"), baseline_objective=held_to)
    found = Changes() if before is None else changes(before, now, tolerances)
    if before is None and not now.feasible and case.feasible is not False:
        found.worse = ["is infeasible", *(f"{message} [{key.kind}]" for key, message in now.messages.items())]
    reasons, notes = found.worse + _unmet(case, now, tolerances.cost), found.notes + found.better
    if before is not None and before.model != (version_1_digest(now.model) if before.left_out is None else now.model):
        notes.insert(0, "the model changed since the baseline, or the options that it is judged with did")
    is_new = baseline is not None and before is None
    status: Status = "failed" if reasons else "improved" if found.improved else "new" if is_new else "ok"
    said = reasons, notes, found.warnings + result.warnings
    return Outcome(
        case.name, status, now.feasible, now.objective, now.estimated, *said, len(now.left_out or ()), held_to
    )


def _unmet(case: Case, now: Standing, tolerance: Tolerance) -> list[str]:
    """What a manifest expects in vain."""
    unmet = []
    if case.feasible is not None and now.feasible != case.feasible:
        unmet.append(f"the manifest expects it to be {'feasible' if case.feasible else 'infeasible'}")
    if (
        case.objective is not None
        and abs(now.objective - case.objective) > tolerance.around(case.objective) + _EXPECTED_ERROR
    ):
        unmet.append(f"the manifest expects an objective of {number(case.objective)}")
    return unmet


def obstacles(cases: list[Case], results: dict[str, Judged], tolerance: Tolerance) -> list[str]:
    """The names of the cases that would fail under any baseline, and so keep one from being written."""
    return [
        case.name
        for case in cases
        if case.lacks or (now := results[case.name].standing) is None or _unmet(case, now, tolerance)
    ]


def accept(outcomes: list[Outcome]) -> None:
    for outcome in outcomes:
        if outcome.status == "failed":
            outcome.status = "accepted"


def tally(outcomes: list[Outcome]) -> str:
    statuses = Counter(outcome.status for outcome in outcomes)
    return ", ".join(f"{count:,} {'in error' if status == 'error' else status}" for status, count in statuses.items())


def verdict_of(outcome: Outcome) -> str:
    if outcome.objective is None:
        return ""
    verdict = f"{'feasible' if outcome.feasible else 'infeasible'}, objective {number(outcome.objective)}"
    return verdict + left_out_text(outcome.left_out) + ESTIMATED_MARK * outcome.estimated
