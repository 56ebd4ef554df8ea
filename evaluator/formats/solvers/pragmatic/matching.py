"""Which task, reload, station or break each activity of a tour is. A solution names only the job, or the type."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from evaluator.formats.base.assignment import cheapest_assignment
from evaluator.formats.solvers.pragmatic.activities import Activity
from evaluator.formats.solvers.pragmatic.ids import tag_of
from evaluator.formats.solvers.pragmatic.places import Point, Where
from evaluator.model.fleet import Break, break_forms
from evaluator.model.lookup import attribute_for
from evaluator.model.network import Location
from evaluator.model.tasks import Task, Window, forms_of

_SAME, _NEAR = 1e-9, 1.5e-4  # in degrees: a number written another way, and a last digit of four decimals

# What speaks against a match. The solver may give the tag of another of a task's places, but not of another task.
_ELSEWHERE = 1e9
_ONLY_NEAR = 2e4
_OTHER_TAG = 1e4
_TOO_SHORT = 1e3
_USED_AGAIN = 1e2
_LATE = 6.0
_TOO_LONG = 4.0
_OTHER_PLACES_TAG = 4.0
_OTHER_KIND_OF_BREAK = 1.0


class Form(NamedTuple):
    """One place of something that may be done. A break has no ``location_id`` if it is standing or ``pauses``."""

    id: str
    location_id: str | None
    duration: float
    windows: Sequence[Window]
    tag: str = ""
    pauses: bool = False


Option = list[Form]  # one is used


def task_option(task: Task, vehicle_id: str) -> Option:
    timed = [(form, attribute_for(form.attributes, "time", vehicle_id)) for form in forms_of(task)]
    return [Form(form.id, form.location_id, time.quantity or 0.0, time.windows, tag_of(form)) for form, time in timed]


def break_option(whole: Break) -> Option:
    return [
        Form(each.id, each.location_id, each.duration, each.windows, pauses=not (each.standing or each.location_id))
        for each in break_forms(whole)
    ]


class Match(NamedTuple):
    """For each activity, its form, or None if nothing is at its location. ``rivals`` fit them just as well."""

    forms: list[Form | None]
    rivals: list[tuple[int, list[Form | None]]]  # each with the first activity in which it differs


class Matcher:
    def __init__(self, locations: Mapping[str, Location]) -> None:
        self._locations = locations

    def apart(self, where: Where | None, location_id: str | None) -> float:
        """In degrees. It is 0 where the two cannot be compared."""
        known = self._locations.get(location_id or "")
        if where is None or known is None:
            return 0.0
        if not isinstance(where, Point):
            return 0.0 if where == known.id else math.inf
        return _between(where, Point(known.geocode.latitude, known.geocode.longitude)) if known.geocode else 0.0

    def is_at(self, where: Where | None, location_id: str | None) -> bool:
        return self.apart(where, location_id) <= _NEAR

    def match(
        self, activities: list[Activity], options: list[Option], before: Mapping[Activity, Where | None]
    ) -> Match:
        """Each option serves one activity, unless the evidence is that it is used again.

        ``before`` says where the vehicle was before each break. Of options that fit alike, the earlier goes first.
        """
        fits = [[self._best(each, option, before.get(each)) for option in options] for each in activities]
        if not options:
            return Match([None] * len(activities), [])
        likeliest = [min(row, key=lambda fit: fit[0]) for row in fits]
        for row, (misfit, form) in zip(fits, likeliest, strict=True):
            row += [(misfit + _USED_AGAIN, form)] * (len(activities) - 1)
        chosen = cheapest_assignment([[misfit for misfit, _ in row] for row in fits])
        ties = _ties(fits, chosen, len(options))
        return Match(_forms(fits, chosen), [(at, _forms(fits, other)) for at, other in ties])

    def _best(self, activity: Activity, option: Option, before: Where | None) -> tuple[float, Form]:
        tags = {form.tag for form in option}
        other_tag = _OTHER_TAG * (activity.kind != "break" and bool(activity.tag) and activity.tag not in tags)
        fits = [
            (other_tag + self._misplaced(activity, form, before) + _misfit(activity, form), form) for form in option
        ]
        return min(fits, key=lambda fit: fit[0])

    def _misplaced(self, activity: Activity, form: Form, before: Where | None) -> float:
        if form.pauses:
            return _OTHER_KIND_OF_BREAK * activity.is_placed
        if activity.kind == "break" and activity.where is None:
            return _ELSEWHERE
        apart = self.apart(activity.where, form.location_id) if form.location_id else _between(activity.where, before)
        unplaced = _OTHER_KIND_OF_BREAK * (activity.kind == "break" and not activity.is_placed)
        return _ELSEWHERE if apart > _NEAR else _ONLY_NEAR * (apart > _SAME) + unplaced


_Fits = list[list[tuple[float, Form]]]


def _between(one: Where | None, other: Where | None) -> float:
    if isinstance(one, Point) and isinstance(other, Point):
        return max(abs(one.lat - other.lat), abs(one.lng - other.lng))
    return 0.0 if one == other or one is None or other is None else math.inf


def _misfit(activity: Activity, form: Form) -> float:
    """By its tag and its times, which may each be a second off."""
    misfit = _OTHER_PLACES_TAG * (activity.kind != "break" and activity.tag != form.tag)
    start = activity.true_start(form.windows, form.duration)
    if start is None:
        return misfit
    if form.windows and not any(each.start - 1 < start <= each.end for each in form.windows):
        misfit += _LATE
    spare = 0.0 if activity.end is None else activity.end - activity.true_end(start, form.duration)
    return misfit + _TOO_SHORT * (spare <= -1) + _TOO_LONG * (spare >= 1)


def _forms(fits: _Fits, chosen: list[int]) -> list[Form | None]:
    return [row[at][1] if row[at][0] < _ELSEWHERE else None for row, at in zip(fits, chosen, strict=True)]


def _ties(fits: _Fits, chosen: list[int], options: int) -> list[tuple[int, list[int]]]:
    """The choices that are as good, and that give one activity another's option, or one that is free."""
    holders = {option: at for at, option in enumerate(chosen)}
    found = []
    for at, own in enumerate(chosen):
        for option in range(options if own < options and fits[at][own][0] < _ELSEWHERE else 0):
            other = holders.get(option)
            change = fits[at][option][0] - fits[at][own][0]
            if other is not None:
                change += fits[other][own][0] - fits[other][option][0]
            if not change and (other is None or other > at):
                found.append((at, [option if i == at else own if i == other else was for i, was in enumerate(chosen)]))
    return found
