"""Bounds on the start of a planned step, as windows of that stop on that vehicle."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from evaluator.model.complete import all_tasks
from evaluator.model.errors import InputError
from evaluator.model.fleet import Break, ShiftStop
from evaluator.model.lookup import attribute_for
from evaluator.model.model import Model
from evaluator.model.tasks import Task, Window

_Stop = Task | ShiftStop | Break


class Bound(NamedTuple):
    """``kind`` is the step's type, and ``task`` the id of its task or break."""

    place: str
    vehicle: str
    kind: str
    task: str
    earliest: float
    latest: float


def apply_bounds(model: Model, bounds: Sequence[Bound]) -> None:
    for bound, stop in _stops(model, bounds):
        windows = _narrowed(_windows(stop, bound), bound)
        if isinstance(stop, Break):
            stop.windows = windows
            continue
        own = [bound.vehicle] if isinstance(stop, Task) and len(model.vehicles) > 1 else []
        old = attribute_for(stop.attributes, "time", bound.vehicle)
        kept = [each for each in stop.attributes if each is not old or (own and list(old.vehicle_ids) != own)]
        stop.attributes = [*kept, replace(old, windows=windows, vehicle_ids=own)]


def refuse_unapplied(model: Model, bounds: Sequence[Bound]) -> None:
    """Bounds are part of a model, so those in a file that is given as the schedule must be the model's own."""
    problems = [
        f"{bound.place}: bounds its start, and the model does not; give this file as the model to have that checked"
        for bound, stop in _stops(model, bounds)
        if not (windows := _windows(stop, bound))
        or any(each.start < bound.earliest or each.end > bound.latest for each in windows)
    ]
    if problems:
        raise InputError(problems)


def _stops(model: Model, bounds: Sequence[Bound]) -> Iterator[tuple[Bound, _Stop]]:
    """A step that names nothing is left out: judging reports it."""
    tasks = {task.id: task for task in all_tasks(model)} if bounds else {}
    vehicles = {vehicle.id: vehicle for vehicle in model.vehicles}
    for bound in bounds:
        stop: _Stop | None = tasks.get(bound.task)
        if vehicle := vehicles.get(bound.vehicle):
            listed = next((each for each in vehicle.breaks if each.id == bound.task), None)
            if stop := {"start": vehicle.start, "end": vehicle.end, "break": listed}.get(bound.kind, stop):
                yield bound, stop


def _windows(stop: _Stop, bound: Bound) -> Sequence[Window]:
    return stop.windows if isinstance(stop, Break) else attribute_for(stop.attributes, "time", bound.vehicle).windows


def _narrowed(windows: Sequence[Window], bound: Bound) -> list[Window]:
    """The parts of the windows that keep to the bound. If none does, the one that misses it by least is crossed."""
    parts = [Window(max(each.start, bound.earliest), min(each.end, bound.latest)) for each in windows or [Window(0)]]
    nearest = min(parts, key=lambda each: each.start - each.end)
    return [each for each in parts if each.start <= each.end] or [replace(nearest, crossed=True)]
