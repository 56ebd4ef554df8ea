"""Hold a model's rival readings, and judge by each whatever is judged by the model."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.base.rivals import Rival
from evaluator.model.errors import InputError
from evaluator.problem.batch import Batch, Scores
from evaluator.problem.doubts import Verdict, weighed
from evaluator.report.explanation import Explanation

Scorer = Callable[[Any], Scores]
Rivals = Sequence[Rival[Scorer]]


def is_warned_of(rival: Rival[Any]) -> bool:
    """Whether it is, even where it leaves a verdict as it is."""
    return not rival.is_usual and not rival.is_chosen


def standing_warning(rival: Rival[Any]) -> str:
    """What can be said of a doubt before there is a plan to test it by."""
    both = f"each plan is judged {rival.taken}, and is refused if its verdict differs {rival.other}"
    return f"{rival.doubt}: {both}; {rival.remedy}"


def weigh_one(rivals: Rivals, batch: Batch, taken: Verdict) -> list[str]:
    """A warning for each rival that gives this one candidate the same verdict. Any other is refused."""
    warnings = []
    for rival in rivals:
        other = _verdict(rival.reading(batch), 0)
        warning = weighed(rival, taken, other)
        warnings += [warning] * (other[0] != taken[0] if rival.is_chosen else not rival.is_usual)
    return warnings


def weigh_all(rivals: Rivals, batch: Batch, feasible: NDArray[np.bool_]) -> None:
    """Refuse the first candidate whose verdict depends on the reading."""
    for rival in (each for each in rivals if not each.is_chosen):
        scores = rival.reading(batch)
        for at in np.flatnonzero(scores.feasible != feasible)[:1].tolist():
            try:
                weighed(rival, (bool(feasible[at]), 0.0), _verdict(scores, at))
            except InputError as error:
                raise InputError(f"candidate {at}: {error}") from None


def _verdict(scores: Scores, at: int) -> Verdict:
    return bool(scores.feasible[at]), float(scores.objective[at])


def weigh_suggestions(rivals: Rivals, explanation: Explanation, score: Scorer) -> None:
    """Mark each suggestion whose routes break a rule only under a rival. ``score`` is the model's own."""
    suggestions = list(_suggestions(explanation))
    routes = [each.routes for each in suggestions]
    ours = score(routes).count
    marked: set[int] = set()
    for rival in rivals:
        theirs = rival.reading(routes).count
        for at in np.flatnonzero(np.any([theirs[kind] > ours[kind] for kind in ours], axis=0)).tolist():
            suggestions[at].message += f"; but this breaks a rule {rival.other}" * (at not in marked)
            marked.add(at)
    for job in explanation.left_out:
        job.message = job.best.message if job.best else job.message
    if explanation.broken or explanation.left_out:
        unusual = [each for each in rivals if is_warned_of(each)]
        notes = [f"{each.doubt}: the answers are found {each.taken}, and may differ {each.other}" for each in unusual]
        explanation.warnings[:0] = notes


def _suggestions(explanation: Explanation) -> Iterator[Any]:
    for route in explanation.broken:
        yield from (route, *route.moves, *filter(None, [route.breaks]))
    yield from (job.best for job in explanation.left_out if job.best)
