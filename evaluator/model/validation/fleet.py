"""Faults in vehicles, their classes and compartments."""

from evaluator.model import limits
from evaluator.model.errors import shown
from evaluator.model.fleet import CompartmentSet, TransitRule, Vehicle, VehicleCostClass
from evaluator.model.model import Dimensions, Model
from evaluator.model.validation.checker import Checker
from evaluator.model.validation.tasks import check_shift_attributes


def check_fleet(check: Checker, model: Model) -> None:
    config = model.dimensions or Dimensions()
    for vehicle in model.vehicles:
        check.owner = ("vehicle", vehicle.id)
        _check_vehicle(check, vehicle, config)
    for cost_class in model.vehicle_cost_classes:
        _check_cost_class(check, cost_class)
    for rule in model.transit_rules:
        _check_transit_rule(check, rule)
    for compartment in model.compartments:
        check.owner = ("compartment", compartment.id)
        check.capacities("capacities", compartment.capacities)
    for compartment_set in model.compartment_sets:
        _check_compartment_set(check, compartment_set)


def _check_vehicle(check: Checker, vehicle: Vehicle, config: Dimensions) -> None:
    check.reference("classId", "vehicle class", vehicle.class_id)
    check.reference("costClassId", "cost class", vehicle.cost_class_id)
    check.reference("compartmentSetId", "compartment set", vehicle.compartment_set_id)
    check.references("transitRuleIds", "transit rule", vehicle.transit_rule_ids)
    check.references("reloadIds", "reload", vehicle.reload_ids or ())
    if check.first_time("capacities", vehicle.capacities):
        check.capacities("capacities", vehicle.capacities)
    for field, stop in (("shiftStart", vehicle.start), ("shiftEnd", vehicle.end)):
        if stop is not None and check.first_time("shift", stop):
            check.reference(f"{field}.locationId", "location", stop.location_id)
            check_shift_attributes(check, f"{field}.attributes", stop.attributes, config)
    for field, most, missing in (
        ("maxDuration", vehicle.max_duration, config.time is None and "time"),
        ("nominalDuration", vehicle.nominal_duration, config.time is None and "time"),
        ("maxTravelTime", vehicle.max_travel_time, config.time is None and "time"),
        ("maxDistance", vehicle.max_distance, config.distance is None and "distance"),
        ("maxTasks", vehicle.max_tasks, False),
        ("maxStops", vehicle.max_stops, False),
        ("maxTrips", vehicle.max_trips, False),
    ):
        if most is not None:
            check.limit(field, most)
            if missing:
                check.fault(field, f"the model has no {missing} dimension")


def _check_cost_class(check: Checker, cost_class: VehicleCostClass) -> None:
    check.owner = ("cost class", cost_class.id)
    check.finite("fixedCost", cost_class.fixed_cost)
    check.amount("overtimeCostCoef", cost_class.overtime_cost_coef)
    for index, attribute in enumerate(cost_class.attributes):
        place = f"attributes[{index}]"
        check.reference(f"{place}.dimensionId", "dimension", attribute.dimension_id)
        check.finite(f"{place}.transitCostCoef", attribute.transit_cost_coef)
        check.finite(f"{place}.taskCostCoef", attribute.task_cost_coef)
        check.finite(f"{place}.locationCostCoef", attribute.location_cost_coef)
        check.finite(f"{place}.slackCostCoef", attribute.slack_cost_coef)
        check.finite(f"{place}.tardyCostCoef", attribute.tardy_cost_coef)
    check.unused([(attribute.dimension_id, ()) for attribute in cost_class.attributes])


def _check_transit_rule(check: Checker, rule: TransitRule) -> None:
    check.owner = ("transit rule", rule.id)
    check.reference("dimensionId", "dimension", rule.dimension_id)
    if not (rule.use_standing_state or rule.use_transit_state):
        check.fault("useStandingState", "the rule may be applied neither standing nor in transit")
    for index, trigger in enumerate(rule.triggers):
        check.finite(f"triggers[{index}].value", trigger.value)
        check.amount(f"triggers[{index}].quantity", trigger.quantity)


def _check_compartment_set(check: Checker, compartment_set: CompartmentSet) -> None:
    check.owner = ("compartment set", compartment_set.id)
    members = compartment_set.compartment_ids
    check.references("compartmentIds", "compartment", members)
    if len(set(members)) < len(members):
        check.fault("compartmentIds", "lists a compartment twice")
    for field, things in (("compartmentIds", members), ("groupLimits", compartment_set.group_limits)):
        if len(things) > limits.COMPARTMENTS:
            check.fault(field, f"{len(things):,} is more than the limit of {limits.COMPARTMENTS}")
    for index, group in enumerate(compartment_set.group_limits):
        place = f"groupLimits[{index}]"
        check.reference(f"{place}.dimensionId", "dimension", group.dimension_id)
        check.finite(f"{place}.limit", group.limit)
        for name in group.compartment_ids:
            if name not in members:
                check.fault(f"{place}.compartmentIds", f"{shown(name)} is not in this set")
        for coefficient in group.coefficients:
            check.finite(f"{place}.coefficients", coefficient)
        if len(group.coefficients) != len(group.compartment_ids):
            counts = f"{len(group.coefficients)} coefficients for {len(group.compartment_ids)} compartments"
            check.fault(f"{place}.coefficients", counts)
