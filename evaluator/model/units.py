"""Units of time and distance, and conversion between them."""

EARTH_METRES = 6371008.8  # its mean radius

_SECONDS = {"seconds": 1.0, "minutes": 60.0, "hours": 3600.0, "days": 86400.0}
_METRES = {"metres": 1.0, "kilometres": 1000.0, "miles": 1609.344}

TIME_UNITS = tuple(_SECONDS)
DISTANCE_UNITS = tuple(_METRES)
UNITS = TIME_UNITS + DISTANCE_UNITS


def factor(source: str | None, target: str | None) -> float | None:
    """What turns a figure in ``source`` into ``target``, or None when they do not measure the same thing."""
    for scale in (_SECONDS, _METRES):
        if source in scale and target in scale:
            return scale[source] / scale[target]
    return None
