"""What ``Problem.explain`` returns. The fields of its parts are the keys of ``Explanation.to_dict()``.

In each part ``routes`` holds only the routes that change, whole and by vehicle id, and ``cost_change`` is the new
objective less the old.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from evaluator.report.lines import paragraphs
from evaluator.report.report import Report, plain
from evaluator.report.words import series, vehicle_name

VERSION = 1
_REASONS_SHOWN = 5


@dataclass(slots=True)
class Insertion:
    """The cheapest place for a job that was left out, or for a broken route's listed breaks or stations."""

    routes: dict[str, list[str]]
    cost_change: float
    message: str


@dataclass(slots=True)
class Reason:
    """Why ``vehicles``, which are alike, cannot take a job. ``vehicle`` is the one that misses by least.

    ``kinds`` are the rules that its nearest miss breaks. With ``even_empty``, none could take the job alone either.
    """

    vehicle: str
    vehicles: list[str]
    kinds: list[str]
    even_empty: bool
    message: str


@dataclass(slots=True)
class LeftOutJob:
    """An unassigned job. ``best`` is None when it fits nowhere, and ``reasons`` has the nearest miss first."""

    job: str
    best: Insertion | None
    reasons: list[Reason]
    message: str


@dataclass(slots=True)
class Move:
    """A new place for one job, which clears a broken route and breaks nothing else."""

    job: str
    routes: dict[str, list[str]]
    cost_change: float
    message: str


@dataclass(slots=True)
class BrokenRoute:
    """A route with a violation. It has none ``without`` these jobs, which ``routes`` and ``cost_change`` leave out.

    They are the fewest if ``exact``; otherwise no one of them can be put back. ``strays`` are ids that must go too:
    unknown ones, a break listed again, a reload or station that the vehicle may not use, or not again.
    ``moves`` has the cheapest first. ``breaks`` and ``stations`` keep every job, and are None unless listing the
    vehicle's breaks anew, or adding stations, clears the route.
    """

    vehicle: str
    without: list[str]
    exact: bool
    strays: list[str]
    routes: dict[str, list[str]]
    cost_change: float
    message: str
    moves: list[Move]
    breaks: Insertion | None
    stations: Insertion | None = None


@dataclass(slots=True)
class Spelling:
    """An id that the model lacks, and the unserved task or unused vehicle that it may have ``meant``."""

    written: str
    meant: str
    routes: dict[str, list[str]]
    cost_change: float
    message: str


@dataclass(slots=True, repr=False, eq=False)
class Explanation:
    """One-step answers about the schedule that ``report`` judges. Each holds for that schedule, applied alone.

    ``warnings`` are the report's, after those on what the answers rest on.
    """

    report: Report
    left_out: list[LeftOutJob]
    broken: list[BrokenRoute]
    warnings: list[str]
    spellings: list[Spelling] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        """The verdict and the answers, as plain data that is strict JSON."""
        report = self.report
        verdict = {"version": VERSION, "feasible": report.feasible, "objective": report.objective}
        answers = {"left_out": plain(self.left_out), "broken": plain(self.broken), "spellings": plain(self.spellings)}
        return {**verdict, **answers, "warnings": list(self.warnings)}

    def __repr__(self) -> str:
        jobs, routes = len(self.left_out), len(self.broken)
        return f"<Explanation: {jobs:,} job{'s' * (jobs != 1)} left out, {routes:,} broken route{'s' * (routes != 1)}>"

    def __str__(self) -> str:
        return paragraphs([*answer_blocks(self), [f"warning: {each}" for each in self.warnings]]).removesuffix("\n")


def answer_blocks(explanation: Explanation) -> Iterator[list[str]]:
    """The lines of a paragraph for mistyped ids, for each broken route, and for each job left out."""
    if explanation.spellings:
        yield ["Perhaps mistyped", *(f"  {each.message}" for each in explanation.spellings)]
    for route in explanation.broken:
        moves = [move.message for move in route.moves] or ["no move of one job clears it"] * bool(route.without)
        lines = [*(each.message for each in (route.breaks, route.stations) if each), *moves, route.message]
        yield [f"To mend {vehicle_name(route.vehicle)}", *(f"  {line}" for line in lines)]
    for job in explanation.left_out:
        lines = [reason.message for reason in job.reasons[:_REASONS_SHOWN]]
        more = sum(len(reason.vehicles) for reason in job.reasons[_REASONS_SHOWN:])
        lines += [f"and {more:,} more cannot take it; --json gives each reason"] * bool(more)
        yield [f"Left out: {job.message}", *(f"  {line}" for line in lines)]
    if sentence := without_answers(explanation):
        yield [sentence]


def without_answers(explanation: Explanation) -> str:
    """What to say where there is no suggestion; nothing if there is one."""
    if explanation.broken or explanation.left_out or explanation.spellings:
        return ""
    if explanation.report.feasible:
        return "No route is broken, and no job is left out."
    broken = series(list(dict.fromkeys(each.kind for each in explanation.report.violations)), 5)
    return f"No step that was tried would mend the violations above ({broken})."
