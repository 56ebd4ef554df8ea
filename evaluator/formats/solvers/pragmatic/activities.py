"""A tour's stops as a flat list of what is done, and when."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from evaluator.formats.reading.fields import Fields
from evaluator.formats.solvers.pragmatic.ids import KINDS
from evaluator.formats.solvers.pragmatic.places import Where, where_of
from evaluator.model.errors import shown
from evaluator.model.tasks import Window

_TYPES = (*KINDS.values(), "departure", "arrival", "break", "reload", "recharge")
_CLUSTERED = "belongs to clustering, which cannot be checked"


@dataclass(slots=True, eq=False)
class Activity:
    """``where`` is None on the road. ``is_placed`` says that it states a location of its own."""

    fields: Fields
    stop: Fields
    kind: str
    job_id: str
    tag: str
    where: Where | None
    is_placed: bool
    start: float | None
    end: float | None
    pauses: list[tuple[float, float]] = field(default_factory=list)  # the required breaks that may concern it

    def true_start(self, windows: Sequence[Window], duration: float) -> float | None:
        """When the work begins. The stated span may open with a wait for the window, or with the rest of a break."""
        if self.start is None:
            return None
        start = self.start
        if self.end is not None and not any(each.start - 1 < start <= each.end for each in windows):
            start = min(
                (each.start for each in windows if start < each.start <= self.end - duration + 1), default=start
            )
        for begins, ends in self.pauses:
            start = ends if begins < start < ends else start
        return start

    def true_end(self, start: float, duration: float) -> float:
        end = start + duration
        for begins, ends in self.pauses:
            end += (ends - begins) * (start <= begins < end)
        return end


def activities_of(tour: Fields) -> list[Activity]:
    found: list[Activity] = []
    for stop in tour.objects("stops"):
        if stop.has("parking"):
            stop.fault("parking", _CLUSTERED)
        entries, time = stop.objects("activities"), stop.object("time")
        if not entries:
            stop.fault("activities", "is missing or empty")
        arrival, departure = time.instant("arrival"), time.instant("departure")
        here = where_of(stop.object("location")) if stop.has("location") else None
        for entry in entries:
            activity = _activity(entry, stop, here)
            if not entry.has("time"):
                is_first = entry is entries[0] or all(_is_break(each) for each in entries if each is not entry)
                is_last = entry is entries[-1] or activity.kind == "departure"
                activity.start, activity.end = arrival if is_first else None, departure if is_last else None
            found.append(activity)
    return found


def _is_break(entry: Fields) -> bool:
    return entry.raw("type") == "break" and entry.has("time")


def _activity(entry: Fields, stop: Fields, here: Where | None) -> Activity:
    kind, time = entry.id("type").lower(), entry.object("time")
    if entry.has("type") and kind not in _TYPES:
        entry.fault("type", f"expected one of {', '.join(_TYPES)}, found {shown(kind)}")
    if entry.raw("commute"):
        entry.fault("commute", _CLUSTERED)
    job_id = entry.id("jobId", None if kind in KINDS.values() else kind)
    where = where_of(entry.object("location")) if entry.has("location") else here
    tag, start, end = entry.id("jobTag", ""), time.instant("start"), time.instant("end")
    return Activity(entry, stop, kind, job_id, tag, where, entry.has("location"), start, end)
