"""The arrays of one kernel call: the candidates, the scratch space and the results.

An *entry* numbers every stop that a batch could hold: for route r, the shift start is ``route_offsets[r] + 2 * r``,
its tokens follow, and then the shift end.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import kinds
from evaluator.arrays.cost_parts import SOFT_PARTS
from evaluator.arrays.extra_rows import Extra
from evaluator.arrays.layout import Arrays
from evaluator.arrays.rows import Array, Long, Row, blank, by_column
from evaluator.arrays.work import Figures, Work
from evaluator.arrays.work_rows import Slot

STATED_FIGURES = 3
NO_INDICES = np.zeros(0, np.uint32)
NO_NUMBERS = np.zeros(0)


class Candidates(NamedTuple):
    """Encoded schedules. The last three are empty when no schedule has them."""

    offsets: Array[int]  # each candidate's range of routes
    route_offsets: Array[int]  # each route's range of tokens
    vehicles: Array[int]
    tokens: Array[int]  # tasks, then reloads, then the ids of listed breaks
    compartments: Array[int]  # by token
    legs: Array[float]  # stated travel: legs[entry * dimensions + dimension], or NaN
    starts: Array[float]  # from starts[STATED_FIGURES * entry]: a stated start and end, or NaN, and their precision


def without_starts(candidates: Candidates) -> Candidates:
    return candidates._replace(starts=NO_NUMBERS) if len(candidates.starts) else candidates


class Instances(NamedTuple):
    """Many instances with a tour on each, in place of candidates. All are flat, and those not given are empty."""

    wide: Figures = Figures(*[NO_NUMBERS] * len(Figures._fields))
    narrow: Figures = Figures(*[np.zeros(0, np.float32)] * len(Figures._fields))  # those given in 32 bits
    tours: Array[int] = np.zeros(0, np.int64)
    capacities: Array[float] = NO_NUMBERS
    nodes: int = 0  # of each instance; 0 when candidates are judged
    length: int = 0  # of each tour


NO_INSTANCES = Instances()


class Outcome(Row):
    objective: float
    basis: int
    feasible: bool


class Finding(Row):
    """A violation. ``other`` is the piece, site, compartment, group limit, group or token that it concerns."""

    value: float
    limit: float
    route: Long
    other: Long
    kind: int
    detail: int
    stop: int
    dimension: int


class TakenBreak(Row):
    """A trigger's break, taken between the start of stop ``after`` and the start of the next."""

    start: float
    route: Long
    trigger: int
    dimension: int
    after: int


class Visit(Row):
    site: int
    entry: int
    compartment: int


class RouteRow(Row):
    """A route as it was walked; ``size`` is 0 for one that was not."""

    cost: float
    visits: Long
    size: int
    basis: int
    is_broken: bool
    is_timetabled: bool  # set by the caller


class CostRow(Row):
    """What one route costs in one dimension."""

    travel: float
    task: float
    location: float
    wait: float
    tardy: float
    early: float


class Results(NamedTuple):
    """By candidate, and by candidate and kind."""

    outcomes: Array[Outcome]
    counts: Array[int]
    excess: Array[float]


class Log(NamedTuple):
    """The details of one candidate.

    A route that is not timetabled costs little more than in a score, but its findings may be missing.
    """

    findings: Array[Finding]
    breaks_taken: Array[TakenBreak]
    routes: Array[RouteRow]
    costs: Array[CostRow]  # costs[route * dimensions + dimension]
    global_spans: Array[float]  # their costs, by dimension
    soft_costs: Array[float]  # by route, dimension and part, if there are soft limits
    extras: Array[Extra]  # by visit, if there are any
    visits: Array[Visit]
    timetable: Array[Slot]  # timetable[visit * dimensions + dimension]
    unassigned: Array[bool]  # by job
    left_out: Array[bool]  # by job: unassigned with no penalty


class Run(NamedTuple):
    arrays: Arrays
    candidates: Candidates
    work: Work
    results: Results
    log: Log
    instances: Instances = NO_INSTANCES


def new_results(candidates: int) -> Results:
    cells = candidates * kinds.COLUMNS
    return Results(np.zeros(candidates, Outcome.dtype), np.zeros(cells, np.int32), np.zeros(cells))


def new_log(findings: int, breaks: int, timetabled: NDArray[np.bool_], visits: int, arrays: Arrays | None) -> Log:
    """``timetabled`` is by route. With no arrays it is the log of a call that logs nothing."""
    routes = len(timetabled)
    dimensions, jobs = (arrays.dimensions, len(arrays.jobs)) if arrays else (0, 0)
    return Log(
        findings=blank(Finding, findings),
        breaks_taken=blank(TakenBreak, breaks),
        routes=by_column(RouteRow, routes, is_timetabled=timetabled),
        costs=blank(CostRow, routes * dimensions),
        global_spans=np.zeros(dimensions),
        soft_costs=np.zeros(routes * dimensions * len(SOFT_PARTS) if arrays and len(arrays.prices) else 0),
        extras=blank(Extra, visits if arrays and arrays.has_extras else 0),
        visits=blank(Visit, visits),
        timetable=blank(Slot, visits * dimensions if timetabled.any() else 0),
        unassigned=np.zeros(jobs, np.bool_),
        left_out=np.zeros(jobs, np.bool_),
    )
