"""The places that orders, depots and vehicles name, with their coordinates."""

from collections.abc import Collection

from evaluator.formats.reading.headers import words_of
from evaluator.formats.sheets.models.amounts import numbers
from evaluator.formats.sheets.models.sheet import Sheet
from evaluator.formats.sheets.models.values import pair_in
from evaluator.model.errors import number
from evaluator.model.network import Geocode, Location


class Places:
    """``labels`` are the names that a matrix may have for them. Without a matrix, only coordinates tell them apart."""

    def __init__(self, labels: Collection[str], has_matrix: bool) -> None:
        self.labels, self._has_matrix = labels, has_matrix
        self._points: dict[str, Geocode | None] = {}
        self._spellings = {label.casefold(): label for label in sorted(labels)}
        self._unnamed: dict[tuple[float, float], str] = {}

    def add(self, name: str, point: Geocode | None = None, owner: str = "") -> str:
        """The id of the place, which is a new one if its name is taken by another point."""
        if name not in self.labels:
            name = self._spellings.setdefault(name.casefold(), name)
        known = self._points.get(name)
        if point and known and point != known and not self._has_matrix:
            name, known = f"{name} ({owner})", None
        self._points[name] = known or point
        return name

    def add_point(self, point: Geocode, name: str) -> str:
        """Vehicles that start at one point share a place."""
        return self.add(self._unnamed.setdefault((point.latitude, point.longitude), name), point, "vehicle")

    def locations(self, used: Collection[str | None]) -> list[Location]:
        return [Location(name, geocode=point) for name, point in self._points.items() if name in used]


def points_in(sheet: Sheet, prefix: str = "") -> list[Geocode | None]:
    """For each row, from the columns whose roles have this prefix."""
    north, east, both = (sheet.one(prefix + role) for role in ("latitude", "longitude", "coordinates"))
    latitudes, longitudes = numbers(sheet, north, signed=True), numbers(sheet, east, signed=True)
    if both and not north and not east:
        is_turned = next((word[:2] for word in words_of(both.header) if word[:2] in ("la", "lo", "ln")), "la") != "la"
        pairs = [(pair or (None, None))[:: -1 if is_turned else 1] for pair in sheet.read(both, pair_in)]
        latitudes, longitudes, north, east = [pair[0] for pair in pairs], [pair[1] for pair in pairs], both, both
    if not north or not east:
        for lone, lacking in ((north, "longitude"), (east, "latitude")):
            if lone:
                sheet.refuse(f"{lone.name} has no {lacking} beside it; name one with {sheet.flag(prefix + lacking)}")
        return [None] * len(sheet.rows)
    north.told = east.told = "in degrees"
    points: list[Geocode | None] = []
    is_refused = False
    for at, (latitude, longitude) in enumerate(zip(latitudes, longitudes, strict=True)):
        if latitude is None or longitude is None:
            if (latitude, longitude) != (None, None) and not all(sheet.rows[at].at(each.at) for each in (north, east)):
                sheet.fault(north if latitude is None else east, at, "expected a number, found an empty cell")
            points.append(None)
            continue
        if abs(latitude) > 90 and not is_refused:
            flags = f"{sheet.flag(prefix + 'latitude', east)} {sheet.flag(prefix + 'longitude', north)}"
            remedy = f"; if the two columns are swapped, pass {flags}" * (abs(longitude) <= 90 and north is not east)
            sheet.fault(north, at, f"expected a latitude from -90 to 90, found {number(latitude)}{remedy}")
            is_refused = bool(remedy)
        elif abs(longitude) > 360:
            sheet.fault(east, at, f"expected a longitude from -180 to 180, found {number(longitude)}")
        points.append(Geocode(longitude, latitude) if latitude or longitude else None)  # 0, 0 stands for "not found"
    return points
