"""The arrays of one kernel call: the candidates, the scratch space and the results.

An *entry* numbers every stop that a batch could hold: for route r, the shift start is ``route_offsets[r] + 2 * r``,
its tokens follow, and then the shift end.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import kinds
from evaluator.arrays.cost_parts import SOFT_PARTS
from evaluator.arrays.extra_rows import Extra
from evaluator.arrays.graph import Allowed, Arc, Graph, Moment, Saved
from evaluator.arrays.job_rows import Sharing, Stay
from evaluator.arrays.layout import Arrays, Stop
from evaluator.arrays.placing import Arranged, Choice, Cut, Itinerary, Placing, Step
from evaluator.arrays.rows import Array, Long, Row, blank, by_column

LANES = 4  # legs are measured so many at once
STATED_FIGURES = 3
KEPT_TALLIES = 16  # a route with more is walked every time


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
    """Many instances with a tour on each, in place of candidates. All are flat, and those not given are empty.

    The kernel widens those that were cast from 32 bits in place, and writes to no other.
    """

    coordinates: Array[float] = NO_NUMBERS
    tours: Array[int] = np.zeros(0, np.int64)
    demands: Array[float] = NO_NUMBERS
    capacities: Array[float] = NO_NUMBERS
    windows: Array[float] = NO_NUMBERS
    service_times: Array[float] = NO_NUMBERS
    narrow: Array[bool] = np.zeros(4, bool)  # those cast from 32 bits, of coordinates, demands, windows, service_times
    nodes: int = 0  # of each instance; 0 when candidates are judged
    length: int = 0  # of each tour


NO_INSTANCES = Instances()


class State(Row):
    """Where the kernel is."""

    leaves_from: float  # bounds on every route's cheapest timing, under a global span
    ends_by: float
    preload: float  # of the dimension being walked
    wait_leeway: float  # on a stated timing that is broken anyway, the part of a wait that may be rounding
    tick: Long  # counts every stop ever laid out in this workspace; a route's stop i is tick + i
    candidate_tick: Long
    sweep: Long  # marks the tasks passed in one sweep over a route
    candidate: Long
    route: Long
    entry: Long  # of the route's shift start
    violations: Long
    served: Long  # distinct tasks, in this candidate
    since_reuse: Long  # candidates, since reuse last paid
    tried: Long  # tokens of this candidate, on routes that were looked for among those kept
    reused: Long  # and on those that were found
    kept_row: Long  # of kept_routes, for the route being judged
    tally: Long  # the row of kept_tallies for the next violation, if it is not past the last
    last_tally: Long
    kept_tokens: Long  # how many are given out
    effort: Long
    steps_left: Long  # of the search for the cheapest timing
    findings: Long  # how many rows each log has, or would have if it were long enough
    breaks_taken: Long
    visits: Long
    vehicle: int
    kind: int
    profile: int
    size: int  # the stops of the route
    tasks: int
    flags: int  # of all its stops together
    basis: int
    status: int
    measured: int  # the layer whose legs on this route are in ``legs``, or NONE
    due: int  # triggers from this one on are not due
    standing: int  # the next trigger to consider in each state
    in_transit: int
    arranged: int  # the route's first row of ``arranged``, or NONE
    has_aims: bool  # time is walked by the aims in the slots
    keeps_timing: bool  # and no cheaper timing is sought
    recording: bool
    stop_early: bool
    room_is_final: bool


class Slot(Row):
    """One stop in one dimension."""

    arrival: float
    start: float
    end: float
    wait: float
    tardy: float
    travel: float
    task_quantity: float
    delay: float  # of leg rules: the last thing before the start, though ``arrival`` includes it
    location_quantity: float
    quantity: float  # end less start
    travel_cost: float
    task_cost: float
    location_cost: float
    wait_cost: float
    tardy_cost: float
    early_cost: float
    release: float  # no timing starts the stop before this
    floor: float  # the timing being tried starts it no earlier than this
    ceiling: float  # nor later than this
    aim: float  # where the schedule states a start, or placing breaks bounds it: the range that is kept to
    aim_ceiling: float
    possible_from: float  # of a forced start
    lengthened: float  # of a break, beyond its duration
    best_floor: float  # of the cheapest timing so far
    usual_floor: float  # of the earliest timing, while a cheaper is sought
    base_start: float  # before the departure was moved
    base_tardy: float
    slack_max: float
    gap: float  # least time from the start of the stop before
    lead: float  # after listed breaks: least time from the start of the stop before them, the anchor
    anchor: int
    own_lo: int
    own_hi: int
    arrival_lo: int
    arrival_hi: int
    departure_lo: int
    departure_hi: int
    piece: int  # the one used, of the first list that has windows
    spans_lo: int
    spans_hi: int
    prices_lo: int  # segments: what starting this stop costs
    prices_hi: int
    costs_lo: int  # segments: the least that the route costs up to here, by this stop's start
    costs_hi: int
    late: bool
    is_stated: bool
    is_forced: bool  # to start at its aim, which the stop before it or its windows do not allow


class Span(Row):
    """A range of times at which a stop can start, and the longest wait before it there."""

    lo: float
    hi: float
    slack_max: float


class Segment(Row):
    """A range of starts over which a cost is linear, with the price and the limit of the wait before them."""

    lo: float
    hi: float
    cost: float  # at lo
    slope: float
    wait_price: float
    slack_max: float


class Extent(Row):
    """Of one route, or of the candidate's routes so far, in one dimension."""

    earliest: float
    latest: float


class KeptRoute(Row):
    """A route that was judged. Its tokens are ``kept_tokens[tokens:]``, where it has ``room`` for so many."""

    cost: float
    tokens: Long
    room: int
    length: int
    tasks: int
    tallies: int
    basis: int
    is_valid: bool
    was_reused: bool  # more lately than the vehicle's other one


class Tally(Row):
    """Violations of one kind, as a score counts them."""

    excess: float
    kind: int
    count: int


class Item(Row):
    """A job aboard a vehicle with compartments."""

    weight: float
    priority: float  # the order in which this round of the search places items
    amounts: Long  # pool[amounts + (point - points_lo) * axes + axis]
    job: int
    given: int  # the compartment that the schedule names
    compartment: int
    first_stop: int
    last_stop: int
    points_lo: int
    points_hi: int
    like_previous: bool
    bounded: bool
    excused: bool  # from the search, which is asking whether the others alone are too much


class Move(Row):
    """Goods of one task coming aboard or leaving, at one stop."""

    stop: int
    item: int
    site: int
    phase: int


class Work(NamedTuple):
    """Scratch space for one thread."""

    state: Array[State]
    seen: Array[int]  # by site: the tick of its first stop on the last route that had it
    passed: Array[int]  # by site: the sweep that last passed it
    driven: Array[int]  # by vehicle: the tick of its last route
    used: Array[int]  # the same, of one that served a task; empty if no rule asks
    sharing: Array[Sharing]  # by row of ``together``
    stays: Array[Stay]  # by job; empty if no rule asks
    counters: Array[int]  # for roles
    item_of: Array[int]  # by job
    stops: Array[Stop]
    xs: Array[float]  # by stop, and a few more
    ys: Array[float]
    legs: Array[float]  # to each stop, in the dimension being walked
    attributes: Array[int]  # by stop, in a dimension with overrides that is being walked: the row that applies
    slots: Array[Slot]
    extras: Array[Extra]
    drawn: Array[float]  # by row of stocks
    has_drawn: Array[int]  # by vehicle, if there are stocks: the sweep that last met it
    spans: Array[Span]
    segments: Array[Segment]
    departures: Array[float]  # to try
    graph: Array[Graph]
    moments: Array[Moment]
    allowed: Array[Allowed]
    arcs: Array[Arc]
    saved: Array[Saved]
    plans: Array[float]  # plans[2 * moment] for routes that are tied to others, and the next for one that is not
    placing: Array[Placing]
    itineraries: Array[Itinerary]  # by vehicle; this and the next four are empty unless breaks are placed
    steps: Array[Step]  # by moment
    choices: Array[Choice]
    cuts: Array[Cut]
    arranged: Array[Arranged]  # like ``plans``
    moment_of: Array[int]  # by task, in a model with lags
    extents: Array[Extent]  # by dimension
    route_extents: Array[Extent]  # by kept route and dimension, under a global span
    kept_routes: Array[KeptRoute]  # two for each vehicle
    kept_tokens: Array[int]
    kept_tallies: Array[Tally]  # KEPT_TALLIES for each kept route, and a spare
    aboard: Array[int]
    items: Array[Item]
    moves: Array[Move]
    order: Array[int]
    points_before: Array[int]  # by stop: how many checkpoints come before it
    point_stops: Array[int]
    pool: Array[float]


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


def new_work(arrays: Arrays, stops: int, room: int) -> Work:
    """Scratch space for routes of up to ``stops`` stops, with ``room`` bytes for each of the searches."""
    stowed = stops if len(arrays.compartment_sets) else 0
    priced = room if arrays.cheapest else 0
    moments = room // Moment.dtype.itemsize if len(arrays.lags) or arrays.places_breaks else 0
    steps = moments * arrays.places_breaks
    state = blank(State, 1)
    vehicles = len(arrays.vehicles)
    kept = 2 * vehicles
    profiles: Any = arrays.profiles
    roles: Any = arrays.roles
    counts_used = len(arrays.together) or arrays.max_vehicles < vehicles or profiles["must_be_used"].any()
    state["tick"] = 1
    state["tally"] = state["last_tally"] = kept * KEPT_TALLIES
    return Work(
        state=state,
        seen=np.zeros(len(arrays.sites), np.int64),
        passed=np.zeros(len(arrays.sites), np.int64),
        driven=np.zeros(len(arrays.vehicles), np.int64),
        used=np.zeros(vehicles if counts_used else 0, np.int64),
        sharing=blank(Sharing, len(arrays.together)),
        stays=blank(Stay, len(arrays.jobs) if len(arrays.parts) or profiles["unloading_order"].any() else 0),
        counters=np.zeros(1 + max(roles["rule"].max(), roles["own"].max()) if len(roles) else 0, np.int32),
        item_of=np.zeros(len(arrays.jobs) if stowed else 0, np.uint32),
        stops=blank(Stop, stops),
        xs=np.zeros(stops + LANES),
        ys=np.zeros(stops + LANES),
        legs=np.zeros(stops + LANES),
        attributes=np.zeros(stops, np.int32),
        slots=blank(Slot, stops),
        extras=blank(Extra, stops * arrays.has_extras),
        drawn=np.zeros(len(arrays.stocks)),
        has_drawn=np.zeros(vehicles if len(arrays.stocks) else 0, np.int64),
        spans=blank(Span, room // Span.dtype.itemsize),
        segments=blank(Segment, priced // Segment.dtype.itemsize),
        departures=np.zeros(priced // 32),
        graph=blank(Graph, 1),
        moments=blank(Moment, moments),
        allowed=blank(Allowed, 2 * moments),
        arcs=blank(Arc, 4 * moments),
        saved=blank(Saved, 4 * moments),
        plans=np.zeros(2 * moments),
        placing=blank(Placing, 1),
        itineraries=blank(Itinerary, vehicles * arrays.places_breaks),
        steps=blank(Step, steps),
        choices=blank(Choice, steps),
        cuts=blank(Cut, 4 * steps),
        arranged=blank(Arranged, 2 * steps),
        moment_of=np.zeros(len(arrays.lagged), np.int32),
        extents=blank(Extent, arrays.dimensions),
        route_extents=blank(Extent, kept * arrays.dimensions * arrays.global_spans),
        kept_routes=blank(KeptRoute, kept),
        kept_tokens=np.zeros(8 * (arrays.tasks + vehicles), np.uint32),
        kept_tallies=blank(Tally, kept * KEPT_TALLIES + 1),
        aboard=np.zeros(stops, np.int32),
        items=blank(Item, stowed),
        moves=blank(Move, 3 * stowed),
        order=np.zeros(stowed, np.uint32),
        points_before=np.zeros(stowed + 1, np.uint32),
        point_stops=np.zeros(stowed, np.uint32),
        pool=np.zeros(room // 8 if stowed else 0),
    )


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
