"""A RoutingModel's indices and nodes, and the domains of its variables."""

import os
import re
import threading
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from evaluator.formats.reading.foreign import is_foreign
from evaluator.model import limits
from evaluator.model.errors import InputError, shown

NAME = "OR-Tools"
UNLIMITED = 2**62  # OR-Tools writes "no limit" as the largest integer

Domain = list[tuple[int, int]]  # sorted, inclusive ranges

is_ortools = partial(is_foreign, "ortools")

_turns: dict[int, threading.RLock] = {}  # by process, so that a fork does not inherit one that is held


class Indexing(NamedTuple):
    """The node of each index, and each vehicle's first and last index. All other indices are tasks."""

    nodes: Sequence[int]
    starts: Sequence[int]
    ends: Sequence[int]

    @property
    def tasks(self) -> list[int]:
        outer = {*self.starts, *self.ends}
        return [index for index in range(len(self.nodes)) if index not in outer]


@dataclass(frozen=True, slots=True)
class Routing:
    """What a caller hands over. ``load`` explains each part."""

    routing: Any
    manager: Any  # the model's callbacks may need it for as long as the model is asked
    indexing: Indexing
    pairs: Any
    time_dimension: str | None


def routing_of(source: Any, manager: Any, pairs: Any, time_dimension: str | None) -> Routing | None:
    """None for any source but a RoutingModel."""
    if is_ortools(source, "RoutingModel"):
        return Routing(source, manager, indexing_of(source, manager), pairs, time_dimension)
    for name, given in (("manager", manager), ("pairs", pairs), ("time_dimension", time_dimension)):
        if given is not None:
            raise InputError(f"{name}: is only for an OR-Tools RoutingModel, but the model is {shown(source)}")
    return None


def indexing_of(routing: Any, manager: Any) -> Indexing:
    if not is_ortools(manager, "RoutingIndexManager"):
        raise InputError(f"a RoutingModel needs its RoutingIndexManager, as manager=; found {shown(manager)}")
    vehicles = range(routing.vehicles())
    starts, ends = [routing.Start(each) for each in vehicles], [routing.End(each) for each in vehicles]
    sizes = manager.GetNumberOfIndices(), manager.GetNumberOfNodes(), manager.GetNumberOfVehicles()
    fits = sizes == (routing.Size() + len(vehicles), routing.nodes(), len(vehicles))
    if not fits or starts != [manager.GetStartIndex(each) for each in vehicles]:
        raise InputError("manager: is not the RoutingIndexManager that this RoutingModel was made with")
    limits.check_count("nodes", routing.nodes(), limits.MATRIX_SIDE)
    return Indexing([manager.IndexToNode(index) for index in range(sizes[0])], starts, ends)


def in_turn() -> AbstractContextManager[object]:
    """A solver serves one thread at a time, and all share the process's standard error."""
    return _turns.setdefault(os.getpid(), threading.RLock())


def is_searching(routing: Any) -> bool:
    """As it is in a callback. Its variables then hold the solution in hand, and not the model."""
    return bool(routing.solver().SolveDepth())


@contextmanager
def failing_callbacks() -> Iterator[None]:
    try:
        yield
    except SystemError as error:  # how a getter ends when a Python callback has failed inside it
        cause = error
        while isinstance(cause.__cause__, SystemError):
            cause = cause.__cause__
        if (failure := cause.__cause__) is None:
            raise
        raise InputError(
            f"a callback of the RoutingModel failed with {type(failure).__name__}: {shown(str(failure))}; "
            "a callback is given indices, which manager.IndexToNode turns into nodes, and must return an int"
        ) from failure


def has_holes(variable: Any) -> bool:
    return bool(variable.Size() != (variable.Max() - variable.Min() + 1) % 2**64)


def domain_of(variable: Any) -> Domain:
    """Holes show only in a variable's text, which is held to its size; failing that, each value is asked for."""
    least, most, size = variable.Min(), variable.Max(), variable.Size()
    if not has_holes(variable):
        return [(least, most)]
    listed = variable.DebugString().rpartition("(")[2]
    ranges = [(int(lo), int(hi or lo)) for lo, hi in re.findall(r"(-?[0-9]+)(?: ?\.\. ?(-?[0-9]+))?", listed)]
    if sum(hi - lo + 1 for lo, hi in ranges) == size:
        return ranges
    ranges = []
    for value in variable.DomainIterator():
        ranges += [(ranges.pop()[0] if ranges and ranges[-1][1] == value - 1 else value, value)]
    return ranges


def members(domain: Domain, count: int) -> set[int]:
    """Its values from 0 up to ``count``."""
    return {value for lo, hi in domain for value in range(max(lo, 0), min(hi + 1, count))}
