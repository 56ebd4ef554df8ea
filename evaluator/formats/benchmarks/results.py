"""Cordeau's .res files, for instances with several depots and for dial-a-ride: a cost, then a line for each route."""

import re

from evaluator.formats.base.costs import claiming
from evaluator.formats.base.numbered import in_turn
from evaluator.formats.reading.json_data import half_last_digit
from evaluator.formats.reading.numeric import count_of, numbers_of, numeric_lines
from evaluator.model import limits
from evaluator.model.complete import shift_stops
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.schedule import Route, Schedule, StatedStop

# A route's depot, if there are several; its vehicle; its duration and load, perhaps under labels; then its nodes.
ROUTE = r"(?:([0-9]+)\s+)?([0-9]+)\s+(?:d:\s*)?([0-9]*\.[0-9]+)\s+(?:q:\s*)?[0-9.]+\s+(?:[wt]:\s*[0-9.]+\s+)*(?=[0-9])"
_NODE = r"([0-9]{1,9})\s*(?:\(([^()]*)\)\s*)?"
_START = r"(?:(?:w:)?[0-9.]+ )?(?:[ab]:)?([0-9]+\.?[0-9]*)(?:;|$)"  # in a node's brackets, after any wait


def read_results(text: str, model: Model) -> Schedule:
    warnings: list[str] = []
    lines = numeric_lines(text, warnings)
    if len(lines) < 2 or len(lines[0][1]) != 1:
        raise InputError("expected a cost alone on a line, and then the routes; the file may be cut short")
    numbers_of(lines[0][1], lines[0][0])
    fleets: dict[str | None, list[int]] = {}  # by depot, its vehicles' numbers
    for number, vehicle in enumerate(model.vehicles, 1):
        fleets.setdefault(vehicle.start.location_id if vehicle.start else None, []).append(number)
    depots = {stop.location_id for vehicle in model.vehicles for stop in shift_stops(vehicle)} | {"0"}

    numbered, times = [], []
    for line, words in lines[1:]:
        if words[0].lower() == "total":
            continue
        said = " ".join(words).lower()
        head = re.match(ROUTE, said)
        if head is None or not re.fullmatch(f"(?:{_NODE})++", said[head.end() :]):
            raise InputError(f"line {line}: expected a vehicle, its duration and load, and nodes; found {shown(said)}")
        nodes, brackets = zip(*re.findall(_NODE, said[head.end() :]), strict=True)
        limits.check_count(f"stops on line {line}", len(nodes))
        if len(nodes) < 2 or not {nodes[0], nodes[-1]} <= depots:
            raise InputError(f"line {line}: the route does not begin and end at a depot; the file may be cut short")
        number = count_of(head[2], "the vehicle", line)
        if head[1]:
            number = _at_depot(fleets, count_of(head[1], "the depot", line), number, {nodes[0], nodes[-1]}, line)
        if len(nodes) > 2:
            numbered.append((number, nodes[1:-1]))
            times.append(_starts(brackets))
    routes = in_turn(numbered, model)
    schedule = Schedule(routes, warnings=warnings)
    for route, starts in zip(routes, times, strict=True):
        _state(schedule, route, starts)
    return claiming(schedule, lines[0][1][0])


def _at_depot(fleets: dict[str | None, list[int]], depot: int, vehicle: int, ends: set[str], line: int) -> int:
    """The number in the whole fleet of one depot's vehicle. One that the depot lacks is beyond the fleet."""
    if depot > len(fleets):
        raise InputError(f"line {line}: the route is of depot {depot}, but the model has {len(fleets)}")
    node, fleet = list(fleets.items())[depot - 1]
    if strange := sorted(ends - {"0", node or ""}):
        raise InputError(f"line {line}: the route is of depot {depot}, which is node {node}, but lists {strange[0]}")
    return fleet[vehicle - 1] if vehicle <= len(fleet) else sum(map(len, fleets.values())) * depot + vehicle


def _starts(brackets: tuple[str, ...]) -> list[str | None]:
    """With several depots, the first bracket holds the depot's opening alone, and not the departure."""
    starts = [found[1] if (found := re.match(_START, each.strip())) else None for each in brackets]
    return starts if ";" in brackets[0] else [None, *starts[1:]]


def _state(schedule: Schedule, route: Route, starts: list[str | None]) -> None:
    if written := [start for start in starts if start is not None]:
        route.stated = [StatedStop(None if start is None else float(start)) for start in starts]
        schedule.time_precision = max(schedule.time_precision, *map(half_last_digit, written))
