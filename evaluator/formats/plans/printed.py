"""Routes as solvers print them."""

import re

from evaluator.formats.plans.json_routes import in_turn
from evaluator.formats.reading.json_data import half_last_digit, to_finite
from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule

_ROUTE = re.compile(r"route\s*#?\s*([0-9]{1,9})\s*:(.*)", re.IGNORECASE)
_MISTYPED = re.compile(r"route(?!s)|(r|ro|rou|rout)$|[a-z]+\s*#?\s*[0-9]+\s*:[0-9\s]*$", re.IGNORECASE)
_COST = re.compile(r"(?:(?:total\s+)?cost|objective(?:\s+value)?)\b\s*[:=]?\s*(\S*)$", re.IGNORECASE)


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
    return claiming(Schedule(in_turn(routes, model)), cost)


def claiming(schedule: Schedule, cost: str | None) -> Schedule:
    if cost is not None:
        schedule.objective, schedule.objective_precision = float(cost), half_last_digit(cost)
    return schedule
