"""Solution files of the benchmark libraries: CVRPLIB's and SINTEF's route lists, and TSPLIB's and LKH's tours."""

import re

from evaluator.formats.json_data import half_last_digit, to_finite
from evaluator.formats.json_routes import in_turn
from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule

_ROUTE = re.compile(r"route\s*#?\s*([0-9]{1,9})\s*:(.*)", re.IGNORECASE)
_MISTYPED = re.compile(r"route(?!s)|(r|ro|rou|rout)$|[a-z]+\s*#?\s*[0-9]+\s*:[0-9\s]*$", re.IGNORECASE)
_COST = re.compile(r"(?:(?:total\s+)?cost|objective(?:\s+value)?)\b\s*[:=]?\s*(\S*)$", re.IGNORECASE)
_LENGTH = re.compile(r"\blength\s*=\s*([0-9.]+)", re.IGNORECASE)


def read_sol(text: str, model: Model) -> Schedule:
    """Lines of "Route #k: ..." and a cost. Other lines are notes, such as the authors or the run time."""
    routes: list[tuple[int, list[str]]] = []
    cost = None
    stops = 0
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if route := _ROUTE.match(line):
            routes.append((int(route[1]), route[2].split(maxsplit=limits.COUNT)))
            stops += len(routes[-1][1])
            limits.check_count(f"or more stops, by line {number},", stops)
        elif stated := _COST.match(line):
            if to_finite(stated[1]) is None or cost is not None:
                raise InputError(f"line {number}: expected one cost, as a finite number; found {shown(line)}")
            cost = stated[1]
        elif _MISTYPED.match(line) or (routes and line[:1].isdigit()):
            raise InputError(f"line {number}: expected 'Route #k: ...', found {shown(line)}; the file may be cut short")
    if routes and min(number for number, _ in routes) == 0:
        routes = [(number + 1, tasks) for number, tasks in routes]
    return _claiming(Schedule(in_turn(routes, model)), cost)


def read_tour(text: str, model: Model) -> Schedule:
    """One cycle through nodes numbered from 1. LKH numbers a copy of the depot for each further vehicle after them."""
    parts = re.split(r"^[^\S\n]*tour_section\b[^\S\n]*:?", text, maxsplit=1, flags=re.IGNORECASE | re.MULTILINE)
    if len(parts) < 2:
        raise InputError("has no TOUR_SECTION; the file may be cut short")
    nodes = _tour_nodes(parts[1], parts[0].count("\n") + 1)
    size = re.search(r"^[^\S\n]*dimension[^\S\n]*:?[^\S\n]*([0-9]{1,12})", parts[0], re.IGNORECASE | re.MULTILINE)
    if size and int(size[1]) > len(nodes):
        raise InputError(f"TOUR_SECTION has {len(nodes)} nodes, but DIMENSION is {size[1]}")
    if 1 not in nodes:
        raise InputError("TOUR_SECTION: the tour never passes node 1, where it starts and ends")
    copies = range(len(model.locations) + 1, len(model.locations) + len(model.vehicles))
    routes: list[list[str]] = []
    first = nodes.index(1)
    for node in nodes[first:] + nodes[:first]:
        if node == 1 or node in copies:
            routes.append([])
        else:
            routes[-1].append(str(node - 1))
    length = _LENGTH.search(parts[0])
    cost = length[1] if length and to_finite(length[1]) is not None else None
    return _claiming(Schedule(in_turn(enumerate(routes, 1), model)), cost)


def _tour_nodes(section: str, first_line: int) -> list[int]:
    nodes: list[int] = []
    closed = False
    for number, line in enumerate(section.split("\n"), first_line):
        for word in line.partition("#")[0].split(maxsplit=limits.COUNT):
            if word == "-1" or word.upper() == "EOF":
                closed = True
            elif closed:
                raise InputError(f"line {number}: a second tour follows the first; give one tour in a file")
            elif not re.fullmatch("0*[1-9][0-9]{0,11}", word[:40]):
                raise InputError(f"line {number}: expected a node number from 1, found {shown(word)}")
            else:
                nodes.append(int(word))
                limits.check_count("or more nodes in the tour", len(nodes))
    return nodes


def _claiming(schedule: Schedule, cost: str | None) -> Schedule:
    if cost is not None:
        schedule.objective, schedule.objective_precision = float(cost), half_last_digit(cost)
    return schedule
