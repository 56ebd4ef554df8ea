"""The travel between two stops."""

import math
from typing import NamedTuple

import numpy as np

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import LANES
from evaluator.arrays.layout import Layer, LocationRow, PlainStop, Setting, Stop
from evaluator.arrays.run import Run
from evaluator.kernel.engine.fours import abreast, floor, root
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag_excess
from evaluator.kernel.rules.numbers import put
from evaluator.model.units import EARTH_METRES

_TSPLIB_EARTH_KILOMETRES = 6378.388
_TSPLIB_PI = 3.141592


class Rounding(NamedTuple):
    """A layer's rounding, as values that a loop need not read again."""

    rounds: bool
    scale: float
    shift: float
    step: float
    step_rest: float


@inlined
def measure_legs(run: Run, setting: Setting, judge: bool) -> None:
    """Leave the leg to each stop in ``work.legs``. Direct legs that the dimension before has left there are kept."""
    state = run.work.state[0]
    if setting.uses & bits.LAYERED:
        state.measured = bits.NONE
        _measure_layered(run, setting, judge)
    elif setting.uses & bits.DIRECT and state.measured != setting.layers_lo:
        state.measured = setting.layers_lo
        if setting.uses & bits.PLANAR:
            _measure_planar(run, run.arrays.layers[setting.layers_lo])
        else:
            _measure_by_matrix(run, run.arrays.layers[setting.layers_lo])


@rule
def look_up_legs(run: Run, in_time: bool) -> None:
    """Leave the legs in time, or else in distance, in ``work.legs``, for a rule that reads them outside their walk."""
    state = run.work.state[0]
    first = state.profile * run.arrays.dimensions
    setting = run.arrays.settings[first + 1 if run.arrays.settings[first].is_time and not in_time else first]
    measure_legs(run, setting, False)
    if not setting.uses & bits.TRAVEL:
        state.measured = bits.NONE
        for index in range(state.size):
            run.work.legs[index] = 0.0


@inlined
def direct_leg(run: Run, layer: Layer, origin: PlainStop, target: PlainStop) -> float:
    if layer.source == bits.EUCLIDEAN:
        return layer.coef * planar_leg(layer, target.x - origin.x, target.y - origin.y)
    return layer.coef * _cell(run, layer, origin.location, target.location)


@inlined
def rounding_of(layer: Layer) -> Rounding:
    return Rounding(layer.rounds, layer.scale, layer.shift, layer.step, layer.step_rest)


@inlined
def _measure_planar(run: Run, layer: Layer) -> None:
    """Four legs at once. Those past the last stop, to whatever rows were left there, are unused."""
    coef, rounding, last = layer.coef, rounding_of(layer), run.work.state[0].size - 1
    index, before = 0, _location_at(run, 0)
    while index < last:
        first, second = _location_at(run, index + 1), _location_at(run, index + 2)
        third, fourth = _location_at(run, index + 3), _location_at(run, index + 4)
        here, there = abreast(before, first, second, third), abreast(first, second, third, fourth)
        put(run.work.legs, index + 1, coef * planar_leg(rounding, there.x - here.x, there.y - here.y))
        index, before = index + LANES, fourth


@inlined
def _location_at(run: Run, index: int) -> LocationRow:
    return run.arrays.locations[run.work.stops[index].location]


@inlined
def _measure_by_matrix(run: Run, layer: Layer) -> None:
    stops = run.work.stops
    for index in range(1, run.work.state[0].size):
        run.work.legs[index] = layer.coef * _cell(run, layer, stops[index - 1].location, stops[index].location)


@rule
def _measure_layered(run: Run, setting: Setting, judge: bool) -> None:
    """A leg that no generator gives counts as 0, and with ``judge`` it is flagged."""
    stops = run.work.stops
    for index in range(1, run.work.state[0].size):
        travel = _layered_leg(run, setting, stops[index - 1], stops[index], index)
        if math.isnan(travel):
            if judge:
                flag_excess(run, kinds.UNREACHABLE, index, setting.dimension, 0.0, 0.0, stops[index - 1].location)
            travel = 0.0
        run.work.legs[index] = travel


@inlined
def _layered_leg(run: Run, setting: Setting, origin: Stop, target: Stop, index: int) -> float:
    """The leg to stop ``index``, in the topmost generator that covers it; NaN when none does."""
    nowhere = run.arrays.nowhere
    if origin.location == nowhere or target.location == nowhere:
        return 0.0
    if run.arrays.layers[setting.layers_lo].source == bits.AS_STATED:
        stated = _stated(run, setting, index)
        if not math.isnan(stated):
            return stated
    if origin.location == target.location:
        drives = setting.drives_diagonal and not target.flags & (bits.BREAK | bits.STAYS)
        return _diagonal(run, setting, target.location) if drives else 0.0
    for number in range(setting.layers_lo, setting.layers_hi):
        layer = run.arrays.layers[number]
        if layer.source == bits.ROAD:
            return _road(run, setting, layer, origin, target, index)
        if layer.source == bits.AS_STATED:
            value = _stated(run, setting, index)
        elif layer.source == bits.SPARSE:
            value = _sparse(run, layer, origin.location, target.location)
        elif layer.source <= bits.COMPACT_MATRIX:
            value = _from_matrix(run, layer, origin.location, target.location)
        else:
            value = _measured(layer, run.arrays.locations[origin.location], run.arrays.locations[target.location])
        if not math.isnan(value):
            return layer.coef * value
    return math.nan


@rule
def _diagonal(run: Run, setting: Setting, location: int) -> float:
    """The leg between two stops at one location, in the topmost matrix that drives its diagonal and has a value."""
    for number in range(setting.layers_lo, setting.layers_hi):
        layer = run.arrays.layers[number]
        value = _from_matrix(run, layer, location, location) if layer.drives_diagonal else math.nan
        if not math.isnan(value):
            return layer.coef * value
    return 0.0


@inlined
def _from_matrix(run: Run, layer: Layer, row: int, column: int) -> float:
    if layer.lookup != bits.NONE:
        row, column = run.arrays.lookup[layer.lookup + row], run.arrays.lookup[layer.lookup + column]
    return math.nan if row == bits.NONE or column == bits.NONE else _cell(run, layer, row, column)


@inlined
def _rounded(layer: Layer | Rounding, length: float) -> float:
    if not layer.rounds:
        return length
    steps: float = floor(length * layer.scale + layer.shift)
    return steps * layer.step + steps * layer.step_rest


@inlined
def planar_leg(layer: Layer | Rounding, dx: float, dy: float) -> float:
    """Of numbers, or of Fours."""
    return _rounded(layer, root(dx * dx + dy * dy))


@inlined
def _cell(run: Run, layer: Layer, row: int, column: int) -> float:
    at = layer.values + row * layer.side + column
    compact = layer.source == bits.COMPACT_MATRIX
    return _rounded(layer, run.arrays.compact_values[at] if compact else run.arrays.values[at])


@inlined
def _sparse(run: Run, layer: Layer, origin: int, target: int) -> float:
    lookup = run.arrays.lookup
    low, high = lookup[layer.lookup + origin], lookup[layer.lookup + origin + 1]
    while low < high:
        middle = (low + high) >> 1
        found = lookup[layer.targets + middle]
        if found == target:
            return _rounded(layer, run.arrays.values[layer.values + middle])
        if found < target:
            low = middle + 1
        else:
            high = middle
    return math.nan


@inlined
def _measured(layer: Layer, origin: LocationRow, target: LocationRow) -> float:
    dx, dy, dz = abs(target.x - origin.x), abs(target.y - origin.y), abs(target.z - origin.z)
    if layer.source == bits.MANHATTAN:
        return _rounded(layer, dx + dy + dz)
    if layer.source == bits.MAXIMUM:
        return _rounded(layer, max(dx, dy, dz))
    if layer.source == bits.ATT:
        return _rounded(layer, math.sqrt((dx * dx + dy * dy) / 10.0))
    if layer.source == bits.GREAT_CIRCLE:
        return _rounded(layer, _great_circle(origin, target))
    if layer.source == bits.GEO:
        across = math.cos(_tsplib_radians(origin.y) - _tsplib_radians(target.y))
        apart = math.cos(_tsplib_radians(origin.x) - _tsplib_radians(target.x))
        together = math.cos(_tsplib_radians(origin.x) + _tsplib_radians(target.x))
        angle = math.acos(max(-1.0, min(1.0, 0.5 * ((1.0 + across) * apart - (1.0 - across) * together))))
        return float(np.floor(_TSPLIB_EARTH_KILOMETRES * angle + 1.0))
    return _rounded(layer, math.sqrt(dx * dx + dy * dy + dz * dz))


@inlined
def _tsplib_radians(coordinate: float) -> float:
    """From degrees, with minutes after the point."""
    degrees = float(np.trunc(coordinate))
    return _TSPLIB_PI * (degrees + 5.0 * (coordinate - degrees) / 3.0) / 180.0


@inlined
def _road(run: Run, setting: Setting, layer: Layer, origin: Stop, target: Stop, index: int) -> float:
    """The leg that the schedule states, else an estimate from the great circle."""
    stated = _stated(run, setting, index)
    if not math.isnan(stated):
        return stated
    metres = _great_circle(run.arrays.locations[origin.location], run.arrays.locations[target.location])
    run.work.state[0].basis |= bits.NO_ROAD_DATA if math.isnan(metres) else bits.ESTIMATED
    return layer.coef * layer.per_metre * metres


@inlined
def _stated(run: Run, setting: Setting, index: int) -> float:
    """The leg to stop ``index`` that the schedule states, or NaN."""
    state, entry = run.work.state[0], run.work.stops[index].entry
    cell = (state.entry + entry) * run.arrays.dimensions + setting.dimension
    if entry == bits.NONE or cell >= len(run.candidates.legs) or math.isnan(run.candidates.legs[cell]):
        return math.nan
    state.basis |= bits.STATED_LEGS
    return run.candidates.legs[cell]


@inlined
def _great_circle(here: LocationRow, there: LocationRow) -> float:
    """In metres; NaN if either has no geocode."""
    north = math.sin((there.latitude - here.latitude) / 2)
    east = math.sin((there.longitude - here.longitude) / 2)
    chord = math.sqrt(north * north + math.cos(here.latitude) * math.cos(there.latitude) * east * east)
    return 2 * EARTH_METRES * math.asin(1.0 if chord > 1.0 else chord)
