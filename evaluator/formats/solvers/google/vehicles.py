"""Vehicles, with their costs, limits and breaks."""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import accumulate
from typing import Literal

from evaluator.formats.solvers.google.ids import DISTANCE, TIME, break_id, ids_for, load_id
from evaluator.formats.solvers.google.message import Message
from evaluator.formats.solvers.google.travel import Travel
from evaluator.formats.solvers.google.windows import HOUR, KILOMETRE, Horizon
from evaluator.model.fleet import Break, CostAttribute, ShiftStop, SoftLimit, Stretch, Vehicle, VehicleCostClass
from evaluator.model.model import Model
from evaluator.model.tasks import Attribute, Window

_POLICIES = ("UNLOADING_POLICY_UNSPECIFIED", "LAST_IN_FIRST_OUT", "FIRST_IN_FIRST_OUT")
_ORDERS: tuple[Literal["lifo", "fifo"] | None, ...] = (None, "lifo", "fifo")
_JUST_ABOVE_0 = 1e-9  # a price on the duration beyond 0 would be reported as the hourly cost
RETIRED = "passed over, since Google has retired it, so nothing that it asks for is checked"


class Fleet:
    """``extras`` has, by vehicle id, the seconds that each visit type adds."""

    def __init__(self, entries: list[Message], horizon: Horizon, travel: Travel) -> None:
        self._horizon, self._travel = horizon, travel
        self._prices: dict[tuple[float, float, float], str] = {}
        self.loads: dict[str, None] = {}
        self.extras: dict[str, dict[str, float]] = {}
        self.labels = [each.id("label", "") for each in entries]
        self.vehicles = list(map(self._vehicle, entries, ids_for(self.labels, "vehicle")))

    def cost_classes(self, counted: Collection[str]) -> list[VehicleCostClass]:
        """``counted`` are the loads that count costs."""
        classes = []
        for (fixed, per_second, per_metre), name in self._prices.items():
            travel = [CostAttribute(TIME, transit_cost_coef=per_second)] * bool(per_second)
            travel += [CostAttribute(DISTANCE, transit_cost_coef=per_metre)] * bool(per_metre)
            tasks = [CostAttribute(each, task_cost_coef=1.0) for each in counted]
            classes.append(VehicleCostClass(name, fixed, travel + tasks))
        return classes

    def _vehicle(self, fields: Message, name: str) -> Vehicle:
        start, end = self._shift_stop(fields, "start"), self._shift_stop(fields, "end")
        vehicle = Vehicle(name, start=start, end=end, class_id=self._travel.class_id(fields, list(start.tags)))
        fixed, per_metre = fields.price("fixedCost"), fields.price("costPerKilometer", KILOMETRE)
        prices = fixed, fields.price("costPerTraveledHour", HOUR), per_metre
        vehicle.cost_class_id = self._prices.setdefault(prices, f"costs {len(self._prices) + 1}")
        soft = [SoftLimit("duration", cost_coef=fields.price("costPerHour", HOUR))]
        vehicle.max_duration = _duration_limit(fields.object("routeDurationLimit"), "duration", soft)
        vehicle.max_travel_time = _duration_limit(fields.object("travelDurationLimit"), "travel_time", soft)
        vehicle.max_distance = _distance_limit(fields.object("routeDistanceLimit"), soft)
        self._load_limits(fields, vehicle, soft)
        vehicle.soft_limits = soft = [each for each in soft if each.cost_coef or each.square_cost_coef]
        for field, is_used in (
            ("costPerKilometer", per_metre),
            ("routeDistanceLimit", vehicle.max_distance is not None or any(s.measure == "distance" for s in soft)),
            ("loadLimits", any(each.per == "distance" for each in soft)),
        ):
            if is_used:
                self._travel.check_meters(fields, field, [vehicle.class_id or ""])
        vehicle.breaks, vehicle.stretches = self._break_rule(fields.object("breakRule"))
        vehicle.unloading_order = _ORDERS[fields.level("unloadingPolicy", _POLICIES)]
        is_ignored, drives = fields.flag("ignore"), fields.flag("usedIfRouteIsEmpty")
        vehicle.max_tasks, vehicle.drives_when_empty = 0 if is_ignored else None, drives and not is_ignored
        if vehicle.drives_when_empty and fixed:
            fields.remark("usedIfRouteIsEmpty", "an empty route is charged its fixedCost, which Google may not do")
        key = "extraVisitDurationForVisitType"
        self.extras[name] = {kind: fields.to_duration(f"{key}.{kind}", by) for kind, by in fields.entries(key).items()}
        fields.pass_over("requiredOperatorTypes", RETIRED)
        fields.finish("displayName")
        return vehicle

    def _shift_stop(self, fields: Message, end: str) -> ShiftStop:
        tags, windows = (
            list(dict.fromkeys(fields.texts(f"{end}Tags"))),
            self._horizon.shift(fields, f"{end}TimeWindows"),
        )
        return ShiftStop(self._travel.places.of_shift(fields, end, tags), [Attribute(TIME, None, windows)], tags=tags)

    def _load_limits(self, fields: Message, vehicle: Vehicle, soft: list[SoftLimit]) -> None:
        bounds: dict[str, dict[str, float | None]] = {}
        for kind, limit in fields.members("loadLimits").items():
            load = load_id(kind)
            self.loads[load] = None
            bounds.setdefault("capacities", {})[load] = limit.number("maxLoad")
            for end in ("start", "end"):
                interval = limit.object(f"{end}LoadInterval")
                bounds.setdefault(f"min_{end}_load", {})[load] = interval.number("min") or None
                bounds.setdefault(f"max_{end}_load", {})[load] = interval.number("max")
                interval.finish()
            peak, price = limit.number("softMaxLoad") or 0.0, limit.price("costPerUnitAboveSoftMax")
            soft += [SoftLimit("load", peak, dimension_id=load, cost_coef=price), *_load_costs(limit, load)]
            limit.finish()
        for name, stated in bounds.items():
            setattr(vehicle, name, {load: bound for load, bound in stated.items() if bound is not None})

    def _break_rule(self, rule: Message) -> tuple[list[Break], list[Stretch]]:
        breaks, stretches = [], []
        for index, request in enumerate(rule.objects("breakRequests")):
            window = Window(*self._horizon.bounds(request, "earliestStartTime", "latestStartTime"))
            breaks.append(Break(break_id(index), request.duration("minDuration") or 0.0, [window], floating=True))
            request.finish()
        for frequency in rule.objects("frequencyConstraints"):
            most, least = frequency.duration("maxInterBreakDuration"), frequency.duration("minBreakDuration")
            if most is None:
                frequency.fault("maxInterBreakDuration", "is missing")
            stretches.append(Stretch(most or 0.0, least or 0.0))
            frequency.finish()
        rule.finish()
        return _waivable(breaks), stretches


def _waivable(breaks: list[Break]) -> list[Break]:
    """A break may lie before the route or after it, in its turn. So its neighbours narrow when it can be taken."""
    ends = [*accumulate(breaks, lambda end, each: max(end, each.windows[0].start) + each.duration, initial=-math.inf)]
    starts = [
        *accumulate(breaks[::-1], lambda at, each: min(at - each.duration, each.windows[0].end), initial=math.inf)
    ]
    spans = list(zip(breaks, ends[1:], starts[:0:-1], strict=True))
    if any(end - each.duration > start for each, end, start in spans):
        return breaks  # they cannot all be taken, anywhere
    return [replace(each, waived_if_start_from=end, waived_if_end_by=start) for each, end, start in spans]


def soft_bound(limit: Message, bound: str, threshold: float | None, cost: str, per: float) -> tuple[float, float]:
    """The threshold that the field ``bound`` has, and the price that goes with it."""
    price = limit.price(cost, per)
    if price and threshold is None:
        limit.fault(cost, f"needs {bound}")
    return threshold or 0.0, price


def _duration_limit(limit: Message, measure: Literal["duration", "travel_time"], soft: list[SoftLimit]) -> float | None:
    bound = "softMaxDuration"
    threshold, price = soft_bound(limit, bound, limit.duration(bound), "costPerHourAfterSoftMax", HOUR)
    soft.append(SoftLimit(measure, threshold or _JUST_ABOVE_0, cost_coef=price))
    bound = "quadraticSoftMaxDuration"
    threshold, price = soft_bound(
        limit, bound, limit.duration(bound), "costPerSquareHourAfterQuadraticSoftMax", HOUR**2
    )
    soft.append(SoftLimit(measure, threshold, square_cost_coef=price))
    most = limit.duration("maxDuration")
    limit.finish()
    return most


def _distance_limit(limit: Message, soft: list[SoftLimit]) -> float | None:
    bound = "softMaxMeters"
    threshold, price = soft_bound(limit, bound, limit.number(bound), "costPerKilometerAboveSoftMax", KILOMETRE)
    soft.append(SoftLimit("distance", threshold, cost_coef=price))
    if limit.number("costPerKilometerBelowSoftMax"):
        limit.fault("costPerKilometerBelowSoftMax", "has no meaning for a route: only transitionAttributes take it")
    most = limit.number("maxMeters")
    limit.finish()
    return most


def _load_costs(limit: Message, load: str) -> Iterator[SoftLimit]:
    pers: dict[str, tuple[Literal["distance", "travel_time"], float]] = {
        "costPerKilometer": ("distance", KILOMETRE),
        "costPerTraveledHour": ("travel_time", HOUR),
    }
    for name, (per, unit) in pers.items():
        cost = limit.object(name)
        below, above = cost.price("costPerUnitBelowThreshold", unit), cost.price("costPerUnitAboveThreshold", unit)
        yield SoftLimit("load", dimension_id=load, cost_coef=below, per=per)
        yield SoftLimit(
            "load", cost.number("loadThreshold") or 0.0, dimension_id=load, cost_coef=above - below, per=per
        )
        cost.finish()
        if below or above:
            limit.remark(name, "loads are priced as Google describes, but its own figures have been seen to differ")


def with_start_loads_raised(model: Model) -> Model:
    """As if a vehicle took on enough to reach its least start load."""

    def raised(vehicle: Vehicle) -> Vehicle:
        start = vehicle.start or ShiftStop()
        loads = [Attribute(load, least) for load, least in vehicle.min_start_load.items()]
        return replace(vehicle, start=replace(start, attributes=[*start.attributes, *loads]), min_start_load={})

    return replace(model, vehicles=list(map(raised, model.vehicles)))
