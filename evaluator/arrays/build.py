"""From a valid, completed model to the kernel's arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from evaluator.arrays.attributes import Attributes
from evaluator.arrays.compartments import compartment_tables
from evaluator.arrays.fleet import Fleet
from evaluator.arrays.ids import Ids, IdSets
from evaluator.arrays.layout import Arrays
from evaluator.arrays.options import Options
from evaluator.arrays.sites import Sites
from evaluator.arrays.travel import Travel
from evaluator.model.errors import InputError
from evaluator.model.fleet import Break, ShiftStop
from evaluator.model.model import Model, dimensions_of
from evaluator.model.network import Location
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
    ids = Ids(model)
    id_sets = IdSets()
    numbers: list[float] = []
    sites = Sites(model, ids)
    attributes = Attributes(sites.attributes, dimensions_of(model), ids, options.tolerance)
    travel = Travel(model, ids, options)
    parts = {
        **sites.arrays(id_sets),
        **compartment_tables(model, ids, id_sets, numbers),
        **Fleet(model, ids, sites, attributes, travel, id_sets, numbers).arrays(),
    }
    arrays = Arrays(
        **parts,
        **travel.arrays(),
        **id_sets.arrays(),
        attributes=attributes.attributes,
        deliveries=attributes.deliveries,
        overrides=attributes.overrides,
        pieces=attributes.pieces,
        numbers=np.array(numbers, np.float64),
        tasks=len(sites.tasks),
        reloads=len(model.reloads),
        kinds=attributes.kind_count,
        dimensions=len(ids.dimensions),
        nowhere=len(model.locations),
        tolerance=float(options.tolerance),
        whole_route_relations=options.relation_scope == "route",
        compartment_budget=int(options.compartment_budget),
        cheapest=options.timing == "cheapest",
        global_spans=any(dimension.global_span_cost_coef for dimension in dimensions_of(model)),
        routes_only=False,
    )
    if arrays.cheapest and rewards_timing(arrays):
        raise InputError("timing: there is no cheapest one where waiting, lateness or earliness has a negative price")
    return Built(model, options, ids, sites.owners, arrays, travel.warnings)


def rewards_timing(arrays: Any) -> bool:
    """Whether a price that timing changes may be negative."""
    times = arrays.settings[arrays.settings["is_time"]]
    prices = [times["wait_cost"], times["tardy_cost"], arrays.pieces["slack_cost"], arrays.pieces["tardy_cost"]]
    return any((each < 0).any() for each in prices)
