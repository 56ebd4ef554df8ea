"""From a RoutingModel to a model. Tasks and locations are named by node, and vehicles by their numbers from 0."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from evaluator.formats.solvers.ortools.dimensions import Cumuls, stated_dimensions
from evaluator.formats.solvers.ortools.jobs import Allowed, jobs_of, pairs_of, untied_nodes
from evaluator.formats.solvers.ortools.legs import LegReader, Legs, by_origin, distinct
from evaluator.formats.solvers.ortools.listing import listing_of
from evaluator.formats.solvers.ortools.stops import shift_of, task_windows
from evaluator.formats.solvers.ortools.ties import incompatibilities_of, lags_of
from evaluator.formats.solvers.ortools.unstated import added, features, parked_vehicles
from evaluator.formats.solvers.ortools.view import (
    NAME,
    UNLIMITED,
    Indexing,
    Routing,
    failing_callbacks,
    in_turn,
    is_searching,
)
from evaluator.model.errors import InputError, shown
from evaluator.model.fleet import ClassAttribute, CostAttribute, ShiftStop, Vehicle, VehicleClass, VehicleCostClass
from evaluator.model.model import Dimension, Dimensions, Model
from evaluator.model.network import Location, Matrix, TransitGenerator
from evaluator.model.tasks import Attribute, Task


def read_routing(given: Routing, warnings: list[str]) -> Model:
    """This closes the model: some of its getters crash the interpreter until then."""
    with in_turn(), failing_callbacks():
        if is_searching(given.routing):
            raise InputError("cannot be read during a search, as in a callback; load it before solving, or after")
        return _read(given, warnings)


def _read(given: Routing, warnings: list[str]) -> Model:
    routing, indexing = given.routing, given.indexing
    dimensions = [Cumuls(routing.GetDimensionOrDie(name), indexing) for name in routing.GetAllDimensionNames()]
    allowed = Allowed(routing, indexing)
    if routing.CostVar() is None:
        routing.CloseModel()
    listing, unstated = listing_of(routing), list(features(routing))
    pairs = pairs_of(routing, indexing, given.pairs, listing.equal, unstated)

    vehicles, reader = range(routing.vehicles()), LegReader(indexing, routing.nodes())
    classes = list(map(routing.GetVehicleClassIndexOfVehicle, vehicles))
    for each in dimensions:
        kinds = [0] * len(vehicles) if each.name in listing.shared else classes
        each.legs = reader.by_vehicle(each.source.GetTransitValue, kinds)
        each.capacities = listing.capacities.get(each.name) or [each.ceiling] * len(vehicles)
    allowed.readmit(lambda index, vehicle: any(each.overloads(index, vehicle) for each in dimensions))
    fixed = list(map(routing.GetFixedCostOfVehicle, vehicles))
    costs = reader.by_vehicle(
        routing.GetArcCostForVehicle, list(map(routing.GetCostClassIndexOfVehicle, vehicles)), fixed
    )
    unstated += [
        *added(routing, listing, dimensions, pairs, unstated),
        *parked_vehicles(routing, indexing),
    ]

    stated, time = stated_dimensions(dimensions, given.time_dimension, unstated)
    builder = _Builder(routing, indexing, time, unstated)
    for each in stated:
        builder.add_dimension(each)
    builder.add_arc_costs(_without_barred_ends(costs, indexing, allowed), fixed)
    model = builder.model()
    model.jobs, model.groups = jobs_of(routing, indexing, allowed, pairs, builder.tasks, unstated)
    model.lags = list(lags_of(listing.gaps, time.name, builder.tasks, pairs)) if time else []
    model.incompatibilities = incompatibilities_of(routing, model.jobs, builder.tasks)
    if (most := routing.GetMaximumNumberOfActiveVehicles()) < len(vehicles):
        model.max_vehicles = most
    for number in _needed_vehicles(routing, indexing, allowed, dimensions):
        model.vehicles[number].must_be_used = True
    model.unstated = [f"{NAME}: {each}" for each in dict.fromkeys(unstated)]
    if given.pairs is None and (untied := untied_nodes(routing, indexing)):
        warnings.append(
            f"no constraint keeps the pickups and deliveries {shown(untied)} on one vehicle with their partners, so "
            "OR-Tools accepts them apart; to make that a split_job, pass pairs=[(pickup node, delivery node), ...]"
        )
    return model


def _needed_vehicles(routing: Any, indexing: Indexing, allowed: Allowed, dimensions: list[Cumuls]) -> Iterator[int]:
    """Those that may not stay empty. One that alone may serve a required node needs no rule for that."""
    required = (at for at in indexing.tasks if at in allowed.required or not routing.GetDisjunctionIndices(at))
    used = {vehicle for index in required if len(allowed.vehicles[index]) == 1 for vehicle in allowed.vehicles[index]}
    for vehicle, (start, end) in enumerate(zip(indexing.starts, indexing.ends, strict=True)):
        is_considered = routing.VehicleRouteConsideredVar(vehicle).Min() and not routing.IsVehicleUsedWhenEmpty(vehicle)
        is_forced = routing.ActiveVehicleVar(vehicle).Min() or is_considered or end in allowed.barred[start]
        if vehicle not in used and (is_forced or not all(each.allows_idling(vehicle) for each in dimensions)):
            yield vehicle


def _without_barred_ends(costs: list[Legs], indexing: Indexing, allowed: Allowed) -> list[Legs]:
    """No relation concerns a shift stop, so a barred first or last leg is one with no value."""
    tasks, nodes = indexing.tasks, indexing.nodes
    kept: dict[object, Legs] = {}
    found = []
    for legs, start, end in zip(costs, indexing.starts, indexing.ends, strict=True):
        barred = [(nodes[start], nodes[each]) for each in tasks if each in allowed.barred[start]]
        barred += [(nodes[each], nodes[end]) for each in tasks if end in allowed.barred[each]]
        key = id(legs), *barred
        if key not in kept:
            kept[key] = legs.copy() if barred else legs
            for leg in barred:
                kept[key][leg] = math.nan
        found.append(kept[key])
    return found


class _Builder:
    def __init__(self, routing: Any, indexing: Indexing, time: Cumuls | None, unstated: list[str]) -> None:
        self._indexing, self._time, self._unstated = indexing, time, unstated
        names = [str(node) for node in indexing.nodes]
        self.tasks = {index: Task(names[index], names[index]) for index in indexing.tasks}
        self._locations = [Location(str(node)) for node in range(routing.nodes())]
        orders = {routing.PICKUP_AND_DELIVERY_LIFO: "lifo", routing.PICKUP_AND_DELIVERY_FIFO: "fifo"}
        self._vehicles = [
            Vehicle(
                str(number),
                start=ShiftStop(names[start]),
                end=ShiftStop(names[end]),
                unloading_order=orders.get(routing.GetPickupAndDeliveryPolicyOfVehicle(number)),  # type: ignore[arg-type]
            )
            for number, (start, end) in enumerate(zip(indexing.starts, indexing.ends, strict=True))
        ]
        self._classes = [VehicleClass("") for _ in self._vehicles]
        self._prices = [VehicleCostClass("") for _ in self._vehicles]
        self._dimensions = Dimensions()
        self._generators: list[TransitGenerator] = []

    def add_dimension(self, cumuls: Cumuls) -> None:
        name, is_time = cumuls.name, cumuls is self._time
        self._unstated += [f"{each} in dimension {shown(name)}" for each in cumuls.unstated()]
        slack = math.inf if cumuls.slack_max >= min(UNLIMITED, cumuls.ceiling) else float(cumuls.slack_max)
        dimension = Dimension(name, slack_max=slack if is_time or cumuls.waits else 0.0)
        dimension.global_span_cost_coef = float(cumuls.global_span_cost)
        if is_time:
            self._dimensions.time = dimension
        elif cumuls.reloads:  # unlike a load, distance may fall below 0; the next stop's window then raises it
            self._dimensions.distance = replace(dimension, slack_max=math.inf)
        else:
            self._dimensions.loads = [*self._dimensions.loads, dimension]
        demands = self._demands(cumuls)
        if demands is None:
            self._travel_by(name, cumuls.legs)
        elif is_time or cumuls.reloads:  # time and distance with no generator get a warning
            self._travel_by(name, [np.zeros_like(cumuls.legs[0])] * len(self._vehicles))
        for index, task in self.tasks.items():
            self._add_task_attributes(cumuls, index, task, demands)
        for number, vehicle in enumerate(self._vehicles):
            shift = shift_of(cumuls, number, is_time, self._unstated)
            first = self._indexing.nodes[self._indexing.starts[number]]
            _attach(vehicle.start, Attribute(name, demands[number][first] or None if demands else None, shift.start))
            _attach(vehicle.end, Attribute(name, None, shift.end))
            if is_time:
                vehicle.max_duration = shift.span
                self._price_time(cumuls, number)
            elif shift.capacity < math.inf:
                vehicle.capacities = {**vehicle.capacities, name: shift.capacity}

    def _demands(self, cumuls: Cumuls) -> list[list[float]] | None:
        """By vehicle and node, if the transits are quantities of the nodes and not travel."""
        rows = {id(each): by_origin(each) for each in distinct(cumuls.legs)}
        lists = {key: row.tolist() for key, row in rows.items() if row is not None}
        return [lists[id(each)] for each in cumuls.legs] if len(lists) == len(rows) else None

    def _add_task_attributes(self, cumuls: Cumuls, index: int, task: Task, demands: list[list[float]] | None) -> None:
        node = self._indexing.nodes[index]
        by_quantity: dict[float, list[str]] = {} if demands else {0.0: []}
        for vehicle, row in zip(self._vehicles, demands or (), strict=False):
            by_quantity.setdefault(row[node], []).append(vehicle.id)
        for quantity, named in by_quantity.items():
            windows, place = task_windows(cumuls, index, quantity)
            _attach(task, Attribute(cumuls.name, quantity or None, windows, named * (len(by_quantity) > 1)))
            location = self._locations[node]
            for vehicle_id in named if len(by_quantity) > 1 else [None]:
                location.attributes = [
                    *location.attributes,
                    *([replace(place, vehicle_id=vehicle_id)] if place else ()),
                ]

    def _price_time(self, cumuls: Cumuls, number: int) -> None:
        """Arc costs include the span's cost on transit, so only that on waiting is left."""
        prices = self._prices[number]
        if cumuls.wait_costs[number]:
            _attach(prices, CostAttribute(cumuls.name, slack_cost_coef=float(cumuls.wait_costs[number])))
        if soft := cumuls.soft_spans.get(number):
            self._vehicles[number].nominal_duration, prices.overtime_cost_coef = float(soft.bound), float(soft.cost)

    def add_arc_costs(self, costs: Sequence[Legs], fixed: Sequence[int]) -> None:
        name = "arc cost"
        while name in [
            each.id for each in (self._dimensions.time, self._dimensions.distance, *self._dimensions.loads) if each
        ]:
            name += "s"
        self._dimensions.loads = [*self._dimensions.loads, Dimension(name)]
        if any((each < 0).any() for each in distinct(costs)):
            self._unstated.append("negative arc costs")
            raised = {id(each): np.maximum(each, 0) for each in distinct(costs)}
            costs = [raised[id(each)] for each in costs]
        self._travel_by(name, costs)
        for prices, cost in zip(self._prices, fixed, strict=True):
            prices.fixed_cost = float(cost)
            _attach(prices, CostAttribute(name, transit_cost_coef=1.0))

    def _travel_by(self, name: str, legs: Sequence[Legs]) -> None:
        ids = {}
        for number, each in enumerate(distinct(legs), 1):
            ids[id(each)] = f"{name} {number}"
            self._generators.append(TransitGenerator(ids[id(each)], Matrix(self._masked(each, legs))))
        for vehicle_class, each in zip(self._classes, legs, strict=True):
            _attach(vehicle_class, ClassAttribute(name, ids[id(each)]))

    def _masked(self, legs: Legs, by_vehicle: Sequence[Legs]) -> Any:
        """Legs that no route can have become 0, which leaves the others complete, and so quicker to look up."""
        nodes, tasks = self._indexing.nodes, [self._indexing.nodes[index] for index in self.tasks]
        possible = np.zeros(legs.shape, bool)
        for each, start, end in zip(by_vehicle, self._indexing.starts, self._indexing.ends, strict=True):
            if each is legs:
                possible[nodes[start], tasks] = possible[tasks, nodes[end]] = True
        barred = possible & np.isnan(legs)
        return np.ma.masked_array(np.nan_to_num(legs), barred) if barred.any() else np.nan_to_num(legs)

    def model(self) -> Model:
        classes, prices = _shared(self._classes, "class"), _shared(self._prices, "costs")
        for vehicle, vehicle_class, price in zip(self._vehicles, classes, prices, strict=True):
            vehicle.class_id, vehicle.cost_class_id = vehicle_class.id, price.id
        return Model(
            vehicles=self._vehicles,
            dimensions=self._dimensions,
            locations=self._locations,
            vehicle_classes=list({each.id: each for each in classes}.values()),
            vehicle_cost_classes=list({each.id: each for each in prices}.values()),
            transit_generators=self._generators,
        )


def _attach(holder: Any, attribute: Any) -> None:
    if not isinstance(attribute, Attribute) or attribute.quantity or attribute.windows:
        holder.attributes = [*holder.attributes, attribute]


def _shared(things: Sequence[Any], noun: str) -> list[Any]:
    """Each replaced by the first that equals it, and those given ids."""
    firsts: dict[str, Any] = {}
    found = [firsts.setdefault(repr(each), each) for each in things]
    for number, each in enumerate(firsts.values(), 1):
        each.id = f"{noun} {number}"
    return found
