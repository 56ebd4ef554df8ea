"""Try values in a closed RoutingModel, and leave it as it was.

Every trial is a search nested in one of our own. So the constraints are posted once for many trials, none of the
user's monitors or callbacks runs, and all that we add or allocate is undone when that search ends.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeVar

from ortools.constraint_solver import pywrapcp

from evaluator.model.solver import Ruling

Values = Iterable[tuple[Any, int]]  # variables, each with its value
T = TypeVar("T")

_QUICK, _CHEAPER, _THOROUGH = 300, 3_000, 30_000  # the failures that one search may meet
_SECONDS = 10  # for OR-Tools' own check, where a solve has used up the model's time limit


class _Found(NamedTuple):
    """``cost`` is None if no timing was found, and ``is_sure`` then says that there is none."""

    cost: int | None
    is_sure: bool


class _CostWatcher(pywrapcp.PyDemon):  # type: ignore[misc]
    """OR-Tools' own check undoes its solution, but the last value that the cost takes is that solution's."""

    def __init__(self, cost: Any, solver: Any) -> None:
        super().__init__()
        self._cost, self._solver, self._last = cost, solver, 0
        cost.WhenRange(self)
        self.Inhibit(solver)

    def Run(self, _: Any) -> None:
        self._last = self._cost.Min()

    def cost_in(self, check: Callable[[], bool]) -> int | None:
        self._last = self._cost.Min()
        self.Desinhibit(self._solver)
        try:
            return self._last if check() else None
        finally:
            self.Inhibit(self._solver)


class Trials:
    """``timing`` has the cumul and slack variables, with those that may cost something first."""

    def __init__(self, routing: Any, timing: Sequence[Any]) -> None:
        self._routing, self._solver, self._cost = routing, routing.solver(), routing.CostVar()
        solver = self._solver
        self._values = solver.Assignment()
        self._restore = solver.RestoreAssignment(self._values)
        self._watcher = _CostWatcher(self._cost, solver)
        self._solution = solver.FirstSolutionCollector()
        self._solution.AddObjective(self._cost)
        self._least, self._halving, self._tightest = (
            solver.Compose([self._restore, solver.Phase(timing, *way), solver.Phase([self._cost], *way)])
            for way in (
                (solver.CHOOSE_FIRST_UNBOUND, solver.ASSIGN_MIN_VALUE),
                (solver.CHOOSE_FIRST_UNBOUND, solver.SPLIT_LOWER_HALF),
                (solver.CHOOSE_MIN_SIZE, solver.SPLIT_LOWER_HALF),
            )
        )
        self._limits = {failures: solver.FailuresLimit(failures) for failures in (_QUICK, _CHEAPER, _THOROUGH)}

    def admits(self, values: Values) -> bool:
        """By propagation alone, so only False is certain."""
        fill(self._values, values)
        return bool(self._solver.Solve(self._restore))

    def has_timing(self, values: Values) -> bool:
        """True is certain."""
        fill(self._values, values)
        return self._any_timing().cost is not None

    def rule(self, values: Values, starts: Sequence[tuple[Any, int]], ours: float) -> Ruling:
        """On a value for every NextVar and some cumuls, at the least cost. ``ours`` is that by our rules.

        OR-Tools' own check also sets what only it knows of, such as breaks. But it leaves open the cumuls that cost
        nothing, and the first timing that it finds need not be the cheapest, so we search too.
        """
        fill(self._values, [*values, *starts])
        floor = self._search(self._restore, _QUICK).cost
        if floor is None:
            return Ruling(False)
        found = self._any_timing()
        if found.cost is None and found.is_sure:
            return Ruling(False)
        accepted = self._its_own_check()
        if accepted.cost is None and accepted.is_sure:
            return Ruling(False)
        if accepted.cost is None:
            return Ruling(True, doubt="OR-Tools ran out of time before it had checked and priced the routes")
        if found.cost is None:
            doubt = "OR-Tools accepts the routes, but the search for times that keep all its constraints gave up"
            return Ruling(True, float(accepted.cost), doubt)
        best = found.cost if starts else min(found.cost, accepted.cost)  # its check takes only the routes
        cost, is_least = (best, True) if best == ours else self._cheapest(floor, best)
        return Ruling(True, float(cost), is_least=is_least or cost == ours)

    def _search(self, search: Any, failures: int) -> _Found:
        before = self._solver.Failures()
        if self._solver.Solve(search, [self._limits[failures], self._solution]):
            return _Found(self._solution.ObjectiveValue(0), True)
        return _Found(None, self._solver.Failures() - before < failures)

    def _any_timing(self) -> _Found:
        found = self._search(self._least, _QUICK)
        if not found.is_sure:
            found = self._search(self._halving, _CHEAPER)
        return found if found.is_sure else self._search(self._tightest, _THOROUGH)

    def _its_own_check(self) -> _Found:
        for is_last in (False, True):
            cost = self._watcher.cost_in(lambda: self._routing.CheckIfAssignmentIsFeasible(self._values, False))
            if cost is not None or not self._routing.CheckLimit(_duration(1)):  # it gives up a little before the limit
                return _Found(cost, True)
            if not is_last:  # a solve leaves the limit at what it had left, and the next one sets it anew
                self._routing.UpdateTimeLimit(_duration(_SECONDS))
        return _Found(None, False)

    def _cheapest(self, floor: int, best: int) -> tuple[int, bool]:
        """By halving the range of costs, and whether it is sure. The first cost found is mostly the least."""
        self._values.Add(self._cost)
        least, most, is_sure = floor, best - 1, True
        while floor < best:
            self._values.SetRange(self._cost, least, most)
            found = self._search(self._halving, _CHEAPER)
            if found.cost is None:
                floor, is_sure = most + 1, found.is_sure  # a later proof covers the lower costs too
            else:
                best = found.cost
            most = (floor + best - 1) // 2
        return best, is_sure


@cache
def _duration(seconds: int) -> Any:
    """Python cannot make a duration of OR-Tools' type, but can take one from a model."""
    manager, search = pywrapcp.RoutingIndexManager(2, 1, 0), pywrapcp.DefaultRoutingSearchParameters()
    search.time_limit.seconds = seconds
    routing = pywrapcp.RoutingModel(manager)
    routing.CloseModelWithParameters(search)
    limit = routing.RemainingTime()
    limit.disown()  # it has no destructor, which would be complained of
    return limit


def fill(assignment: Any, values: Values) -> None:
    assignment.Clear()
    for variable, value in values:
        assignment.Add(variable)
        assignment.SetValue(variable, value)


def with_trials(routing: Any, timing: Sequence[Any], work: Callable[[Trials], T]) -> T | None:
    """None if the model contradicts itself whatever the routes."""
    results: list[T] = []
    errors: list[BaseException] = []
    alive = []  # the solver points at their watcher until its search ends

    class Work(pywrapcp.PyDecisionBuilder):  # type: ignore[misc]
        def Next(self, _: Any) -> None:
            try:
                alive.append(Trials(routing, timing))
                results.append(work(alive[0]))
            except BaseException as error:  # it must not unwind through the solver
                errors.append(error)

    routing.solver().Solve(Work())
    for error in errors:
        raise error
    return results[0] if results else None
