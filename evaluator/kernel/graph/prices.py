"""The cheapest timing of a graph of routes, with each stop kept in the span that it is in."""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.graph import ORDER, PRICE
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import gives_up
from evaluator.kernel.graph.building import add_arc, add_moment
from evaluator.kernel.graph.departures import due
from evaluator.kernel.graph.descent import descend
from evaluator.kernel.graph.spreading import end_of, length_of
from evaluator.kernel.rules.numbers import INF

_CHORDS = 16


@rule
def make_cheapest(run: Run) -> int:
    """From a timing that meets the arcs that are on. Returns INEXACT_COST if a cheaper one may exist."""
    graph, moments = run.work.graph[0], run.work.moments
    first, last, doubts = graph.first_moment, graph.moments, 0
    for number in range(first, last):
        moments[number].is_pinned = True
        doubts |= bits.INEXACT_COST * (moments[number].spans_hi - moments[number].spans_lo > 1)
    for at in range(graph.first_arc, graph.arcs):
        run.work.arcs[at].least = length_of(run, run.work.arcs[at])
    zero, earliest, latest = add_moment(run, NONE), add_moment(run, NONE), add_moment(run, NONE)
    if gives_up(run):
        return 0
    moments[zero].time, moments[earliest].time, moments[latest].time = 0.0, INF, -INF
    for number in range(first, last):
        _price_stop(run, number, zero)
        if moments[number].last != NONE:
            _price_route(run, number, earliest, latest)
            doubts |= _price_duration(run, number) | moments[number].doubts & bits.INEXACT_COST
    _charge(run, latest, earliest, 0.0, run.arrays.settings[0].global_span_cost if graph.takes_all else 0.0)
    return doubts if not gives_up(run) and descend(run, zero) else bits.INEXACT_COST


@rule
def _charge(run: Run, source: int, target: int, least: float, price: float) -> None:
    """Each unit by which the target is less than ``least`` after the source costs ``price``."""
    if price > 0 and least > -INF:
        arc = run.work.arcs[add_arc(run, PRICE, source, target, least, NONE)]
        arc.price, arc.is_on = price, True


@inlined
def _price_stop(run: Run, number: int, zero: int) -> None:
    moment = run.work.moments[number]
    setting, span = run.arrays.settings[moment.setting], run.work.allowed[moment.span]
    _charge(run, zero, number, span.lo, INF)
    _charge(run, number, zero, -end_of(run, span), INF)
    _charge(run, number, zero, -due(run, moment, span), setting.tardy_cost)
    wait_price = setting.wait_cost
    for used, offset in ((span.own, 0.0), (span.arrival, 0.0), (span.departure, moment.quantity)):
        piece = run.arrays.pieces[used]
        _charge(run, number, zero, offset - piece.close, piece.tardy_cost)
        _charge(run, zero, number, piece.window_start - offset, piece.early_cost)
        wait_price += piece.slack_cost
    at = moment.first_in
    while at != NONE:
        arc = run.work.arcs[at]
        if arc.kind == ORDER and arc.subject != NONE:
            _charge(run, number, arc.source, -arc.least, wait_price)
        at = arc.next_in


@rule
def _price_duration(run: Run, first: int) -> int:
    """Returns INEXACT_COST unless each price is by the unit.

    A square becomes chords, which meet it at the present duration. A fixed cost that is not yet due is kept so.
    """
    moments, doubts = run.work.moments, 0
    setting, last = run.arrays.settings[moments[first].setting], moments[first].last
    duration = moments[last].time + moments[last].quantity - moments[first].time
    for number in range(setting.prices_lo, setting.prices_hi):
        price = run.arrays.prices[number]
        if price.measure != bits.SPAN:
            continue
        least, excess = moments[last].quantity - price.threshold, duration - price.threshold
        doubts |= 0 if price.power == 1 else bits.INEXACT_COST
        if price.power == 1:
            _charge(run, last, first, least, price.coef)
        elif price.power == 0 and excess <= 0:
            _charge(run, last, first, least, INF)
        elif price.power == 2:
            width = (excess if excess > 0 else duration + 1.0) / _CHORDS
            for chord in range(2 * _CHORDS):
                _charge(run, last, first, least - chord * width, price.coef * width * (2 if chord else 1))
            _charge(run, last, first, least - 2 * _CHORDS * width, INF)
    return doubts


@inlined
def _price_route(run: Run, first: int, earliest: int, latest: int) -> None:
    moments = run.work.moments
    last = moments[first].last
    if run.work.graph[0].takes_all:
        moments[earliest].time = min(moments[earliest].time, moments[first].time)
        moments[latest].time = max(moments[latest].time, moments[last].time + moments[last].quantity)
        _charge(run, earliest, first, 0.0, INF)
        _charge(run, last, latest, moments[last].quantity, INF)
