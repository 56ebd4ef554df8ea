"""How the vehicles travel, once it is known which matrices there are: by those, or by an estimate from coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from evaluator.formats.base.format import ModelReading, WantedMatrix
from evaluator.formats.base.rivals import Rival, model_rivals, plain_matrix
from evaluator.formats.base.tabular import TableOptions
from evaluator.formats.reading.spelling import Spellings
from evaluator.formats.reading.table import Table
from evaluator.formats.sheets.matrices.reader import matrix_in
from evaluator.formats.sheets.models import amounts
from evaluator.formats.sheets.models.doubts import DISTANCE, TIME
from evaluator.formats.sheets.models.sheet import Sheet
from evaluator.model.errors import InputError, shown
from evaluator.model.fleet import ClassAttribute, VehicleClass
from evaluator.model.model import Dimensions, Model
from evaluator.model.network import ROAD_DISTANCE, ROAD_TIME, Matrix, TransitGenerator

LINKS = (ClassAttribute(TIME, ROAD_TIME), ClassAttribute(DISTANCE, ROAD_DISTANCE))

_USUAL_LEGS = (3, 120)  # a median leg in this range makes sense only in minutes


@dataclass
class Travel:
    """Each vehicle comes with a class of its row's number. ``said`` gains lines for the report."""

    source: str
    tables: list[Table]
    vehicles: Sheet
    options: TableOptions
    notes: ModelReading
    said: list[str]

    def finished(self, model: Model) -> Model:
        matrices = {each.id: each.matrix for each in model.transit_generators if each.matrix}
        origins = dict.fromkeys(matrices, "the matrix supplied")
        for name, matrix in self._on_sheets(
            model, [name for name in (ROAD_TIME, ROAD_DISTANCE) if name not in matrices]
        ):
            self.notes.rivals += model_rivals(name, matrix)
            matrices[name], origins[name] = plain_matrix(matrix), "the workbook's matrix"
        for name, matrix in matrices.items():
            self._require_places(model, matrix, origins[name])
            matrices[name] = replace(matrix, unit=matrix.unit or self._unit(name, matrix))
            what = "Travel times" if name == ROAD_TIME else "Distances"
            self.said.append(f"{what} are from {origins[name]}, in {matrices[name].unit}")
        bare = [each.id for each in model.locations if each.geocode is None]
        if not matrices and bare:
            lacking = f"{len(bare):,} of the places have no coordinates, first {shown(bare[0])}"
            raise InputError(f"there is no travel: {lacking}; give latitudes and longitudes, or pass --matrix FILE")
        factors = self._factors(matrices)
        model = replace(model, transit_generators=[TransitGenerator(*each) for each in matrices.items()])
        if matrices and ROAD_TIME not in matrices:
            model = _timed_by_distance(self.options.speed, model)
            retimed = partial(_timed_by_distance, self.options.speed)
            self.notes.rivals += [Rival(retimed, *each[1:]) for each in self.notes.rivals if not each.is_usual]
        has_distance = ROAD_DISTANCE in matrices or not matrices or self._estimates_distance(bare)
        return _classed(model if has_distance else _without_distance(model), factors, has_distance)

    def _on_sheets(self, model: Model, names: list[str]) -> list[tuple[str, Matrix]]:
        """A matrix that does not say what it holds has the times."""
        known = Spellings(each.id for each in model.locations)

        def read(name: str, is_named: bool) -> list[tuple[str, Matrix]]:
            measure, unit = (TIME, "minutes") if name == ROAD_TIME else (DISTANCE, "kilometres")
            wanted = WantedMatrix(name, measure, unit, None, is_named, model, self.options.columns)
            matrix = matrix_in(self.tables, known, self.source, wanted, self.notes.warnings)
            return [(name, matrix)] if matrix else []

        if not self.tables or (ROAD_TIME not in names and not self.vehicles.all("max_distance", "distance_cost")):
            return []
        found = [each for name in names for each in read(name, False)]
        if ROAD_TIME in names and ROAD_TIME not in dict(found) and len(self.tables) > len(found):
            found += read(ROAD_TIME, True)
        return found

    def _require_places(self, model: Model, matrix: Matrix, origin: str) -> None:
        covered = set(matrix.location_ids)
        if not covered:
            raise InputError(f"{origin} does not name its rows and columns; give it as a table with the places' names")
        if absent := [each.id for each in model.locations if each.id not in covered]:
            listed = ", ".join(map(shown, absent[:5])) + f" and {len(absent) - 5:,} more" * (len(absent) > 5)
            remedy = "add them, or name its places with --column orders.place=HEADER or vehicles.start=HEADER"
            raise InputError(f"{origin} lacks {listed}; {remedy}")

    def _unit(self, name: str, matrix: Matrix) -> str:
        """Of a matrix that states none."""
        if name == ROAD_DISTANCE:
            if "distances" not in self.options.assume:
                raise InputError("the distances have no unit; pass --assume distances=kilometres, miles or metres")
            return self.options.assume["distances"]
        if self.options.duration_unit:
            return self.options.duration_unit
        values = np.ma.filled(matrix.values, 0.0)
        remedy = "write it in the matrix's corner, or pass --duration-unit minutes, seconds or hours"
        if values.any() and not _USUAL_LEGS[0] <= np.median(values[values > 0]) <= _USUAL_LEGS[1]:
            raise InputError(f"the travel times have no unit; {remedy}")
        self.notes.warnings.append(f"the travel times have no unit, and by their size are minutes; {remedy}")
        return "minutes"

    def _factors(self, matrices: dict[str, Matrix]) -> list[float]:
        """For each row of vehicles, how many times as long its legs take as the matrix or the estimate says."""
        sheet, column = self.vehicles, self.vehicles.one("speed")
        factors = [each or 1.0 for each in amounts.numbers(sheet, sheet.one("travel_factor"))]
        if ROAD_TIME in matrices:
            if column:
                column.told = "not used, since the matrix gives the times"
            return factors
        speeds = amounts.speeds(sheet, column, self.options)
        for at in (at for at, speed in enumerate(speeds) if speed == 0 and column):
            sheet.fault(sheet.all("speed")[0], at, "expected a speed above 0")
        if matrices and None in speeds:
            sheet.refuse(
                f"the matrix has distances only, so each vehicle needs a speed; name it with {sheet.flag('speed')}"
            )
        own = ", at each vehicle's own speed where it has one" * bool(column)
        self.said.append(
            f"Travel times are from the distances{own}" if matrices else f"Travel is estimated from coordinates{own}"
        )
        return [
            factor * self.options.speed / speed if speed else factor
            for factor, speed in zip(factors, speeds, strict=True)
        ]

    def _estimates_distance(self, bare: Sequence[str]) -> bool:
        """Beside a matrix of times, only where a column needs it."""
        needing = self.vehicles.all("max_distance", "distance_cost")
        for column in needing if bare else ():
            cause = f"{column.name} needs distances, but the matrix has none and {shown(bare[0])} has no coordinates"
            if column.role == "max_distance":
                self.vehicles.refuse(f"{cause}; pass --matrix distance=FILE, or --column vehicles.max_distance=none")
            else:
                column.told = "not used, having no distances"
                self.notes.warnings.append(f"{self.vehicles.title}: {cause}, so the objective leaves it out")
        self.said += ["Distances are estimated from coordinates"] * (bool(needing) and not bare)
        return bool(needing) and not bare


def _timed_by_distance(speed: float, model: Model) -> Model:
    matrix = next(each.matrix for each in model.transit_generators if each.id == ROAD_DISTANCE and each.matrix)
    minutes = replace(
        matrix, values=matrix.values * (amounts.KILOMETRES[matrix.unit or ""] * 60 / speed), unit="minutes"
    )
    return replace(
        model, transit_generators=[TransitGenerator(ROAD_DISTANCE, matrix), TransitGenerator(ROAD_TIME, minutes)]
    )


def _without_distance(model: Model) -> Model:
    classes = [
        replace(each, attributes=[price for price in each.attributes if price.dimension_id != DISTANCE])
        for each in model.vehicle_cost_classes
    ]
    return replace(
        model, dimensions=replace(model.dimensions or Dimensions(), distance=None), vehicle_cost_classes=classes
    )


def _classed(model: Model, factors: list[float], has_distance: bool) -> Model:
    """With one class for the vehicles of each pace."""
    classes: dict[float, VehicleClass] = {}
    vehicles = []
    for vehicle in model.vehicles:
        factor = factors[int(vehicle.class_id or 0)]
        links = [replace(LINKS[0], transit_coef=None if factor == 1 else factor), *LINKS[1 : 1 + has_distance]]
        vehicles.append(replace(vehicle, class_id=classes.setdefault(factor, VehicleClass(vehicle.id, links)).id))
    return replace(model, vehicles=vehicles, vehicle_classes=list(classes.values()))
