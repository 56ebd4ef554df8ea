"""A loaded RoutingModel, as the solver that is asked about what our model does not state."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, TypeVar

from evaluator.formats.solvers.ortools import blame
from evaluator.formats.solvers.ortools.trials import Trials, with_trials
from evaluator.formats.solvers.ortools.unstated import ADDED
from evaluator.formats.solvers.ortools.view import NAME, UNLIMITED, Routing, failing_callbacks, in_turn, is_searching
from evaluator.model.cached import cached_property
from evaluator.model.errors import shown
from evaluator.model.model import Model
from evaluator.model.solver import Part, Question, Refusal, Routes, Ruling

T = TypeVar("T")

_BUSY = (
    "OR-Tools cannot be asked while it is searching, so the verdict and the cost leave out what only it can check "
    "({}); judge the routes after the search"
)


class LiveModel:
    """``evaluator.model.solver.Solver`` explains each method."""

    name = NAME

    def __init__(self, given: Routing, model: Model) -> None:
        self._given, self._routing, self._indexing = given, given.routing, given.indexing
        self._solver = given.routing.solver()
        self._unstated, self._constraints = tuple(model.unstated), self._solver.Constraints()
        time = model.dimensions.time if model.dimensions else None
        self._time = given.routing.GetDimensionOrDie(time.id) if time else None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(None), ()

    @property
    def unstated(self) -> Sequence[str]:
        has_grown = bool(self._solver.Constraints() != self._constraints)
        return self._unstated + (f"{NAME}: {ADDED} after loading",) * has_grown

    def rule(self, questions: Sequence[Question]) -> list[Ruling]:
        def ask(trials: Trials, question: Question) -> Ruling:
            ruling = trials.rule(self._values(question.routes), self._starts(question.starts), question.objective)
            return ruling._replace(doubt=ruling.doubt or self._passed_over) if ruling.accepted else ruling

        busy = Ruling(True, doubt=_BUSY.format("; ".join(self.unstated) or "the cheapest timing"))
        return self._each(questions, ask, Ruling(False), busy)

    def admits(self, part: Part) -> bool:
        return self._each([self._values(part)], Trials.admits, False, True)[0]

    def admits_objective(self, routes: Routes, objective: float) -> bool:
        values = [*self._values(routes), (self._routing.CostVar(), round(objective))]
        return (
            abs(objective) < UNLIMITED
            and objective == round(objective)
            and self._each([values], Trials.has_timing, False, False)[0]
        )

    def admits_starts(self, routes: Routes, starts: Mapping[str, float]) -> bool:
        return self._each([self._values(routes) + self._starts(starts)], Trials.admits, False, True)[0]

    def refusal(self, refused: Routes | Part) -> Refusal:
        facts = blame.facts_of(self._routing, self._indexing, list(self._arcs(refused)))
        with in_turn():
            conflicts: list[list[blame.Fact] | None] = self._each([facts], blame.conflict, [], None)
            return blame.refusal(self._routing, self._indexing, conflicts[0], self.unstated)

    def _each(self, things: Sequence[Any], ask: Callable[[Trials, Any], T], contradiction: T, busy: T) -> list[T]:
        with in_turn(), failing_callbacks():
            if is_searching(self._routing):
                return [busy] * len(things)
            found = with_trials(self._routing, self._timing, lambda trials: [ask(trials, each) for each in things])
        return [contradiction] * len(things) if found is None else found

    def _values(self, given: Routes | Part) -> list[tuple[Any, int]]:
        return [(self._nexts[origin], target) for _, origin, target in self._arcs(given)]

    def _starts(self, starts: Mapping[str, float]) -> list[tuple[Any, int]]:
        time = self._time
        return [(time.CumulVar(self._indices[task]), round(at)) for task, at in starts.items()] if time else []

    def _arcs(self, given: Routes | Part) -> Iterator[blame.Arc]:
        starts, ends = self._indexing.starts, self._indexing.ends
        fleet = range(len(starts))
        routes, closed = given if isinstance(given, Part) else ({each: given.get(each, ()) for each in fleet}, fleet)
        left_out = set() if isinstance(given, Part) else set(self._indices.values())
        for vehicle, route in routes.items():
            path = [starts[vehicle], *map(self._indices.__getitem__, route), *[ends[vehicle]] * (vehicle in closed)]
            left_out.difference_update(path)
            yield from ((vehicle, origin, target) for origin, target in pairwise(path))
        yield from ((-1, index, index) for index in sorted(left_out))

    @cached_property
    def _passed_over(self) -> str | None:
        """What OR-Tools holds and does not check itself."""
        for each in map(self._routing.GetDimensionOrDie, self._routing.GetAllDimensionNames()):
            if each.HasPickupToDeliveryLimits() and not self._routing.HasLocalCumulOptimizer(each):
                return (
                    f"the pickup-to-delivery limits in dimension {shown(each.name())} are not checked: OR-Tools does "
                    "not show them, and passes them over in this model; add them with solver().Add instead"
                )
        return None

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {str(self._indexing.nodes[index]): index for index in self._indexing.tasks}

    @cached_property
    def _nexts(self) -> list[Any]:
        return list(map(self._routing.NextVar, range(self._routing.Size())))

    @cached_property
    def _timing(self) -> list[Any]:
        dimensions = list(map(self._routing.GetDimensionOrDie, self._routing.GetAllDimensionNames()))
        outer = {*self._indexing.starts, *self._indexing.ends}
        places = [(each, index) for each in dimensions for index in range(len(self._indexing.nodes))]
        places.sort(
            key=lambda at: (
                not (at[0].HasCumulVarSoftLowerBound(at[1]) or at[0].HasCumulVarSoftUpperBound(at[1])),
                at[1] not in outer,
            )
        )
        cumuls = [each.CumulVar(index) for each, index in places]
        return cumuls + [each.SlackVar(index) for each in dimensions for index in range(self._routing.Size())]
