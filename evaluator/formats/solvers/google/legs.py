"""Look up single legs of a model, and add those that responses drove."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from evaluator.formats.reading.globe import metres_between
from evaluator.model import units
from evaluator.model.complete import all_tasks
from evaluator.model.fleet import ClassAttribute, VehicleClass
from evaluator.model.model import Model
from evaluator.model.network import STATED_LEGS, TransitGenerator, Transits, generator_unit, is_hosted, road_unit
from evaluator.model.schedule import Schedule

Leg = tuple[str, str, str, str]  # its class, dimension, origin and target
_DRIVEN = "driven"


@dataclass(slots=True)
class Response(Schedule):
    """``direct`` has the legs that it did not drive, but whose time its detours show."""

    direct: Mapping[Leg, float] = field(default_factory=dict)


def has_stated_layer(kind: VehicleClass) -> bool:
    return any(each.transit_generator_id == STATED_LEGS for each in kind.attributes)


def is_by_road(kind: VehicleClass) -> bool:
    return any(road_unit(each.transit_generator_id or "") for each in kind.attributes)


class Legs:
    """Of a completed model, in seconds and metres."""

    def __init__(self, model: Model) -> None:
        self._generators = {each.id: each for each in model.transit_generators}
        self._geocodes = {each.id: each.geocode for each in model.locations}
        self._rows: dict[str, dict[str, int]] = {}
        self._sparse: dict[str, dict[tuple[str, str], float]] = {}

    def known(self, kind: VehicleClass, dimension: str, origin: str | None, target: str | None) -> float | None:
        """None where only an estimate could be made."""
        if origin is None or target is None:
            return 0.0
        for layer in reversed([each for each in kind.attributes if each.dimension_id == dimension]):
            generator = self._generators.get(layer.transit_generator_id or "")
            if generator and not is_hosted(generator) and (value := self._value(generator, origin, target)) is not None:
                if generator.rounding != "none":
                    value = math.floor(value * generator.scale + 0.5) / generator.scale
                unit = units.factor(generator_unit(generator), "seconds" if dimension == "time" else "metres")
                return round(value * (layer.transit_coef or 1.0) * (unit or 1.0), 6)
        return 0.0 if origin == target else None

    def metres(self, origin: str, target: str) -> float | None:
        """Along the great circle."""
        here, there = self._geocodes.get(origin), self._geocodes.get(target)
        return metres_between(here, there) if here and there else None

    def _value(self, generator: TransitGenerator, origin: str, target: str) -> float | None:
        name = generator.id
        if matrix := generator.matrix:
            if name not in self._rows:
                self._rows[name] = {each: at for at, each in enumerate(matrix.location_ids)}
            rows = self._rows[name]
            if origin not in rows or target not in rows or (origin == target and not matrix.drives_diagonal):
                return None
            value = matrix.values[rows[origin], rows[target]]
            return None if value is np.ma.masked else float(value)
        if transits := generator.transits:
            if name not in self._sparse:
                ends = zip(transits.from_ids, transits.to_ids, strict=True)
                self._sparse[name] = dict(zip(ends, map(float, transits.values), strict=True))
            return self._sparse[name].get((origin, target))
        return self.metres(origin, target)


def with_estimates_beneath(model: Model) -> Model:
    """For the legs that a matrix, supplied in place of the roads, lacks."""
    supplied = {each.id for each in model.transit_generators if each.matrix and road_unit(each.id)}
    classes = []
    for kind in model.vehicle_classes:
        roads = [(each, name) for each in kind.attributes if (name := each.transit_generator_id or "") in supplied]
        beneath = [replace(each, transit_generator_id=f"{name.partition(':')[0]}:estimate") for each, name in roads]
        classes.append(replace(kind, attributes=[*beneath, *kind.attributes]))
    return replace(model, vehicle_classes=classes)


def with_driven_legs(model: Model, schedules: Sequence[Schedule]) -> Model:
    """With the legs that these state laid over the roads. Of several values for one leg, the greatest holds."""
    legs: dict[Leg, float] = {}
    for schedule in schedules:
        legs.update(schedule.direct if isinstance(schedule, Response) else {})
    driven: dict[Leg, float] = {}
    for leg, value in _stated_legs(model, schedules):
        driven[leg] = max(value, driven.get(leg, 0.0))
    tables: dict[tuple[str, str], dict[tuple[str, str], float]] = {}
    for (class_id, dimension, origin, target), value in (legs | driven).items():
        if origin != target:
            tables.setdefault((class_id, dimension), {})[origin, target] = value
    classes, generators = {each.id: each for each in model.vehicle_classes}, list(model.transit_generators)
    for (class_id, dimension), table in tables.items():
        name, kind = f"{_DRIVEN} {len(generators) + 1}", classes[class_id]
        origins, targets = zip(*table, strict=True)
        generators.append(TransitGenerator(name, transits=Transits(origins, targets, np.array([*table.values()]))))
        layers = [*kind.attributes, ClassAttribute(dimension, name)]
        layers.sort(key=lambda each: each.transit_generator_id == STATED_LEGS)
        classes[class_id] = replace(kind, attributes=layers)
    return replace(model, vehicle_classes=list(classes.values()), transit_generators=generators) if tables else model


def _stated_legs(model: Model, schedules: Sequence[Schedule]) -> Iterator[tuple[Leg, float]]:
    vehicles = {each.id: each for each in model.vehicles}
    locations = {task.id: task.location_id for task in all_tasks(model)}
    for route in (route for each in schedules for route in each.routes if route.stated):
        vehicle = vehicles.get(route.vehicle_id)
        if not (vehicle and vehicle.start and vehicle.end and vehicle.class_id):
            continue
        breaks, origin = {each.id for each in vehicle.breaks}, vehicle.start.location_id
        for name, stop in zip([*route.task_ids, None], route.stated[1:], strict=True):
            if name not in breaks:
                target = vehicle.end.location_id if name is None else locations.get(name)
                if origin is not None and target is not None:
                    yield from (((vehicle.class_id, key, origin, target), by) for key, by in stop.travel.items())
                origin = target
