"""The part of a solution that a request freezes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from evaluator.formats.base.binding import bind
from evaluator.formats.solvers.google.ids import TIME
from evaluator.formats.solvers.google.message import Message
from evaluator.formats.solvers.google.response import DERIVED_OF_ROUTE, DERIVED_OF_VISIT
from evaluator.formats.solvers.google.shipments import Shipments
from evaluator.formats.solvers.google.vehicles import Fleet
from evaluator.formats.solvers.google.windows import pinned
from evaluator.model.errors import shown
from evaluator.model.fleet import ShiftStop, Vehicle
from evaluator.model.tasks import Attribute, Task, forms_of
from evaluator.model.ties import Together

_LEVELS = (
    "LEVEL_UNSPECIFIED",
    "RELAX_VISIT_TIMES_AFTER_THRESHOLD",
    "RELAX_VISIT_TIMES_AND_SEQUENCE_AFTER_THRESHOLD",
    "RELAX_ALL_AFTER_THRESHOLD",
)
_FROZEN, _IN_ORDER, _ON_ITS_VEHICLE = 0, 1, 2
_OF_A_ROUTE = (  # as an earlier response stated them; its times bind only where it is driven
    *("vehicleStartTime", "vehicleEndTime", "transitions", "hasTrafficInfeasibilities", "breaks", "metrics"),
    *("routeCosts", "routeTotalCost"),
)


class _Relaxation(NamedTuple):
    level: int
    time: float | None
    visits: int


class _Visit(NamedTuple):
    fields: Message
    shipment: int
    side: str  # the job's "pickup" or "dropoff"
    form: Task


class Injected:
    """Narrows the jobs and vehicles in place. ``sequences`` are the orders that must be kept."""

    def __init__(self, request: Message, shipments: Shipments, fleet: Fleet, start: float) -> None:
        self._shipments, self._vehicles, self._start = shipments, fleet.vehicles, start
        self._by_label = request.flag("interpretInjectedSolutionsUsingLabels")
        self._labels = {"shipment": _by_label(shipments.labels), "vehicle": _by_label(fleet.labels)}
        self.sequences: list[Together] = []
        constraint = request.object("injectedSolutionConstraint")
        relaxations = self._relaxations(constraint)
        routes = [(each, self._visits(each)) for each in constraint.objects("routes")]
        for route, visits in routes:
            vehicle = self._find(route, "vehicleIndex", "vehicleLabel", "vehicle", len(self._vehicles))
            own = relaxations.get(route.whole("vehicleIndex") or 0, relaxations.get(None, []))
            if vehicle is not None and (visits or self._vehicles[vehicle].drives_when_empty):
                self._freeze(route, self._vehicles[vehicle], visits, own)
            route.finish(*DERIVED_OF_ROUTE, *_OF_A_ROUTE)
        for skipped in constraint.objects("skippedShipments"):
            index = self._find(skipped, "index", "label", "shipment", len(shipments.jobs))
            if index is not None:
                shipments.jobs[index].vehicle_relation = shipments.nobody
            skipped.finish("penaltyCost", "estimatedIncompatibleVehicleRatio", "reasons")
        constraint.finish()

    def _find(self, fields: Message, index: str, label: str, noun: str, count: int) -> int | None:
        name = fields.id(label, "")
        if not self._by_label:
            return fields.index(index, count, noun)
        fields.raw(index)
        found = self._labels[noun].get(name, []) if name else []
        if len(found) > 1 or not name:
            fields.fault(label, f"{len(found)} {noun}s have the label {shown(name)}" if name else "is missing")
        elif not found:
            fields.remark(label, f"passed over, since no {noun} has this label")
        return found[0] if len(found) == 1 else None

    def _relaxations(self, constraint: Message) -> dict[int | None, list[_Relaxation]]:
        """By the index that a route states. Under None are those of all other vehicles."""
        found: dict[int | None, list[_Relaxation]] = {}
        for group in constraint.objects("constraintRelaxations"):
            own = []
            for each in group.objects("relaxations"):
                time, count = each.instant("thresholdTime"), each.whole("thresholdVisitCount") or 0
                binds = time is not None and time > self._start
                own.append(_Relaxation(each.level("level", _LEVELS), time if binds else None, count))
                each.finish()
            indices = group.indices("vehicleIndices", 2**31 if self._by_label else len(self._vehicles), "vehicle")
            for index in indices if indices else (None,):
                found.setdefault(index, []).extend(own)
            group.finish()
        return found

    def _visits(self, route: Message) -> list[_Visit]:
        visits, jobs = [], self._shipments.jobs
        for fields in route.objects("visits"):
            index = self._find(fields, "shipmentIndex", "shipmentLabel", "shipment", len(jobs))
            side = "pickup" if fields.flag("isPickup") else "dropoff"
            if index is not None and index not in self._shipments.ignored:
                task = getattr(jobs[index], side)
                forms = forms_of(task) if task else []
                at = fields.index("visitRequestIndex", len(forms), "pickup" if side == "pickup" else "delivery")
                visits += [] if at is None else [_Visit(fields, index, side, forms[at])]
            fields.finish(*DERIVED_OF_VISIT, "visitRequestIndex", "startTime")
        return visits

    def _freeze(self, route: Message, vehicle: Vehicle, visits: list[_Visit], relaxations: list[_Relaxation]) -> None:
        events = [(route, "vehicleStartTime"), *((each.fields, "startTime") for each in visits)]
        events.append((route, "vehicleEndTime"))
        levels: list[int] = []
        for count, (fields, name) in enumerate(events):
            levels.append(_level(fields, name, count, relaxations, levels[-1] if levels else _FROZEN))
        ordered = []
        for visit, level in zip(visits, levels[1:], strict=False):
            job = self._shipments.jobs[visit.shipment]
            if level <= _ON_ITS_VEHICLE:
                bind(job, vehicle.id, self._shipments.nobody)
            if level <= _IN_ORDER:
                form = replace(visit.form, alternatives=())
                if level == _FROZEN:
                    form.attributes = _pinned(visit.fields, "startTime", form.attributes)
                setattr(job, visit.side, form)
                job.penalty = None
                ordered.append(form.id)
        for end, level, name in (("start", levels[0], "vehicleStartTime"), ("end", levels[-1], "vehicleEndTime")):
            if level == _FROZEN:
                stop: ShiftStop = getattr(vehicle, end)
                stop.attributes = _pinned(route, name, stop.attributes)
        if not visits and levels[-1] == _FROZEN:
            vehicle.max_tasks = 0
        if ordered:
            name, closes = f"injected route of {vehicle.id}", levels[-1] == _FROZEN
            self.sequences.append(
                Together(name, sequence=ordered, consecutive=True, opens_route=True, closes_route=closes)
            )


def _by_label(labels: Sequence[str]) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for index, label in enumerate(labels):
        found.setdefault(label, []).append(index)
    return found


def _level(event: Message, name: str, count: int, relaxations: list[_Relaxation], before: int) -> int:
    """The loosest that this event or an earlier one reaches."""
    time, level = event.instant(name), before
    for each in sorted((each for each in relaxations if count >= each.visits), key=lambda each: each.time is not None):
        if each.level > level and each.time is not None and time is None:
            if count:  # an unstated start is merely not pinned
                event.fault(name, "is missing, so it is not known whether a thresholdTime is reached")
        elif each.time is None or (time is not None and time >= each.time):
            level = max(level, each.level)
    return level


def _pinned(event: Message, name: str, attributes: Sequence[Attribute]) -> list[Attribute]:
    time = event.instant(name)
    found = [
        replace(each, windows=pinned(each.windows, time)) if each.dimension_id == TIME and time is not None else each
        for each in attributes
    ]
    if time is not None and not found[0].windows:
        event.fault(name, "is frozen, but lies in none of its time windows")
    return found
