"""Give a route to each vehicle that drives when empty, in the candidates that do not list it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays.run import Candidates


def driving_when_empty(arrays: Any) -> NDArray[np.intp]:
    return np.flatnonzero(arrays.profiles["drives_when_empty"][arrays.vehicles["profile"]])


def with_empty_routes(candidates: Any, vehicles: NDArray[np.intp]) -> Candidates:
    """The new routes come last in their candidates. With none to add, the same object is returned."""
    same: Candidates = candidates
    offsets, routes = candidates.offsets, len(candidates.vehicles)
    owners = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
    driving = np.isin(candidates.vehicles, vehicles)
    unlisted = np.ones((len(offsets) - 1, len(vehicles)), bool)
    unlisted[owners[driving], np.searchsorted(vehicles, candidates.vehicles[driving])] = False
    lacking, which = np.nonzero(unlisted)
    if not len(lacking):
        return same
    places = offsets[lacking + 1]
    ends = candidates.route_offsets[places]

    def unstated(by_entry: NDArray[np.float64]) -> NDArray[np.float64]:
        if not len(by_entry):
            return by_entry
        rows = by_entry.reshape(len(candidates.tokens) + 2 * routes, -1)
        return np.insert(rows, np.repeat(ends + 2 * places, 2), np.nan, axis=0).ravel()

    return same._replace(
        offsets=offsets + np.append(0, np.cumsum(unlisted.sum(axis=1))),
        route_offsets=np.insert(candidates.route_offsets, places, ends),
        vehicles=np.insert(candidates.vehicles, places, vehicles[which]),
        legs=unstated(candidates.legs),
        starts=unstated(candidates.starts),
    )
