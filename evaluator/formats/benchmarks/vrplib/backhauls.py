"""Backhauls, given as amounts (PyVRP), as a list of nodes (LKH), or as a column of kinds (Queiroga et al.)."""

import numpy as np

from evaluator.formats.benchmarks.instance import Instance
from evaluator.formats.benchmarks.vrplib.sections import Sections
from evaluator.formats.reading.numeric import Rows, worded_lines
from evaluator.model.errors import InputError

_SECTION = "BACKHAUL_SECTION"
_TYPES = ("VRPB", "VRPBTW")
_COLUMN = "NODE_COORD_SECTION has a column of node kinds before x and y"
_DEPOT, _LINEHAUL, _BACKHAUL = -1, 0, 1


def type_by_kinds(node_kinds: Rows, kind: str) -> str:
    """The TYPE that a file with a column of kinds stands for. The published ones call themselves CVRP."""
    if kind not in ("", "VRP", "CVRP", *_TYPES):
        raise InputError(f"line {node_kinds.lines[0]}: {_COLUMN}, which marks backhauls, and TYPE {kind} has none")
    return kind if kind in _TYPES else "VRPB"


def depots_by_kind(node_kinds: Rows, listed: list[int] | None) -> list[int]:
    """``listed`` is what DEPOT_SECTION says, which must agree."""
    meaning = "a node's kind is -1 for the depot, 0 for a linehaul or 1 for a backhaul"
    node_kinds.require(np.isin(node_kinds.values, (_DEPOT, _LINEHAUL, _BACKHAUL)), meaning)
    depots: list[int] = np.flatnonzero(node_kinds.values == _DEPOT).tolist()
    if not 0 < len(depots) < len(node_kinds.lines) or listed not in (None, depots):
        raise InputError(f"line {node_kinds.lines[0]}: {_COLUMN}, which does not mark the depots; {meaning}")
    return depots


def listed_backhauls(sections: Sections, instance: Instance, node_kinds: Rows | None, kind: str) -> list[int] | None:
    """The clients whose demands are pickups. None if the file names none, though it may give amounts."""
    part = sections.left.get(_SECTION)
    if node_kinds:
        if part:
            raise InputError(f"line {part.line}: both {_SECTION} and a column of node kinds are given")
        return list(np.flatnonzero(node_kinds.values == _BACKHAUL).tolist())
    lines = worded_lines(part.text, part.line) if part else []
    if not part or not lines or lines[-1][1][-1] != "-1":
        if len(lines) == 1:
            raise InputError(f"line {lines[0][0]}: {_SECTION} has neither a row for each node nor -1 at its end")
        return None
    if len(lines) == instance.size and all(len(words) > 1 for _, words in lines):
        return None
    if kind not in _TYPES:
        raise InputError(f"line {part.line}: a list of backhauls needs TYPE {' or '.join(_TYPES)}")
    return sections.nodes(_SECTION, set(instance.clients()), "client")


def mark_backhauls(instance: Instance, listed: list[int] | None, kind: str) -> None:
    """A listed backhaul is one even with no demand."""
    if kind not in _TYPES:
        return
    instance.backhaul_only_trips = kind == "VRPBTW"
    if listed is None:
        instance.backhauls = set(() if instance.pickups is None else instance.pickups.nonzero()[0].tolist())
        return
    instance.backhauls = set(listed)
    if instance.deliveries is not None:
        instance.pickups = instance.deliveries * np.isin(np.arange(instance.size), listed)[:, None]
        instance.deliveries = instance.deliveries - instance.pickups
