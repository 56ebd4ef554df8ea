"""TSPLIB's and LKH's tours."""

import math
import re
from itertools import pairwise

from evaluator.formats.base.costs import claiming
from evaluator.formats.base.numbered import in_turn
from evaluator.formats.benchmarks.instance import EXACT_SCALE, is_instance
from evaluator.formats.reading.json_data import to_finite
from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule, Statement

_COST = re.compile(
    r"(?:\blength\s*=\s*"
    r"|^[^\S\n]*comment\W*(?:cost\s*[=:]\s*|(?:tour )?length[: ]+(?=[0-9])|optim[^(\n]*\((?=[0-9.]+\)[^\S\n]*$))"
    r"|, cost: (?=-?[0-9]+_))"
    r"(?:(?P<penalty>-?[0-9]+)_)?(?P<cost>-?[0-9.]+(?:e[-+]?[0-9]+)?)",
    re.IGNORECASE | re.MULTILINE,
)
SALESMEN = r"the tours traveled by the ([0-9]{1,9}) salesmen are:"
_SALESMAN = re.compile(r"([0-9\s]++)(?:\(#[0-9]+\))?\s*+(?:cost:\s*+(-?[0-9]{1,15}))?", re.IGNORECASE)


def read_tour(text: str, model: Model) -> Schedule:
    """One cycle through nodes numbered from 1. LKH numbers a copy of the depot for each further vehicle after them."""
    parts = re.split(r"^[^\S\n]*tour_section\b[^\S\n]*:?", text, maxsplit=1, flags=re.IGNORECASE | re.MULTILINE)
    if len(parts) < 2:
        raise InputError("has no TOUR_SECTION; the file may be cut short")
    nodes = _tour_nodes(parts[1], parts[0].count("\n") + 1)
    size = re.search(r"^[^\S\n]*dimension[^\S\n]*:?[^\S\n]*([0-9]{1,12})", parts[0], re.IGNORECASE | re.MULTILINE)
    if size and int(size[1]) > len(nodes):
        raise InputError(f"TOUR_SECTION has {len(nodes)} nodes, but DIMENSION is {size[1]}")
    depot = _depot(model)
    if depot not in nodes:
        raise InputError(f"TOUR_SECTION: the tour never passes node {depot}, where it starts and ends")
    last_copy = max(len(model.locations) + len(model.vehicles) - 1, int(size[1]) if size else 0)
    first = nodes.index(depot)
    cycle = [depot if len(model.locations) < node <= last_copy else node for node in nodes[first:] + nodes[:first]]
    return _schedule(parts[0], cycle, model)


def read_salesmen(text: str, model: Model) -> Schedule:
    """LKH's MTSP_SOLUTION_FILE: a line for each route, from the depot and back, such as "1 4 2 1 (#2)  Cost: 30"."""
    header, count, body = re.split(SALESMEN, text, maxsplit=1, flags=re.IGNORECASE)
    depot = _depot(model)
    cycle: list[int] = []
    costs = []
    for number, line in enumerate(map(str.strip, body.split("\n")), header.count("\n") + 1):
        if not line or line.startswith("#"):
            continue
        found = _SALESMAN.fullmatch(line)
        nodes = _tour_nodes(found[1], number) if found else []
        if not found or nodes[0] != depot or depot in nodes[1:-1]:
            raise InputError(f"line {number}: expected one route from node {depot}, found {shown(line)}")
        cycle += [depot, *(node for node in nodes if node != depot)]
        costs.append((found[2], any(node != depot for node in nodes)))
        limits.check_count("or more nodes in the routes", len(cycle))
    if len(costs) < max(int(count), 1):
        raise InputError(f"has {len(costs)} routes for {count} salesmen; the file may be cut short")
    schedule = _schedule(header, cycle, model)
    scale, precision = schedule.objective_scale, schedule.objective_precision
    driven = (route for route in schedule.routes if route.task_ids)
    for route, cost in zip(driven, (cost for cost, is_driven in costs if is_driven), strict=True):
        if cost is not None:
            route.statements = [Statement("cost", int(cost) / scale, None, precision / scale)]
    return schedule


def _schedule(header: str, cycle: list[int], model: Model) -> Schedule:
    """The cycle begins at the depot, and is cut wherever it passes it."""
    depot, nodes = cycle[0], model.locations if is_instance(model) else ()
    routes: list[list[str]] = []
    for node in cycle:
        if node == depot:
            routes.append([])
        else:
            routes[-1].append(nodes[node - 1].id if node <= len(nodes) else str(node - 1))
    schedule = Schedule(in_turn(enumerate(routes, 1), model))
    _read_cost(header, schedule, cycle, model)
    return schedule


def _depot(model: Model) -> int:
    """The number, from 1, of an instance's first depot. Each depot is a reload."""
    first = model.reloads[0].location_id if model.reloads and is_instance(model) else None
    return next((node for node, location in enumerate(model.locations, 1) if location.id == first), 1)


def _read_cost(header: str, schedule: Schedule, cycle: list[int], model: Model) -> None:
    stated = _COST.search(header)
    if stated is None:
        return
    cost = to_finite(stated["cost"].removesuffix("."))
    if cost is None:
        line = header.count("\n", 0, stated.end()) + 1
        raise InputError(f"line {line}: the tour's cost {shown(stated['cost'])} is not a finite number")
    claiming(schedule, stated["cost"].removesuffix("."))
    if (stated["penalty"] or "").strip("-0"):
        penalty = f"the tour states a penalty of {stated['penalty'][:40]}, so LKH did not find it feasible"
        schedule.warnings = [*schedule.warnings, f"{penalty}, or minimised something other than its cost"]
    if not is_instance(model) or not stated["cost"].isdigit():
        return
    (legs,) = model.transit_generators
    schedule.objective_scale = legs.scale
    if legs.scale == 1 and legs.metric == "euclidean" and legs.rounding in ("none", "exact"):
        # A model does not record that it was EXACT_2D, so the figure's size tells thousandths from whole units.
        points = [model.locations[node - 1].coordinates for node in (*cycle, cycle[0]) if node <= len(model.locations)]
        if cost > math.sqrt(EXACT_SCALE) * sum(math.dist(*leg) for leg in pairwise(points)):
            schedule.objective_scale = EXACT_SCALE
    if legs.rounding == "none" and schedule.objective_scale != 1:
        schedule.objective_precision *= len(cycle)  # LKH rounded each leg, and the model does not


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
