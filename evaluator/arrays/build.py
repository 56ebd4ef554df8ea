"""From a valid, completed model to the kernel's arrays."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from evaluator.arrays.attributes import Attributes
from evaluator.arrays.compartments import compartment_tables
from evaluator.arrays.fleet import Fleet
from evaluator.arrays.ids import Ids, IdSets
from evaluator.arrays.lags import lag_tables
from evaluator.arrays.layout import Arrays, PlainProfile, PlainStop
from evaluator.arrays.leg_rules import leg_rule_arrays
from evaluator.arrays.options import Options
from evaluator.arrays.plain import with_plain_lane
from evaluator.arrays.rows import blank
from evaluator.arrays.sites import Sites
from evaluator.arrays.stocks import stock_arrays
from evaluator.arrays.travel import Travel
from evaluator.model.complete import complete
from evaluator.model.errors import InputError
from evaluator.model.fleet import Break, ShiftStop, Vehicle
from evaluator.model.model import Model, dimensions_of
from evaluator.model.network import Location, TransitGenerator
from evaluator.model.tasks import Task


@dataclass(frozen=True, slots=True)
class Built:
    """The arrays, and what turns their numbers back into the model's names. ``owners`` is by site."""

    model: Model
    options: Options
    ids: Ids
    owners: list[Task | ShiftStop | Break | Location]
    arrays: Arrays
    warnings: list[str]


def build(model: Model, options: Options) -> Built:
    built = _for_the_general_walk(model, options)
    return replace(built, arrays=with_plain_lane(built.arrays, _bare_arrays()))


@cache
def _bare_arrays() -> Arrays:
    """Of a model that uses no rule."""
    place, legs = Location("here", coordinates=(0.0, 0.0)), TransitGenerator("time", metric="euclidean")
    model = Model([Task("task", place.id)], [Vehicle("vehicle")], locations=[place], transit_generators=[legs])
    return _for_the_general_walk(complete(model), Options()).arrays


def _for_the_general_walk(model: Model, options: Options) -> Built:
    ids = Ids(model)
    id_sets = IdSets()
    numbers: list[float] = []
    sites = Sites(model, ids)
    attributes = Attributes(sites.attributes, dimensions_of(model), ids, options.tolerance)
    travel = Travel(model, ids, options)
    parts = {
        **sites.arrays(id_sets),
        **compartment_tables(model, ids, id_sets, numbers),
        **leg_rule_arrays(model.leg_rules, sites.owners, id_sets),
        **stock_arrays(model, ids, id_sets),
        **Fleet(model, ids, sites, attributes, travel, id_sets, numbers).arrays(),
    }
    arrays = Arrays(
        **parts,
        **lag_tables(model, ids, id_sets, parts["sites"], parts["links"]),
        **travel.arrays(),
        **id_sets.arrays(),
        attributes=attributes.attributes,
        deliveries=attributes.deliveries,
        overrides=attributes.overrides,
        overridden=attributes.overridden,
        pieces=attributes.pieces,
        numbers=np.array(numbers, np.float64),
        plain_stops=blank(PlainStop, 0),
        plain_profiles=blank(PlainProfile, 0),
        tasks=len(sites.tasks),
        reloads=len(model.reloads) + len(model.stations),
        kinds=attributes.kind_count,
        dimensions=len(ids.dimensions),
        nowhere=len(model.locations),
        max_vehicles=len(model.vehicles)
        if model.max_vehicles is None
        else min(model.max_vehicles, len(model.vehicles)),
        tolerance=float(options.tolerance),
        whole_route_relations=options.relation_scope == "route",
        compartment_budget=int(options.compartment_budget),
        cheapest=options.timing == "cheapest",
        global_spans=any(dimension.global_span_cost_coef for dimension in dimensions_of(model)),
        has_extras=bool(model.leg_rules) or any(vehicle.battery for vehicle in model.vehicles),
        estimates_lags=any(lag.estimated for lag in model.lags),
        prices_legs=any(rule.distance_cost_coef for rule in model.leg_rules),
        routes_only=False,
        goes_abreast=False,
    )
    if arrays.cheapest and rewards_timing(arrays):
        raise InputError("timing: there is no cheapest one where waiting, lateness or earliness has a negative price")
    return Built(model, options, ids, sites.owners, arrays, travel.warnings)


def rewards_timing(arrays: Any) -> bool:
    """Whether a price that timing changes may be negative."""
    times = arrays.settings[arrays.settings["is_time"]]
    prices = [times["wait_cost"], times["tardy_cost"], arrays.pieces["slack_cost"], arrays.pieces["tardy_cost"]]
    return any((each < 0).any() for each in prices)
