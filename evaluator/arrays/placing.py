"""Scratch rows of the search that places floating breaks, waives breaks, and keeps stretches."""

from evaluator.arrays.rows import Long, Row

# Placing.phase, in a model where lags may tie routes that have breaks to place.
ALONE, GATHERING, PLACED = range(3)

# Placing.keeps: what a round of the search holds to besides windows, and what it may do.
LIMITS = 1 << 0  # waits, durations and lags
STRETCHES = 1 << 1
LENGTHENS = 1 << 2  # breaks, beyond what a stretch asks of them
DROPS = 1 << 3  # a break that fits nowhere

# Step.form, where it is no moment. The first three are also a break's first options.
LEFT_OUT, ENDS_BEFORE, STARTS_AFTER, DROPPED, UNDECIDED = range(-1, -6, -1)
WAYS_OUT = 3


class Placing(Row):
    """Where the search is."""

    best: float  # the worth of the best arrangement so far; less is better
    since: Long  # the tick at which the tied routes were gathered
    phase: int
    keeps: int
    moments: int  # of the graph, without those that pricing adds
    choices: int
    cuts: int
    culprit: int  # the first moment of the route whose options ran out last
    doubts: int
    tied_doubts: int  # of the search for the tied routes
    is_priced: bool  # arrangements are compared by cost, and not by how soon they end


class Itinerary(Row):
    """One vehicle's route in the graph.

    Its moments are its stops, the forms of the breaks that it does not list, its end, time 0, and the ends of breaks.
    """

    tick: Long  # when it was gathered; 0 if it is tied to no other
    first: int
    size: int  # its stops
    end: int
    after: int  # the moment that follows its last
    open_from: int  # the first stop before which something is still undecided
    arranged: int  # its first row of ``arranged``; they are two apart
    count: int  # of those rows
    limits_waits: bool
    is_late: bool


class Step(Row):
    """What the search knows of a moment that is a stop, or a form of a break. A break's first form holds its choice."""

    least: float  # its quantity
    length: float  # as it is being tried
    lasted: float  # of a choice: the break's length in the last timing, and in the best
    best_lasted: float
    travel: float
    delay: float
    slip: float  # by which a stated start comes before the arrival
    work: float  # beside a break on the way: what is to be done between the anchor and here, breaks aside
    barred: Long  # a bit for each floating form that the load after this stop rules out
    bit: Long  # of a floating form
    flags: int
    site: int
    row: int  # of ``breaks``
    end: int  # the moment at which it ends, if it may be lengthened
    next: int  # in the order being tried
    source: int  # the moment at which the step before it is over, or else starts
    anchor: int  # beside a break on the way: the last step before it that is none
    options: int
    option: int
    best_option: int
    lo: int  # the first stop before which it may be taken
    places: int
    usual: int  # the one of those that is tried first
    form: int  # the moment of the form that is taken
    position: int  # the stop before which it is


class Choice(Row):
    """One level of the search: a step's options, or with no step the cuts from ``cuts_lo`` on."""

    bound: float  # no arrangement below it is worth less
    step: int
    option: int
    options: int
    cuts_lo: int


class Cut(Row):
    """The target is at least ``least`` after the source. Once that has been tried, it is at most so long after."""

    least: float
    source: int
    target: int


class Arranged(Row):
    """One stop of a route with its floating breaks taken."""

    floor: float
    ceiling: float
    lengthened: float
    row: int  # of ``breaks``, for a floating break that is taken here; else NONE
