"""The response of OSRM's table service, and of those that answer as it does."""

import math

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
    if str(response.raw("code") or "Ok").lower() != "ok":
        raise InputError(f"holds OSRM's error {shown(response.raw('code'))}, not a table")
    if wanted.measure is None:
        raise InputError("an OSRM table gives time or distance, and this generator is not used for just one of them")
    name = _FIELDS[wanted.measure]
    if not response.has(name):
        if not wanted.named:
            return None
        raise InputError(f"has no {name}; ask OSRM for annotations=duration,distance")
    unit = _distance_unit(response) if wanted.measure == "distance" else "seconds"
    for location, waypoint in zip(wanted.model.locations, response.objects("sources"), strict=False):
        if location.geocode and waypoint.has("location"):
            here = (location.geocode.longitude, location.geocode.latitude)
            if math.dist(here, waypoint.pair("location", waypoint.raw("location"))) > _SNAPPED_DEGREES:
                doubt = f"its row for {shown(location.id)} is far from that geocode"
                warnings.append(f"{source.name}: {doubt}; rows must follow the order of the model's locations")
                break
    return by_position(Matrix(square_matrix(response.raw(name), name, gaps=True), unit=unit), wanted)


def _distance_unit(response: Fields) -> str:
    """OSRM's are metres. Openrouteservice's are what was asked for, and its answer repeats the request."""
    asked = response.object("metadata").object("query").id("units", "m")
    if asked.lower() not in _DISTANCE_UNITS:
        raise InputError(f"metadata.query.units: expected one of {', '.join(_DISTANCE_UNITS)}, found {shown(asked)}")
    return _DISTANCE_UNITS[asked.lower()]


OSRM = Format(
    "OSRM table",
    lambda source: likeness(
        sure=source.top.keys() & {"durations", "distances", "code"},
        likely=source.parsed is None and source.head.startswith('{"'),
        marked=source.is_json,
    ),
    read_matrix=_read,
)
