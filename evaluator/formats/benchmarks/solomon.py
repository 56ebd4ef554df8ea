"""Solomon's and Gehring and Homberger's VRPTW instances, and Li and Lim's pickup-and-delivery instances."""

import numpy as np

from evaluator.formats.benchmarks.instance import LEGS, Instance, VehicleKind, instance_model, pair_siblings
from evaluator.formats.reading.json_data import to_number
from evaluator.formats.reading.numeric import Rows, count_of, numbers_of, rows_of, worded_lines
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.network import TransitGenerator

_Lines = list[tuple[int, list[str]]]


def read_solomon(text: str, warnings: list[str]) -> Model:
    lines = worded_lines(text, 1)
    heading = next((at for at, (_, words) in enumerate(lines) if words[0].upper() == "NUMBER"), None)
    if heading is None:
        raise InputError("has no 'NUMBER CAPACITY' heading, so it is not a Solomon instance")
    rest = lines[heading + 2 :]
    titles = next((at for at, (_, words) in enumerate(rest) if not words[0].upper().startswith("CUST")), len(rest))
    instance, rows = _instance(lines[heading + 1 : heading + 2], rest[titles:], 7)
    line, words = lines[heading + 1]
    if len(words) > 2:
        raise InputError(f"line {line}: {shown(words[2])} may be a constraint, and it cannot be checked")
    rows.require(rows.values[:, 3] >= 0, "a demand may not be negative")
    instance.deliveries = rows.values[:, 3:4]
    return instance_model(instance, warnings)


def read_lilim(text: str, warnings: list[str]) -> Model:
    lines = worded_lines(text, 1)
    instance, rows = _instance(lines[:1], lines[1:], 9)
    line, words = lines[0]
    # The published instances state a speed of 1 or 0, and both mean that travel time equals distance.
    if len(words) > 2 and to_number(words[2]) not in (0, 1):
        raise InputError(f"line {line}: a speed of {shown(words[2])} is not supported; travel time equals distance")
    siblings = rows.values[:, 7:]
    rows.require(
        (siblings >= 0) & (siblings < instance.size) & (siblings % 1 == 0), "no node has this sibling's number"
    )
    instance.carried = rows.values[:, 3:4]
    pair_siblings(instance, siblings, rows.lines)
    return instance_model(instance, warnings)


def _instance(fleet: _Lines, nodes: _Lines, width: int) -> tuple[Instance, Rows]:
    """What the formats share: a line of vehicles and capacity, then number, x, y, demand, window and service."""
    if nodes and nodes[-1][1][0].upper() == "EOF":
        nodes = nodes[:-1]
    if not fleet or len(fleet[0][1]) < 2 or len(nodes) < 2:
        raise InputError("ends before its vehicles, depot and first customer; the file may be cut short")
    line, words = fleet[0]
    (capacity,) = numbers_of(words[1:2], line).tolist()
    if capacity < 0:
        raise InputError(f"line {line}: the capacity may not be negative")
    vehicles = [VehicleKind((capacity,))] * count_of(words[0], "the number of vehicles", line)
    rows = rows_of(nodes, "the table of nodes", width)
    rows.require(rows.values[:, 0] == np.arange(len(nodes)), "nodes are numbered 0, 1, 2, ... in order")
    rows.require(rows.values[:, 4] <= rows.values[:, 5], "the window ends before it starts")
    rows.require(rows.values[:, 6] >= 0, "a service time may not be negative")
    instance = Instance(len(nodes), TransitGenerator(LEGS, metric="euclidean"), vehicles)
    instance.coordinates = rows.values[:, 1:3]
    instance.windows = rows.values[:, 4:6]
    instance.service = rows.values[:, 6]
    return instance, rows
