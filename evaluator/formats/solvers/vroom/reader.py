"""From a VROOM problem to a model."""

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any

from evaluator.formats.reading.json_data import to_id
from evaluator.formats.solvers.vroom.bounds import apply_bounds
from evaluator.formats.solvers.vroom.keys import Keys
from evaluator.formats.solvers.vroom.places import Places, profile_of
from evaluator.formats.solvers.vroom.steps import NO_LIMIT, break_id, read_plan, typed_id
from evaluator.model import limits
from evaluator.model.errors import number
from evaluator.model.fleet import (
    Break,
    ClassAttribute,
    CostAttribute,
    ShiftStop,
    Vehicle,
    VehicleClass,
    VehicleCostClass,
)
from evaluator.model.model import Dimension, Dimensions, Model, load_ids
from evaluator.model.tasks import Attribute, Job, Task, Window, tasks_of

_PER_HOUR = 3600.0  # the default cost of an hour of travel
_NO_DISTANCES = "VROOM ignores max_distance where durations are given without distances; it is checked on road travel"


def read_vroom(data: Any, warnings: list[str]) -> Model:
    problem = Keys(data, "", [])
    model = _Reader(problem).model()
    problem.raise_problems()
    warnings += problem.remarks.sentences()
    return model


def _windows(holder: Keys, name: str, pairs: list[Any]) -> list[Window]:
    windows = [Window(*holder.pair(name, pair)) for pair in pairs]
    for window in windows:
        if window.end < window.start:
            holder.fault(name, f"the window [{number(window.start)}, {number(window.end)}] ends before it starts")
    return windows


def _skills(holder: Keys) -> list[str]:
    skills = dict.fromkeys(map(to_id, holder.items("skills")))
    if None in skills:
        holder.fault("skills", "expected integers")
    return sorted(skill for skill in skills if skill is not None)


class _Reader:
    def __init__(self, problem: Keys) -> None:
        self._problem = problem
        self._fleet = problem.objects("vehicles")
        self._places = Places(problem, set(map(profile_of, self._fleet)))
        self._loads: list[str] | None = None
        self._classes: dict[object, VehicleClass] = {}
        self._costs: dict[object, VehicleCostClass] = {}
        self._by_type: dict[str, list[str]] = {}

    def model(self) -> Model:
        problem, fleet = self._problem, self._fleet
        singles, shipments = problem.objects("jobs"), problem.objects("shipments")
        vehicles = [self._vehicle(vehicle) for vehicle in fleet]
        jobs = [self._job(job) for job in singles] + [self._shipment(shipment) for shipment in shipments]
        _separate_ids(jobs)
        linked = {attribute.dimension_id for each in self._classes.values() for attribute in each.attributes}
        loads = [Dimension(name) for name in [*(self._loads or ()), *linked & {"cost"}]]
        distance = Dimension("distance", "metres") if "distance" in linked else None
        model = Model(
            vehicles=vehicles,
            jobs=jobs,
            dimensions=Dimensions(Dimension("time", "seconds", slack_max=math.inf), distance, loads),
            locations=self._places.locations(),
            vehicle_classes=list(self._classes.values()),
            vehicle_cost_classes=list(self._costs.values()),
            transit_generators=list(self._places.generators.values()),
        )
        model.routes, bounds = read_plan(fleet, model)
        apply_bounds(model, bounds)
        for vehicle in fleet:
            vehicle.finish("description", "steps")
        problem.finish("options", "description")
        return model

    def _amounts(self, holder: Keys, name: str) -> dict[str, float]:
        """By load dimension. The first list in the problem sets how many there are."""
        amounts = holder.numbers(name)
        if self._loads is None and (amounts or name == "capacity"):
            limits.check_count(f"entries in {holder.at(name)}", len(amounts), limits.DIMENSIONS)
            self._loads = load_ids(len(amounts))
        if len(amounts) != len(self._loads or ()) and (amounts or name == "capacity"):
            holder.fault(
                name, f"has {len(amounts)} numbers, but the first vehicle's capacity has {len(self._loads or ())}"
            )
        return dict(zip(self._loads or (), amounts, strict=False))

    def _vehicle(self, fields: Keys) -> Vehicle:
        name = fields.id("id")
        self._by_type.setdefault(fields.id("type", ""), []).append(name)
        start, end = (self._places.of(fields, side, required=False) for side in ("start", "end"))
        if start is None and end is None:
            fields.fault("start", "the vehicle has neither a start nor an end")
        window = fields.raw("time_window")
        shift = [] if window is None else [Attribute("time", None, _windows(fields, "time_window", [window]))]
        most = {limit: fields.number(limit) for limit in ("max_tasks", "max_travel_time", "max_distance")}
        most = {limit: value for limit, value in most.items() if value is not None and value < NO_LIMIT}
        max_tasks = most.get("max_tasks")
        class_id, cost_class_id = self._classes_of(fields, "max_distance" in most)
        return Vehicle(
            name,
            self._amounts(fields, "capacity"),
            start=ShiftStop(start, shift),
            end=ShiftStop(end, shift),
            class_id=class_id,
            cost_class_id=cost_class_id,
            breaks=[self._break(listed) for listed in fields.objects("breaks")],
            max_tasks=None if max_tasks is None else int(max_tasks),
            max_travel_time=most.get("max_travel_time"),
            max_distance=most.get("max_distance"),
            skills=_skills(fields),
        )

    def _classes_of(self, fields: Keys, limits_distance: bool) -> tuple[str, str]:
        profile = profile_of(fields)
        speed, costs = fields.number("speed_factor"), fields.object("costs")
        if speed is not None and not 1e-6 <= speed <= 5:
            fields.fault("speed_factor", f"expected more than 0 and at most 5, found {number(speed)}")
            speed = None
        fixed, per_task_hour, per_km = (costs.number(name) or 0.0 for name in ("fixed", "per_task_hour", "per_km"))
        per_hour = costs.number("per_hour")
        per_hour = _PER_HOUR if per_hour is None else per_hour
        costs.finish()

        coef = math.floor(100 / (speed or 1) + 0.5) / 100  # VROOM holds the factor in hundredths
        travels = [ClassAttribute("time", self._places.generator(profile, "durations"), transit_coef=coef)]
        custom, distances = self._places.generator(profile, "costs"), self._places.generator(profile, "distances")
        if custom and per_km:
            costs.remark("VROOM ignores per_km beside a matrix of costs, and so it is passed over", "per_km")
            per_km = 0.0
        if limits_distance and not per_km and self._places.lacks_distances(profile):
            fields.remark(_NO_DISTANCES, "max_distance")
        prices = [
            CostAttribute(
                "time", transit_cost_coef=0 if custom else per_hour / 3600, task_cost_coef=per_task_hour / 3600
            )
        ]
        if per_km or limits_distance or distances in self._places.generators:
            travels.append(ClassAttribute("distance", distances))
            prices.append(CostAttribute("distance", transit_cost_coef=per_km / 1000))
        if custom:
            travels.append(ClassAttribute("cost", custom))
            prices.append(CostAttribute("cost", transit_cost_coef=1.0))
            if per_hour != _PER_HOUR:
                fields.fault("costs", "per_hour cannot be combined with a matrix of costs")
        vehicle_class = VehicleClass(f"{profile} {len(self._classes) + 1}", travels)
        cost_class = VehicleCostClass(f"cost {len(self._costs) + 1}", fixed, prices, whole_numbers=True)
        class_id = self._classes.setdefault(repr(travels), vehicle_class).id
        return class_id, self._costs.setdefault((fixed, repr(prices)), cost_class).id

    def _break(self, fields: Keys) -> Break:
        windows = _windows(fields, "time_windows", fields.items("time_windows"))
        listed = Break(break_id(fields.id("id")), fields.number("service") or 0.0, windows)
        listed.max_load = self._amounts(fields, "max_load")
        fields.finish("description")
        return listed

    def _task(self, fields: Keys, loads: list[Attribute]) -> Task:
        windows = _windows(fields, "time_windows", fields.items("time_windows"))
        service, setup = fields.number("service") or 0.0, fields.number("setup") or 0.0
        services, setups = _per_type(fields, "service_per_type"), _per_type(fields, "setup_per_type")
        types = [name for name in {**services, **setups} if name and name in self._by_type]
        timing = [Attribute("time", service, windows, setup=setup)] * (len(types) < len(self._by_type)) + [
            Attribute("time", services.get(name, service), windows, self._by_type[name], setup=setups.get(name, setup))
            for name in types
        ]
        return Task(fields.id("id"), self._places.of(fields, "location") or "", timing + loads)

    def _job(self, fields: Keys) -> Job:
        delivery, pickup = self._amounts(fields, "delivery"), self._amounts(fields, "pickup")
        if not delivery and not pickup:
            delivery = self._amounts(fields, "amount")
        elif fields.raw("amount"):
            fields.remark("VROOM ignores amount beside delivery or pickup, and so it is passed over", "amount")
        loads = [
            Attribute(name, delivery=delivery.get(name, 0.0), pickup=pickup.get(name, 0.0))
            for name in delivery or pickup
        ]
        task = self._task(fields, loads)
        return _optional_job(fields, task.id, task)

    def _shipment(self, fields: Keys) -> Job:
        amounts = self._amounts(fields, "amount")
        tasks = []
        for name, sign in (("pickup", 1), ("delivery", -1)):
            step = fields.object(name)
            tasks.append(self._task(step, [Attribute(load, sign * amount) for load, amount in amounts.items()]))
            step.finish("description")
        return _optional_job(fields, f"shipment {tasks[0].id}", *tasks)


def _optional_job(fields: Keys, name: str, *tasks: Task) -> Job:
    job = Job(name, *tasks, penalty=0.0, priority=fields.number("priority") or 0.0, skills=_skills(fields))
    fields.finish("description")
    return job


def _per_type(fields: Keys, name: str) -> dict[str, float]:
    """Its keys are vehicle types, whose case counts."""
    stated = fields.raw(name)
    if not isinstance(stated, Mapping):
        fields.object(name)  # a fault, unless it is absent
        return {}
    return {str(key): fields.amount(f"{name}.{key}", value) for key, value in stated.items() if value is not None}


def _separate_ids(jobs: list[Job]) -> None:
    """Prefix the pickups and deliveries whose numbers are not theirs alone."""
    uses = Counter(task.id for job in jobs for task in tasks_of(job))
    for job in jobs:
        if job.pickup and job.dropoff:
            for kind, task in (("pickup", job.pickup), ("delivery", job.dropoff)):
                task.id = typed_id(kind, task.id) if uses[task.id] > 1 else task.id
