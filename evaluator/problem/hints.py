"""Hints at the flag or convention under which a schedule would be judged otherwise."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from evaluator.arrays import kinds
from evaluator.arrays.travel import rounded_by
from evaluator.claims.timetable import agrees
from evaluator.formats.benchmarks.instance import is_instance
from evaluator.kernel.engine.runner import Runner
from evaluator.model.network import ROUNDINGS, Rounding, takes_rounding
from evaluator.model.tasks import tasks_of
from evaluator.report.details import Details

_MOVED_BY_ROUNDING = [
    kinds.WINDOW_LATE,
    kinds.WINDOW_EARLY,
    kinds.MAX_DURATION,
    kinds.MAX_TRAVEL_TIME,
    kinds.MAX_DISTANCE,
]
_NEAR = 5e-6  # of the cost: a few millionths, which a sum of 32-bit floats loses
_SCALES = [10.0**power for power in (1, 2, 3, 4, 5, 6, -1, -2, -3)]


def hints_for(details: Details, longest: int, false_objective: bool, claim_scale: float) -> Iterator[str]:
    """The flags or the numbering under which the verdict, the cost or a false objective would be otherwise."""
    if _is_numbered_from_one(details):
        yield (
            "the schedule seems to number nodes from 1, as an instance's sections do, but a task's id counts them "
            "from 0: subtract 1 from each number"
        )
        return
    if _rounds_every_leg_away(details, longest):
        yield "every leg of the schedule rounds to 0; to keep their lengths, pass --rounding none"
    yield from _flag_hints(details, longest, false_objective, claim_scale)


def _is_numbered_from_one(details: Details) -> bool:
    """Whether tasks are missing or unknown, and none would be if each number were 1 less."""
    if not any(finding.kind in (kinds.MISSING_TASK, kinds.UNKNOWN_TASK) for finding in details.findings):
        return False
    model = details.built.model
    if not is_instance(model):
        return False
    if details.schedule:
        listed = {name for route in details.schedule.routes for name in route.task_ids}
    else:
        names = list(details.built.ids.tokens)
        listed = {names[token] for token in np.asarray(details.candidates.tokens).tolist()}
    if not listed or not all(name.isdecimal() and len(name) < 10 for name in listed):
        return False
    lowered = {str(int(name) - 1) for name in listed}
    grouped = {name for group in model.groups for name in group.job_ids}
    required = {t.id for job in model.jobs if job.penalty is None and job.id not in grouped for t in tasks_of(job)}
    return required <= lowered <= set(details.built.ids.tokens)


def _rounds_every_leg_away(details: Details, longest: int) -> bool:
    generators = details.built.model.transit_generators
    if not any(takes_rounding(each) and each.rounding != "none" for each in generators):
        return False
    if details.log.costs["travel"].any():  # the timetable of a feasible schedule is made only when it is read
        return False
    return not details.log.timetable["travel"].any() and _outcome(details, "none", longest)[1] != details.objective


def _flag_hints(details: Details, longest: int, false_objective: bool, claim_scale: float) -> Iterator[str]:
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
    for slack, effect in ((0.0, "hold"), (_NEAR, "nearly hold")):
        for scale in (claim_scale, *(scale for scale in (1.0, *_SCALES) if scale != claim_scale)):
            stated = doubted.objective / scale
            precision = doubted.objective_precision / scale + slack * abs(stated)
            gaps = {rule: abs(stated - cost) for rule, (_, cost) in outcomes.items() if agrees(stated, cost, precision)}
            if gaps and (scale == claim_scale or 200 * precision <= abs(stated)):  # under 3 digits match by chance
                rule = min(gaps, key=lambda each: (not outcomes[each][0], round(gaps[each], 6)))
                flags = [f"--rounding {rule}"] * bool(rule) + [f"--claim-scale {scale:g}"] * (scale != claim_scale)
                if flags:
                    yield f"the stated objective would {effect} with {' '.join(flags)}"
                else:
                    yield "the stated objective nearly holds: its solver may sum with fewer digits"
                return


def _under_other_roundings(details: Details, longest: int) -> Iterator[tuple[Rounding, tuple[bool, float]]]:
    current = {each.rounding for each in details.built.model.transit_generators if takes_rounding(each)}
    for rule in ROUNDINGS if current else ():
        if {rule} != current:
            yield rule, _outcome(details, rule, longest)


def _outcome(details: Details, rule: Rounding, longest: int) -> tuple[bool, float]:
    runner = Runner(rounded_by(details.built.arrays, rule), details.built.options.engine)
    results: Any = runner.judge(details.candidates, longest)
    return bool(results.outcomes["feasible"][0]), float(results.outcomes["objective"][0])
