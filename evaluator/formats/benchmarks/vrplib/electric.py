"""TYPE EVRP, as the CEC competition and its later sets write it: a battery, and stations after the customers."""

from typing import NamedTuple

import numpy as np

from evaluator.formats.benchmarks.instance import Column
from evaluator.formats.benchmarks.vrplib.sections import Part, Sections
from evaluator.formats.reading.numeric import amount_of, count_of, worded_lines
from evaluator.model.errors import InputError
from evaluator.model.fleet import Battery

_NEEDED = ("ENERGY_CAPACITY", "ENERGY_CONSUMPTION", "NODE_COORD_SECTION", "DEMAND_SECTION", "STATIONS_COORD_SECTION")


class Electric(NamedTuple):
    """``size`` counts the stations too."""

    size: int
    stations: list[int]
    battery: Battery
    demands: Column


def take_electric(sections: Sections, dimension: int) -> Electric:
    """Take the parts that are this type's own, and leave those of an ordinary instance with unrounded legs."""
    for name in _NEEDED:
        if name not in sections.left:
            raise InputError(
                f"is of TYPE EVRP, but has no {name}" + "; the file may be cut short" * (not sections.complete)
            )
    capacity, consumption = (
        amount_of(value, name, line) for name in _NEEDED[:2] for line, value in [sections.word(name)]
    )
    points, listed = sections.left["NODE_COORD_SECTION"], sections.left["STATIONS_COORD_SECTION"]
    size = len(worded_lines(points.text, points.line))
    stations = sorted(sections.nodes("STATIONS_COORD_SECTION", range(size), "node") or ())
    line, stated = sections.word("STATIONS")
    if line and count_of(stated, "STATIONS", line, least=0) != len(stations):
        raise InputError(f"line {line}: STATIONS is {stated}, but STATIONS_COORD_SECTION lists {len(stations)}")
    if dimension not in (size, size - len(stations)):  # the competition's files leave the stations out
        raise InputError(f"line {points.line}: NODE_COORD_SECTION has {size:,} rows, but DIMENSION is {dimension:,}")
    if stations != list(range(size - len(stations), size)):
        raise InputError(f"line {listed.line}: the stations must be the last nodes, each listed once")
    rows = sections.table("DEMAND_SECTION", size - len(stations), "the number of nodes that are no station", 1)
    if rows is not None:
        rows.require(rows.values >= 0, "DEMAND may not be negative")

    sections.take("OPTIMAL_VALUE")
    sections.take("VEHICLES")  # the fewest that will do, and no limit
    kind = sections.take("EDGE_WEIGHT_TYPE") or sections.take("EDGE_WEIGHT_FORMAT")
    if kind is not None:
        sections.left["EDGE_WEIGHT_TYPE"] = Part(kind.line, "EXACT_2D") if kind.text.upper() == "EUC_2D" else kind
    demands = rows and np.pad(rows.values, ((0, len(stations)), (0, 0)))
    return Electric(size, stations, Battery(capacity, consumption=consumption), demands)
