"""The names of the parts of a cost that soft limits add. ``Price.part`` is a place in this list."""

_POWERS = ("_fixed", "", "_squared")
_MEASURES = ("duration", "travel_time", "distance", "load")

SOFT_PARTS = (
    "overtime",
    "duration",
    *(f"excess_{measure}{power}" for measure in _MEASURES for power in _POWERS),
    "load_per_distance",
    "load_per_travel_time",
)


def soft_part(measure: str, threshold: float, power: int, per: str | None) -> int:
    """A price by the unit on the whole duration is no excess."""
    if per:
        return SOFT_PARTS.index(f"load_per_{per}")
    if (measure, threshold, power) == ("duration", 0, 1):
        return SOFT_PARTS.index("duration")
    return SOFT_PARTS.index(f"excess_{measure}{_POWERS[power]}")
