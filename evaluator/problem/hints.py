"""Hints at the flag or convention under which a schedule would be judged otherwise."""

from collections.abc import Iterator
from typing import Any

from evaluator.model.network import ROUNDINGS, Rounding, takes_rounding
from evaluator.problem.claims import agrees
from evaluator.problem.runner import Runner
from evaluator.report.details import Details
from evaluator.tables import kinds
from evaluator.tables.travel import rounded_by

_MOVED_BY_ROUNDING = [
    kinds.WINDOW_LATE,
    kinds.WINDOW_EARLY,
    kinds.MAX_DURATION,
    kinds.MAX_TRAVEL_TIME,
    kinds.MAX_DISTANCE,
]
_SCALES = [10.0**power for power in (1, 2, 3, 4, 5, 6, -1, -2, -3)]


def hints_for(details: Details, longest: int, false_objective: bool, claim_scale: float) -> Iterator[str]:
    """The flags under which a false objective would hold, or an infeasible schedule would be feasible."""
    doubted = details.schedule if false_objective else None
    curable = not details.feasible and all(finding.kind in _MOVED_BY_ROUNDING for finding in details.findings)
    if doubted is None and not curable:
        return
    outcomes: dict[Rounding | None, tuple[bool, float]] = {None: (details.feasible, details.objective)}
    outcomes.update(_under_other_roundings(details, longest))
    if curable and (cures := [f"--rounding {rule}" for rule, (feasible, _) in outcomes.items() if feasible]):
        yield f"the schedule is feasible under another rounding of the legs: pass {' or '.join(cures)}"
    if doubted is None or doubted.objective is None:
        return
    for scale in (claim_scale, *(scale for scale in (1.0, *_SCALES) if scale != claim_scale)):
        stated, precision = doubted.objective / scale, doubted.objective_precision / scale
        gaps = {rule: abs(stated - cost) for rule, (_, cost) in outcomes.items() if agrees(stated, cost, precision)}
        if gaps and (scale == claim_scale or 200 * precision <= abs(stated)):  # under 3 digits match by chance
            rule = min(gaps, key=lambda each: (not outcomes[each][0], round(gaps[each], 6)))
            flags = [f"--rounding {rule}"] * bool(rule) + [f"--claim-scale {scale:g}"] * (scale != claim_scale)
            yield f"the stated objective would hold with {' '.join(flags)}"
            return


def _under_other_roundings(details: Details, longest: int) -> Iterator[tuple[Rounding, tuple[bool, float]]]:
    current = {each.rounding for each in details.built.model.transit_generators if takes_rounding(each)}
    for rule in ROUNDINGS if current else ():
        if {rule} != current:
            results: Any = Runner(rounded_by(details.built.tables, rule)).judge(details.candidates, longest)
            yield rule, (bool(results.outcomes["feasible"][0]), float(results.outcomes["objective"][0]))
