"""Scratch rows of the search that times moments tied by difference constraints."""

from evaluator.arrays.rows import Long, Row

# Arc.kind. A set of kinds is their sum.
ORDER = 1 << 0  # a stop follows the one before it
WAIT = 1 << 1  # and waits no longer than its span allows
DURATION = 1 << 2
LEAST = 1 << 3  # the two bounds of a lag
MOST = 1 << 4
PRICE = 1 << 5  # of the search for the cheapest timing

FIXED = ORDER | WAIT
LAGS = LEAST | MOST


class Graph(Row):
    """How many rows are in use, and where the search is. It works on the moments and arcs from the ``first`` on."""

    give: float  # by which every limit is eased
    shortfall: float  # the least by which the last attempt missed anything
    sweep: Long  # counts every spread ever made in this workspace
    first_moment: int
    moments: int
    first_arc: int
    arcs: int
    spans: int
    saved: int
    head: int  # of the queue
    tail: int
    failed: int  # the arc that the last attempt could not meet
    round: int  # of timing the routes that are tied to each other
    doubts: int  # what the plan cannot be sure of
    is_hopeless: bool  # no timing meets every arc
    is_onward: bool  # times are raised, not lowered
    has_choices: bool  # some moment's spans differ in their wait limits
    ignores_lags: bool
    takes_all: bool  # a global span ties every route to the others


class Moment(Row):
    """Something that happens at one time, such as the start of a stop."""

    time: float
    walked: float  # its time in the last walk
    earliest: float  # its time, while the latest is sought
    quantity: float  # the stop's end less its start
    leeway: float  # of a stated start: how far the truth may be from it
    force: float  # the gain from each unit by which it is later
    distance: float
    sweep: Long  # the last that touched it
    route: Long
    stop: int
    site: int
    vehicle: int
    setting: int
    last: int  # on a route's first moment, that of its last stop; else NONE
    doubts: int  # on a route's first moment: what a search that fails, or a cheapest timing, cannot be sure of
    spans_lo: int
    spans_hi: int
    span: int  # the one that holds its time
    first_out: int
    first_in: int
    cause: int  # the arc that last moved it
    depth: int  # in the tree of causes, which is listed in preorder by ``before`` and ``after``
    before: int
    after: int
    behind: int  # in the queue
    is_queued: bool
    is_pinned: bool  # to its span
    is_sound: bool  # its route breaks no limit on time, lags aside


class Allowed(Row):
    """A span of a moment: a range in which it uses the same windows, which are these pieces."""

    lo: float
    hi: float
    eased_hi: float  # by the tolerance
    slack_max: float
    longest: float  # the greatest slack_max of this span and the moment's later ones
    own: int
    arrival: int
    departure: int


class Arc(Row):
    """The target is at least ``least`` after the source. One with a finite ``price`` may fall short, at that a unit."""

    least: float
    ease: float  # taken off ``least``, where no timing meets it
    price: float
    flow: float
    kind: int
    source: int
    target: int
    subject: int  # the row of its lag
    next_out: int  # of the same source
    next_in: int
    is_on: bool


class Saved(Row):
    """A moment as it was before a spread first touched it, or before a choice of its span."""

    time: float
    moment: int
    span: int
    cause: int
    cursor: int  # of a choice: how many saved moments had been looked at. Else NONE
    is_pinned: bool
