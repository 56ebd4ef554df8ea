"""One tour of a solution as a route: what it lists, when, and what it states of each stop."""

from collections.abc import Mapping
from itertools import groupby

from evaluator.formats.base.names import Names
from evaluator.formats.reading.fields import Fields
from evaluator.formats.reading.json_data import to_finite
from evaluator.formats.solvers.pragmatic.activities import Activity, activities_of
from evaluator.formats.solvers.pragmatic.ids import KINDS, kind_of, tour_id
from evaluator.formats.solvers.pragmatic.matching import Form, Matcher, Option, break_option, task_option
from evaluator.formats.solvers.pragmatic.places import Point, Where, whole
from evaluator.model.errors import shown
from evaluator.model.fleet import ShiftStop, Vehicle
from evaluator.model.model import Dimensions
from evaluator.model.schedule import Route, StatedStop, Statement
from evaluator.model.tasks import Job, tasks_of

Forms = dict[Activity, Form | None]
_MOST_MATCHED = 1000  # activities of one job, or of one other type, in one tour


def _spelt(where: Where | None) -> str:
    return (
        f"({where.lat}, {where.lng})" if isinstance(where, Point) else f"location {where}" if where else "no location"
    )


class Tour:
    """``forms`` is the best match of its activities. Each of ``rivals`` is as good, and differs from an activity on."""

    def __init__(self, fields: Fields, names: Names, jobs: Mapping[str, Job], matcher: Matcher) -> None:
        self.fields, self._names, self._jobs, self._matcher = fields, names, jobs, matcher
        self.vehicle_id = tour_id(fields.id("vehicleId"), whole(fields, "shiftIndex") or 0)
        self._vehicle = names.vehicle_by_id.get(self.vehicle_id) or Vehicle(self.vehicle_id)
        self.warnings: list[str] = []
        self.forms: Forms = {}
        self.rivals: list[tuple[Activity, Forms]] = []
        self._all = activities_of(fields)
        self._departure, self._arrival = self._end("departure"), self._end("arrival")
        self._between = self._once([each for each in self._all if each.kind not in ("departure", "arrival")])
        self.has_job = any(each.kind in KINDS.values() for each in self._between)
        self.legs = len(self._between) + 1
        self._match()
        if self._arrival and self._vehicle.end is None and self.vehicle_id in names.vehicle_by_id:
            self.warnings.append(f"{self._arrival.fields.place}: the shift has no end, so this arrival is passed over")

    def _end(self, kind: str) -> Activity | None:
        work = [each for each in self._all if each.kind != "break"]
        for each in work[1:] if kind == "departure" else work[:-1]:
            if each.kind == kind:
                each.fields.fault("type", f"{kind} can only come {'first' if kind == 'departure' else 'last'}")
        return next((each for each in work if each.kind == kind), None)

    def _once(self, activities: list[Activity]) -> list[Activity]:
        """The solver writes a break again in each stop that it overlaps."""
        seen: dict[object, Activity] = {}
        for each in activities:
            is_span = each.kind == "break" and each.start is not None and each.end is not None and not each.is_placed
            first = seen.setdefault((each.start, each.end) if is_span else each, each)
            if first is not each:
                self.warnings.append(f"{each.fields.place}: repeats the break before it, and is passed over")
        return list(seen.values())

    def _match(self) -> None:
        """Breaks come first, since those that pause lengthen the others."""
        before: dict[Activity, Where | None] = {}
        last = None
        for each in self._all:
            before[each], last = last, each.where or last
        groups: dict[tuple[str, str], list[Activity]] = {("break", "break"): []}
        for each in self._between:
            groups.setdefault((each.kind, each.job_id if each.kind in KINDS.values() else each.kind), []).append(each)
        for (kind, name), group in groups.items():
            if len(group) > _MOST_MATCHED:
                self.fields.fault("stops", f"has {shown(name)} more than the limit of {_MOST_MATCHED:,} times")
                return
            match = self._matcher.match(group, self._options(kind, name), before)
            self.forms.update(zip(group, match.forms, strict=True))
            self.rivals += [(group[at], dict(zip(group, forms, strict=True))) for at, forms in match.rivals]
            if kind == "break":
                self._note_pauses()
        self.warnings += [self._why_unmatched(each) for each, form in self.forms.items() if form is None]
        for each, form in self.forms.items():
            if form and each.tag and each.tag != form.tag and each.kind in KINDS.values():
                tagged = f"is tagged {shown(each.tag)}, but by its location and times it is {form.id}"
                self.warnings.append(f"{each.fields.place}: {tagged}")

    def _note_pauses(self) -> None:
        pausing = [each for each, form in self.forms.items() if form and form.pauses]
        spans = sorted((each.start, each.end) for each in pausing if each.start is not None and each.end is not None)
        for each in self._all:
            each.pauses = [] if each in pausing else spans

    def _options(self, kind: str, name: str) -> list[Option]:
        vehicle, model = self._vehicle, self._names.model
        if kind == "break":
            return [break_option(each) for each in vehicle.breaks]
        if kind in ("reload", "recharge"):
            own, known = (
                (vehicle.reload_ids, model.reloads) if kind == "reload" else (vehicle.station_ids, model.stations)
            )
            tasks = list(known) if own is None else [self._names.task_by_id[each] for each in own]
        else:
            tasks = (
                [task for task in tasks_of(self._jobs[name]) if kind_of(task) in (kind, None)]
                if name in self._jobs
                else []
            )
        return [task_option(task, vehicle.id) for task in sorted(tasks, key=lambda task: task.rank or 0.0)]

    def _why_unmatched(self, activity: Activity) -> str:
        if activity.kind in KINDS.values() and activity.job_id not in self._jobs:
            return f"{activity.fields.place}: the problem has no job {shown(activity.job_id)}"
        owner = f"the job {shown(activity.job_id)}" if activity.kind in KINDS.values() else "the shift"
        return f"{activity.fields.place}: {owner} has no {activity.kind} at {_spelt(activity.where)}"

    def route(self, forms: Forms) -> Route:
        leaves = self._departure.end if self._departure else None
        listed = self._in_order(forms, leaves)
        stops = {each: _timed(each, forms[each]) for each in listed}
        first, last = StatedStop(leaves), StatedStop()
        if self._departure:
            stops[self._departure] = first
            first.statements = self._misplaced(self._departure, self._vehicle.start)
        if self._arrival and self._vehicle.end:
            stops[self._arrival] = last
            last.start, last.statements = (
                self._arrival.true_start((), 0.0),
                self._misplaced(self._arrival, self._vehicle.end),
            )
        for _, group in groupby(self._all, lambda each: id(each.stop)):
            self._state([each for each in group if each in stops and not _pauses(forms.get(each))], stops)
        names = [form.id if (form := forms[each]) else self._unknown(each) for each in listed]
        return Route(self.vehicle_id, names, stated=[first, *(stops[each] for each in listed), last])

    def _unknown(self, activity: Activity) -> str:
        """An id that the model lacks, so that the activity is an unknown task."""
        if activity.kind in KINDS.values() and activity.job_id not in self._jobs:
            return activity.job_id + " (job)" * (activity.job_id in self._names.tasks)
        whose = f"{activity.job_id} " * (activity.kind in KINDS.values())
        return f"{whose}{activity.kind} at {_spelt(activity.where)}"

    def _in_order(self, forms: Forms, leaves: float | None) -> list[Activity]:
        """A required break follows the last activity that has begun. One begun before the tour is no part of it."""
        moved = [each for each in self._between if _pauses(forms[each]) and each.start is not None]
        listed = [each for each in self._between if each not in moved]
        for each in sorted(moved, key=lambda each: each.start or 0.0):
            begins = each.start or 0.0
            if leaves is not None and begins < leaves:
                self.warnings.append(f"{each.fields.place}: this break begins before the departure, and is passed over")
                continue
            starts = [_timed(other, forms[other]).start for other in listed]
            begun = [at for at, start in enumerate(starts, 1) if start is not None and start <= begins]
            written = sum(self._between.index(other) < self._between.index(each) for other in listed)
            listed.insert(max(begun, default=0) if None not in starts else written, each)
        return listed

    def _misplaced(self, activity: Activity, stop: ShiftStop | None) -> list[Statement]:
        is_there = stop is None or self._matcher.is_at(activity.where, stop.location_id)
        return [] if is_there else [Statement("location", name=_spelt(activity.where).removeprefix("location "))]

    def _state(self, activities: list[Activity], stops: Mapping[Activity, StatedStop]) -> None:
        """A stop's distance and arrival are those of its first activity, and its load is that after its last."""
        if not activities:
            return
        stop, first, last = activities[0].stop, stops[activities[0]], stops[activities[-1]]
        if (distance := stop.number("distance")) is not None:
            first.statements = [*first.statements, Statement("travel_so_far", distance, "distance", 0.5)]
        arrival = stop.object("time").instant("arrival")
        if arrival is not None and arrival != first.start and activities[0] is not self._departure:
            first.statements = [*first.statements, Statement("arrival", arrival, "time")]
        loads = [each.id for each in (self._names.model.dimensions or Dimensions()).loads]
        amounts = [to_finite(each) for each in stop.items("load")]
        if None in amounts or any(amounts[len(loads) :]):
            stop.fault("load", f"expected a number for each of {len(loads)} loads, found {shown(stop.raw('load'))}")
        elif amounts:
            stated = zip(loads, amounts + [0.0] * len(loads), strict=False)
            last.statements = [*last.statements, *(Statement("end_value", each or 0.0, load) for load, each in stated)]


def _pauses(form: Form | None) -> bool:
    return form is not None and form.pauses


def _timed(activity: Activity, form: Form | None) -> StatedStop:
    if form is None or form.pauses:
        return StatedStop(activity.start, activity.end)
    start = activity.true_start(form.windows, form.duration)
    if start is None or activity.end is None or not any(a < activity.end and b > start for a, b in activity.pauses):
        return StatedStop(start, activity.end)
    return StatedStop(start, statements=[Statement("end_value", activity.end, "time", 1.0)])
