"""The travel of a request: its own matrices, great circles, or Google's roads."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.reading.globe import central_angles
from evaluator.formats.solvers.google.ids import DISTANCE, TIME
from evaluator.formats.solvers.google.message import Message, duration_of
from evaluator.formats.solvers.google.places import DESTINATION_TAGS, SOURCE_TAGS, Places, Spot
from evaluator.model import limits
from evaluator.model.cached import cached_property
from evaluator.model.errors import number, shown
from evaluator.model.fleet import ClassAttribute, VehicleClass
from evaluator.model.model import Model
from evaluator.model.network import (
    ROAD_DISTANCE,
    ROAD_TIME,
    STATED_LEGS,
    Matrix,
    Rounding,
    TransitGenerator,
    Transits,
)
from evaluator.model.units import EARTH_METRES

_MODES = ("TRAVEL_MODE_UNSPECIFIED", "DRIVING", "WALKING")
_MODIFIERS = ("avoidTolls", "avoidHighways", "avoidFerries", "avoidIndoor")
_Layers = list[tuple[ClassAttribute, TransitGenerator | None]]


class _Way(NamedTuple):
    """How a vehicle travels. ``source`` is a matrix's index or a road profile, and ``avoids`` changes only roads."""

    source: int | str
    multiple: float
    avoids: tuple[str, ...] = ()


class Travel:
    """Gives each vehicle its class, and then, once all places are known, each class its generators."""

    def __init__(self, request: Message, model: Message) -> None:
        is_geodesic, speed = request.flag("useGeodesicDistances"), request.number("geodesicMetersPerSecond")
        self.places = Places(model, is_geodesic)
        self.speed = speed if is_geodesic and not self.places.has_matrices else None
        self._matrices = model.objects("durationDistanceMatrices")
        self._tags = [each.id("vehicleStartTag", "") for each in self._matrices]
        self._ids: dict[_Way, str] = {}
        self._values: dict[tuple[int, str], Matrix | None] = {}
        if is_geodesic and self.places.has_matrices:
            request.remark("useGeodesicDistances", "passed over, since the matrices give the travel")
        elif is_geodesic and not speed:
            request.fault("geodesicMetersPerSecond", "expected a speed above 0, which useGeodesicDistances needs")

    @property
    def is_by_road(self) -> bool:
        return not self.places.has_matrices and not self.speed

    def class_id(self, vehicle: Message, start_tags: list[str]) -> str:
        mode, multiple = vehicle.level("travelMode", _MODES), vehicle.number("travelDurationMultiple")
        modifiers = vehicle.object("routeModifiers")
        avoids = tuple(name for name in _MODIFIERS if modifiers.flag(name))
        modifiers.finish()
        if multiple is not None and not 0.001 <= multiple <= 1000:
            vehicle.fault("travelDurationMultiple", f"expected a number from 0.001 to 1000, found {number(multiple)}")
        way = _Way(self._matrix_for(vehicle, start_tags) if self._matrices else "", multiple or 1.0)
        if self.is_by_road:
            way = way._replace(source="walking" * (mode == 2), avoids=avoids)
        return self._ids.setdefault(way, f"class {len(self._ids) + 1}")

    def _matrix_for(self, vehicle: Message, start_tags: list[str]) -> int:
        found = [index for index, tag in enumerate(self._tags) if not tag or tag in start_tags]
        if len(found) != 1:
            vehicle.fault("startTags", f"fit the vehicleStartTag of {len(found)} matrices, and must fit exactly one")
        return found[0] if found else 0

    def laid_out(self) -> tuple[list[VehicleClass], list[TransitGenerator]]:
        for index, matrix in enumerate(self._matrices):
            self._values[index, TIME], self._values[index, DISTANCE] = self._read(matrix)
        classes, generators = [], {}
        for way, name in self._ids.items():
            layers = self._by_road(way) if self.is_by_road else self._by_matrix(way) or self._by_great_circle(way)
            classes.append(VehicleClass(name, [attribute for attribute, _ in layers]))
            generators.update({each.id: each for _, each in layers if each})
        return classes, list(generators.values())

    def _by_road(self, way: _Way) -> _Layers:
        profile = f":{way.source}" * bool(way.source)
        time = ClassAttribute(TIME, ROAD_TIME + profile, transit_coef=way.multiple)
        return [(time, None), (ClassAttribute(DISTANCE, ROAD_DISTANCE + profile), None), *_as_stated()]

    def _by_matrix(self, way: _Way) -> _Layers:
        if isinstance(way.source, str):
            return []
        tag = f":{self._tags[way.source]}" * (len(self._matrices) > 1)
        durations, meters = self._values[way.source, TIME], self._values[way.source, DISTANCE]
        time = TransitGenerator(TIME + tag, durations)
        layers = [_layer(TIME, time) if way.multiple == 1 else _in_seconds(time, way.multiple, way.multiple)]
        return layers + [_layer(DISTANCE, TransitGenerator(DISTANCE + tag, meters))] * (meters is not None)

    def _by_great_circle(self, way: _Way) -> _Layers:
        sources = [TransitGenerator("great circle", metric="great_circle")]
        if self._departures is not None:
            sources.append(TransitGenerator("departures", transits=self._departures))
        times = [_in_seconds(each, way.multiple / (self.speed or 1.0), way.multiple) for each in sources]
        return [*times, *(_layer(DISTANCE, each) for each in sources), *_as_stated()]

    @cached_property
    def _departures(self) -> Transits | None:
        """The metres from each visit that ends elsewhere than it began."""
        places = self.places.by_id
        moving = {name: each.departure for name, each in places.items() if each.departure != each.arrival}
        if not moving:
            return None
        limits.check_count("legs from visits with a departure location", len(moving) * len(places), limits.CELLS)
        angles = central_angles(_degrees([*moving.values()]), _degrees([each.arrival for each in places.values()]))
        origins = [name for name in moving for _ in places]
        return Transits(origins, list(places) * len(moving), EARTH_METRES * angles.ravel())

    def _read(self, matrix: Message) -> tuple[Matrix | None, Matrix | None]:
        """Between the model's locations."""
        rows, places = matrix.objects("rows"), self.places
        matrix.finish()
        limits.check_count("locations in a matrix", len(places.by_id), limits.MATRIX_SIDE)
        if len(rows) != len(places.rows):
            matrix.fault("rows", f"has {len(rows):,}, but there are {len(places.rows):,} {SOURCE_TAGS}")
            return None, None
        has_meters = sum(bool(row.raw("meters")) for row in rows) > 0
        tables = [[self._row(row, name) for row in rows] for name in ("durations", "meters")[: 1 + has_meters]]
        for row in rows:
            row.finish()
        if matrix.problems or not places.by_id:
            return None, None
        at = [places.rows[each.departure.name] if each.departure else -1 for each in places.by_id.values()]
        to = [places.columns[each.arrival.name] if each.arrival else -1 for each in places.by_id.values()]
        found = [Matrix(_picked(np.array(table), at, to), list(places.by_id), drives_diagonal=True) for table in tables]
        return found[0], found[1] if has_meters else None

    def _row(self, row: Message, name: str) -> NDArray[np.float64]:
        cells, width = row.items(name), len(self.places.columns)
        if len(cells) != width:
            row.fault(name, f"has {len(cells):,} entries, but there are {width:,} {DESTINATION_TAGS}")
            return np.zeros(width)
        if name == "meters":
            is_plain = set(map(type, cells)) <= {int, float} and all(0 <= each <= limits.MAGNITUDE for each in cells)
            return np.array(cells if is_plain else row.numbers(name), np.float64)
        values = np.array(list(map(duration_of, cells)), np.float64)
        for column in np.flatnonzero(~(values >= 0))[:1]:
            row.to_duration(f"{name}[{column}]", cells[column])
        return values

    def check_meters(self, fields: Message, name: str, class_ids: Sequence[str] = ()) -> None:
        """For a field that prices or limits the distance of these classes, or of all."""
        for way in (way for way, own in self._ids.items() if own in class_ids or not class_ids):
            rows = self._matrices[way.source].objects("rows")[:1] if isinstance(way.source, int) else []
            if rows and not rows[0].raw("meters"):
                fields.fault(name, f"cannot be checked: {shown(self._matrices[int(way.source)].place)} has no meters")


def _picked(table: NDArray[np.float64], rows: list[int], columns: list[int]) -> Any:
    """Nothing leaves a place that has no row, or reaches one that has no column."""
    values = table[np.ix_(rows, columns)]
    missing = np.logical_or.outer(np.less(rows, 0), np.less(columns, 0))
    return np.ma.masked_array(values, missing) if missing.any() else values


def _degrees(spots: Sequence[Spot | None]) -> NDArray[np.float64]:
    geocodes = [spot and spot.geocode for spot in spots]
    return np.array([(each.latitude, each.longitude) if each else (0.0, 0.0) for each in geocodes])


def _layer(dimension: str, generator: TransitGenerator) -> tuple[ClassAttribute, TransitGenerator | None]:
    return ClassAttribute(dimension, generator.id), generator


def _in_seconds(source: TransitGenerator, factor: float, multiple: float) -> tuple[ClassAttribute, TransitGenerator]:
    """Each leg times the factor, to the nearest second."""
    generator = replace(source, id=f"{source.id} x{multiple!r}", rounding="round", scale=factor)
    return ClassAttribute(TIME, generator.id, transit_coef=factor), generator


def _as_stated() -> _Layers:
    return [(ClassAttribute(dimension, STATED_LEGS), None) for dimension in (TIME, DISTANCE)]


def on_another_globe(growth: float, rounding: Rounding, model: Model) -> Model:
    """With great circles that are ``growth`` times as long, and whose seconds are rounded by another rule."""

    def grown(each: ClassAttribute) -> ClassAttribute:
        is_stated = each.transit_generator_id == STATED_LEGS
        return each if is_stated else replace(each, transit_coef=(each.transit_coef or 1.0) * growth)

    classes = [replace(each, attributes=list(map(grown, each.attributes))) for each in model.vehicle_classes]
    generators = [
        each if each.rounding == "none" else replace(each, rounding=rounding, scale=each.scale * growth)
        for each in model.transit_generators
    ]
    return replace(model, vehicle_classes=classes, transit_generators=generators)
