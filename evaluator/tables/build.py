"""From a valid, completed model to the kernel's tables."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from evaluator.model.errors import InputError
from evaluator.model.fleet import Break, ShiftStop
from evaluator.model.model import Model, dimensions_of
from evaluator.model.network import Location
from evaluator.model.tasks import Task
from evaluator.tables.attributes import Attributes
from evaluator.tables.compartments import compartment_tables
from evaluator.tables.fleet import Fleet
from evaluator.tables.ids import Ids, IdSets
from evaluator.tables.layout import Tables
from evaluator.tables.options import Options
from evaluator.tables.sites import Sites
from evaluator.tables.travel import Travel


@dataclass(frozen=True, slots=True)
class Built:
    """The tables, and what turns their numbers back into the model's names. ``owners`` is by site."""

    model: Model
    options: Options
    ids: Ids
    owners: list[Task | ShiftStop | Break | Location]
    tables: Tables
    warnings: list[str]


def build(model: Model, options: Options) -> Built:
    ids = Ids(model)
    id_sets = IdSets()
    numbers: list[float] = []
    sites = Sites(model, ids)
    attributes = Attributes(sites.attributes, dimensions_of(model), ids, options.tolerance)
    travel = Travel(model, ids, options)
    arrays = {
        **sites.tables(id_sets),
        **compartment_tables(model, ids, id_sets, numbers),
        **Fleet(model, ids, sites, attributes, travel, id_sets, numbers).tables(),
    }
    tables = Tables(
        **arrays,
        **travel.tables(),
        **id_sets.tables(),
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
    if tables.cheapest and rewards_timing(tables):
        raise InputError("timing: there is no cheapest one where waiting, lateness or earliness has a negative price")
    return Built(model, options, ids, sites.owners, tables, travel.warnings)


def rewards_timing(tables: Any) -> bool:
    """Whether a price that timing changes may be negative."""
    times = tables.settings[tables.settings["is_time"]]
    prices = [times["wait_cost"], times["tardy_cost"], tables.pieces["slack_cost"], tables.pieces["tardy_cost"]]
    return any((each < 0).any() for each in prices)
