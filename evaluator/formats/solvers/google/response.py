"""A response as the schedule to judge: its routes, and every figure that it states about them."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from evaluator.formats.base.names import Names
from evaluator.formats.reading.json_data import to_finite
from evaluator.formats.solvers.google.breaks import listed_breaks
from evaluator.formats.solvers.google.costs import precision_of, stated_costs
from evaluator.formats.solvers.google.ids import DISTANCE, TIME, is_index, load_id, task_id
from evaluator.formats.solvers.google.legs import Leg, Legs, Response, has_stated_layer, is_by_road
from evaluator.formats.solvers.google.message import Message
from evaluator.model.errors import InputError, shown
from evaluator.model.fleet import Vehicle, VehicleClass
from evaluator.model.lookup import attribute_for
from evaluator.model.schedule import Route, StatedStop, Statement, Subject
from evaluator.model.tasks import Job, tasks_of

# What a route of a response may hold that states nothing to check, or that follows from what is checked.
DERIVED_OF_ROUTE = (
    *("routePolyline", "vehicleFullness", "travelSteps", "vehicleDetour", "endLoads", "delayBeforeVehicleEnd"),
    *("vehicleOperatorIndices", "vehicleOperatorLabels"),
)
DERIVED_OF_VISIT = (
    *("loadDemands", "detour", "visitLabel", "injectedSolutionLocationToken"),
    *("demands", "arrivalLoads", "delayBeforeStart"),
)
_ANOTHER_GLOBE = 0.005  # how far a great circle may be off for the Earth's radius, as a share
_TRAFFIC = "Google says that traffic leaves too little time between the stated visits"


class _Visit(NamedTuple):
    fields: Message
    task_id: str
    job: Job | None
    stop: StatedStop


def read_response(data: Any, names: Names, reads_times: bool) -> Response:
    """Its breaks are listed only if its times are to be judged. Else they are placed anew."""
    response = Message(data, "", [])
    errors = response.objects("validationErrors")
    if errors and not response.raw("routes"):
        said = [each.id("errorMessage", "") or each.id("displayName", "") for each in errors]
        raise InputError(f"has no routes, since Google refused the request: {each[:300]}" for each in said)
    schedule = _Reader(names, reads_times).schedule(response)
    response.finish("requestLabel", "processedRequest")
    response.raise_problems()
    schedule.warnings = response.remarks.sentences()
    return schedule


class _Reader:
    def __init__(self, names: Names, reads_times: bool) -> None:
        self._names, self._model, self._reads_times = names, names.model, reads_times
        self._classes = {each.id: each for each in names.model.vehicle_classes}
        self._ids = {"shipment": [each.id for each in self._model.jobs], "vehicle": list(names.vehicle_by_id)}
        self._known = {noun: set(ids) for noun, ids in self._ids.items()}
        self._legs = Legs(names.model)
        self._direct: dict[Leg, float] = {}

    def schedule(self, response: Message) -> Response:
        routes = [self._route(each) for each in response.objects("routes")]
        metrics = response.object("metrics")
        total, older = _cost(metrics, "totalCost"), _cost(response, "totalCost")
        total = total or older or (0.0 if metrics.has("usedVehicleCount") else total)
        is_accounted = response.has("metrics") or response.has("skippedShipments")
        return Response(
            routes,
            objective=total,
            objective_precision=precision_of(total or 0.0),
            unassigned=self._unassigned(response) if is_accounted else None,
            statements=[*stated_costs(metrics, "costs"), *_totals(metrics.object("aggregatedRouteMetrics"))],
            direct=self._direct,
        )

    def _index(self, fields: Message, key: str, label_key: str, noun: str) -> int:
        """One that the label contradicts shows a response to another request."""
        index, label, ids = fields.whole(key) or 0, fields.id(label_key, ""), self._ids[noun]
        own = ids[index] if index < len(ids) else label
        is_anothers = label in self._known[noun] and not label.isdecimal()
        if label and label != own and (is_anothers or not is_index(own, index, noun)):
            absent = f", which a missing {key} stands for," * (not fields.has(key))
            fields.fault(label_key, f"is {shown(label)}, but the request's {noun} {index}{absent} is {shown(own)}")
        return index

    def _unassigned(self, response: Message) -> list[str]:
        """A shipment that no vehicle may serve need not be listed."""
        jobs, fleet = self._model.jobs, len(self._model.vehicles)
        listed = [self._index(each, "index", "label", "shipment") for each in response.objects("skippedShipments")]
        relations = ((at, job.vehicle_relation) for at, job in enumerate(jobs) if job.penalty == 0)
        barred = {at for at, each in relations if each and each.type == "exclusive" and len(each.ids) == fleet}
        return [
            name
            for at in [*listed, *sorted(barred.difference(listed))]
            for name in ([task.id for task in tasks_of(jobs[at])] if at < len(jobs) else [f"shipment-{at}"])
        ]

    def _route(self, fields: Message) -> Route:
        index, fleet = self._index(fields, "vehicleIndex", "vehicleLabel", "vehicle"), self._model.vehicles
        vehicle = fleet[index] if index < len(fleet) else Vehicle(f"vehicle-{index}")
        visits = [self._visit(each) for each in fields.objects("visits")]
        start, end = StatedStop(fields.instant("vehicleStartTime")), StatedStop(fields.instant("vehicleEndTime"))
        self._transitions(fields, vehicle, visits, [start, *(each.stop for each in visits), end])
        self._note_direct(vehicle, visits)
        listed = [(each.task_id, each.stop) for each in visits]
        breaks = listed_breaks(
            fields, vehicle, start.start, end.start, self._reads_times and bool(visits or vehicle.drives_when_empty)
        )
        for name, stop in breaks:
            later = (at for at, (_, each) in enumerate(listed) if (each.start or 0.0) > (stop.start or 0.0))
            listed.insert(next(later, len(listed)), (name, stop))
        cost = _cost(fields, "routeTotalCost")
        statements = [*stated_costs(fields, "routeCosts"), *_totals(fields.object("metrics"))]
        statements += [] if cost is None else [Statement("cost", cost, None, precision_of(cost))]
        if fields.flag("hasTrafficInfeasibilities"):
            fields.remark("hasTrafficInfeasibilities", _TRAFFIC)
        fields.finish(*DERIVED_OF_ROUTE)
        if not visits and not vehicle.drives_when_empty:
            if cost:
                fields.remark("routeTotalCost", "not checked, and not counted, since the vehicle is unused")
            return Route(vehicle.id)
        stated = [start, *(stop for _, stop in listed), end]
        return Route(vehicle.id, [name for name, _ in listed], stated=stated, statements=statements)

    def _visit(self, fields: Message) -> _Visit:
        index, jobs = self._index(fields, "shipmentIndex", "shipmentLabel", "shipment"), self._model.jobs
        is_pickup, alternative = fields.flag("isPickup"), fields.whole("visitRequestIndex") or 0
        job = jobs[index] if index < len(jobs) else None
        if job is None:
            name = f"shipment-{index}"
        else:
            lacks = (job.pickup if is_pickup else job.dropoff) is None  # it then gets an id that no task has
            name = task_id(job.id, lacks or bool(job.pickup and job.dropoff), is_pickup, alternative)
        stop = StatedStop(fields.instant("startTime"))
        fields.finish(*DERIVED_OF_VISIT)
        return _Visit(fields, name, job, stop)

    def _location(self, visit: _Visit) -> str | None:
        task = self._names.task_by_id.get(visit.task_id)
        return task.location_id if task else None

    def _transitions(self, route: Message, vehicle: Vehicle, visits: list[_Visit], stops: list[StatedStop]) -> None:
        transitions, kind = route.objects("transitions"), self._classes.get(vehicle.class_id or "", VehicleClass(""))
        if transitions and len(transitions) != len(visits) + 1:
            route.fault("transitions", f"has {len(transitions)}, but {len(visits)} visits have {len(visits) + 1}")
            return
        ends = [each.location_id if each else None for each in (vehicle.start, vehicle.end)]
        places = [ends[0], *map(self._location, visits), ends[1]]
        may_state, is_trusted = has_stated_layer(kind), is_by_road(kind)
        measured = {each.dimension_id for each in kind.attributes}
        for at, fields in enumerate(transitions):
            travel, claims = {}, []
            for dimension, value in _travel(fields):
                leg = None if is_trusted or not may_state else self._legs.known(kind, dimension, *places[at : at + 2])
                is_near = leg is not None and abs(value - leg) <= _ANOTHER_GLOBE * leg + 1
                if may_state and None not in places[at : at + 2] and (is_trusted or is_near):
                    travel[dimension] = value
                elif dimension in measured:
                    claims.append(Statement("travel", value, dimension, 0.5))
            stops[at + 1].travel, stops[at + 1].statements = travel, claims
            loads = fields.members("vehicleLoads").items()
            amounts = [Statement("end_value", each.number("amount") or 0.0, load_id(load)) for load, each in loads]
            stops[at].statements = [*stops[at].statements, *amounts]

    def _note_direct(self, vehicle: Vehicle, visits: list[_Visit]) -> None:
        """A delivery's detour is what its ride takes beyond the pickup and the direct travel."""
        pickups: dict[int, _Visit] = {}
        for visit in visits:
            pickup, detour = pickups.setdefault(id(visit.job), visit), visit.fields.duration("detour", signed=True)
            task, target = self._names.task_by_id.get(pickup.task_id), self._location(visit)
            began, ends = pickup.stop.start, visit.stop.start
            if (
                pickup is not visit
                and task
                and target
                and detour is not None
                and began is not None
                and ends is not None
            ):
                direct = ends - began - (attribute_for(task.attributes, TIME, vehicle.id).quantity or 0.0) - detour
                if direct >= 0 and vehicle.class_id:
                    self._direct[vehicle.class_id, TIME, task.location_id, target] = direct


def _travel(fields: Message) -> tuple[tuple[str, float], ...]:
    return (TIME, fields.duration("travelDuration") or 0.0), (DISTANCE, fields.number("travelDistanceMeters") or 0.0)


def _cost(fields: Message, name: str) -> float | None:
    value = fields.raw(name)
    if value is not None and to_finite(value) is None:
        fields.fault(name, f"expected a finite number, found {shown(value)}")
    return to_finite(value)


def _totals(metrics: Message) -> Iterator[Statement]:
    stated: list[tuple[Subject, float | None, str]] = [
        ("travel", metrics.duration("travelDuration"), TIME),
        ("travel", metrics.number("travelDistanceMeters"), DISTANCE),
        ("duration", metrics.duration("totalDuration"), TIME),
    ]
    return (Statement(subject, value, dimension, 0.5) for subject, value, dimension in stated if value)
