"""Schneider, Stenger and Goeke's instances for electric vehicles with windows."""

import re

from evaluator.formats.benchmarks.instance import LEGS, Instance, VehicleKind, instance_model, set_nodes
from evaluator.formats.reading.numeric import Lines, amount_of, rows_of, worded_lines
from evaluator.model.errors import InputError, shown
from evaluator.model.fleet import Battery
from evaluator.model.model import Model
from evaluator.model.network import TransitGenerator

_COLUMNS = "StringID Type x y demand ReadyTime DueDate ServiceTime"
_PARAMETERS = {
    "q": "Q, the battery",
    "c": "C, the load capacity",
    "r": "r, the energy for a unit of distance",
    "g": "g, the time to charge a unit of energy",
    "v": "v, the speed",
}


def read_evrptw(text: str, warnings: list[str]) -> Model:
    lines = [(line, words) for line, words in worded_lines(text, 1) if words != ["EOF"]]
    heading = next((at for at, (_, words) in enumerate(lines) if words[0].lower() == "stringid"), None)
    if heading is None or " ".join(lines[heading][1]).lower() != _COLUMNS.lower():
        found = "" if heading is None else f"; line {lines[heading][0]} has others, which cannot be checked"
        raise InputError(f"expected the columns {_COLUMNS}{found}")
    warnings += [f"line {line}: {shown(' '.join(words))} is passed over as a title" for line, words in lines[:heading]]
    nodes = [(line, words) for line, words in lines[heading + 1 :] if "/" not in "".join(words)]
    given = _parameters([(line, words) for line, words in lines[heading + 1 :] if "/" in "".join(words)])

    rows = rows_of([(line, words[2:]) for line, words in nodes], "a node, after its id and type,", 6)
    by_type: dict[str, list[int]] = {"d": [], "f": [], "c": []}
    for node, (line, words) in enumerate(nodes):
        if words[1].lower() not in by_type:
            raise InputError(f"line {line}: expected the type d, f or c, found {shown(words[1])}")
        by_type[words[1].lower()].append(node)
    if len(by_type["d"]) != 1 or not by_type["c"]:
        raise InputError(f"has {len(by_type['d'])} depots and {len(by_type['c'])} customers; expected one, and some")
    takes = rows.values[:, 2] >= 0
    takes[by_type["f"]] = rows.values[by_type["f"], 2] == 0
    rows.require(takes, "a demand may not be negative, and a station has none")

    vehicles = [VehicleKind((given["c"],), by_type["d"][0])] * len(by_type["c"])
    instance = Instance(len(nodes), TransitGenerator(LEGS, metric="euclidean"), vehicles, by_type["d"])
    instance.names, instance.deliveries = [words[0] for _, words in nodes], rows.values[:, 2:3]
    instance.stations, instance.speed = by_type["f"], given["v"]
    instance.battery = Battery(given["q"], consumption=given["r"], charge_time=given["g"])
    set_nodes(instance, rows, point=0, window=3, service=5)
    return instance_model(instance, warnings)


def _parameters(lines: Lines) -> dict[str, float]:
    """Each is a letter, some words, and a value between slashes."""
    given: dict[str, float] = {}
    for line, words in lines:
        letter, value = words[0].lower(), re.search(r"/ ?([^/ ]+) ?/$", " ".join(words))
        if letter not in _PARAMETERS:
            raise InputError(f"line {line}: {shown(' '.join(words))} may be a constraint, and it cannot be checked")
        if value is None or letter in given:
            raise InputError(f"line {line}: expected {_PARAMETERS[letter]}, once, with its value between slashes")
        given[letter] = amount_of(value[1], _PARAMETERS[letter] + ",", line)
        if letter == "v" and not given[letter]:
            raise InputError(f"line {line}: the speed may not be 0")
    if missing := [name for letter, name in _PARAMETERS.items() if letter not in given]:
        raise InputError(f"has no line for {missing[0]}; the file may be cut short")
    return given
