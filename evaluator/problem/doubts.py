"""Test a doubt: judge both readings, refuse if the verdicts differ, and warn if they agree."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from evaluator.formats.base.rivals import Rival, rivals_of
from evaluator.model.errors import InputError, number
from evaluator.model.schedule import Schedule
from evaluator.problem.batch import Scores

Score = Callable[[Sequence[Schedule]], Scores]
Verdict = tuple[bool, float]  # whether it is feasible, and the objective


def weighed(rival: Rival[Any], taken: Verdict, other: Verdict) -> str:
    """The warning for a doubt that leaves the verdict as it is. One that does not is refused, unless it is chosen."""
    words = ["feasible" if feasible else "infeasible" for feasible, _ in (taken, other)]
    if taken[0] != other[0]:
        differs = f"{rival.doubt}: the plan is {words[0]} {rival.taken}, but {words[1]} {rival.other}; {rival.remedy}"
        if rival.is_chosen:
            return differs
        raise InputError(differs)
    cost = f", with an objective of {number(other[1])}" * (number(taken[1]) != number(other[1]))
    return f"{rival.doubt}: the plan is judged {rival.taken}, and is {words[1]} {rival.other} too{cost}; {rival.remedy}"


def settled(schedule: Schedule, score: Score) -> Schedule:
    """The reader's own reading, with a warning for each of its rivals."""
    rivals = rivals_of(schedule)
    if not rivals:
        return schedule
    readings = schedule, *(rival.reading for rival in rivals)
    try:
        scores = score([Schedule(each.routes, time_precision=each.time_precision) for each in readings])
    except InputError as error:  # a reading's place in this batch would mean nothing to the caller
        raise InputError(re.sub("^candidate [0-9]+: ", "", each) for each in error.problems) from None
    taken, *others = zip(scores.feasible.tolist(), scores.objective.tolist(), strict=True)
    warnings = [weighed(rival, taken, other) for rival, other in zip(rivals, others, strict=True)]
    return replace(schedule, warnings=[*warnings, *schedule.warnings])
