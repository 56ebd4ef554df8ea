"""Put each suggestion to the solver whose live model it is, where that holds more than we state."""

from collections.abc import Iterable

from evaluator.asking import Asking
from evaluator.explain.plan import Change, Plan
from evaluator.explain.pricing import Pricing
from evaluator.explain.trials import Trials, block
from evaluator.model.solver import Part, Refusal, Routes

AT_ONCE = 16  # changes
_COSTLIER = 400  # about so many routes are tried by the kernel in the time that a solver takes for one schedule


class Vetting:
    """A change that leaves a schedule within our rules is put to the solver whole.

    Of any other, only the sound routes can be, and the change is dropped if no solution can contain those.
    ``allowance`` is how many changes one question may put.
    """

    def __init__(self, plan: Plan, trials: Trials, pricing: Pricing, asking: Asking, budget: int) -> None:
        self._plan, self._trials, self._pricing = plan, trials, pricing
        self.solver = asking.solver if asking.unstated else None
        self.allowance = max(AT_ONCE, budget // _COSTLIER)
        self.gave_up = self.in_part = False
        self._refused: dict[object, Routes | Part] = {}
        self._admitted: dict[object, bool] = {}

    def cost_changes(self, changes: list[Change]) -> list[float | None]:
        """None for each that the solver refuses."""
        costs: list[float | None] = []
        for change, (cost, ruling) in zip(changes, self._pricing.judged(changes), strict=True):
            if ruling is None:
                refused: Routes | Part | None = self._refused_part(change) if self.solver else None
            else:
                refused = None if ruling.accepted else self._named({**self._plan.routes, **change}.items())
            if refused is not None:
                self._refused[frozenset(change.items())] = refused
            costs.append(cost if refused is None else None)
        return costs

    def refusal(self, change: Change) -> Refusal:
        """Of a change that was refused."""
        assert self.solver
        return self.solver.refusal(self._refused[frozenset(change.items())])

    def _named(self, routes: Iterable[tuple[int, tuple[int, ...]]]) -> Routes:
        return {vehicle: tuple(map(self._plan.name, route)) for vehicle, route in routes}

    def _refused_part(self, change: Change) -> Part | None:
        """More stops may follow on the routes, for the jobs that are missing, except on one that the solver refused."""
        plan, self.in_part = self._plan, True
        sound = self._trials.judge(block(*each) for each in change.items()).kinds == 0 if change else []
        changed = [each for each, is_sound in zip(change.items(), sound, strict=True) if is_sound]
        closed = {vehicle for vehicle, _ in changed if plan.faults.get(vehicle) == []}
        taken = {token for _, route in changed for token in route}
        rest = [
            (vehicle, route)
            for vehicle, route in plan.routes.items()
            if vehicle not in change and not plan.faults.get(vehicle) and taken.isdisjoint(route)
        ]
        for others in (rest, []):
            if self._admits(Part(self._named(others))):
                part = Part(
                    self._named([*others, *changed]),
                    frozenset(closed if len(closed) < len(plan.model.vehicles) else ()),
                )
                return None if self._admits(part) else part
        return None

    def _admits(self, part: Part) -> bool:
        assert self.solver
        key = frozenset(part.routes.items()), part.closed
        if key not in self._admitted:
            self._admitted[key] = self.solver.admits(part)
        return self._admitted[key]
