"""Lay out generators for the kernel: matrices flat, sparse legs sorted, and coordinates left to compute per leg."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import bits
from evaluator.arrays.ids import Ids
from evaluator.arrays.layout import Arrays, Layer
from evaluator.arrays.options import Options
from evaluator.arrays.rows import gather
from evaluator.model import units
from evaluator.model.errors import shown
from evaluator.model.fleet import ClassAttribute
from evaluator.model.model import Dimension, Model
from evaluator.model.network import (
    STATED_LEGS,
    Matrix,
    Rounding,
    TransitGenerator,
    Transits,
    generator_unit,
    is_hosted,
    takes_rounding,
)


@lru_cache
def _rounding(rule: Rounding, model_scale: float) -> dict[str, float]:
    """As Layer explains. A head of 24 bits times up to 2**29 steps is exact, so the sum rounds as the quotient does."""
    if rule == "none":
        return {"rounds": False}
    scale, shift = _ROUNDINGS[rule]
    scale *= model_scale
    step = float(np.float32(1 / scale))
    (a, b), (c, d) = scale.as_integer_ratio(), step.as_integer_ratio()
    return {
        "rounds": True,
        "scale": scale,
        "shift": shift,
        "step": step,
        "step_rest": (b * d - a * c) / (a * d),  # b / a - c / d, rounded once
    }


_ROUNDINGS: dict[Rounding, tuple[float, float]] = {  # scale and shift
    "round": (1, 0.5),
    "trunc": (1, 0),
    "ceil": (-1, 0),  # rounding the negated leg down rounds the leg up
    "dimacs": (10, 0),
    "exact": (1000, 0.5),
}
_METRICS = {
    "euclidean": bits.EUCLIDEAN,
    "manhattan": bits.MANHATTAN,
    "maximum": bits.MAXIMUM,
    "att": bits.ATT,
    "geo": bits.GEO,
    "great_circle": bits.GREAT_CIRCLE,
}
_CELLS_PER_TRANSIT = 4  # transits become a matrix when it would have at most this many cells for each of them


def rounded_by(arrays: Arrays, rounding: Rounding) -> Arrays:
    """The same arrays with another rule for the legs whose rounding is a matter of convention. Scales stay."""
    layers: Any = np.array(arrays.layers)
    for row in np.flatnonzero(layers["takes_rounding"]):
        for column, value in _rounding(rounding, float(layers["model_scale"][row])).items():
            layers[column][row] = value
    return arrays._replace(layers=layers)


class _Pool:
    """Arrays to be joined end to end."""

    def __init__(self, dtype: type[np.generic]) -> None:
        self._dtype = dtype
        self._parts: list[NDArray[Any]] = []
        self._size = 0

    def add(self, part: NDArray[Any]) -> int:
        self._parts.append(part.astype(self._dtype, copy=False).ravel())
        self._size += part.size
        return self._size - part.size

    def joined(self) -> NDArray[Any]:
        return self._parts[0] if len(self._parts) == 1 else np.concatenate([np.zeros(0, self._dtype), *self._parts])


class Travel:
    """Builds ``layers`` and the arrays that they point into. Only generators that a vehicle uses are laid out."""

    def __init__(self, model: Model, ids: Ids, options: Options) -> None:
        self.warnings: list[str] = []
        self._generators = {generator.id: generator for generator in model.transit_generators}
        self._locations = ids.locations
        self._planar = all(len(location.coordinates) == 2 for location in model.locations)
        self._options = options
        self._layers: list[dict[str, Any]] = []
        self._sources: dict[object, tuple[dict[str, Any], bool]] = {}
        self._stacks: dict[object, tuple[int, int, int]] = {}
        self._values, self._compact, self._lookup = _Pool(np.float64), _Pool(np.float32), _Pool(np.int32)

    def stack(self, attributes: Sequence[ClassAttribute], dimension: Dimension) -> tuple[int, int, int]:
        """The range of layers for a class's attributes in one dimension, and the bits for its travel."""
        layers = [self._layer(each, dimension) for each in reversed(attributes) if each.transit_generator_id]
        key = tuple(tuple(layer.items()) for layer, _ in layers)
        if key not in self._stacks:
            uses = 0 if not layers else bits.DIRECT if layers[0][1] else bits.LAYERED
            if any(layer.get("drives_diagonal") for layer, _ in layers):
                uses = bits.LAYERED
            uses |= bits.PLANAR * (uses == bits.DIRECT and layers[0][0]["source"] == bits.EUCLIDEAN)
            self._stacks[key] = (len(self._layers), len(self._layers) + len(layers), uses)
            self._layers += [layer for layer, _ in layers]
        return self._stacks[key]

    def drives_diagonal(self, layers_lo: int, layers_hi: int) -> bool:
        return any(layer.get("drives_diagonal") for layer in self._layers[layers_lo:layers_hi])

    def arrays(self) -> dict[str, Any]:
        pools = {"values": self._values, "compact_values": self._compact, "lookup": self._lookup}
        return {"layers": gather(Layer, self._layers), **{name: pool.joined() for name, pool in pools.items()}}

    def _layer(self, attribute: ClassAttribute, dimension: Dimension) -> tuple[dict[str, Any], bool]:
        """A row of ``layers``, and whether it gives every leg by the short way."""
        name = attribute.transit_generator_id or ""
        if name == STATED_LEGS and name not in self._generators:
            return {"source": bits.AS_STATED, "coef": 1.0}, False
        generator = self._generators.get(name) or TransitGenerator(name)
        unit = generator_unit(generator)
        coef = 1.0 if attribute.transit_coef is None else attribute.transit_coef
        coef *= units.factor(unit, dimension.unit) or 1.0
        if is_hosted(generator):
            per_metre = self._options.seconds_per_metre if unit == "seconds" else self._options.detour
            return {"source": bits.ROAD, "coef": coef, "per_metre": per_metre}, False
        scaling = {
            "coef": coef,
            "model_scale": generator.scale,
            **_rounding(generator.rounding, float(generator.scale)),
        }
        if generator.metric:
            layer = {"source": _METRICS[generator.metric], "takes_rounding": takes_rounding(generator), **scaling}
            return layer, generator.metric == "euclidean" and self._planar
        matrix = generator.matrix
        key = (id(matrix.values), tuple(matrix.location_ids), matrix.drives_diagonal) if matrix else name
        if key not in self._sources:
            transits = generator.transits or Transits((), (), np.zeros(0))
            self._sources[key] = self._matrix(matrix) if matrix else self._transits(name, transits)
        source, direct = self._sources[key]
        return {**source, **scaling}, direct

    def _numbers(self, names: Sequence[str]) -> NDArray[np.int64]:
        return np.fromiter(map(self._locations.__getitem__, names), np.int64, len(names))

    def _matrix(self, matrix: Matrix) -> tuple[dict[str, Any], bool]:
        values = matrix.values if type(matrix.values) is np.ndarray else np.ma.filled(matrix.values, math.nan)
        rows = np.full(len(self._locations), bits.NONE)
        rows[self._numbers(matrix.location_ids)] = np.arange(len(values))
        if len(values) < len(rows):
            return {**self._dense(values, matrix.drives_diagonal)[0], "lookup": self._lookup.add(rows)}, False
        return self._dense(
            values if np.all(rows[:-1] < rows[1:]) else values[np.ix_(rows, rows)], matrix.drives_diagonal
        )

    def _dense(self, values: NDArray[np.float64], drives_diagonal: bool = False) -> tuple[dict[str, Any], bool]:
        has_diagonal = bool(np.diagonal(values).any())
        if has_diagonal and not drives_diagonal:
            values = values.copy()
            np.fill_diagonal(values, 0.0)
        narrow = values.astype(np.float32)
        compact = np.array_equal(narrow, values)
        source = bits.COMPACT_MATRIX if compact else bits.MATRIX
        first = self._compact.add(narrow) if compact else self._values.add(values)
        layer = {"source": source, "values": first, "side": len(values), "lookup": bits.NONE}
        if has_diagonal and drives_diagonal:
            return {**layer, "drives_diagonal": True}, False
        return layer, compact or not np.isnan(narrow).any()

    def _transits(self, name: str, transits: Transits) -> tuple[dict[str, Any], bool]:
        side = len(self._locations)
        keys = self._numbers(transits.from_ids) * side + self._numbers(transits.to_ids)
        order = np.argsort(keys, kind="stable")
        keys, values = keys[order], np.asarray(transits.values)[order]
        replaced = np.flatnonzero(keys[1:] == keys[:-1])
        for at in order[replaced[values[replaced] != values[replaced + 1]][:1]].tolist():
            leg = f"from {shown(transits.from_ids[at])} to {shown(transits.to_ids[at])}"
            self.warnings.append(f"generator {shown(name)} gives different values {leg}; the last is used")
        keys, values = np.delete(keys, replaced), np.delete(values, replaced)
        if side * side <= _CELLS_PER_TRANSIT * len(keys):
            dense = np.full(side * side, math.nan)
            dense[keys] = values
            return self._dense(dense.reshape(side, side))
        ranges = self._lookup.add(np.searchsorted(keys, np.arange(side + 1) * side))
        targets = self._lookup.add(keys % max(side, 1))
        return {"source": bits.SPARSE, "values": self._values.add(values), "lookup": ranges, "targets": targets}, False
