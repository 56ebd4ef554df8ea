"""Where visits and vehicles are: by their tags if the request has matrices, and by their waypoints if not."""

from typing import NamedTuple

from evaluator.formats.reading.json_data import to_finite
from evaluator.formats.reading.spelling import point_name
from evaluator.formats.solvers.google.message import Message
from evaluator.model.errors import shown
from evaluator.model.network import Geocode, Location

SOURCE_TAGS, DESTINATION_TAGS = "durationDistanceMatrixSrcTags", "durationDistanceMatrixDstTags"


class Spot(NamedTuple):
    """``approach`` is what else Google's roads depend on, such as a heading."""

    name: str
    geocode: Geocode | None = None
    approach: tuple[object, ...] = ()


class Place(NamedTuple):
    """Where a vehicle arrives and where it leaves from. With matrices, these are a column's tag and a row's."""

    arrival: Spot | None
    departure: Spot | None


class Places:
    """``by_id`` has the model's locations in order."""

    def __init__(self, model: Message, needs_geocodes: bool) -> None:
        self.rows, self.columns = _numbered(model, SOURCE_TAGS), _numbered(model, DESTINATION_TAGS)
        self.has_matrices = bool(model.raw("durationDistanceMatrices"))
        self.by_id: dict[str, Place] = {}
        self._needs_geocodes = needs_geocodes and not self.has_matrices
        self._ids: dict[object, str] = {}
        self._uses: dict[str, int] = {}
        if not self.has_matrices and (self.rows or self.columns):
            model.fault("durationDistanceMatrices", "is missing, though its tags are given")

    def locations(self) -> list[Location]:
        spots = ((name, place.arrival or place.departure) for name, place in self.by_id.items())
        return [Location(name, geocode=spot and spot.geocode) for name, spot in spots]

    def of_visit(self, visit: Message, tags: list[str]) -> str:
        arrival, departure = self._spot(visit, "arrival"), self._spot(visit, "departure")
        if self.has_matrices:
            column, row = _tag(visit, "tags", tags, self.columns), _tag(visit, "tags", tags, self.rows)
            if column is None or row is None:
                visit.fault("tags", f"has none of the {SOURCE_TAGS if column else DESTINATION_TAGS}")
            return self._id(Place(column, row))
        if arrival is None:
            visit.fault("arrivalLocation", "is missing, and there is no arrivalWaypoint or matrix either")
        return self._id(Place(arrival, departure or arrival))

    def of_shift(self, vehicle: Message, end: str, tags: list[str]) -> str | None:
        """``end`` is "start" or "end". None is nowhere."""
        spot = self._spot(vehicle, end)
        if not self.has_matrices:
            return spot and self._id(Place(spot, spot))
        tag = _tag(vehicle, f"{end}Tags", tags, self.rows if end == "start" else self.columns)
        if tag is None:
            vehicle.remark(f"{end}Tags", "no tag names a row or column of the matrices, so that leg has no travel")
            return None
        return self._id(Place(tag if tag.name in self.columns else None, tag if tag.name in self.rows else None))

    def _id(self, place: Place) -> str:
        """A visit that ends elsewhere is alone at its location, since the way back to it is a leg."""
        spots = [each for each in place if each]
        key = tuple(each and (each.name, each.approach) for each in place)
        if key in self._ids and (self.has_matrices or place.arrival == place.departure):
            return self._ids[key]
        name = stem = ">".join(dict.fromkeys(each.name for each in spots))
        while name in self.by_id:
            self._uses[stem] = self._uses.get(stem, 1) + 1
            name = f"{stem}#{self._uses[stem]}"
        self._ids[key], self.by_id[name] = name, place
        return name

    def _spot(self, owner: Message, prefix: str) -> Spot | None:
        given, waypoint = owner.given(f"{prefix}Location"), owner.given(f"{prefix}Waypoint")
        point = _point(given) if given else None
        if point and waypoint:
            owner.fault(f"{prefix}Waypoint", f"is given beside {prefix}Location, and only one may be")
        if waypoint is None:
            return point
        location, place_id = waypoint.given("location"), waypoint.id("placeId", "")
        heading = location and location.whole("heading")
        approach = waypoint.flag("sideOfRoad"), waypoint.flag("vehicleStopover"), heading
        spot = _point(location.object("latLng")) if location and location.has("latLng") else Spot(place_id)
        if not spot.name:
            waypoint.fault("location", "has no latLng, and there is no placeId either")
        elif self._needs_geocodes and spot.geocode is None:
            waypoint.fault("placeId", "has no coordinates, which useGeodesicDistances needs")
        for each in filter(None, (waypoint, location)):
            each.finish("latLng")
        return spot._replace(approach=approach if any(approach) or heading is not None else ())


def _numbered(model: Message, name: str) -> dict[str, int]:
    tags = model.texts(name)
    numbers = {tag: index for index, tag in enumerate(tags)}
    if len(numbers) < len(tags):
        model.fault(name, f"has {shown(next(tag for at, tag in enumerate(tags) if numbers[tag] != at))} twice")
    return numbers


def _tag(owner: Message, name: str, tags: list[str], known: dict[str, int]) -> Spot | None:
    found = [tag for tag in dict.fromkeys(tags) if tag in known]
    if len(found) > 1:
        owner.fault(name, f"has both {shown(found[0])} and {shown(found[1])}, and only one may be the matrices'")
    return Spot(found[0]) if found else None


def _point(fields: Message) -> Spot:
    degrees = []
    for name, most in (("latitude", 90), ("longitude", 180)):
        given = fields.raw(name)
        value = 0.0 if given is None else to_finite(given)
        if value is None or abs(value) > most:
            fields.fault(name, f"expected degrees from -{most} to {most}, found {shown(given)}")
        degrees.append(value or 0.0)
    fields.finish()
    return Spot(point_name(*degrees), Geocode(degrees[1], degrees[0]))
