"""Map ids that are whole numbers to their tokens, many at once."""

from array import array
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import bits

_SPARE = 2**16  # entries that a table may waste, besides 16 for each id


class IntegerIds:
    """By a table if the ids are small enough, else by a search. ``codes`` may hold other keys too."""

    def __init__(self, codes: Mapping[Any, int]) -> None:
        ids = sorted(each for each in codes if type(each) is int)
        self._ids, self._tokens = np.array(ids, np.int64), np.array([codes[each] for each in ids], np.uint32)
        self._table: NDArray[np.uint32] | None = None
        if ids and ids[0] >= 0 and ids[-1] < 16 * len(ids) + _SPARE:
            self._table = np.full(ids[-1] + 2, bits.UNKNOWN, np.uint32)
            self._table[self._ids] = self._tokens

    def __len__(self) -> int:
        return len(self._ids)

    def tokens(self, ids: NDArray[Any], any_negative: bool) -> NDArray[np.uint32]:
        """UNKNOWN for an id that the model lacks."""
        if self._table is not None and not any_negative:
            return self._table.take(ids, mode="clip")
        at = np.searchsorted(self._ids, ids).clip(max=len(self) - 1)
        return np.where(self._ids[at] == ids, self._tokens[at], np.uint32(bits.UNKNOWN))

    def packed(self, routes: Sequence[Any]) -> bytes | None:
        """Their tokens end to end, if they are lists of known ids from 0 and there is a table."""
        if self._table is None:
            return None
        ids = array("I")
        try:
            for route in routes:
                ids.fromlist(route)
        except (OverflowError, TypeError):
            return None
        tokens = self._table.take(np.frombuffer(ids, np.uintc), mode="clip")
        return tokens.tobytes() if ids and tokens.item(tokens.argmax()) != bits.UNKNOWN else None
