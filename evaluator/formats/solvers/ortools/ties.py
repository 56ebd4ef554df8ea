"""The lags and incompatible types that a RoutingModel shows. They give a refusal its cause.

OR-Tools is still asked about them, since it demands more: a bound holds for a dropped node's cumul too.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise, permutations
from typing import Any

from evaluator.formats.solvers.ortools.listing import Gap
from evaluator.model.tasks import Job, Task, tasks_of
from evaluator.model.ties import Incompatibility, Lag

_MOST_TYPES = 100  # each two are tried together


def lags_of(gaps: Sequence[Gap], time: str, tasks: Mapping[int, Task], pairs: Mapping[int, int]) -> Iterator[Lag]:
    """``tasks`` and ``pairs`` are by index. A pair's own order is its job's."""
    indices = {f"{time}{index}": index for index in tasks}
    for gap in gaps:
        first, second = indices.get(gap.first), indices.get(gap.second)
        if first is None or second is None or first == second:
            continue
        least, most = gap.least, gap.most
        if pairs.get(second) == first:  # so that it reads as a ride
            first, second = second, first
            least, most = (None if each is None else -each for each in (most, least))
        if not (pairs.get(first) == second and (least, most) == (0, None)):
            yield Lag(tasks[first].id, tasks[second].id, least=least, most=most)


def incompatibilities_of(routing: Any, jobs: Sequence[Job], tasks: Mapping[int, Task]) -> list[Incompatibility]:
    """Gives the jobs their types, too. No getter works in Python, so one job of each type is put to the checker."""
    if not (routing.HasHardTypeIncompatibilities() or routing.HasTemporalTypeIncompatibilities()):
        return []
    index_of = {task.id: index for index, task in tasks.items()}
    members = _plain_types(routing, [(job, [index_of[task.id] for task in tasks_of(job)]) for job in jobs])
    if len(members) > _MOST_TYPES:
        return []
    checker, found = _Checker(routing), []
    for one, other in combinations(members, 2):
        stops = members[one][0][1], members[other][0][1]
        in_turn = ([*first, *second] for first, second in permutations(stops))
        if any(checker.refuses(each, True) and not checker.refuses(each, False) for each in in_turn):
            found.append(Incompatibility([str(one), str(other)], "route"))
        elif checker.refuses([stops[0][0], stops[1][0]], False):
            found.append(Incompatibility([str(one), str(other)], "aboard"))
    for name in {name for each in found for name in each.types}:
        for job, _ in members[int(name)]:
            job.types = [name]
    return found


def _plain_types(routing: Any, jobs: list[tuple[Job, list[int]]]) -> dict[int, list[tuple[Job, list[int]]]]:
    """The jobs of each type that comes aboard at their pickups and leaves at their dropoffs, and nowhere else."""
    plain = [routing.TYPE_ADDED_TO_VEHICLE, routing.ADDED_TYPE_REMOVED_FROM_VEHICLE]
    members: dict[int, list[tuple[Job, list[int]]]] = {}
    removed: set[int] = set()
    for job, indices in jobs:
        typed = [(kind, routing.GetVisitTypePolicy(at)) for at in indices if (kind := routing.GetVisitType(at)) >= 0]
        if typed and typed == [(typed[0][0], policy) for policy in plain[: len(indices)]]:
            members.setdefault(typed[0][0], []).append((job, indices))
        else:
            removed.update(kind for kind, policy in typed if policy == plain[1])
    return {kind: own for kind, own in sorted(members.items()) if kind not in removed}


class _Checker:
    def __init__(self, routing: Any) -> None:
        from ortools.constraint_solver import pywrapcp

        self._routing, self._next = routing, defaultdict[int, int](int)
        self._checkers = {hard: pywrapcp.TypeIncompatibilityChecker(routing, hard) for hard in (False, True)}
        self._manager = pywrapcp.RoutingIndexManager(2, 1, 0)
        self._scratch = scratch = pywrapcp.RoutingModel(self._manager)  # only a model turns a function into a callback
        self._following = scratch.UnaryTransitCallbackOrNull(
            scratch.RegisterUnaryTransitCallback(self._next.__getitem__)
        )

    def refuses(self, indices: list[int], with_hard: bool) -> bool:
        self._next.update(pairwise([self._routing.Start(0), *indices, self._routing.End(0)]))
        return not self._checkers[with_hard].CheckVehicle(0, self._following)
