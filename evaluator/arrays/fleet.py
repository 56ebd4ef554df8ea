"""Lay out vehicles: one profile for each distinct vehicle, and one setting for each profile and dimension."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from evaluator.arrays import bits
from evaluator.arrays.attributes import Attributes, Traits
from evaluator.arrays.breaks import Breaks, needs_placing
from evaluator.arrays.extra_rows import Price
from evaluator.arrays.ids import Ids, IdSets, numbered
from evaluator.arrays.layout import Profile, Setting, Trigger, VehicleRow
from evaluator.arrays.rows import by_column, gather
from evaluator.arrays.sites import Sites
from evaluator.arrays.soft_limits import has_steps, prices_in
from evaluator.arrays.travel import Travel
from evaluator.model.complete import classes_by_id
from evaluator.model.fleet import Battery, CostAttribute, Vehicle, VehicleCostClass, break_forms
from evaluator.model.model import Dimension, Dimensions, Model, dimensions_of


def _or(value: float | None, default: float) -> float:
    return default if value is None else value


def _last_stated(values: Sequence[float | None]) -> float:
    return next((value for value in reversed(values) if value is not None), 1.0)


def _end_loads(v: Vehicle) -> tuple[Mapping[str, float], ...]:
    return v.min_start_load, v.max_start_load, v.min_end_load, v.max_end_load


class Fleet:
    """Builds ``vehicles``, ``profiles``, ``settings``, ``triggers`` and what ``Breaks`` does."""

    def __init__(
        self,
        model: Model,
        ids: Ids,
        sites: Sites,
        attributes: Attributes,
        travel: Travel,
        id_sets: IdSets,
        numbers: list[float],
    ) -> None:
        self._model, self._ids, self._sites, self._attributes, self._travel = model, ids, sites, attributes, travel
        self._id_sets, self._numbers = id_sets, numbers
        self._config = model.dimensions or Dimensions()
        self._classes = classes_by_id(model)
        self._costs: dict[str | None, VehicleCostClass] = {each.id: each for each in model.vehicle_cost_classes}
        self._costs[None] = VehicleCostClass("")
        self._rules = numbered(rule.id for rule in model.transit_rules)
        self._compartment_sets = numbered(each.id for each in model.compartment_sets)
        self._placed = {each.dimension_id for location in model.locations for each in location.attributes}
        self._released = any(task.release_time is not None for task in sites.tasks)
        self._profiles: list[dict[str, Any]] = []
        self._settings: list[dict[str, Any]] = []
        self._triggers: list[dict[str, Any]] = []
        self._breaks = Breaks(ids, sites, numbers)
        self._prices: list[dict[str, Any]] = []
        self._delays = any(rule.delay for rule in model.leg_rules)
        self._has_steps = any(vehicle.soft_limits and has_steps(vehicle) for vehicle in model.vehicles)
        self._trigger_ranges: dict[object, tuple[int, int]] = {}

    def arrays(self) -> dict[str, Any]:
        known: dict[object, int] = {}
        profiles = []
        for vehicle in self._model.vehicles:
            profiles.append(known.setdefault(self._likeness(vehicle), len(known)))
            if len(known) > len(self._profiles):
                self._add_profile(vehicle)
        return {
            "vehicles": by_column(VehicleRow, len(profiles), profile=profiles, kind=self._attributes.kinds),
            "profiles": gather(Profile, self._profiles),
            "settings": gather(Setting, self._settings),
            "triggers": gather(Trigger, self._triggers),
            **self._breaks.arrays(),
            "prices": gather(Price, self._prices),
        }

    def _likeness(self, v: Vehicle) -> object:
        """Equal for vehicles that differ in nothing but their id."""
        site = self._sites.of
        return (
            (v.class_id, v.cost_class_id, v.compartment_set_id, site(v.start), v.end and site(v.end)),
            (v.max_duration, v.max_travel_time, v.max_distance, v.max_tasks, v.max_trips, v.backhaul_only_trips),
            (v.nominal_duration, v.unloading_order, v.must_be_used, v.drives_when_empty),
            tuple(self._opening(v, each.dimension_id) for each in v.start.attributes if each.vehicle_ids)
            if v.start
            else (),
            tuple(v.capacities.items()),
            tuple(v.transit_rule_ids),
            (tuple(map(site, v.breaks)), repr(v.stretches) if v.stretches else None),
            None if v.reload_ids is None else tuple(v.reload_ids),
            None if v.station_ids is None else tuple(v.station_ids),
            (v.max_stops, v.battery and repr(v.battery), repr(v.soft_limits) if v.soft_limits else None),
            repr(_end_loads(v)) if any(_end_loads(v)) else None,
        )

    def _opening(self, vehicle: Vehicle, dimension_id: str) -> float:
        """Where a dimension begins: at 0, or as the first window of the vehicle's shift start opens.

        A soft opening does not take it below 0.
        """
        cell = self._ids.dimensions[dimension_id] * len(self._sites.owners) + self._sites.of(vehicle.start)
        attribute = self._attributes.used_by(self._ids.vehicles[vehicle.id], cell)
        if not attribute["pieces_lo"]:
            return 0.0
        pieces = self._attributes.pieces[attribute["pieces_lo"] : attribute["pieces_hi"]]
        return float(min(max(piece["open"], min(0.0, piece["window_start"])) for piece in pieces))

    def _add_profile(self, vehicle: Vehicle) -> None:
        set_id = vehicle.compartment_set_id or self._classes[vehicle.class_id].compartment_set_id
        reloads, stations, battery = vehicle.reload_ids, vehicle.station_ids, vehicle.battery or Battery(0.0)
        self._profiles.append(
            {
                "fixed_cost": self._costs[vehicle.cost_class_id].fixed_cost,
                "whole_numbers": self._costs[vehicle.cost_class_id].whole_numbers,
                "backhaul_only_trips": vehicle.backhaul_only_trips,
                "must_be_used": vehicle.must_be_used,
                "drives_when_empty": vehicle.drives_when_empty,
                "unloading_order": {None: 0, "lifo": bits.LIFO, "fifo": bits.FIFO}[vehicle.unloading_order],
                "max_tasks": _or(vehicle.max_tasks, math.inf),
                "max_trips": _or(vehicle.max_trips, math.inf),
                "max_stops": _or(vehicle.max_stops, math.inf),
                "has_battery": vehicle.battery is not None,
                "battery": battery.capacity,
                "consumption": battery.consumption,
                "charge_time": battery.charge_time,
                "stations": bits.NONE if stations is None else self._id_sets.add(stations, self._ids.tokens),
                "start": self._sites.of(vehicle.start),
                "end": self._sites.of(vehicle.end) if vehicle.end else bits.NONE,
                "reloads": bits.NONE if reloads is None else self._id_sets.add(reloads, self._ids.tokens),
                "compartment_set": self._compartment_sets[set_id] if set_id else bits.NONE,
                **self._breaks.add(vehicle),
            }
        )
        for dimension in dimensions_of(self._model):
            setting = self._setting(vehicle, dimension)
            traits = self._attributes.traits[setting["dimension"]]
            setting["uses"] |= self._uses(vehicle, dimension, setting, traits)
            self._add_end_loads(vehicle, dimension, setting)
            setting["has_limits"] = (
                min(setting["max_span"], setting["max_travel"]) < math.inf or setting["global_span_cost"] > 0
            )
            setting["only_falls"] = _only_falls(setting, traits)
            setting["is_quick"] = _is_quick(setting)
            self._settings.append(setting)

    def _setting(self, vehicle: Vehicle, dimension: Dimension) -> dict[str, Any]:
        number = self._ids.dimensions[dimension.id]
        is_time, is_distance = dimension is self._config.time, dimension is self._config.distance
        scaling = [each for each in self._classes[vehicle.class_id].attributes if each.dimension_id == dimension.id]
        prices = {each.dimension_id: each for each in self._costs[vehicle.cost_class_id].attributes}
        price = prices.get(dimension.id) or CostAttribute(dimension.id)
        first_attribute = number * len(self._sites.owners)
        opening = self._opening(vehicle, dimension.id)
        layers_lo, layers_hi, travel = self._travel.stack(scaling, dimension)
        if travel and any(stop and stop.location_id is None for stop in (vehicle.start, vehicle.end)):
            travel = bits.LAYERED
        triggers_lo, triggers_hi = self._trigger_range(vehicle, dimension, opening)
        capacity = vehicle.capacities.get(dimension.id, math.inf)
        traits = self._attributes.traits[number]
        soft = list(prices_in(dimension, vehicle, self._costs[vehicle.cost_class_id], self._config))
        self._prices += soft
        on_duration = any(each["measure"] == bits.SPAN for each in soft)
        rates = price.slack_cost_coef, price.tardy_cost_coef, on_duration, dimension.global_span_cost_coef
        priced = is_time and (traits.priced or any(rates))
        max_span = vehicle.max_duration if is_time else vehicle.max_distance if is_distance else None
        return {
            "dimension": number,
            "attributes": first_attribute,
            "is_time": is_time,
            "opening": opening,
            "task_coef": _last_stated([each.task_coef for each in scaling]),
            "location_coef": _last_stated([each.location_coef for each in scaling]),
            "slack_max": dimension.slack_max,
            "capacity": capacity,
            "minimum": -math.inf if is_time or is_distance else 0.0,
            "max_span": _or(max_span, math.inf),
            "max_travel": _or(vehicle.max_travel_time if is_time else None, math.inf),
            "travel_cost": price.transit_cost_coef,
            "task_cost": price.task_cost_coef,
            "location_cost": price.location_cost_coef,
            "wait_cost": price.slack_cost_coef,
            "tardy_cost": price.tardy_cost_coef,
            "prices_lo": len(self._prices) - len(soft) if soft else 0,
            "prices_hi": len(self._prices) if soft else 0,
            "global_span_cost": dimension.global_span_cost_coef,
            "limits_waits": traits.wait_limits or dimension.slack_max < math.inf,
            "is_priced": priced,
            "is_convex": not traits.alternatives and not self._has_steps,
            "uses": bits.LAYERED if travel and vehicle.start is None else travel,
            "layers_lo": layers_lo,
            "layers_hi": layers_hi,
            "drives_diagonal": self._travel.drives_diagonal(layers_lo, layers_hi),
            "triggers_lo": triggers_lo,
            "triggers_hi": triggers_hi,
            "timing_matters": priced or (is_time and (capacity < math.inf or needs_placing(vehicle))),
        }

    def _uses(self, vehicle: Vehicle, dimension: Dimension, setting: dict[str, Any], traits: Traits) -> int:
        """What a dimension needs besides travel."""
        is_time, breaks = setting["is_time"], break_forms(*vehicle.breaks)
        uses: int = (
            bits.QUANTITIES * traits.quantities
            | bits.OVERRIDES * traits.overrides
            | bits.LOCATIONS * (traits.setups or dimension.id in self._placed)
            | bits.GOODS * (traits.deliveries or traits.pickups)
            | bits.RELEASES * (is_time and self._released)
            | bits.TRIGGERS * (setting["triggers_hi"] > setting["triggers_lo"])
            | bits.LISTED_BREAKS * any(is_time or dimension.id in form.max_load for form in breaks)
            | bits.PAUSED * (is_time and any(form.pauses_tasks for form in breaks))
            | bits.LOAD * (setting["capacity"] < math.inf or setting["minimum"] == 0)
            | bits.EXTRAS * (is_time and (self._delays or bool(vehicle.battery and vehicle.battery.charge_time)))
            | bits.PRELOADED * dimension.preloaded
            | bits.PRICED_LOAD * (setting["minimum"] == 0 and setting["prices_hi"] > 0)
        )
        return uses | (bits.WINDOWS if is_time else bits.WINDOWS | bits.NO_WAITING) * traits.windows

    def _add_end_loads(self, vehicle: Vehicle, dimension: Dimension, setting: dict[str, Any]) -> None:
        bounds = _end_loads(vehicle)
        if any(dimension.id in each for each in bounds):
            setting["uses"] |= bits.END_LOADS
            setting["end_loads"] = len(self._numbers)
            unbounded = (-math.inf, math.inf) * 2
            self._numbers += [each.get(dimension.id, none) for each, none in zip(bounds, unbounded, strict=True)]

    def _trigger_range(self, vehicle: Vehicle, dimension: Dimension, opening: float) -> tuple[int, int]:
        """The triggers of the class's rules and the vehicle's own, from the earliest possible start on."""
        names = (*self._classes[vehicle.class_id].transit_rule_ids, *vehicle.transit_rule_ids)
        key = (names, dimension.id, opening)
        if key not in self._trigger_ranges:
            rows = []
            for number in dict.fromkeys(self._rules[name] for name in names):
                rule = self._model.transit_rules[number]
                states = bits.STANDING * rule.use_standing_state | bits.IN_TRANSIT * rule.use_transit_state
                for trigger in rule.triggers if rule.dimension_id == dimension.id else ():
                    if trigger.value >= opening:
                        rows.append(
                            {"value": trigger.value, "quantity": trigger.quantity, "states": states, "rule": number}
                        )
            self._trigger_ranges[key] = (len(self._triggers), len(self._triggers) + len(rows))
            self._triggers += sorted(rows, key=lambda row: row["value"])
        return self._trigger_ranges[key]


def _is_quick(setting: dict[str, Any]) -> bool:
    uses = setting["uses"]
    allowed = bits.QUICK_TIME if uses & bits.TRAVEL and uses & bits.WINDOWS else bits.QUICK_SUMS
    return not uses & ~allowed and not setting["timing_matters"]


def _only_falls(setting: dict[str, Any], traits: Traits) -> bool:
    if setting["uses"] & ~bits.GOODS != bits.LOAD or setting["is_time"] or setting["has_limits"]:
        return False
    return not traits.pickups and not setting["task_cost"] and setting["task_coef"] >= 0
