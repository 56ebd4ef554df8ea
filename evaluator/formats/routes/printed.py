"""Routes as solvers print them, from CVRPLIB's "Route #1: 4 2" to OR-Tools' blocks. Other lines are notes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.costs import claiming
from evaluator.formats.base.depots import is_depot, without_depots
from evaluator.formats.base.format import Format, Likeness, likeness
from evaluator.formats.base.names import Names
from evaluator.formats.base.numbered import from_one, in_turn
from evaluator.formats.base.stop_lists import ARROW, stops_in
from evaluator.formats.base.words import says_left_out
from evaluator.formats.reading.json_data import to_finite
from evaluator.formats.reading.source import Source
from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.schedule import Route, Schedule

_NUMBER = r"\s*(?:#|no\.?|nr\.?)?\s*([0-9]{1,9})"
_END = r"\s*(?:\(([^()]*)\)\s*)?[:=](?!>)(.*)"
_ROUTE = re.compile(rf"(?:route|tour)(?:{_NUMBER})?{_END}", re.IGNORECASE)
_VEHICLE = re.compile(
    rf"(?:(?:route|tour|plan)\s+(?:for|of)\s+(?:the\s+)?(?:vehicle|truck)?|vehicle|truck)\s*#?\s*([^:=]*?)"
    rf"(?:(?:'s)?\s+(?:route|tour))?{_END}",
    re.IGNORECASE,
)
_ROUTE_OF = re.compile(  # "Route 1, vehicle 101:" or "Route 1 (van_2, 40 km):"
    rf"(?:route|tour){_NUMBER}\b[\s,;/|(\[-]+(?:(?:for|by|on)\s+)?((?:vehicle|truck)\b[\s:=#]*)?([^:=,()\[\]]{{1,200}})"
    rf"(?:[^()\[\]]{{0,200}}[)\]])?{_END}",
    re.IGNORECASE,
)
_LABELLED = re.compile(rf"(?:route\s+(?=\S))?([^:=]{{1,200}}?){_END}", re.IGNORECASE)
_MISTYPED = re.compile(
    r"route(?:\s*#?\s*[0-9][0-9\s]*|\s*#?)$|(?:r|ro|rou|rout)$|[a-z]+\s*#?\s*[0-9]+\s*:[0-9\s]*$", re.IGNORECASE
)
_COST = re.compile(
    r"(?:(?:total|best)\s+)?(?:cost|objective(?:\s+value)?)\b\s*[:=]?\s*(\S*)(?:(?<=[0-9])[,;]?\s+[^0-9\s].*)?$",
    re.IGNORECASE,
)
_NOTE = re.compile(r"[^\W\d][^(:=,>#|]*[:=](?!>)|[0-9]+\s*:")
_NODES = re.compile(r"[\s,]+")
_FIGURE = re.compile(r"[0-9]+\.?[0-9]*")
_BULLET = re.compile(r"-\s[^:]*")
_BRACKETED = re.compile(r"\[[^][]*\],?|\([^()]*\),?")


@dataclass(slots=True)
class _Printed:
    """A route. It has a ``number`` or a ``vehicle``, or neither if it stands bare."""

    line: int
    text: str
    number: int | None = None
    vehicle: str | None = None


def _likeness(source: Source) -> Likeness:
    lines = [line.strip() for line in source.head.split("\n", 300)[:300]]
    likely = any(
        ARROW.search(line) or any(each.match(line) for each in (_ROUTE, _ROUTE_OF, _VEHICLE)) for line in lines
    )
    listed = (_BRACKETED.fullmatch(line) or re.match(r"[^\s:#,;]+:\s*(?:\[|\S+[\s,]+\S)", line) for line in lines)
    rows = [_NODES.split(line.rstrip(",")) for line in lines if line and not line.startswith("#")]
    rows = [list(filter(None, row)) for row in rows[len(rows) > 1 and len(rows[0]) == 1 :]]  # below any cost
    closed = rows and all(len(row) > 1 and row[0] == row[-1] for row in rows)
    is_order = len(rows) == 1 and len(rows[0]) > 1 and all(map(str.isdecimal, rows[0]))
    return likeness(likely=likely or any(listed) or closed, marked=is_order or any(map(_MISTYPED.match, lines)))


def _fit(source: Source, names: Names) -> int:
    texts = [each.text for each in _Lines(source.head, names, strict=False).routes]
    return len({stop for text in texts for stop in stops_in(text, names)[0] if stop in names.tasks})


def _read(source: Source, names: Names, _: Choices) -> Schedule:
    lines = _Lines(source.require_text(), names, strict=True)
    warnings = lines.warnings
    listed = list(_stop_lists(lines.routes, names, warnings))
    if not listed:
        raise InputError("has no route of this model's tasks, such as 'Route #1: 4 2 7'")
    if len(listed) == 1 and lines.are_bare:
        listed = [(listed[0][0], stops) for stops in _parted(listed[0][1], names)]
    routes = _assigned(listed, names, warnings)
    for route in routes:
        route.task_ids = without_depots(route.task_ids, route.vehicle_id, names)
    return claiming(Schedule(routes, warnings=warnings), lines.cost())


class _Lines:
    """Sorts lines into routes, costs and notes. If ``strict``, one that may be part of a route is refused."""

    def __init__(self, text: str, names: Names, strict: bool) -> None:
        self.routes: list[_Printed] = []
        self.warnings: list[str] = []
        self._costs: list[tuple[int, str, str]] = []
        self._names = names
        strays: list[_Printed] = []
        previous = None  # the route that the line before was part of
        for number, line in enumerate(map(str.strip, text.split("\n")), 1):
            if not line or line.startswith(("#", "//")):
                continue
            if stated := _COST.match(line):
                self._costs.append((number, line, stated[1].rstrip(",;")))
                previous = None
            elif self._continues(previous, line):
                self.routes[-1].text += " " + line
                previous = self.routes[-1]
            elif (previous := self._headed(number, line)) is not None:
                self.routes.append(previous)
            elif _MISTYPED.match(line) or self._is_stray(line):
                strays.append(_Printed(number, line))
            elif not _NOTE.match(line) and any(word in names.tasks for word in re.findall(r"[^\W\d][^\s,;]*", line)):
                self.warnings.append(f"line {number} names a task, but is no route, and is passed over")
        self.are_bare = not self.routes
        if self.are_bare:
            strays = self._take_bare(strays)
        for stray in strays if strict else ():
            if not self.routes or stray.line > self.routes[0].line or not _FIGURE.fullmatch(stray.text):
                cause = f"expected 'Route #k: ...', found {shown(stray.text)}; the file may be cut short"
                raise InputError(f"line {stray.line}: {cause}")

    def _is_stray(self, line: str) -> bool:
        """Whether a line with no heading may yet be a route, a part of one, or the cost above them all."""
        is_cost = not self.routes and _FIGURE.fullmatch(line) is not None
        return is_cost or self._lists_stops(line) or (line.startswith("- ") and self._is_bulleted())

    def _take_bare(self, strays: list[_Printed]) -> list[_Printed]:
        """Where no route has a heading, find the routes and a cost above them. Returns the other lines."""
        self.routes = [each for each in strays if _is_bare_route(each.text, self._names)]
        orders = [each for each in strays if not _FIGURE.fullmatch(each.text) and not _MISTYPED.match(each.text)]
        if not self.routes and len(orders) == len(self._names.model.vehicles) == 1:
            self.routes = orders
        above = [each for each in strays if self.routes and each.line < self.routes[0].line]
        if len(above) == 1 and not self._costs and above[0].text != str(len(self.routes)):  # that would be their count
            self._costs = [(each.line, each.text, each.text) for each in above if _FIGURE.fullmatch(each.text)]
        return [each for each in strays if each not in self.routes]

    def _continues(self, previous: _Printed | None, line: str) -> bool:
        if self.routes and not self.routes[-1].text.strip() and not _NOTE.match(line):
            stops = stops_in(line, self._names)[0]
            opens_block = self.routes[-1].vehicle is not None and previous is not None and not line.endswith(":")
            return opens_block or any(map(self._may_be_stop, stops[:2]))
        if previous is None:
            return False
        if self._is_bulleted():
            return _BULLET.fullmatch(line) is not None
        return bool(_dangles(previous.text) or ARROW.match(line) or previous.text.count("[") > previous.text.count("]"))

    def _is_bulleted(self) -> bool:
        """Whether the last route has a line for each stop, as in YAML."""
        return bool(self.routes) and self.routes[-1].text.startswith(" - ")

    def _may_be_stop(self, word: str) -> bool:
        return word.isdecimal() or self._names.tasks.resembles(word) or is_depot(word, self._names)

    def _lists_stops(self, line: str) -> bool:
        """Whether a line with no heading begins with a stop, and is mostly stops."""
        stops = stops_in(line, self._names)[0] if not _NOTE.match(line) else []
        known = list(map(self._may_be_stop, stops))
        if ARROW.search(line) and len(known) > 1:
            return 2 * sum(known) >= len(known)
        return bool(known) and known[0] and 2 * sum(known) > len(known)

    def _headed(self, number: int, line: str) -> _Printed | None:
        vehicles = self._names.vehicles
        if (found := _ROUTE_OF.match(line)) and (vehicle := self._vehicle_named(found[2] or "", found[3].strip())):
            return _Printed(number, found[5], vehicle=vehicle)
        if found := _ROUTE.match(line):
            if not found[1] and self.routes and not self.routes[-1].text.strip():  # "Route:" below "Vehicle 1:"
                above = self.routes.pop()
                return _Printed(number, found[3], above.number, above.vehicle)
            named = found[2] if found[2] and not found[2].isdecimal() and found[2] in vehicles else None
            return _Printed(number, found[3], None if named or not found[1] else int(found[1]), named)
        labelled = _LABELLED.match(line)
        if labelled and labelled[1] in vehicles:
            return _Printed(number, labelled[3], vehicle=labelled[1])
        if (found := _VEHICLE.match(line)) and (
            vehicles.resembles(found[1])
            or found[1].isdecimal()
            or (found[1] and not found[3].strip() and line.lower().startswith("route"))
        ):
            return _Printed(number, found[3], vehicle=found[1])
        if labelled and not says_left_out(labelled[1]) and self._is_route(labelled[1], labelled[3], bool(found)):
            return _Printed(number, labelled[3], vehicle=found[1] if found else labelled[1])
        return None

    def _vehicle_named(self, word: str, label: str) -> str | None:
        """The vehicle that a heading names after the route's number. A bare number there may be anything."""
        vehicles = self._names.vehicles
        if vehicles.resembles(word + label) and not (word + label).isdecimal():
            return word + label
        return label if word and (label.isdecimal() or vehicles.resembles(label)) else None

    def _is_route(self, label: str, text: str, says_vehicle: bool) -> bool:
        """Whether what follows an unknown label is a route, as it is for a vehicle that the model lacks."""
        stops = stops_in(text, self._names)[0]
        tasks = [stop for stop in stops if stop in self._names.tasks]
        if not tasks or 2 * len(tasks) < len(stops) - 2:
            return False
        several = len(tasks) > 1 or not tasks[0].isdecimal()
        if self._names.vehicles.resembles(label) or ARROW.search(text) or (says_vehicle and several):
            return True
        if len(tasks) == len(stops) and several:
            self.warnings.append(f"the line headed {shown(label)} lists tasks, but is no route, and is passed over")
        return False

    def cost(self) -> str | None:
        """Where each route states its own, only a total is the schedule's."""
        costs = self._costs
        if len(costs) > 1 and len(self.routes) > 1:
            totals = [each for each in costs if not each[1].lower().startswith("cost")]
            if totals or (len(costs) == len(self.routes) and costs[0][0] < self.routes[-1].line):
                self.warnings.append("the costs stated for single routes are not checked")
                costs = totals
        for number, line, figure in costs:
            if to_finite(figure) is None or to_finite(figure) != to_finite(costs[0][2]):
                raise InputError(f"line {number}: expected one cost, as a finite number; found {shown(line)}")
        return costs[0][2] if costs else None


def _is_bare_route(line: str, names: Names) -> bool:
    """Arrows, brackets or a depot at both ends mark one. With a delimiter before its first arrow it is a row."""
    words = _NODES.split(line.rstrip(", \t"))
    if len(words) > 1 and is_depot(words[0], names) and is_depot(words[-1], names):
        return True
    pieces = ARROW.split(line, maxsplit=1)
    return (len(pieces) > 1 and not re.search("[,;\t|]", pieces[0])) or _BRACKETED.fullmatch(line) is not None


def _parted(stops: list[str], names: Names) -> list[list[str]]:
    """One line that keeps passing the depot is a giant tour, if the vehicles are alike and none may reload."""
    fleet = names.model.vehicles
    if len(fleet) < 2 or not stops or not is_depot(stops[0], names) or fleet[0].max_trips != 1:
        return [stops]
    routes = [list(run) for is_parting, run in groupby(stops, stops[0].__eq__) if not is_parting]
    return routes if routes and names.fleet_is_alike else [stops]


def _is_title(route: _Printed, stops: list[str], routes: list[_Printed], names: Names) -> bool:
    """Whether "Route 1: Monday north" has no stop, nor a mistaken one, and there is cause to think it no route."""
    if any(stop.isdecimal() or names.tasks.resembles(stop) or is_depot(stop, names) for stop in stops):
        return False
    if route.vehicle is not None or not route.text.strip(" []()"):
        return False
    worded = names.tasks.are_numbers and len(stops) > 1
    return (
        not stops
        or worded
        or any(each is not route and (each.vehicle or each.number == route.number) for each in routes)
    )


def _dangles(text: str) -> bool:
    return text.rstrip().endswith(("->", "=>", "→")) or text.rstrip()[-1:] == ","


def _stop_lists(routes: list[_Printed], names: Names, warnings: list[str]) -> Iterator[tuple[_Printed, list[str]]]:
    count = 0
    for route in routes:
        stops, remarks = stops_in(route.text, names)
        count += len(stops)
        limits.check_count(f"or more stops, by line {route.line},", count)
        if _is_title(route, stops, routes, names):
            warnings += [f"line {route.line} names no task, and is passed over as a title"] * bool(stops)
            continue
        unknown = [stop for stop in stops if stop not in names.tasks]
        odd = next((stop for stop in unknown if re.search(r"^\W+$|[][(){}]", stop)), None)
        if odd or route.text.rstrip().endswith(("->", "=>", "→")):
            cause = f"{shown(odd)} is neither a stop nor a separator" if odd else "the route ends in an arrow"
            raise InputError(f"line {route.line}: {cause}; the file may be cut short")
        for remark in remarks:
            words = re.split(r"[\s,;]+", remark)
            if any(word in names.tasks and not word.isdecimal() for word in words) or re.fullmatch(
                r"[0-9]+(?:\s+[0-9]+)+", remark
            ):
                warnings.append(f"line {route.line}: {shown(remark)} is passed over as a remark")
        yield route, stops


def _assigned(listed: list[tuple[_Printed, list[str]]], names: Names, warnings: list[str]) -> list[Route]:
    """By vehicle id where the headings give ids, and else in turn."""
    labels = [route.number or 0 for route, _ in listed]
    if min(labels) > len(names.model.vehicles) and any(str(label) in names.vehicles for label in labels):
        return [Route(str(route.number), stops) for route, stops in listed]  # as in "Route 101:"
    ids = [route.vehicle for route, _ in listed if route.vehicle is not None]
    counted = all(map(str.isdecimal, ids)) and not all(name in names.vehicles for name in ids)
    counted = counted and (names.fleet_is_numbered or "0" in ids or not names.vehicles.are_numbers)
    if ids and not counted:
        for route, _ in listed:
            if route.vehicle is None:
                raise InputError(f"line {route.line}: this route names no vehicle, though others do")
        return [Route(route.vehicle or "", stops) for route, stops in listed]
    numbers = [int(route.vehicle[:18]) if route.vehicle else route.number for route, _ in listed]
    stated = from_one([at if number is None else number for at, number in enumerate(numbers, 1)])
    if ids and "0" not in ids and max(stated) < len(names.model.vehicles) and not names.fleet_is_alike:
        warnings.append("the vehicles are taken to be numbered from 1; if from 0, add an empty route for vehicle 0")
    used = [
        stops if any(not is_depot(stop, names) for stop in stops) else _if_tasks(stops, names) for _, stops in listed
    ]
    return in_turn(zip(stated, used, strict=True), names.model)


def _if_tasks(stops: list[str], names: Names) -> list[str]:
    """A route of nothing but depots is empty, unless one of them is a job's task too."""
    reloads = {each.id for each in names.model.reloads}
    return stops if any(stop in names.tasks and stop not in reloads for stop in stops) else []


PRINTED_ROUTES = Format("printed routes", _likeness, fit=_fit, read_schedule=_read)
