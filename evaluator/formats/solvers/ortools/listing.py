"""What a closed RoutingModel's list of constraints shows, and no getter does.

The list has three parts: what came before closing, what closing added up to the sum of the costs, and the rest.
Whatever is not known to be OR-Tools' own counts as added, so a list that we misread costs time, and not a verdict.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

from evaluator.formats.solvers.ortools.log import logged

_BLOCK = re.compile(r"^  (?=\S)", re.MULTILINE)
_COMPARISON = re.compile(
    r"(Equal|LessOrEqual|GreaterOrEqual)\n +left: (.*)\([-0-9. ]+\)\n +right: (.*)\([-0-9. ]+\)\s*"
)
_TRANSIT = re.compile(
    r"CastExpressionIntoVariable\n +expression: Sum\n +left: (.*) slack(\d+)\(.*\n +right: \1 fixed transit\2\("
)
_PATH = re.compile(r"DelayedPathCumul\n.*?cumuls: \[\n +([^\n]*)0\(", re.DOTALL)
_BY_VEHICLE = re.compile(r"LightElementEqual\n +target_variable: (.*) fixed transit\d+\(.*\n.*\n +index2:")
_CAPACITIES = re.compile(
    r"LightElementEqual\n.*\n +index: Vehicles\d+\(-1 ?\.\..*\n.*\n.*\n.*\n +values: \[\d+, (.*)\]"
)
_SHIFTED = re.compile(r"IntVar\n +-1\n +sum\n +inner_(?=Vehicles)")  # how a vehicle variable prints in a fleet of one
_VARIABLE = r"(.*)\([-0-9. ]+\)"
_TERM = rf"(?:IntVar\n +(-?[0-9]+)\n +sum\n +)?{_VARIABLE}"
_SIDES = re.compile(rf"(Equal|Less|LessOrEqual|GreaterOrEqual)\n +left: {_TERM}\n +right: {_TERM}\s*")
_DIFFERENCE = re.compile(
    rf"(Equal|LessOrEqual|GreaterOrEqual)\n +expression: Difference\n +left: {_VARIABLE}\n +right: {_VARIABLE}\n"
    r" +value: (-?[0-9]+)\s*"
)
_OWN_NAMES = ("Active", "Nexts", "Vehicles")


class Gap(NamedTuple):
    """Bounds on the ``second`` variable less the ``first``, by name."""

    first: str
    second: str
    least: int | None
    most: int | None


@dataclass(slots=True)
class Listing:
    """Added constraints are ``equal`` or ``ordered`` pairs of variables, by name, or else one of the ``others``.

    Any of them that bounds a difference is among the ``gaps`` too.

    ``nameless`` counts closing's constraints that give no name, ``silent`` those that print nothing, and ``later``
    those after the costs. ``capacities`` has the dimensions in which vehicles differ in that, and ``shared`` those in
    which all have one callback.
    """

    is_read: bool = False
    equal: list[tuple[str, str]] = field(default_factory=list)
    ordered: list[tuple[str, str]] = field(default_factory=list)
    others: int = 0
    gaps: list[Gap] = field(default_factory=list)
    nameless: int = 0
    silent: int = 0
    later: int = 0
    capacities: dict[str, list[int]] = field(default_factory=dict)
    shared: set[str] = field(default_factory=set)


def listing_of(routing: Any) -> Listing:
    names = list(routing.GetAllDimensionNames())
    if any(name in _OWN_NAMES or re.fullmatch(re.escape(other) + "[0-9]+", name) for name in names for other in names):
        return Listing()  # two variables may have one name
    blocks = _BLOCK.split(_SHIFTED.sub("", _printed(routing)).removesuffix("\n}"))[1:]
    closing = next((at for at, each in enumerate(blocks) if each.startswith(("LightElementEqual", "NoCycle"))), None)
    costs = next((at for at, each in enumerate(blocks) if "\n    target_variable: Cost(" in each), None)
    if closing is None or costs is None or costs < closing or not blocks[0].startswith("AllDifferent"):
        return Listing()
    own = blocks[closing:costs]
    listing = Listing(True, later=len(blocks) - costs - 1, silent=routing.solver().Constraints() - len(blocks))
    listing.nameless = sum(each.startswith("unknown") for each in own)
    unlike = _sort_out(blocks[1:closing], names, routing, listing)
    rows = [list(map(int, found[1].split(","))) for found in map(_CAPACITIES.match, own) if found]
    if len(rows) != len(unlike) or any(len(row) != routing.vehicles() for row in rows):
        return Listing()
    listing.capacities = dict(zip(unlike, rows, strict=True))
    if any(each.startswith("LightElementEqual") for each in own):  # with full propagation, transits take other forms
        listing.shared = set(names) - {found[1] for found in map(_BY_VEHICLE.match, own) if found}
    return listing


def _printed(routing: Any) -> str:
    """Each callback is printed over its variables' ranges, so all but one vehicle variable are fixed meanwhile.

    A search that has not taken its first step has posted no constraint, and ending it undoes every change.
    """
    solver = routing.solver()
    variables = [*map(routing.NextVar, range(routing.Size()))]
    variables += [routing.VehicleVar(at) for at in range(routing.Size() + routing.vehicles()) if at != routing.End(0)]
    solver.NewSearch(solver.RestoreAssignment(solver.Assignment()))
    try:
        for variable in variables:
            variable.SetValue(variable.Max())
        return logged(lambda: solver.Accept(solver.PrintModelVisitor()))
    finally:
        solver.EndSearch()


def _sort_out(blocks: Sequence[str], names: list[str], routing: Any, listing: Listing) -> list[str]:
    """Note those that no dimension brought. Gives the dimensions that brought capacities by vehicle."""
    unlike, unseen, at = [], set(names), 0
    while at < len(blocks):
        if name := next((each for each in unseen if _are_capacities(blocks, at, each, routing)), None):
            unlike.append(name)
            at += 2 * routing.Size() + routing.vehicles()
            continue
        block, at = blocks[at], at + 1
        listing.gaps += _gaps_in(block)
        if (path := _PATH.match(block)) and path[1] in unseen:
            unseen.remove(path[1])
        elif comparison := _COMPARISON.fullmatch(block):
            kind, left, right = comparison.groups()
            pairs = listing.equal if kind == "Equal" else listing.ordered
            pairs.append((right, left) if kind == "GreaterOrEqual" else (left, right))
        elif not ((transit := _TRANSIT.match(block)) and transit[1] in unseen):
            listing.others += 1
    return unlike


def _gaps_in(block: str) -> list[Gap]:
    if found := _DIFFERENCE.fullmatch(block):
        kind, left, right, bound = *found.groups()[:3], int(found[4])
        return [Gap(right, left, None if kind == "LessOrEqual" else bound, None if kind == "GreaterOrEqual" else bound)]
    if found := _SIDES.fullmatch(block):
        kind, left, right = found[1], found[3], found[5]
        bound = int(found[2] or 0) - int(found[4] or 0) + (kind == "Less")
        return [Gap(left, right, None if kind == "GreaterOrEqual" else bound, None if "Less" in kind else bound)]
    return []


def _are_capacities(blocks: Sequence[str], first: int, name: str, routing: Any) -> bool:
    """Whether the constraints that hold a dimension's cumuls to their vehicles' capacities begin here."""
    size = routing.Size()
    inner = (each for at in range(size) for each in (("LessOrEqual", f"Active{at}"), ("IsLessOrEqual", f"{name}{at}")))
    ends = (("LessOrEqual", f"{name}{size + vehicle}") for vehicle in range(routing.vehicles()))
    return all(
        at < len(blocks) and blocks[at].startswith(f"{kind}\n    left: {left}(")
        for at, (kind, left) in enumerate(chain(inner, ends), first)
    )
