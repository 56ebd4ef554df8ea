"""Encode giant tours: one row of ids for each candidate, with the depot between its routes and as padding."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import bits
from evaluator.arrays.run import NO_INDICES, NO_NUMBERS, Candidates
from evaluator.model import limits
from evaluator.model.complete import all_tasks, shift_stops
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.problem.encoding import Codes, is_decimal

_CELLS = 2**15  # encoded at a time, so that the passes over them stay in the processor's cache
_LARGEST = 2**53
_OPTION = "--depot; in Python, depot="


def depot_of(codes: Codes, stated: object) -> int:
    """The number that parts the routes, which no task may have."""
    model = codes.built.model
    if stated is None:
        places = _depots(model)
        if len(places) != 1 or not is_decimal(places[0]):
            raise InputError(
                f"the vehicles start and end at {shown(places)}, and not at one numbered depot; "
                f"name the number that parts the routes ({_OPTION})"
            )
        stated = int(places[0])
    if not isinstance(stated, numbers.Integral) or isinstance(stated, bool) or abs(int(stated)) >= _LARGEST:
        raise InputError(f"depot: expected a whole number below {_LARGEST:,}, found {shown(stated)}")
    if any(task.id == str(int(stated)) for task in all_tasks(model)):
        raise InputError(f"{stated} is a task's id, so it cannot part the routes; name another ({_OPTION})")
    return int(stated)


def _depots(model: Model) -> list[str]:
    return sorted({stop.location_id or "" for each in model.vehicles for stop in shift_stops(each)} - {""})


def doubtful_depots(model: Model, rows: NDArray[Any], depot: int) -> dict[int, list[str]]:
    """Warnings by row, where another depot stands between two tasks though no vehicle may make a second trip."""
    if any(vehicle.max_trips != 1 for vehicle in model.vehicles):
        return {}
    places = set(_depots(model)) - {task.id for task in all_tasks(model)}
    others = {int(place) for place in places if is_decimal(place)} - {depot}
    if not others:
        return {}
    is_other = np.isin(rows, list(others))
    is_task = ~is_other & (rows != depot)
    inside = np.zeros(rows.shape, bool)
    inside[:, 1:-1] = is_task[:, :-2] & is_other[:, 1:-1] & is_task[:, 2:]
    return {
        row: [f"depot {rows[row, inside[row].argmax()]:.0f} is read as a reload, since only {depot} parts the routes"]
        for row in np.flatnonzero(inside.any(axis=1)).tolist()
    }


def encode_tours(codes: Codes, rows: NDArray[Any], depot: int) -> tuple[Candidates, int]:
    """The candidates, and the length of the longest route."""
    if not codes.integers:
        raise InputError("the model's ids are not numbers, so tours cannot name them; use encode or encode_arrays")
    limits.check_count("stops in one schedule", rows.shape[1])
    step = max(1, _CELLS // max(1, rows.shape[1]))
    parts = [_encoded(codes, rows[first : first + step], first, depot) for first in range(0, len(rows) or 1, step)]
    routes, lengths, vehicles, tokens = (np.concatenate(each) for each in zip(*parts, strict=True))
    offsets, route_offsets = (np.concatenate([[0], np.cumsum(each)], dtype=np.int64) for each in (routes, lengths))
    candidates = Candidates(offsets, route_offsets, vehicles, tokens, NO_INDICES, NO_NUMBERS, NO_NUMBERS)
    return candidates, int(lengths.max(initial=0))


def rows_of(tours: Any) -> NDArray[Any]:
    try:
        rows = np.asarray(tours)
    except (TypeError, ValueError, RuntimeError):
        raise InputError(f"tours: expected rows of one length, padded with the depot; found {shown(tours)}") from None
    if np.ma.is_masked(tours):
        raise InputError("tours: has masked entries; fill them with the depot")
    if rows.ndim != 2 or rows.dtype.kind not in "iuf":
        raise InputError(
            f"tours: expected two dimensions of numbers, a tour in each row; found shape {rows.shape} of {rows.dtype}"
        )
    return rows


def whole_rows(rows: NDArray[Any], first: int, noun: str = "candidate") -> NDArray[Any]:
    """As integers. ``first`` is the number of the first row, and ``noun`` what an error calls one."""
    if rows.dtype.kind != "f" and rows.dtype != np.uint64:
        return rows
    exact = min(2.0 ** (np.finfo(rows.dtype).nmant + 1), _LARGEST) if rows.dtype.kind == "f" else _LARGEST
    whole = (abs(rows) < exact) & (rows == np.floor(rows))
    refuse_entries(rows, ~whole, first, f"is not a whole number below {exact:,.0f}", noun)
    return rows.astype(np.int64)


def _encoded(codes: Codes, rows: NDArray[Any], first: int, depot: int) -> tuple[NDArray[Any], ...]:
    """How many routes each row has, each route's length and vehicle, and the tokens."""
    rows = whole_rows(rows, first)
    width = rows.shape[1] + 1  # with a depot after each row
    is_stop = np.zeros((len(rows), width), bool)
    np.not_equal(rows, depot, out=is_stop[:, :-1])
    ids = rows[is_stop[:, :-1]]
    negative = bool(ids.min(initial=0) < 0)
    tokens = codes.integers.tokens(ids, negative)
    if negative:
        wrong = np.zeros(rows.shape, bool)
        wrong[is_stop[:, :-1]] = (ids < 0) & (tokens == bits.UNKNOWN)
        refuse_entries(
            rows, wrong, first, f"is no id of the model; pad with the depot, {depot}, or name another ({_OPTION})"
        )

    edges = np.flatnonzero(np.diff(is_stop.ravel(), prepend=False))
    begins, lengths = edges[::2], edges[1::2] - edges[::2]
    offsets = np.searchsorted(begins, np.arange(len(rows) + 1) * width)
    routes = np.diff(offsets)
    if codes.names.fleet_is_alike:
        places, origins = np.arange(len(begins)), offsets[:-1]
    else:  # each depot, but for one that opens the row, passes on to the next vehicle
        before = np.concatenate([[0], np.cumsum(lengths)])
        places, origins = begins - before[:-1], np.arange(len(rows)) * width - before[offsets[:-1]] + ~is_stop[:, 0]
    return routes, lengths, (places - np.repeat(origins, routes)).astype(np.uint32), tokens


def refuse_entries(
    rows: NDArray[Any], wrong: NDArray[np.bool_], first: int, cause: str, noun: str = "candidate"
) -> None:
    for row, column in np.argwhere(wrong)[:1].tolist():
        raise InputError(f"{noun} {first + row}: entry [{column}]: {rows[row, column]} {cause}")
