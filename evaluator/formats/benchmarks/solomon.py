"""Solomon's and Gehring and Homberger's VRPTW instances, and Li and Lim's pickup-and-delivery instances."""

from evaluator.formats.benchmarks.instance import (
    LEGS,
    Instance,
    VehicleKind,
    instance_model,
    pair_by_columns,
    require_numbered,
    set_nodes,
)
from evaluator.formats.reading.json_data import to_number
from evaluator.formats.reading.numeric import Lines, Rows, amount_of, count_of, rows_of, worded_lines
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.network import TransitGenerator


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
    pair_by_columns(instance, rows)
    return instance_model(instance, warnings)


def _instance(fleet: Lines, nodes: Lines, width: int) -> tuple[Instance, Rows]:
    """What the formats share: a line of vehicles and capacity, then number, x, y, demand, window and service."""
    if nodes and nodes[-1][1][0].upper() == "EOF":
        nodes = nodes[:-1]
    if not fleet or len(fleet[0][1]) < 2 or len(nodes) < 2:
        raise InputError("ends before its vehicles, depot and first customer; the file may be cut short")
    line, words = fleet[0]
    capacity = amount_of(words[1], "the capacity", line)
    vehicles = [VehicleKind((capacity,))] * count_of(words[0], "the number of vehicles", line)
    rows = rows_of(nodes, "the table of nodes", width)
    require_numbered(rows, 0)
    instance = Instance(len(nodes), TransitGenerator(LEGS, metric="euclidean"), vehicles)
    set_nodes(instance, rows, point=1, window=4, service=6)
    return instance, rows
