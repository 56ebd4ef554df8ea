"""Faults in locations, generators, and the classes that link them to dimensions."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from evaluator.model import limits, units
from evaluator.model.complete import classes_by_id
from evaluator.model.errors import shown
from evaluator.model.fleet import VehicleClass
from evaluator.model.model import Dimensions, Model, dimensions_of
from evaluator.model.network import STATED_LEGS, Location, Matrix, TransitGenerator, Transits, generator_unit, road_unit
from evaluator.model.validation.checker import Checker


def check_network(check: Checker, model: Model) -> None:
    for location in model.locations:
        _check_location(check, location)
    for generator in model.transit_generators:
        _check_generator(check, generator, model)
    for vehicle_class in model.vehicle_classes:
        _check_class(check, vehicle_class)
    _check_links(check, model)


def _check_location(check: Checker, location: Location) -> None:
    check.owner = ("location", location.id)
    if len(location.coordinates) not in (0, 2, 3):
        check.fault("coordinates", f"expected 2 or 3 numbers, found {len(location.coordinates)}")
    for coordinate in location.coordinates:
        check.finite("coordinates", coordinate)
    point = location.geocode
    if point is not None and not (abs(point.longitude) <= 360 and abs(point.latitude) <= 90):
        check.fault("geocode", f"longitude {point.longitude}, latitude {point.latitude} is not on the globe")
    for index, attribute in enumerate(location.attributes):
        place = f"attributes[{index}]"
        check.reference(f"{place}.dimensionId", "dimension", attribute.dimension_id)
        check.reference(f"{place}.vehicleId", "vehicle", attribute.vehicle_id)
        check.finite(f"{place}.quantity", attribute.quantity)
        check.windows(f"{place}.arrivalWindows", attribute.arrival_windows)
        check.windows(f"{place}.departureWindows", attribute.departure_windows)
    if len(location.attributes) > 1:
        check.unused(
            [(each.dimension_id, [each.vehicle_id] if each.vehicle_id else []) for each in location.attributes]
        )


def _check_generator(check: Checker, generator: TransitGenerator, model: Model) -> None:
    check.owner = ("generator", generator.id)
    if sum(source is not None for source in (generator.matrix, generator.transits, generator.metric)) > 1:
        check.fault("transitSet", "give only one of a transit set, a matrix and a metric")
    if not 1e-15 <= generator.scale <= 1e15:
        check.fault("scale", f"expected a number from 1e-15 to 1e15, found {shown(generator.scale)}")
    if generator.matrix is not None:
        _check_matrix(check, generator.matrix)
    elif generator.transits is not None:
        _check_transits(check, generator.transits)
    elif generator.metric is not None:
        needs, field = ("geocodes", "geocode") if generator.metric == "great_circle" else ("coordinates",) * 2
        bare = [location.id for location in model.locations if not getattr(location, field)]
        if bare:
            check.fault("metric", f"needs {needs}, and {len(bare)} locations have none, first {shown(bare[0])}")
    elif generator.request_id is not None:
        wanted = generator.request_id
        how = f"pass --data {wanted}=FILE (in Python, data={{{wanted!r}: path}}), or --matrix {generator.id}=FILE"
        check.fault("requestId", f"the transits uploaded as {shown(wanted)} are not here: {how}")
    elif road_unit(generator.id) is None:
        check.warn("transitSet", "is missing, so this generator covers no leg")


def _check_matrix(check: Checker, matrix: Matrix) -> None:
    ids, shape = matrix.location_ids, matrix.values.shape
    check.references("matrix.locationIds", "location", ids)
    if len(set(ids)) < len(ids):
        check.fault("matrix.locationIds", "lists a location twice")
    if matrix.unit not in (None, *units.UNITS):
        check.fault("matrix.unit", f"{shown(matrix.unit)} is not one of {', '.join(units.UNITS)}")
    if shape != (len(ids), len(ids)):
        size = " x ".join(map(str, shape)) or "a single number"
        check.fault("matrix", f"is {size}; expected one row and one column for each of {len(ids)} locations")
    elif check.first_time("values", matrix.values):
        _check_legs(check, "matrix", matrix.values, lambda at: (ids[at // len(ids)], ids[at % len(ids)]))


def _check_transits(check: Checker, transits: Transits) -> None:
    check.references("transits.fromId", "location", transits.from_ids)
    check.references("transits.toId", "location", transits.to_ids)
    if transits.values.shape != (len(transits.from_ids),) or len(transits.from_ids) != len(transits.to_ids):
        check.fault("transits", "the from ids, to ids and values differ in length")
    else:
        _check_legs(check, "transits", transits.values, lambda at: (transits.from_ids[at], transits.to_ids[at]))


def _check_legs(check: Checker, field: str, values: NDArray[np.float64], leg: Callable[[int], tuple[str, str]]) -> None:
    stated = np.ma.filled(values, 0.0) if type(values) is not np.ndarray else values
    if not stated.size or (stated.min() >= 0 and stated.max() <= limits.MAGNITUDE):
        return
    for at in np.flatnonzero(~((stated >= 0) & (stated <= limits.MAGNITUDE)))[:20].tolist():
        origin, target = leg(at)
        check.amount(f"{field} from {shown(origin)} to {shown(target)}", float(stated.flat[at]))


def _check_class(check: Checker, vehicle_class: VehicleClass) -> None:
    check.owner = ("vehicle class", vehicle_class.id)
    check.references("transitRuleIds", "transit rule", vehicle_class.transit_rule_ids)
    check.reference("compartmentSetId", "compartment set", vehicle_class.compartment_set_id)
    for index, attribute in enumerate(vehicle_class.attributes):
        place = f"attributes[{index}]"
        check.reference(f"{place}.dimensionId", "dimension", attribute.dimension_id)
        check.amount(f"{place}.transitCoef", attribute.transit_coef)
        check.finite(f"{place}.taskCoef", attribute.task_coef)
        check.finite(f"{place}.locationCoef", attribute.location_coef)
        if road_unit(attribute.transit_generator_id or "") is None and attribute.transit_generator_id != STATED_LEGS:
            check.reference(f"{place}.transitGeneratorId", "generator", attribute.transit_generator_id)


def _check_links(check: Checker, model: Model) -> None:
    """Each generator's unit converts to its dimension's, and vehicles travel in time and distance."""
    config = model.dimensions or Dimensions()
    dimensions = {dimension.id: dimension for dimension in dimensions_of(model)}
    generators = {generator.id: generator for generator in model.transit_generators}
    in_use: dict[str | None, list[str]] = {}
    for vehicle in model.vehicles:
        in_use.setdefault(vehicle.class_id, []).append(vehicle.id)
    for name, vehicle_class in classes_by_id(model).items():
        if name not in in_use:
            continue
        who = "vehicles with no class" if name is None else f"vehicles that travel like {shown(in_use[name][0])}"
        links = [(a.dimension_id, a.transit_generator_id) for a in vehicle_class.attributes if a.transit_generator_id]
        for dimension_id, generator_id in links:
            unit = generator_unit(generators.get(generator_id) or TransitGenerator(generator_id))
            dimension = dimensions.get(dimension_id)
            if unit and dimension and units.factor(unit, dimension.unit) is None:
                check.owner = ("dimension", dimension_id)
                found = dimension.unit or "no unit"
                check.fault("measurementUnit", f"generator {shown(generator_id)} gives {unit}, and this has {found}")
        for dimension in (config.time, config.distance):
            if dimension is not None and all(dimension.id != linked for linked, _ in links):
                check.warnings.append(f"{who} have no generator for {shown(dimension.id)}, so travel adds 0 to it")
