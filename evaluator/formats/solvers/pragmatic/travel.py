"""Each profile's travel: from the matrix files that are supplied, or else as the solver works it out."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.base.format import is_unnamed
from evaluator.formats.reading.fields import square_matrix
from evaluator.formats.reading.globe import central_angles
from evaluator.formats.reading.keys import Keys
from evaluator.formats.reading.source import Source, open_source, opened
from evaluator.formats.solvers.pragmatic.places import Places
from evaluator.model import limits
from evaluator.model.errors import InputError, shown, suggestion
from evaluator.model.frames import is_frame
from evaluator.model.network import ROAD_DISTANCE, ROAD_TIME, Matrix, TransitGenerator

_EQUATOR, _POLE = 6378137.0, 6356752.3  # the radii, in metres
_ROWS_AT_ONCE = 256


class Legs(NamedTuple):
    times: NDArray[np.float64]
    distances: NDArray[np.float64]


def generator_ids(profile: str) -> tuple[str, str]:
    """For time and for distance. As road networks, they take a matrix in any other format too."""
    return f"{ROAD_TIME}:{profile}", f"{ROAD_DISTANCE}:{profile}"


def is_matrix(source: Source) -> bool:
    """Its lists are flat, where those of an OSRM table hold rows."""
    lists = [source.top.get(name) for name in ("durations", "distances")]
    is_flat = any(isinstance(each, list) and each and not isinstance(each[0], list | tuple) for each in lists)
    return is_flat or "traveltimes" in source.top


def generators(
    speeds: Mapping[str, float], in_use: set[str], places: Places, supplied: dict[str, Any], warnings: list[str]
) -> list[TransitGenerator]:
    """``speeds`` has every profile, in order. The files that are used here are taken out of ``supplied``."""
    files = _take_files(list(speeds), places, supplied, warnings)
    side = max([places.count, *(len(each.times) for each in files.values())])
    has_others = any(is_unnamed(key) or key in (ROAD_TIME, ROAD_DISTANCE) for key in supplied)
    found, metres = [], None
    for profile in (name for name in speeds if name in in_use):
        names, legs = generator_ids(profile), files.get(profile)
        if legs is None and not has_others and not supplied.keys() >= set(names):
            if files or (places.count and not places.points):
                why = "another profile has one" if files else "locations are indices"
                flag = f"--matrix {profile}=FILE (in Python, matrices={{{profile!r}: path}})"
                raise InputError(f"the profile {shown(profile)} needs a matrix, since {why}; pass {flag}")
            metres = _metres(places) if metres is None else metres
            legs = Legs(np.floor(metres / speeds[profile] + 0.5), np.floor(metres + 0.5))
        for name, values in zip(names, legs or (), strict=False):
            found.append(TransitGenerator(name, _matrix(values, side, places.has_unknown)))
    warnings += [
        f"no vehicle has the profile {shown(name)}, so its matrix is not used" for name in files.keys() - in_use
    ]
    return found


def _matrix(values: NDArray[np.float64], side: int, has_unknown: bool) -> Matrix:
    if side + has_unknown > len(values):
        padded = np.ma.zeros((side + has_unknown,) * 2)
        padded[: len(values), : len(values)] = values
        values = padded if np.ma.is_masked(padded) else padded.data
    return Matrix(values, drives_diagonal=bool(np.ma.filled(values, 0.0).diagonal().any()))


def _metres(places: Places) -> NDArray[np.float64]:
    """The solver takes the earth's radius at the difference of the two latitudes."""
    limits.check_count("locations with no matrix", places.count, limits.MATRIX_SIDE)
    points = np.array(list(places.points), np.float64).reshape(-1, 2)
    metres = np.empty((len(points), len(points)))
    for first in range(0, len(points), _ROWS_AT_ONCE):
        rows = points[first : first + _ROWS_AT_ONCE]
        apart = np.radians(rows[:, :1] - points[:, 0])
        wide, tall = (_EQUATOR * np.cos(apart)) ** 2, (_POLE * np.sin(apart)) ** 2
        radii = np.sqrt((_EQUATOR**2 * wide + _POLE**2 * tall) / (wide + tall))
        metres[first : first + _ROWS_AT_ONCE] = radii * central_angles(rows, points)
    return metres


def _take_files(profiles: list[str], places: Places, supplied: dict[str, Any], warnings: list[str]) -> dict[str, Legs]:
    """A file is for the profile that it is given for, or else that it names, or else that has its place in turn."""
    files: dict[str, Legs] = {}
    for key, given in list(supplied.items()):
        is_plain = isinstance(given, Matrix | np.ndarray | list | tuple) or is_frame(given)
        source = None if is_plain else open_source(given, f"matrix for {key}")
        if source is None or not (is_matrix(source) or (source.is_json and source.parsed is None)):
            if key in profiles:
                flags = " and ".join(f"--matrix {name}=FILE" for name in generator_ids(key))
                raise InputError(f"the matrix for {shown(key)} has no flat travelTimes; pass any other kind as {flags}")
            continue
        del supplied[key]
        with opened(source, "matrix"):
            fields = Keys(source.json, "", [])
            own = fields.id("profile", "")
            profile = key if not is_unnamed(key) else own or next(iter(profiles[len(files) :]), None)
            legs = _legs(fields, places)
            if profile is None:
                raise InputError(f"is one matrix more than the problem has profiles, which is {len(profiles)}")
            if profile not in profiles:
                raise InputError(f"the problem has no profile {shown(profile)}{suggestion(profile, profiles)}")
            if profile in files:
                raise InputError(f"is a second matrix for the profile {shown(profile)}")
        if own not in ("", profile):
            warnings.append(f"{source.name} names the profile {shown(own)}, but is used for {shown(profile)}, as asked")
        warnings += [f"{source.name}: {each}" for each in fields.remarks.sentences()]
        files[profile] = legs
    return files


def _legs(fields: Keys, places: Places) -> Legs:
    if fields.raw("timestamp") is not None:
        raise InputError("timestamp: time-dependent matrices cannot be checked")
    times = "durations" if fields.has("durations") and not fields.has("travelTimes") else "travelTimes"
    names = [times, "distances", *["errorCodes"] * bool(fields.raw("errorCodes"))]
    lists = {name: fields.raw(name) for name in names}
    fields.finish()
    if fields.problems:
        raise InputError(fields.problems)
    for name, values in lists.items():
        if not isinstance(values, list | tuple) or not values:
            raise InputError(f"{name}: expected a list of numbers, found {shown(values)}")
        if len(values) != len(lists[times]):
            raise InputError(f"{name}: has {len(values):,} entries, but {times} has {len(lists[times]):,}")
    side = math.isqrt(len(lists[times]))
    if side**2 != len(lists[times]) or side < places.count or (places.points and side > places.count):
        need = f"the problem's {places.count:,} locations need {places.count**2:,}"
        raise InputError(f"{times}: has {len(lists[times]):,} entries, but {need}")
    if "errorCodes" not in lists:
        return Legs(_square(lists[times], side, times), _square(lists["distances"], side, "distances"))
    forbidden = _square(lists["errorCodes"], side, "errorCodes") > 0
    legs = [_square(_known(lists[name], forbidden), side, name) for name in names[:2]]
    return Legs(np.ma.masked_array(legs[0], forbidden) if forbidden.any() else legs[0], legs[1])


def _known(values: list[Any], forbidden: NDArray[np.bool_]) -> list[Any]:
    """A leg that is forbidden may have a placeholder, such as -1."""
    values = list(values)
    for at in np.flatnonzero(forbidden).tolist():
        values[at] = values[at] if isinstance(values[at], int | float) and values[at] > 0 else 0
    return values


def _square(values: list[Any], side: int, name: str) -> NDArray[np.float64]:
    return square_matrix([values[first : first + side] for first in range(0, len(values), side)], name)
