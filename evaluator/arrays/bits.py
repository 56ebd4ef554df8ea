"""The flags and codes that the arrays and the kernel share."""

NONE = -1
LANES = 4  # the numbers in a Four, which the kernel works on at once

# Site.flags and Stop.flags: what a stop is, and which families of rules it brings to its route.
TASK = 1 << 0
RELOAD = 1 << 1
BREAK = 1 << 2  # one that is taken on the way, and is no stop of its own
FIRST = 1 << 3
LAST = 1 << 4
BACKHAUL = 1 << 5
PREDECESSORS = 1 << 6  # it has such a relation
PAIRED = 1 << 7  # its job has a pickup and a dropoff
DROPOFF = 1 << 8  # of a job that is PAIRED, COMPOSITE or TYPED
RESTRICTED = 1 << 9  # to some vehicles
STOWED = 1 << 10  # in some compartments
AT_DEPOT = 1 << 11  # at a declared one
LAGGED = 1 << 12  # a lag names it
BREAK_STOP = 1 << 13  # a break that is a stop
STAYS = 1 << 14  # such a break, at the place of the stop before it
PAUSES = 1 << 15  # a break on the way that may interrupt the stop before it
SUCCESSORS = 1 << 16
COMPOSITE = 1 << 20  # its job has several pickups or dropoffs, or several forms of one
RANKED = 1 << 21
SEQUENCED = 1 << 22  # its job is kept together with a sequence
TYPED = 1 << 23  # some rule names one of its job's types
STATION = 1 << 24
ONCE = 1 << 25  # per route
ANY_BREAK = BREAK | BREAK_STOP
TRIP_RULES = FIRST | LAST | BACKHAUL
RELATIONS = PREDECESSORS | SUCCESSORS
WORK = TASK | RELOAD | STATION

# Setting.uses: what one dimension needs for one kind of vehicle. The walk skips the rest.
DIRECT = 1 << 0  # travel from one complete matrix or from planar coordinates
PLANAR = 1 << 1  # with DIRECT: from coordinates
LAYERED = 1 << 2  # any other travel
TRAVEL = DIRECT | PLANAR | LAYERED
QUANTITIES = 1 << 3
OVERRIDES = 1 << 4
LOCATIONS = 1 << 5  # location attributes or setup
WINDOWS = 1 << 6
NO_WAITING = 1 << 7  # windows on a dimension other than time
RELEASES = 1 << 8
TRIGGERS = 1 << 9
LISTED_BREAKS = 1 << 10
LOAD = 1 << 11  # a capacity to keep under, or zero to keep above
GOODS = 1 << 12  # loaded at a trip's start or unloaded at its end
PAUSED = 1 << 13  # in time: a break may interrupt a stop
EXTRAS = 1 << 24  # in time: charging, or the delays of leg rules
PRELOADED = 1 << 25
END_LOADS = 1 << 26  # a range for the first or the last load
PRICED_LOAD = 1 << 27  # a soft limit reads the load after each stop
# A dimension that uses no more than one of these needs no slots for a score.
QUICK_TIME = TRAVEL | QUANTITIES | OVERRIDES | WINDOWS
QUICK_SUMS = TRAVEL | QUANTITIES | OVERRIDES | LOAD | GOODS

# Layer.source
MATRIX = 0
COMPACT_MATRIX = 1
EUCLIDEAN = 2
SPARSE = 3
MANHATTAN = 4
MAXIMUM = 5
ATT = 6
GEO = 7
ROAD = 8
GREAT_CIRCLE = 9
AS_STATED = 10

# Profile.unloading_order
LIFO = 1
FIFO = 2

# Role.scope
ON_ROUTE, ABOARD, AT_PICKUP, AT_DROPOFF = range(4)
# Price.measure
SPAN, TRAVELLED, PEAK, PER_DISTANCE, PER_TRAVEL_TIME = range(5)

# Trigger.states
STANDING = 1
IN_TRANSIT = 2

# Outcome.basis: what a verdict breaks_taken on.
ESTIMATED = 1
STATED_LEGS = 2
NO_ROAD_DATA = 4
INEXACT = 8  # a timing that breaks no limit may have been missed
INEXACT_COST = 16  # a cheaper timing may have been

# State.status: why the kernel returned early.
DONE = 0
NEEDS_ROOM = 1
TOO_HARD = 2
BAD_BATCH = 3
OVERDUE = 4  # plain Python has had its time

# Finding.detail, where a kind of violation has several causes.
OWN_WINDOW, ARRIVAL_WINDOW, DEPARTURE_WINDOW = range(3)
BY_RELATION, OPENS_TRIP, FOLLOWS_BACKHAUL, NOT_IN_SET, CHANGES_COMPARTMENT = range(5)
NOT_LISTED, TOO_SHORT, OUT_OF_TURN, LONG_STRETCH = range(4)
WITHOUT_CAPACITIES, WITH_CAPACITIES = range(2)
OF_JOBS, OF_FORMS = range(2)
SEQUENCE_CAUSES = 5  # the detail is one of them, plus this many times the row of ``together``; or it is BY_RANK
OUT_OF_ORDER, INTERRUPTED, NOT_OPENING, NOT_CLOSING, NO_REFILL = range(SEQUENCE_CAUSES)
BY_RANK = -1
START_LOAD, END_LOAD, STOCK, EVERY_STOP = range(24, 28)

EVERY = -2  # where one dimension or group limit might be named

# In a batch, an id that the model does not have; and in its compartments, one that was not given.
UNKNOWN = 0xFFFFFFFF
NOT_GIVEN = 0xFFFFFFFE
