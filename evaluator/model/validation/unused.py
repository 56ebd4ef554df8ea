"""Warnings about the parts of a model that nothing uses."""

from collections.abc import Iterator

from evaluator.model.complete import classes_by_id, filled_dimension_ids, travel_links
from evaluator.model.errors import shown
from evaluator.model.fleet import Vehicle, VehicleClass
from evaluator.model.model import Dimensions, Model
from evaluator.model.network import ROAD_DISTANCE, ROAD_TIME


def unused_parts(model: Model) -> Iterator[str]:
    yield from _declared(model)
    yield from _idle_loads(model)
    yield from _overtime(model)
    yield from _geocodes(model)


def _declared(model: Model) -> Iterator[str]:
    class_ids = {vehicle.class_id for vehicle in model.vehicles}
    classes = classes_by_id(model)
    holders: list[Vehicle | VehicleClass] = [*model.vehicles, *(classes[name] for name in class_ids if name in classes)]
    set_ids = {each.compartment_set_id for each in holders}
    rule_ids = {name for each in holders for name in each.transit_rule_ids}
    for kind, declared, used in (
        ("cost class", model.vehicle_cost_classes, {vehicle.cost_class_id for vehicle in model.vehicles}),
        ("vehicle class", model.vehicle_classes, class_ids),
        ("generator", model.transit_generators, {name for name, _ in travel_links(model)}),
        ("transit rule", model.transit_rules, rule_ids),
        ("compartment set", model.compartment_sets, set_ids),
    ):
        if idle := [each.id for each in declared if each.id not in used]:
            listed = ", ".join(map(shown, idle[:5])) + f" and {len(idle) - 5:,} more" * (len(idle) > 5)
            yield f"no vehicle has the {kind} {listed}, so {'they are' if idle[1:] else 'it is'} not used"


def _idle_loads(model: Model) -> Iterator[str]:
    idle = {load.id for load in (model.dimensions or Dimensions()).loads}
    idle -= {dimension for _, dimension in travel_links(model)} | {rule.dimension_id for rule in model.transit_rules}
    for name in filled_dimension_ids(model):
        idle.discard(name)
        if not idle:
            break
    yield from (f"no attribute names the dimension {shown(name)}, so it stays 0 throughout" for name in sorted(idle))


def _overtime(model: Model) -> Iterator[str]:
    priced = {each.id for each in model.vehicle_cost_classes if each.overtime_cost_coef}
    timed = {vehicle.cost_class_id: vehicle.id for vehicle in model.vehicles if vehicle.nominal_duration is not None}
    for name in sorted(priced - timed.keys()):
        yield f"cost class {shown(name)}, overtimeCostCoef: is not used, since no vehicle of it has a nominalDuration"
    for vehicle in (timed[name] for name in timed if name not in priced):
        yield f"vehicle {shown(vehicle)}, nominalDuration: is not used, since its cost class has no overtimeCostCoef"


def _geocodes(model: Model) -> Iterator[str]:
    if not any(location.geocode for location in model.locations):
        return
    config = model.dimensions or Dimensions()
    in_use = {vehicle.class_id for vehicle in model.vehicles}
    classes = [each for name, each in classes_by_id(model).items() if name in in_use]
    for dimension, road in ((config.time, ROAD_TIME), (config.distance, ROAD_DISTANCE)):
        linked = ({a.dimension_id for a in each.attributes if a.transit_generator_id} for each in classes)
        if dimension is not None and any(dimension.id not in names for names in linked):
            link = f"attributes {{ dimensionId: {shown(dimension.id)} transitGeneratorId: '{road}' }}"
            unit = "" if dimension.unit else ", and give the dimension a measurementUnit"
            yield f"geocodes alone give no travel; for an estimate, give the vehicles a class with {link}{unit}"
