"""The kinds of violation that the kernel finds, by number and by name."""

(
    WINDOW_LATE,
    WINDOW_EARLY,
    OVER_CAPACITY,
    NEGATIVE_LOAD,
    UNREACHABLE,
    FIRST_ON_TRIP,
    LAST_ON_TRIP,
    PREDECESSOR,
    SUCCESSOR,
    VEHICLE_NOT_ALLOWED,
    SPLIT_JOB,
    DROPOFF_BEFORE_PICKUP,
    MISSING_TASK,
    DUPLICATE_TASK,
    UNKNOWN_TASK,
    UNKNOWN_VEHICLE,
    DUPLICATE_VEHICLE,
    COMPARTMENT_NOT_ALLOWED,
    COMPARTMENT_CAPACITY,
    COMPARTMENT_GROUP,
    COMPARTMENT_UNASSIGNABLE,
    COMPARTMENT_UNDECIDED,
    MAX_DURATION,
    MAX_TRAVEL_TIME,
    MAX_DISTANCE,
    MAX_TASKS,
    MAX_TRIPS,
    GROUP,
    MISSING_BREAK,
    UNLOADING_ORDER,
    MAX_RIDE_TIME,
    PRECEDENCE,
    SAME_ROUTE,
    SEQUENCE,
    INCOMPATIBLE,
    MISSING_REQUIREMENT,
    MAX_VEHICLES,
    UNUSED_VEHICLE,
    OUT_OF_CHARGE,
    IMPOSSIBLE_START,
    REFUSED_BY_SOLVER,  # found not by the kernel, but by asking the solver whose live model it is
) = range(41)

NAMES = tuple(name.lower() for name in list(globals()) if name.isupper())
COUNT = len(NAMES)

LEFT_OUT = COUNT  # not a violation: one more column of the results, for the jobs left out with no penalty
COLUMNS = COUNT + 1

RELATED = COLUMNS  # not a violation: in the log, it names one more task that the finding before it concerns
MISFIT = RELATED + 1  # nor is this: it names a job that compartments cannot hold, or one of that job's amounts
CONFLICT = MISFIT + 1  # nor this: a lag or a longest duration that no timing meets
STEP = CONFLICT + 1  # nor this: one step of the conflict before it
