"""What ties shipments to each other: transition attributes, precedence, ride limits and types."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Literal

from evaluator.formats.solvers.google.message import Message
from evaluator.formats.solvers.google.travel import Travel
from evaluator.formats.solvers.google.vehicles import soft_bound
from evaluator.formats.solvers.google.windows import KILOMETRE
from evaluator.model.tasks import Job, Relation, Task
from evaluator.model.ties import Incompatibility, Lag, LegRule, Requirement

_APART = ("INCOMPATIBILITY_MODE_UNSPECIFIED", "NOT_PERFORMED_BY_SAME_VEHICLE", "NOT_IN_SAME_VEHICLE_SIMULTANEOUSLY")
_NEEDED = (
    "REQUIREMENT_MODE_UNSPECIFIED",
    "PERFORMED_BY_SAME_VEHICLE",
    "IN_SAME_VEHICLE_AT_PICKUP_TIME",
    "IN_SAME_VEHICLE_AT_DELIVERY_TIME",
)
_NEEDED_SCOPES: tuple[Literal["route", "pickup", "dropoff"], ...] = ("route", "route", "pickup", "dropoff")


def leg_rules(model: Message, travel: Travel, tags: Collection[str]) -> Iterator[LegRule]:
    """``tags`` are those that some stop has."""
    for fields in model.objects("transitionAttributes"):
        ends = _tags(fields, "srcTag", "excludedSrcTag"), _tags(fields, "dstTag", "excludedDstTag")
        limit, bound = fields.object("distanceLimit"), "softMaxMeters"
        threshold, below = soft_bound(limit, bound, limit.number(bound), "costPerKilometerBelowSoftMax", KILOMETRE)
        _, above = soft_bound(limit, bound, limit.number(bound), "costPerKilometerAboveSoftMax", KILOMETRE)
        if limit.number("maxMeters") is not None:
            limit.fault("maxMeters", "cannot be checked: a transition may have only a soft limit")
        delay, cost = fields.duration("delay") or 0.0, fields.price("cost")
        per_metre = fields.price("costPerKilometer", KILOMETRE) + below
        if not (applies := all(each is None or each.type == "exclusive" or each.ids[0] in tags for each in ends)):
            fields.remarks.add("never applied, since no stop has its tag", "tag", fields.place)
        if applies and (delay or cost or per_metre):
            yield LegRule(*ends, delay=delay, cost=cost, distance_cost_coef=per_metre)
        if applies and above != below:
            yield LegRule(*ends, distance_cost_coef=above - below, distance_threshold=threshold)
        if per_metre or above:
            travel.check_meters(fields, "distanceLimit" if above or below else "costPerKilometer")
        limit.finish()
        fields.finish()


def _tags(fields: Message, having: str, lacking: str) -> Relation | None:
    has, lacks = fields.id(having, ""), fields.id(lacking, "")
    if has and lacks:
        fields.fault(lacking, f"is given beside {having}, and only one may be")
    return Relation("inclusive", [has]) if has else Relation("exclusive", [lacks]) if lacks else None


def lags(model: Message, jobs: Sequence[Job], ride_limits: Mapping[int, float]) -> Iterator[Lag]:
    for index, most in ride_limits.items():
        if (pickup := jobs[index].pickup) and (dropoff := jobs[index].dropoff):
            yield Lag(pickup.id, dropoff.id, most=most)
    for rule in model.objects("precedenceRules"):
        first, second = _event(rule, "first", jobs), _event(rule, "second", jobs)
        offset = rule.duration("offsetDuration", signed=True) or 0.0
        if first is not None and first is second:
            rule.fault("secondIndex", "names the same event as firstIndex")
        elif first and second:
            yield Lag(first.id, second.id, least=offset)
        rule.finish()


def _event(rule: Message, which: str, jobs: Sequence[Job]) -> Task | None:
    index, is_delivery = rule.index(f"{which}Index", len(jobs), "shipment"), rule.flag(f"{which}IsDelivery")
    task = None if index is None else jobs[index].dropoff if is_delivery else jobs[index].pickup
    if task is None and index is not None:
        rule.remark(f"{which}IsDelivery", "the shipment has no such visit, so the precedence rule never binds")
    return task


def incompatibilities(model: Message) -> Iterator[Incompatibility]:
    for fields in model.objects("shipmentTypeIncompatibilities"):
        mode = _mode(fields, "incompatibilityMode", _APART)
        yield Incompatibility(fields.texts("types"), "aboard" if mode == 2 else "route")
        fields.finish()


def requirements(model: Message) -> Iterator[Requirement]:
    for fields in model.objects("shipmentTypeRequirements"):
        types, required = fields.texts("dependentShipmentTypes"), fields.texts("requiredShipmentTypeAlternatives")
        yield Requirement(types, required, _NEEDED_SCOPES[_mode(fields, "requirementMode", _NEEDED)])
        fields.finish()


def _mode(fields: Message, name: str, names: Sequence[str]) -> int:
    faults = len(fields.problems)
    mode = fields.level(name, names)
    if not mode and len(fields.problems) == faults:
        fields.fault(name, f"is missing; expected one of {', '.join(names[1:])}")
    return mode
