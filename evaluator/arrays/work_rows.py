"""The rows of the scratch space."""

from evaluator.arrays.rows import Long, Row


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
