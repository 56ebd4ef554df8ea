"""Resolve attributes: for each site and dimension, that of most vehicles and those of the kinds that differ."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays.ids import Ids, sieves
from evaluator.arrays.layout import AttributeRow, Override, Piece
from evaluator.arrays.rows import blank, by_column
from evaluator.arrays.windows import NO_WINDOW, PieceValues, pieces_of
from evaluator.model.model import Dimension
from evaluator.model.tasks import Attribute, Window

_KINDS_PER_OVERRIDE = 4  # an attribute gets a row for every kind if that is at most this many for each that it names
_LISTS_AT_ONCE = 30  # each takes a bit above a kind's 32, until the kinds are numbered afresh
_window_values = attrgetter(*(field.name for field in fields(Window)))


class _AttributeValues(NamedTuple):
    quantity: float = 0.0
    delivery: float = 0.0
    pickup: float = 0.0
    setup: float = 0.0
    pieces_lo: int = 0
    pieces_hi: int = 1


@dataclass(slots=True)
class Traits:
    """What the attributes of one dimension use, over the whole model."""

    quantities: bool = False
    deliveries: bool = False
    pickups: bool = False
    setups: bool = False
    overrides: bool = False
    windows: bool = False
    alternatives: bool = False  # several windows in one list
    wait_limits: bool = False
    priced: bool = False


class Attributes:
    """Builds ``attributes``, ``overrides`` and ``pieces`` from each site's attributes, and the kind of each vehicle."""

    def __init__(
        self, sites: Sequence[Sequence[Attribute]], dimensions: Sequence[Dimension], ids: Ids, tolerance: float
    ) -> None:
        self.traits = [Traits() for _ in dimensions]
        self._dimensions = dimensions
        self._tolerance = tolerance
        self._pieces: list[PieceValues] = [NO_WINDOW]
        self._values: list[tuple[float, ...]] = [_AttributeValues()]
        self._resolved: dict[int, int] = {}
        self._ranges: dict[object, tuple[int, int]] = {}

        cells = len(sites) * len(dimensions)
        general = [0] * cells
        special: dict[int, list[tuple[Sequence[str], int]]] = {}
        for site, attributes in enumerate(sites):
            for attribute in attributes:
                dimension = ids.dimensions[attribute.dimension_id]
                cell = dimension * len(sites) + site
                if attribute.vehicle_ids:
                    special.setdefault(cell, []).append((attribute.vehicle_ids, self._resolve(attribute, dimension)))
                else:
                    general[cell] = self._resolve(attribute, dimension)
                    special.pop(cell, None)

        for cell in special:
            self.traits[cell // len(sites)].overrides = True
        exceptions = [(cell, *exception) for cell in sorted(special) for exception in special[cell]]
        self.kinds, kinds_named = _kinds([named for _, named, _ in exceptions], ids.vehicles)
        self.kind_count = int(self.kinds.max()) + 1
        values = _as_array(self._values)[general + [values for _, _, values in exceptions]]
        columns = dict(zip(_AttributeValues._fields, values.T, strict=True))
        self.deliveries = columns.pop("delivery").copy()
        self.attributes = by_column(AttributeRow, len(values), **columns)
        self.overridden = np.zeros(0, np.int64)
        self.overrides = self._overrides([cell for cell, _, _ in exceptions], kinds_named, cells)
        columns = dict(zip(PieceValues._fields, _as_array(self._pieces).T, strict=True))
        self.pieces = by_column(Piece, len(self._pieces), **columns)

    def used_by(self, vehicle: int, cell: int) -> Any:
        """The row that a vehicle uses in place of ``attributes[cell]``, which may be that row itself."""
        general, kind = self.attributes[cell], self.kinds[vehicle]
        overrides = self.overrides[general["overrides_lo"] : general["overrides_hi"]]
        named = overrides["attribute"][overrides["kind"] == kind]
        return self.attributes[named[0]] if len(named) else general

    def _resolve(self, attribute: Attribute, dimension: int) -> int:
        known = self._resolved.get(id(attribute))
        if known is not None:
            return known
        traits = self.traits[dimension]
        quantity, delivery, pickup, setup = (
            attribute.quantity or 0.0,
            attribute.delivery,
            attribute.pickup,
            attribute.setup,
        )
        traits.quantities |= quantity != 0
        traits.deliveries |= delivery != 0
        traits.pickups |= pickup != 0
        traits.setups |= setup != 0
        first, last = self._pieces_for(attribute.windows, dimension) if attribute.windows else (0, 1)
        net = quantity + pickup - delivery
        self._values.append((net, delivery, pickup, setup, first, last))
        self._resolved[id(attribute)] = len(self._values) - 1
        return len(self._values) - 1

    def _pieces_for(self, windows: Sequence[Window], dimension: int) -> tuple[int, int]:
        """The range of pieces of a list of windows. Equal lists share one."""
        key = (dimension, *map(_window_values, windows))
        if known := self._ranges.get(key):
            return known
        first = len(self._pieces)
        self._pieces += pieces_of(windows, self._dimensions[dimension], self._tolerance)
        known = self._ranges[key] = first, len(self._pieces)
        traits = self.traits[dimension]
        traits.windows = True
        traits.alternatives |= known[1] - first > 1
        for window in windows:
            traits.wait_limits |= window.slack_max is not None and window.slack_max >= 0
            traits.priced |= bool(window.slack_cost_coef or window.tardy_cost_coef or window.early_cost_coef)
        return known

    def _overrides(self, cells: list[int], kinds: list[NDArray[np.int64]], first_attribute: int) -> Any:
        """One row for each cell and kind, holding the last of the exceptions that name that kind."""
        if not cells:
            return blank(Override, 0)
        starts, sizes = np.array(cells, np.int64), [len(each) for each in kinds]
        distinct, firsts = np.unique(starts, return_index=True)
        full = distinct[np.add.reduceat(sizes, firsts) * _KINDS_PER_OVERRIDE >= self.kind_count]
        fillers = (full[:, None] << 32 | np.arange(self.kind_count)).ravel()
        keys = np.concatenate([fillers, np.repeat(starts << 32, sizes) | np.concatenate(kinds)])
        attributes = np.concatenate([fillers >> 32, np.repeat(first_attribute + np.arange(len(cells)), sizes)])
        order = np.argsort(keys, kind="stable")
        keys = keys[order]
        last = np.append(keys[1:] != keys[:-1], True)
        keys, attributes = keys[last], attributes[order[last]]
        self.attributes["overrides_lo"][starts] = np.searchsorted(keys, starts << 32)
        self.attributes["overrides_hi"][starts] = np.searchsorted(keys, (starts + 1) << 32)
        self.overridden = sieves(first_attribute, keys >> 32, keys).ravel()
        return by_column(Override, len(keys), kind=keys & 0xFFFFFFFF, attribute=attributes)


def _as_array(rows: Sequence[tuple[float, ...]]) -> NDArray[np.float64]:
    """Like np.array, which is several times slower on named tuples."""
    return np.fromiter(chain.from_iterable(rows), np.float64).reshape(len(rows), -1)


def _kinds(lists: list[Sequence[str]], vehicles: dict[str, int]) -> tuple[NDArray[np.int64], list[NDArray[np.int64]]]:
    """Each vehicle's kind, where one kind is in exactly the same lists; and the kinds that each list names."""
    if not lists:
        return np.zeros(len(vehicles), np.int64), []
    keys = {id(named): tuple(named) for named in lists}
    members = {key: np.fromiter(map(vehicles.__getitem__, key), np.int64, len(key)) for key in set(keys.values())}
    kinds = np.zeros(len(vehicles), np.int64)
    for number, inside in enumerate(members.values(), 1):
        kinds[inside] += 1 << (32 + number % _LISTS_AT_ONCE)
        if number % _LISTS_AT_ONCE == 0:
            kinds = np.unique(kinds, return_inverse=True)[1]
    kinds = np.unique(kinds, return_inverse=True)[1]
    by_value = {key: _distinct(kinds[inside]) for key, inside in members.items()}
    by_object = {identity: by_value[key] for identity, key in keys.items()}
    return kinds, [by_object[id(named)] for named in lists]


def _distinct(values: NDArray[np.int64]) -> NDArray[np.int64]:
    """Like np.unique, which is several times slower on short arrays."""
    values = np.sort(values)
    return np.compress(np.append(True, values[1:] != values[:-1]), values)
