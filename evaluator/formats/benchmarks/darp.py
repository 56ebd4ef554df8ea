"""Cordeau's and Cordeau and Laporte's dial-a-ride instances."""

from evaluator.formats.benchmarks.instance import (
    LEGS,
    Instance,
    VehicleKind,
    instance_model,
    require_numbered,
    set_nodes,
)
from evaluator.formats.reading.numeric import amount_of, count_of, numeric_lines, rows_of
from evaluator.model.errors import InputError
from evaluator.model.model import Model
from evaluator.model.network import TransitGenerator

_LIMITS = ("the longest duration", "the capacity", "the longest ride")


def read_darp(text: str, warnings: list[str]) -> Model:
    lines = numeric_lines(text, warnings)
    if len(lines) < 4:
        raise InputError("ends before its depot and first request; the file may be cut short")
    line, words = lines[0]
    if len(words) != 5:
        raise InputError(f"line {line}: expected vehicles, a count, {', '.join(_LIMITS)}; found {len(words)} numbers")
    duration, capacity, ride = (amount_of(word, what, line) for word, what in zip(words[2:], _LIMITS, strict=True))
    rows = rows_of(lines[1:], "the table of nodes", 7)
    require_numbered(rows, 0)

    # The published files count either the requests or their nodes, and may close with a row for the end depot.
    size = len(rows.lines)
    requests, end = (size - 1) // 2, 0 if size % 2 else size - 1
    if count_of(words[1], "the count of requests or nodes", line) not in (requests, 2 * requests):
        raise InputError(f"line {line}: counts {words[1]}, but the rows hold {requests} requests; it may be cut short")
    kind = VehicleKind((capacity,), max_duration=duration, end_depot=end)
    vehicles = [kind] * count_of(words[0], "the number of vehicles", line)
    instance = Instance(size, TransitGenerator(LEGS, metric="euclidean"), vehicles, sorted({0, end}), max_ride=ride)
    set_nodes(instance, rows, point=1, window=5, service=3)

    loads = rows.values[:, 4]
    instance.siblings = {node: requests + node for node in range(1, requests + 1)}
    balanced = loads == 0
    balanced[1 : requests + 1] = loads[1 : requests + 1] >= 0
    balanced[requests + 1 : 2 * requests + 1] = loads[requests + 1 : 2 * requests + 1] == -loads[1 : requests + 1]
    rows.require(balanced, f"node {requests} + i must drop off what node i picks up, and a depot loads nothing")
    instance.carried = rows.values[:, 4:5]
    return instance_model(instance, warnings)
