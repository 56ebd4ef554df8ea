"""TSPLIB's and LKH's tours."""

import re

from evaluator.formats.plans.numbered import in_turn
from evaluator.formats.plans.printed import claiming
from evaluator.formats.reading.json_data import to_finite
from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule

_LENGTH = re.compile(r"\blength\s*=\s*([0-9.]+)", re.IGNORECASE)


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
    return claiming(Schedule(in_turn(enumerate(routes, 1), model)), cost)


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
