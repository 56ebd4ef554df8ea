"""Everything about one schedule beyond its verdict and objective, worked out when a report first asks."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from evaluator.model.errors import number
from evaluator.model.network import ROUNDINGS, Rounding, takes_rounding
from evaluator.model.schedule import Schedule
from evaluator.problem.claims import agrees, objective_claim, time_claims, with_stated_starts
from evaluator.problem.runner import Runner
from evaluator.report.details import Details
from evaluator.report.records import Claim
from evaluator.tables import bits, kinds
from evaluator.tables.build import Built
from evaluator.tables.run import Candidates
from evaluator.tables.travel import rounded_by

_MOVED_BY_ROUNDING = [
    kinds.WINDOW_LATE,
    kinds.WINDOW_EARLY,
    kinds.MAX_DURATION,
    kinds.MAX_TRAVEL_TIME,
    kinds.MAX_DISTANCE,
]
_SCALES = [10.0**power for power in (1, 2, 3, 4, 5, 6, -1, -2, -3)]


@dataclass
class Judgement:
    """``schedule`` is None for plain lists of known ids, which claim nothing."""

    built: Built
    runner: Runner
    model_warnings: list[str]
    candidates: Candidates
    longest: int
    schedule: Schedule | None
    claim_scale: float

    @cached_property
    def details(self) -> Details:
        return self._record(self.candidates)

    def _record(self, candidates: Candidates) -> Details:
        return Details(self.built, candidates, self.schedule, *self.runner.record(candidates, self.longest))

    @cached_property
    def claims(self) -> list[Claim]:
        schedule, dimensions = self.schedule, self.built.model.dimensions
        if schedule is None:
            return []
        claims: list[Claim] = []
        as_timed = None
        precision = schedule.time_precision + self.built.options.tolerance
        stated = with_stated_starts(self.candidates, schedule, precision) if dimensions and dimensions.time else None
        if stated is not None:
            tried = self._record(stated)
            claims = list(time_claims(schedule, self.details, tried, precision))
            as_timed = tried.objective if all(claim.holds for claim in claims) else None
        if schedule.objective is not None:
            objective, within = schedule.objective / self.claim_scale, schedule.objective_precision / self.claim_scale
            claims.insert(0, objective_claim(objective, within, self.details.objective, as_timed))
        return claims

    @cached_property
    def false_claims(self) -> list[Claim]:
        """The objective's, and each route's first: later times on that route follow from it."""
        first: dict[str | None, Claim] = {}
        for claim in self.claims:
            if not claim.holds:
                first.setdefault(claim.vehicle, claim)
        return list(first.values())

    @cached_property
    def warnings(self) -> list[str]:
        claims = [claim.message for claim in self.false_claims if claim.message]
        return [*self._basis(), *claims, *self._hints(), *self.model_warnings]

    def _basis(self) -> Iterator[str]:
        options, details = self.built.options, self.details
        if details.basis & bits.ESTIMATED:
            yield (
                f"travel is ESTIMATED from geocodes (great circle x {number(options.detour)}, at "
                f"{number(options.speed)} km/h), so the verdict and cost are too; supply real travel with --matrix"
            )
        if details.basis & bits.STATED_LEGS:
            yield "road travel is taken from the legs that the schedule itself states; check them with --matrix"
        for route in details.inexact_routes():
            yield (
                f"{details.vehicle(route)} has triggered breaks, so the search for its timing was not exact: "
                "a timing that breaks no limit may exist"
            )

    def _hints(self) -> Iterator[str]:
        """The flags under which a false objective would hold, or an infeasible schedule would be feasible."""
        details, schedule = self.details, self.schedule
        doubted = schedule if any(claim.subject == "objective" for claim in self.false_claims) else None
        curable = not details.feasible and all(finding.kind in _MOVED_BY_ROUNDING for finding in details.findings)
        if doubted is None and not curable:
            return
        outcomes: dict[Rounding | None, tuple[bool, float]] = {None: (details.feasible, details.objective)}
        outcomes.update(self._under_other_roundings())
        if curable and (cures := [f"--rounding {rule}" for rule, (feasible, _) in outcomes.items() if feasible]):
            yield f"the schedule is feasible under another rounding of the legs: pass {' or '.join(cures)}"
        if doubted is None or doubted.objective is None:
            return
        for scale in (self.claim_scale, *(scale for scale in (1.0, *_SCALES) if scale != self.claim_scale)):
            stated, precision = doubted.objective / scale, doubted.objective_precision / scale
            gaps = {rule: abs(stated - cost) for rule, (_, cost) in outcomes.items() if agrees(stated, cost, precision)}
            if gaps and (scale == self.claim_scale or 200 * precision <= abs(stated)):  # under 3 digits match by chance
                rule = min(gaps, key=lambda each: (not outcomes[each][0], round(gaps[each], 6)))
                flags = [f"--rounding {rule}"] * bool(rule) + [f"--claim-scale {scale:g}"] * (scale != self.claim_scale)
                yield f"the stated objective would hold with {' '.join(flags)}"
                return

    def _under_other_roundings(self) -> Iterator[tuple[Rounding, tuple[bool, float]]]:
        current = {each.rounding for each in self.built.model.transit_generators if takes_rounding(each)}
        for rule in ROUNDINGS if current else ():
            if {rule} != current:
                results: Any = Runner(rounded_by(self.built.tables, rule)).judge(self.candidates, self.longest)
                yield rule, (bool(results.outcomes["feasible"][0]), float(results.outcomes["objective"][0]))
