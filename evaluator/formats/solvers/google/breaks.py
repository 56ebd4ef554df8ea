"""Which of the breaks that a response states are listed on its route."""

import math
from collections.abc import Sequence

from evaluator.formats.solvers.google.ids import break_id
from evaluator.formats.solvers.google.message import Message
from evaluator.model.fleet import Break, Stretch, Vehicle
from evaluator.model.schedule import StatedStop

_Span = tuple[float, float]


def listed_breaks(
    route: Message, vehicle: Vehicle, leaves: float | None, returns: float | None, is_judged: bool
) -> list[tuple[str, StatedStop]]:
    """One that is rightly taken before the route or after it is no part of it. Any other is listed, and so judged."""
    spans: dict[int, _Span] = {}
    for index, fields in enumerate(route.objects("breaks")):
        start, duration = fields.instant("startTime"), fields.duration("duration") or 0.0
        fields.finish()
        if start is not None:
            spans[index] = start, start + duration
    if max(spans, default=-1) >= len(vehicle.breaks):
        route.remark("breaks", "more breaks are stated than the vehicle has breakRequests")
    if not is_judged:
        return []
    if len(spans) < len(vehicle.breaks) and leaves is not None:
        route.remark("breaks", "some of the vehicle's breaks are not stated, so they are placed wherever they fit")
    leaves, returns = -math.inf if leaves is None else leaves, math.inf if returns is None else returns
    outside = {index for index, (start, end) in spans.items() if end <= leaves or start >= returns}
    inside = [span for index, span in spans.items() if index not in outside]
    is_whole = len(spans) >= len(vehicle.breaks) and returns - leaves < math.inf
    is_needed = is_whole and not all(_keeps(each, [(leaves, leaves), *inside], returns) for each in vehicle.stretches)
    right = {index for index in outside if not is_needed and _is_as_asked(index, spans, vehicle.breaks)}
    if outside - right:
        cause = "leaves too long a stretch without one" if is_needed else "is too short, mistimed or out of its turn"
        route.remark("breaks", f"a break that is stated outside its route {cause}, so it is judged as part of it")
    return [(break_id(index), StatedStop(*span)) for index, span in spans.items() if index not in right]


def _is_as_asked(index: int, spans: dict[int, _Span], asked: Sequence[Break]) -> bool:
    start, end = spans[index]
    is_in_turn = all(
        over <= start if at < index else end <= begun for at, (begun, over) in spans.items() if at != index
    )
    if index >= len(asked) or not is_in_turn:
        return False
    return end - start >= asked[index].duration and any(
        each.start <= start <= each.end for each in asked[index].windows
    )


def _keeps(stretch: Stretch, rests: list[_Span], returns: float) -> bool:
    """The first of the ``rests`` is the departure."""
    long = [rests[0], *sorted(each for each in rests[1:] if each[1] - each[0] >= stretch.least_break)]
    until = [*(start for start, _ in long[1:]), returns]
    return all(begins - end <= stretch.most for (_, end), begins in zip(long, until, strict=True))
