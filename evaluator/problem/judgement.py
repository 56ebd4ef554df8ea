"""Everything about one schedule beyond its verdict and objective, worked out when a report first asks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from evaluator.arrays import bits
from evaluator.arrays.breaks import needs_placing
from evaluator.arrays.build import Built, rewards_timing
from evaluator.arrays.run import Candidates, without_starts
from evaluator.asking import Asking
from evaluator.claims.statements import statement_claims
from evaluator.claims.timetable import agrees, objective_claim, time_claims, untimed
from evaluator.claims.totals import rounded_up
from evaluator.kernel.engine.runner import Runner
from evaluator.model.cached import cached_property
from evaluator.model.complete import takes_stated_legs
from evaluator.model.errors import number
from evaluator.model.limits import BREAK_STEPS
from evaluator.model.schedule import Schedule
from evaluator.model.solver import Refusal, Ruling
from evaluator.problem.hints import hints_for
from evaluator.report.clock import Clock
from evaluator.report.details import Details
from evaluator.report.records import Claim

ON_TRUST = "the travel of the legs that the response drove is its own, and is taken on trust"
_TIMES = ("start", "end", "arrival")


@dataclass
class Judgement:
    """``schedule`` is None for plain lists of known ids, which claim nothing. A ``ruling`` is a solver's.

    ``candidates`` is what is judged, and has the stated times only under ``timing="stated"``.
    """

    built: Built
    runner: Runner
    model_warnings: list[str]
    candidates: Candidates
    with_starts: Candidates
    longest: int
    schedule: Schedule | None
    claim_scale: float
    clock: Clock
    asking: Asking | None = None
    ruling: Ruling | None = None
    reading: Sequence[str] = ()

    @cached_property
    def refusal(self) -> Refusal | None:
        if not self.asking or not self.ruling or self.ruling.accepted:
            return None
        solver = self.asking.solver
        return (
            solver.refusal(self.asking.routes(self.candidates, 0))
            if solver
            else Refusal("the solver refuses the routes")
        )

    @property
    def _solvers_objective(self) -> float | None:
        return self.ruling.objective if self.ruling else None

    @cached_property
    def details(self) -> Details:
        return self._record(self.candidates)

    def _record(self, candidates: Candidates) -> Details:
        return Details(self.built, candidates, self.schedule, *self.runner.record(candidates, self.longest), self.clock)

    @cached_property
    def cheapest_objective(self) -> float | None:
        arrays: Any = self.built.arrays
        if self._solvers_objective is not None:
            return None
        if arrays.cheapest or not arrays.settings["is_priced"].any() or rewards_timing(arrays):
            return None
        runner = Runner(arrays._replace(cheapest=True), self.runner.engine)
        outcomes: Any = runner.judge(without_starts(self.candidates), self.longest).outcomes
        least, ours = float(outcomes["objective"][0]), self.details.objective
        return least if least < ours and not agrees(least, ours, self.built.options.tolerance) else None

    @cached_property
    def feasible_at_other_times(self) -> bool | None:
        if (self.ruling.accepted if self.ruling else self.details.feasible) or not len(self.candidates.starts):
            return None
        candidates = without_starts(self.candidates)
        results: Any = self.runner.judge(candidates, self.longest)
        if self.asking:
            self.asking.overrule(candidates, results)
        return bool(results.outcomes["feasible"][0])

    @property
    def _scale(self) -> float:
        """The caller's scale replaces the format's, so that stating the same one does not apply it twice."""
        return self.schedule.objective_scale if self.schedule and self.claim_scale == 1 else self.claim_scale

    @cached_property
    def claims(self) -> list[Claim]:
        schedule, dimensions = self.schedule, self.built.model.dimensions
        if schedule is None:
            return []
        claims: list[Claim] = []
        tried = None
        precision = schedule.time_precision + self.built.options.tolerance
        if len(self.with_starts.starts) and dimensions and dimensions.time:
            tried = self.details if self.with_starts is self.candidates else self._record(self.with_starts)
            claims = list(time_claims(schedule, self.details, tried, precision))
        if schedule.objective is not None:
            others = [tried.objective] if tried and all(claim.holds for claim in claims) else []
            if self.cheapest_objective is not None:
                others.append(self.cheapest_objective)
            if schedule.costs_round_down:
                others.append(self.details.objective - sum(map(rounded_up, self.details.routes())))
            objective, within = schedule.objective / self._scale, schedule.objective_precision / self._scale
            actual = self.details.objective
            if self._solvers_objective is not None:
                actual, others = self._solvers_objective, [objective] * self._is_a_timings_cost(objective)
            claims.insert(0, objective_claim(objective, within, actual, others))
        return [*claims, *statement_claims(schedule, self.details, tried, precision)]

    def _is_a_timings_cost(self, objective: float) -> bool:
        """A solver's solution need not have the cheapest timing of its routes."""
        if not self.asking or not self.asking.solver or objective == self._solvers_objective:
            return False
        return self.asking.solver.admits_objective(self.asking.routes(self.candidates, 0), objective)

    @cached_property
    def false_claims(self) -> list[Claim]:
        """For each route and for the whole, the first of each subject: the later ones follow from it."""
        first: dict[object, Claim] = {}
        for claim in self.claims:
            is_a_violation = claim.subject == "start" and len(self.candidates.starts) > 0
            if not claim.holds and not is_a_violation:
                subject = "start" if claim.subject in _TIMES else claim.subject
                first.setdefault((claim.vehicle, subject), claim)
        return list(first.values())

    @cached_property
    def warnings(self) -> list[str]:
        claims = [claim.message for claim in self.false_claims if claim.message]
        doubted = any(claim.subject == "objective" for claim in self.false_claims)
        hints = hints_for(self.details, self.longest, doubted, self._scale)
        reading = self.schedule.warnings if self.schedule else ()
        if self.claim_scale != 1 and (self.schedule is None or self.schedule.objective is None):
            claims.append("--claim-scale is not used: the schedule states no cost")
        return list(dict.fromkeys([*self._basis(), *reading, *claims, *hints, *self.model_warnings]))

    def _solver_warnings(self) -> Iterator[str]:
        if not self.asking or not self.ruling or not self.ruling.accepted:
            return
        solver, dimensions = self.asking.solver, self.built.model.dimensions
        if not self.ruling.is_least:
            yield "the objective is that of the best timing found; the search was not exact, so a cheaper one may exist"
        if self.ruling.doubt:
            yield self.ruling.doubt
        elif solver and dimensions and (time := dimensions.time):
            stops = (stop for route in self.details.routes() for stop in route.stops)
            starts = {stop.task: stop.dimensions[time.id].start for stop in stops if stop.task}
            if not solver.admits_starts(self.asking.routes(self.candidates, 0), starts):
                yield (
                    f"{solver.name} accepts the routes, but at other times than the timetable's, which leaves out "
                    f"what only it can check ({'; '.join(self.asking.unstated)})"
                )

    def _basis(self) -> Iterator[str]:
        options, details = self.built.options, self.details
        yield from self._solver_warnings()
        if self.clock.warning:
            yield self.clock.warning
        if options.timing == "stated":
            yield from untimed(self.schedule, self.built)
        if self.feasible_at_other_times:
            yield 'other times would do: the same routes break no rule with --timing earliest (timing="earliest")'
        elif self.feasible_at_other_times is not None:
            yield "other times would not do: the same routes break a rule with --timing earliest too"
        if details.basis & bits.ESTIMATED:
            some = "some " * takes_stated_legs(self.built.model)
            yield (
                f"{some}travel is ESTIMATED from geocodes (great circle x {number(options.detour)}, at "
                f"{number(options.speed)} km/h), so the verdict and cost are too; supply real travel with --matrix"
            )
        if details.basis & bits.STATED_LEGS and takes_stated_legs(self.built.model):
            yield ON_TRUST
        elif details.basis & bits.STATED_LEGS:
            yield "road travel is taken from the legs that the schedule itself states; check them with --matrix"
        for route in details.inexact_routes():
            cause = "has triggered breaks, so the search for its timing was not exact"
            if needs_placing(details.model_vehicle(route)):
                cause = f"has more ways to place its breaks than {BREAK_STEPS:,} steps could try"
            yield f"{details.vehicle(route)} {cause}: a timing that breaks no limit may exist"
        if details.basis & bits.INEXACT_COST and self._solvers_objective is None:
            whose = ", ".join(map(details.vehicle, details.inexact_routes(bits.INEXACT_COST))) or "the routes together"
            yield f"the timing is the best found, but the search was not exact: a cheaper one may exist for {whose}"
        if self.cheapest_objective is not None:
            yield (
                f"a cheaper timing exists, with an objective of {number(self.cheapest_objective)}: "
                'pass --timing cheapest (in Python, timing="cheapest")'
            )
