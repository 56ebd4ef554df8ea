"""Lay out compartment sets."""

import math
from typing import Any

from evaluator.arrays.ids import Ids, IdSets
from evaluator.arrays.layout import CompartmentRow, CompartmentSetRow, GroupLimitRow
from evaluator.arrays.rows import gather
from evaluator.model.fleet import CompartmentSet
from evaluator.model.model import Model


def compartment_tables(model: Model, ids: Ids, id_sets: IdSets, numbers: list[float]) -> dict[str, Any]:
    """``compartment_sets``, ``compartments`` and ``group_limits``. Capacities and coefficients go to ``numbers``."""
    compartment_sets: list[dict[str, Any]] = []
    compartments: list[dict[str, Any]] = []
    group_limits: list[dict[str, Any]] = []
    for each in model.compartment_sets:
        names = _lightest_first(each)
        members = [ids.compartments[name] for name in names]
        stated = [model.compartments[member].capacities for member in members]
        limited = {name for capacities in stated for name in capacities} | {g.dimension_id for g in each.group_limits}
        axes = [name for name in ids.dimensions if name in limited]
        compartment_sets.append(
            {
                "first": len(compartments),
                "size": len(members),
                "axes_lo": id_sets.store([ids.dimensions[name] for name in axes]),
                "axes": len(axes),
                "limits_lo": len(group_limits),
                "limits": len(each.group_limits),
                "capacities": len(numbers),
            }
        )
        sizes = [[capacities.get(name, math.inf) for name in axes] for capacities in stated]
        numbers += [size for row in sizes for size in row]

        columns = []
        for group in each.group_limits:
            column = dict.fromkeys(names, 0.0)
            for name, coefficient in zip(group.compartment_ids, group.coefficients, strict=True):
                column[name] += coefficient
            columns.append(list(column.values()))
            group_limits.append(
                {
                    "limit": group.limit,
                    "least": min(columns[-1], default=0.0),
                    "most": max(columns[-1], default=0.0),
                    "coefficients": len(numbers),
                    "axis": axes.index(group.dimension_id),
                    "standing": group.check_standing_state,
                }
            )
            numbers += columns[-1]

        sides = [[column[compartment] for column in columns] for compartment in range(len(members))]
        shapes = list(zip(sides, sizes, strict=True))
        for member, side, shape in zip(members, sides, shapes, strict=True):
            compartments.append({"number": member, "side": sides.index(side), "twin": shapes.index(shape)})
    return {
        "compartment_sets": gather(CompartmentSetRow, compartment_sets),
        "compartments": gather(CompartmentRow, compartments),
        "group_limits": gather(GroupLimitRow, group_limits),
    }


def _lightest_first(each: CompartmentSet) -> list[str]:
    """The search tries compartments in order, and those that weigh least on the group limits succeed most often."""
    weights = dict.fromkeys(each.compartment_ids, 0.0)
    for group in each.group_limits:
        for name, coefficient in zip(group.compartment_ids, group.coefficients, strict=True):
            weights[name] += coefficient
    return sorted(weights, key=weights.__getitem__)
