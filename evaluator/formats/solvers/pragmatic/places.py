"""A problem's locations, and the places at which something is done."""

from typing import Any, NamedTuple

from evaluator.formats.reading.fields import Fields
from evaluator.formats.reading.json_data import to_finite
from evaluator.formats.reading.keys import Keys
from evaluator.formats.solvers.pragmatic.ids import UNKNOWN, tags_for
from evaluator.model import limits
from evaluator.model.errors import shown
from evaluator.model.network import Geocode, Location
from evaluator.model.tasks import Attribute, Task, Window


class Point(NamedTuple):
    lat: float
    lng: float


Where = Point | str  # coordinates, or the id of a location that has none


def where_of(location: Fields) -> Where:
    if location.has("lat") or location.has("lng"):
        return Point(_degrees(location, "lat", 90), _degrees(location, "lng", 360))
    if location.has("index"):
        index = whole(location, "index") or 0
        if index >= limits.MATRIX_SIDE:
            location.fault("index", f"{index} is beyond the limit of {limits.MATRIX_SIDE:,} rows in a matrix")
        return str(index % limits.MATRIX_SIDE)
    if location.id("type", "") != UNKNOWN:
        location.problems.append(f'{location.place}: expected lat and lng, an index, or the type "{UNKNOWN}"')
    return UNKNOWN


def _degrees(location: Fields, name: str, most: float) -> float:
    value = to_finite(location.raw(name))
    if value is None or abs(value) > most:
        location.fault(name, f"expected degrees from -{most} to {most}, found {shown(location.raw(name))}")
        return 0.0
    return value


def whole(holder: Fields, name: str) -> int | None:
    value = holder.number(name)
    if value is not None and value % 1:
        holder.fault(name, f"expected a whole number, found {shown(holder.raw(name))}")
    return None if value is None else int(value)


def needed(holder: Fields, name: str, value: float | None) -> float:
    """The value of a field that may not be left out."""
    if value is None:
        holder.fault(name, "is missing")
    return value or 0.0


def window(holder: Fields, name: str, opens: float, closes: float) -> Window:
    if closes < opens:
        holder.fault(name, "closes before it opens")
    return Window(opens, closes)


def two(holder: Fields, name: str, value: Any) -> list[Any]:
    """The bounds of a window; none if it is malformed."""
    if isinstance(value, list | tuple) and len(value) == 2:
        return list(value)
    holder.fault(name, f"expected two times, found {shown(value)}")
    return []


class Places:
    """Locations are named by their matrix index or, with coordinates, numbered as they first appear."""

    def __init__(self) -> None:
        self.points: dict[Point, int] = {}
        self.has_unknown = False
        self._indices = 0

    @property
    def count(self) -> int:
        """The rows that a matrix needs."""
        return max(len(self.points), self._indices)

    def location(self, holder: Keys) -> str:
        fields = holder.object("location")
        where = where_of(fields)
        fields.finish()
        if isinstance(where, Point):
            where = str(self.points.setdefault(where, len(self.points)))
        elif where == UNKNOWN:
            self.has_unknown = True
        else:
            self._indices = max(self._indices, int(where) + 1)
        return where

    def is_mixed(self) -> bool:
        return bool(self.points and self._indices)

    def task(self, place: Keys, name: str, kind: str) -> Task:
        """The caller reads the rest of the place, and finishes it."""
        windows = []
        for at, pair in enumerate(place.items("times")):
            field = f"times[{at}]"
            if bounds := [place.to_instant(field, each) for each in two(place, field, pair)]:
                windows.append(window(place, field, *bounds))
        timing = Attribute("time", needed(place, "duration", place.number("duration")), windows)
        return Task(name, self.location(place), [timing], tags=tags_for(kind, place.id("tag", "")))

    def locations(self, side: int) -> list[Location]:
        """With a matrix of ``side`` rows, which may have more than the indices in use."""
        found = [Location(str(at), geocode=Geocode(point.lng, point.lat)) for point, at in self.points.items()]
        found = found or [Location(str(at)) for at in range(max(side, self.count))]
        return found + [Location(UNKNOWN)] * self.has_unknown
