"""How large an input may be. Readers test these before they allocate."""

from evaluator.model.errors import InputError

FILE_BYTES = 2**30
LINE_BYTES = 2**26  # one candidate in a JSON Lines stream
NESTING = 100
COUNT = 500_000  # each of: tasks, locations, vehicles, and the entries of one schedule
DIMENSIONS = 64
CELLS = 8_000_000  # tasks, vehicles or stops, times dimensions
COMPARTMENTS = 256  # in one set
MATRIX_SIDE = 20_000
TABLE_CELLS = 30_000_000  # of a workbook or a DataFrame, which take far more memory than they are stored in
TABLE_TEXT_BYTES = 2**28  # in all the cells of a workbook
MAGNITUDE = 3.4028235e38  # the largest 32-bit float; products of such numbers stay finite in 64 bits
WORKSPACE_BYTES = 2**28  # for the timing or compartment search of one route
TIMING_STEPS = 100_000_000  # for the timing search of one route
PRICING_STEPS = 5_000_000
PRICING_STEPS_PER_STOP = 200  # both for the cheapest timing of one route
CONFLICT_STEPS = 10_000_000
CONFLICT_STEPS_PER_ARC = 50  # both for telling which lags to blame, once the verdict is known
FLOATING_BREAKS = 60  # of one vehicle, with their alternatives
BREAK_STEPS = 20_000_000  # for placing the breaks of one route, or of all that lags tie together
BETTERING_STEPS_PER_STOP = 2_000  # once a placing is found, for one that ends sooner or costs less
EXPLAIN_BUDGET = 100_000  # by default: the routes tried in each of the two searches that mend one broken route


def check_count(what: str, count: int, limit: int = COUNT) -> None:
    """Refuse ``count`` things when that is more than ``limit``."""
    if count > limit:
        raise InputError(f"{count:,} {what} is more than the limit of {limit:,}")
