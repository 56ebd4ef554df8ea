"""Soft limits: prices on a route's duration, travel time, distance and load. Overtime is one."""

import math

from evaluator.arrays import bits
from evaluator.arrays.cost_parts import SOFT_PARTS
from evaluator.arrays.extra_rows import Price
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.rules.numbers import INF, exceeds
from evaluator.kernel.rules.travel import look_up_legs
from evaluator.kernel.walk import Totals

_PARTS = len(SOFT_PARTS)


@rule
def soft_cost(run: Run, setting: Setting, totals: Totals) -> float:
    """Of one dimension, whose walk has just ended."""
    state, total = run.work.state[0], 0.0
    for number in range(setting.prices_lo, setting.prices_hi):
        price = run.arrays.prices[number]
        if price.measure == bits.SPAN:
            cost = _charge(run, price, totals.end - totals.departure)
        elif price.measure == bits.TRAVELLED:
            cost = _charge(run, price, totals.travel)
        else:
            cost = _load_cost(run, price)
        if state.recording:
            run.log.soft_costs[(state.route * run.arrays.dimensions + setting.dimension) * _PARTS + price.part] += cost
        total += cost
    return total


@rule
def _charge(run: Run, price: Price, value: float) -> float:
    """A fixed cost falls due where a hard limit would be broken."""
    if price.power == 0:
        return price.coef if exceeds(run, value, price.threshold) else 0.0
    excess = max(0.0, value - price.threshold)
    return price.coef * (excess if price.power == 1 else excess * excess)


@inlined
def _load_cost(run: Run, price: Price) -> float:
    """On the highest load, or on that of each leg."""
    slots, size = run.work.slots, run.work.state[0].size
    if price.measure == bits.PEAK:
        peak = -INF
        for index in range(size):
            peak = max(peak, slots[index].end)
        return _charge(run, price, peak)
    look_up_legs(run, price.measure == bits.PER_TRAVEL_TIME)
    total = 0.0
    for index in range(1, size):
        total += run.work.legs[index] * _charge(run, price, slots[index - 1].end)
    return total


@rule
def duration_cost(run: Run, setting: Setting, duration: float) -> float:
    """It never falls as the duration grows."""
    total = 0.0
    for number in range(setting.prices_lo, setting.prices_hi):
        if run.arrays.prices[number].measure == bits.SPAN:
            total += _charge(run, run.arrays.prices[number], duration)
    return total


@rule
def tangent(run: Run, setting: Setting, duration: float, least: float) -> tuple[float, float]:
    """A line that the cost of no duration from ``least`` on lies under: its cost at ``least``, and its slope.

    But for fixed costs, it touches at ``duration``, from the left.
    """
    cost = slope = 0.0
    for number in range(setting.prices_lo, setting.prices_hi):
        price = run.arrays.prices[number]
        if price.measure == bits.SPAN and price.power == 0:
            cost += _charge(run, price, least)
        elif price.measure == bits.SPAN and duration > price.threshold:
            rate = price.coef if price.power == 1 else 2 * price.coef * (duration - price.threshold)
            cost, slope = cost + _charge(run, price, duration) + rate * (least - duration), slope + rate
    return cost, slope


@rule
def longest_within(run: Run, setting: Setting, most: float) -> float:
    """A duration beyond which every one costs more than ``most``."""
    longest = INF
    for number in range(setting.prices_lo, setting.prices_hi):
        price = run.arrays.prices[number]
        if price.measure == bits.SPAN and price.power > 0:
            units = max(0.0, most) / price.coef
            longest = min(longest, price.threshold + (units if price.power == 1 else math.sqrt(units)))
    return longest


@rule
def next_turn(run: Run, setting: Setting, duration: float, slope: float) -> float:
    """The next duration at which its cost, plus ``slope`` for each unit, may be least: a threshold, or a trough."""
    turn, bend = INF, 0.0
    for number in range(setting.prices_lo, setting.prices_hi):
        price = run.arrays.prices[number]
        if price.measure != bits.SPAN:
            continue
        if price.threshold > duration:
            turn = min(turn, price.threshold)
        elif price.power == 1:
            slope += price.coef
        elif price.power == 2:
            slope, bend = slope - 2 * price.coef * price.threshold, bend + 2 * price.coef
    return min(turn, -slope / bend) if bend > 0 and -slope / bend > duration else turn


@rule
def is_curved(run: Run, setting: Setting) -> bool:
    """Whether the square of the duration has a price."""
    found = False
    for number in range(setting.prices_lo, setting.prices_hi):
        found |= run.arrays.prices[number].measure == bits.SPAN and run.arrays.prices[number].power == 2
    return found
