"""The response of OSRM's table service, and of those that answer as it does."""

import math
from collections.abc import Mapping

from evaluator.formats.base.format import Format, WantedMatrix, likeness
from evaluator.formats.matrices.arrays import by_position
from evaluator.formats.reading.fields import Fields, square_matrix
from evaluator.formats.reading.source import Source
from evaluator.model.errors import InputError, shown
from evaluator.model.network import Matrix

_FIELDS = {"time": "durations", "distance": "distances"}
_DISTANCE_UNITS = {"m": "metres", "km": "kilometres", "mi": "miles"}
_SNAPPED_DEGREES = 0.05  # OSRM moves a point to the nearest road, but not this far


def _read(source: Source, wanted: WantedMatrix, warnings: list[str]) -> Matrix | None:
    response = Fields(source.json, "", [])
    _refuse_error(response)
    if wanted.measure is None:
        raise InputError("an OSRM table gives time or distance, and this generator is not used for just one of them")
    name = _FIELDS[wanted.measure]
    if not response.has(name):
        if not wanted.named:
            return None
        raise InputError(f"has no {name}; ask OSRM for annotations=duration,distance")
    _refuse_unlike_ends(response)
    if isinstance(guessed := response.raw("fallback_speed_cells"), list) and guessed:
        legs = f"{len(guessed):,} of its legs are OSRM's estimates from a straight line"
        warnings.append(f"{source.name}: {legs}, as it found no road; fallback_speed_cells lists them")
    unit = _distance_unit(response) if wanted.measure == "distance" else "seconds"
    for location, waypoint in zip(wanted.model.locations, response.objects("sources"), strict=False):
        if location.geocode and waypoint.has("location"):
            here = (location.geocode.longitude, location.geocode.latitude)
            if math.dist(here, waypoint.pair("location", waypoint.raw("location"))) > _SNAPPED_DEGREES:
                doubt = f"its row for {shown(location.id)} is far from that geocode"
                warnings.append(f"{source.name}: {doubt}; rows must follow the order of the model's locations")
                break
    return by_position(Matrix(square_matrix(response.raw(name), name, gaps=True), unit=unit), wanted)


def _refuse_error(response: Fields) -> None:
    error, code = response.raw("error"), response.raw("code")
    if error:
        said = error.get("message", error) if isinstance(error, Mapping) else error
        raise InputError(f"holds the service's error, not a table: {str(said)[:300]!r}")
    if str(code or "Ok").lower() != "ok":
        said = f": {str(response.raw('message'))[:300]!r}" * response.has("message")
        raise InputError(f"holds OSRM's error {shown(code)}, not a table{said}")


def _refuse_unlike_ends(response: Fields) -> None:
    """Both lists are in the answer as waypoints. Openrouteservice also repeats the indices that were asked for."""
    for holder in (response, response.object("metadata").object("query")):
        rows, columns = (_places(holder.raw(key)) for key in ("sources", "destinations"))
        if rows and columns and rows != columns:
            raise InputError(
                "its destinations are not its sources, in the same order, so its rows and columns are different "
                "places; ask for the table with neither sources nor destinations"
            )


def _places(listed: object) -> list[object]:
    if not isinstance(listed, list) or listed == ["all"]:
        return []
    return [each.get("location") if isinstance(each, Mapping) else each for each in listed]


def _distance_unit(response: Fields) -> str:
    """OSRM's are metres. Openrouteservice's are what was asked for, and its answer repeats the request."""
    asked = response.object("metadata").object("query").id("units", "m")
    if asked.lower() not in _DISTANCE_UNITS:
        raise InputError(f"metadata.query.units: expected one of {', '.join(_DISTANCE_UNITS)}, found {shown(asked)}")
    return _DISTANCE_UNITS[asked.lower()]


OSRM = Format(
    "OSRM table",
    lambda source: likeness(
        sure=source.top.keys() & {"durations", "distances", "code", "error"},
        likely=source.parsed is None and source.head.startswith('{"'),
        marked=source.is_json,
    ),
    read_matrix=_read,
)
