"""Which window a stop uses, when its windows let it start, and how late it is."""

from typing import NamedTuple

from evaluator.arrays import bits, kinds
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import either, inlined, rule
from evaluator.kernel.findings import log
from evaluator.kernel.rules.numbers import INF


class Lists(NamedTuple):
    """A stop's three lists of windows, as ranges of pieces. Departure windows apply ``quantity`` after the start."""

    own_lo: int
    own_hi: int
    arrival_lo: int
    arrival_hi: int
    departure_lo: int
    departure_hi: int
    quantity: float


class Fit(NamedTuple):
    """A start, and the piece that it uses of each list."""

    start: float
    own: int
    arrival: int
    departure: int


class Use(NamedTuple):
    """What the windows used at a stop add up to."""

    tardy: float
    tardy_cost: float
    early_cost: float
    slack_max: float
    slack_cost: float
    late: bool
    excess: float  # over the tardiness allowed, in the window that it is most too late for


@inlined
def piece_at(run: Run, lo: int, hi: int, value: float) -> int:
    """The first piece that allows ``value`` or something after it; the last piece if the list is over."""
    pieces = run.arrays.pieces
    if pieces[lo].until < value:  # a branch, so that the walk need not wait for the search in the usual case
        lo = min(lo + 1, hi - 1)
        count = hi - lo
        while count > 1:
            half = count >> 1
            lo = either(pieces[lo + half - 1].until < value, lo + half, lo)
            count -= half
    return lo


@inlined
def first_allowed(run: Run, lists: Lists, start: float) -> Fit:
    """The first moment from ``start`` on that each list either allows or is over by."""
    pieces = run.arrays.pieces
    while True:
        own = piece_at(run, lists.own_lo, lists.own_hi, start)
        start = max(start, pieces[own].open)
        if lists.arrival_lo == 0 and lists.departure_lo == 0:
            return Fit(start, own, 0, 0)
        arrival = piece_at(run, lists.arrival_lo, lists.arrival_hi, start)
        departure = piece_at(run, lists.departure_lo, lists.departure_hi, start + lists.quantity)
        later = max(start, pieces[arrival].open, pieces[departure].open - lists.quantity)
        if not later > start:
            return Fit(start, own, arrival, departure)
        start = later


@rule
def without_waiting(run: Run, lists: Lists, start: float) -> tuple[Fit, bool]:
    """The pieces used by a stop that starts as it arrives, and whether that is before all of some list's windows."""
    own = _closed_or_holding(run, lists.own_lo, lists.own_hi, start)
    arrival = _closed_or_holding(run, lists.arrival_lo, lists.arrival_hi, start)
    departure = _closed_or_holding(run, lists.departure_lo, lists.departure_hi, start + lists.quantity)
    return Fit(start, max(own, 0), max(arrival, 0), max(departure, 0)), min(own, arrival, departure) < 0


@inlined
def _closed_or_holding(run: Run, lo: int, hi: int, value: float) -> int:
    piece = piece_at(run, lo, hi, value)
    if value + run.arrays.tolerance >= run.arrays.pieces[piece].open:
        return piece
    return piece - 1 if piece > lo else bits.NONE


@inlined
def slack_max(run: Run, setting: Setting, fit: Fit) -> float:
    """The smallest slackMax that the used windows state, else the dimension's."""
    if not setting.limits_waits:
        return INF
    pieces = run.arrays.pieces
    stated = min(pieces[fit.own].slack_max, pieces[fit.arrival].slack_max, pieces[fit.departure].slack_max)
    return setting.slack_max if stated == INF else stated


@inlined
def use_windows(run: Run, setting: Setting, index: int, fit: Fit, quantity: float, logs: bool) -> Use:
    """Add up the windows that a stop uses. With ``logs``, log the one that it is most too late for."""
    own = run.arrays.pieces[fit.own]
    tardy = max(0.0, fit.start - own.close)
    tardy_cost, slack_cost = own.tardy_cost * tardy, own.slack_cost
    early_cost = own.early_cost * max(0.0, own.window_start - fit.start)
    late, worst = fit.start > own.until, tardy
    which, number, value = bits.OWN_WINDOW, fit.own, fit.start
    if fit.arrival or fit.departure:
        for side, used, at in (
            (bits.ARRIVAL_WINDOW, fit.arrival, fit.start),
            (bits.DEPARTURE_WINDOW, fit.departure, fit.start + quantity),
        ):
            piece = run.arrays.pieces[used]
            past = max(0.0, at - piece.close)
            tardy = max(tardy, past)
            tardy_cost += piece.tardy_cost * past
            early_cost += piece.early_cost * max(0.0, piece.window_start - at)
            slack_cost += piece.slack_cost
            if at > piece.until and (past > worst or not late):
                late, worst, which, number, value = True, past, side, used, at
    missed = run.arrays.pieces[number]
    if logs and late:
        log(run, kinds.WINDOW_LATE, which, index, setting.dimension, worst, missed.tardy_max, number)
    excess = value - (missed.close + missed.tardy_max) if late else 0.0
    return Use(tardy, tardy_cost, early_cost, slack_max(run, setting, fit), slack_cost, late, excess)
