"""Faults in leg rules."""

from evaluator.model.complete import all_tasks, refills, shift_stops
from evaluator.model.errors import shown
from evaluator.model.model import Dimensions, Model
from evaluator.model.ties import LegRule
from evaluator.model.validation.checker import Checker


def check_leg_rules(check: Checker, model: Model) -> None:
    ends = [stop for vehicle in model.vehicles for stop in shift_stops(vehicle)]
    tags = {tag for stops in (all_tasks(model), refills(model), ends) for stop in stops for tag in stop.tags}
    config = model.dimensions or Dimensions()
    has_triggers = any(config.time and rule.dimension_id == config.time.id for rule in model.transit_rules)
    for index, rule in enumerate(model.leg_rules, 1):
        check.owner = ("leg rule", str(index))
        _check_tags(check, rule, tags)
        _check_figures(check, rule, config)
        if rule.delay and has_triggers:
            check.fault("delay", "a delay together with transit rules on time cannot be checked")


def _check_tags(check: Checker, rule: LegRule, tags: set[str]) -> None:
    for field, relation in (("fromTags", rule.from_tags), ("toTags", rule.to_tags)):
        if relation is not None and not relation.ids:
            check.warn(field, "lists no ids, so it restricts nothing")
        for tag in relation.ids if relation else ():
            if tag not in tags:
                check.warn(field, f"no stop has the tag {shown(tag)}")


def _check_figures(check: Checker, rule: LegRule, config: Dimensions) -> None:
    check.amount("delay", rule.delay)
    check.finite("cost", rule.cost)
    check.finite("distanceCostCoef", rule.distance_cost_coef)
    check.amount("distanceThreshold", rule.distance_threshold)
    if rule.delay and config.time is None:
        check.fault("delay", "the model has no time dimension")
    if rule.distance_cost_coef and config.distance is None:
        check.fault("distanceCostCoef", "the model has no distance dimension")
    if not (rule.delay or rule.cost or rule.distance_cost_coef):
        check.warn("cost", "the rule has neither a delay nor a price, so it is not used")
    elif rule.distance_threshold and not rule.distance_cost_coef:
        check.warn("distanceThreshold", "is not used, since distanceCostCoef is 0")
