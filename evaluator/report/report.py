"""What ``Problem.evaluate`` returns."""

import dataclasses
from collections.abc import Sequence
from typing import Any, NoReturn, Protocol

from evaluator.arrays import bits, kinds
from evaluator.model.cached import cached_property
from evaluator.model.collector import collector_paused
from evaluator.model.errors import number
from evaluator.model.model import Model
from evaluator.model.network import rounding_of
from evaluator.model.solver import Refusal, Ruling
from evaluator.report.details import Details
from evaluator.report.lines import paragraphs, violation_lines
from evaluator.report.notebook import notebook_html
from evaluator.report.records import Claim, CostPart, RouteReport, Violation

VERSION = 1
ESTIMATED_MARK = " (on estimated travel)"


class Evidence(Protocol):
    """What a report is made from. Each part is worked out when first read."""

    @property
    def details(self) -> Details: ...
    @property
    def claims(self) -> list[Claim]: ...
    @property
    def false_claims(self) -> list[Claim]: ...
    @property
    def warnings(self) -> list[str]: ...
    @property
    def cheapest_objective(self) -> float | None: ...
    @property
    def feasible_at_other_times(self) -> bool | None: ...
    @property
    def ruling(self) -> Ruling | None: ...
    @property
    def refusal(self) -> Refusal | None: ...
    @property
    def reading(self) -> Sequence[str]: ...


class Report:
    """The judgement of one schedule. ``feasible`` and ``objective`` are ready; the rest is built when first read."""

    feasible: bool
    objective: float

    def __init__(self, feasible: bool, objective: float, evidence: Evidence, verify_claims: bool) -> None:
        self._evidence, self._verifies = evidence, verify_claims
        self._false_claims = evidence.false_claims if verify_claims else []
        self.feasible = feasible and not self._false_claims
        self.objective = objective

    @cached_property
    def violations(self) -> list[Violation]:
        """Every broken rule, by route and stop."""
        with collector_paused():
            found = self._evidence.details.violations()
        if refusal := self._evidence.refusal:
            found.append(self._refused(refusal))
        for claim in self._false_claims:
            where = claim.vehicle, claim.task, claim.position
            found.append(Violation("claim", *where, None, claim.stated, claim.actual, [], claim.message or ""))
        return found

    def _refused(self, refusal: Refusal) -> Violation:
        """It is placed at the first task concerned that is served, or else on the first vehicle."""
        stops = {stop.task: (route.vehicle, at) for route in self.routes for at, stop in enumerate(route.stops)}
        task = min(refusal.tasks, key=lambda each: each not in stops, default=None)
        first = next((self.model.vehicles[each].id for each in refusal.vehicles), None)
        vehicle, position = stops[task] if task and task in stops else (first, None)
        related = [each for each in refusal.tasks if each != task]
        return Violation(
            kinds.NAMES[kinds.REFUSED_BY_SOLVER], vehicle, task, position, None, None, None, related, refusal.message
        )

    @cached_property
    def routes(self) -> list[RouteReport]:
        """The timetable of each used vehicle."""
        with collector_paused():
            return self._evidence.details.routes()

    @cached_property
    def costs(self) -> list[CostPart]:
        """The parts of the objective that are not zero."""
        details, ruling = self._evidence.details, self._evidence.ruling
        rest = round(self.objective - details.objective, 6) if ruling else 0.0
        return details.costs() + [CostPart("solver", None, rest)] * bool(rest)

    @cached_property
    def unassigned(self) -> list[str]:
        """The ids of the jobs with a task left out."""
        return self._evidence.details.unassigned()

    @cached_property
    def left_out(self) -> list[str]:
        """The unassigned jobs that state a penalty of 0. A group counts once, and only if none of it is served."""
        return self._evidence.details.left_out()

    @property
    def vehicles_used(self) -> int:
        return len(self._evidence.details.serving_routes())

    @property
    def claims(self) -> list[Claim]:
        """Each figure that the schedule states, beside ours."""
        return self._evidence.claims

    @property
    def warnings(self) -> list[str]:
        """What the verdict rests on, false claims, and doubts about the model."""
        unverified = self._verifies and not self.claims
        return self._evidence.warnings + ["the schedule states no cost or time to verify"] * unverified

    @property
    def reading(self) -> list[str]:
        """For a model in tables, the lines that say how each column was read, and which were passed over."""
        return list(self._evidence.reading)

    @property
    def cheapest_objective(self) -> float | None:
        """What ``timing="cheapest"`` would make of the objective, if that is less."""
        return self._evidence.cheapest_objective

    @property
    def feasible_at_other_times(self) -> bool | None:
        """Where ``timing="stated"`` finds a timetable infeasible, whether its routes are feasible without its times."""
        return self._evidence.feasible_at_other_times

    @property
    def estimated(self) -> bool:
        """Whether any travel was estimated from geocodes."""
        return bool(self._evidence.details.basis & bits.ESTIMATED)

    @property
    def inexact(self) -> bool:
        """Whether a search was not exact, or a solver could not be asked. The warnings say which."""
        ruling = self._evidence.ruling
        if ruling and ruling.objective is not None:
            return bool(ruling.doubt) or not ruling.is_least
        return bool(self._evidence.details.basis & (bits.INEXACT | bits.INEXACT_COST) or doubt_of(self))

    @property
    def rounding(self) -> str | None:
        """The rule by which legs were rounded, or None if the model has no coordinates and rounds nothing."""
        return rounding_of(self.model.transit_generators)

    @property
    def model(self) -> Model:
        """The model that the schedule was judged against."""
        return self._evidence.details.model

    def to_dict(self) -> dict[str, Any]:
        """The whole report as plain data that is strict JSON."""
        with collector_paused():
            names = ("unassigned", "left_out", "warnings", "estimated", "inexact", "rounding", "cheapest_objective")
            rest = ("feasible_at_other_times", "costs", "violations", "claims", "routes")
            parts = {name: plain(getattr(self, name)) for name in (*names, *rest)}
        reading = {"reading": self.reading} if self.reading else {}
        return {"version": VERSION, **reading, "feasible": self.feasible, "objective": self.objective, **parts}

    def __bool__(self) -> NoReturn:
        raise TypeError("a report is neither true nor false; ask for report.feasible")

    def __repr__(self) -> str:
        return f"<Report: {'feasible' if self.feasible else 'infeasible'}, objective {number(self.objective)}>"

    def __str__(self) -> str:
        verdict = [headline(self), f"Objective {number(self.objective)}"]
        warnings = [f"warning: {warning}" for warning in self.warnings]
        return paragraphs([self.reading, verdict, list(violation_lines(self.violations)), warnings]).removesuffix("\n")

    def _repr_html_(self) -> str:
        return notebook_html(headline(self), self.costs, self.violations, self.warnings, self.reading)


def details_of(report: Report) -> Details:
    return report._evidence.details


def doubt_of(report: Report) -> str | None:
    """Why a feasible schedule was not fully checked, where only a solver could do that."""
    ruling = report._evidence.ruling
    return ruling.doubt if ruling else None


def refusal_of(report: Report) -> Refusal | None:
    return report._evidence.refusal


def headline(report: Report) -> str:
    """The verdict in a few words."""
    count = len(report.violations)
    verdict = "FEASIBLE" if report.feasible else f"INFEASIBLE: {count:,} violation{'s' * (count != 1)}"
    return verdict + ESTIMATED_MARK * report.estimated + " (not fully checked)" * bool(doubt_of(report))


def plain(value: Any) -> Any:
    """Records, at any depth, as dicts. Several times faster than ``dataclasses.asdict``."""
    kind = type(value)
    if kind is list:
        return [plain(each) for each in value]
    if kind is dict:
        return {key: plain(each) for key, each in value.items()}
    if kind is float or kind is str or not dataclasses.is_dataclass(kind):
        return value
    return {name: each if type(each := getattr(value, name)) is float else plain(each) for name in value.__slots__}
