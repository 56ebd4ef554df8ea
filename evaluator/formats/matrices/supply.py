"""Travel that the user supplies for a generator: CSV with ids, .npy, an OSRM table response, or an array."""

import io
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

import numpy as np

from evaluator.formats.matrices.csv_matrix import read_csv_matrix
from evaluator.formats.reading.fields import Fields, square_matrix
from evaluator.formats.reading.source import Source, opened
from evaluator.formats.reading.spelling import Spellings
from evaluator.model import limits
from evaluator.model.conform import conform
from evaluator.model.errors import InputError, shown, suggestion
from evaluator.model.model import Model
from evaluator.model.network import Matrix, TransitGenerator, road_unit

_NPY = b"\x93NUMPY"
_OSRM = {"seconds": "durations", "metres": "distances"}
_SNAPPED_DEGREES = 0.05  # OSRM moves a point to the nearest road, but not this far


def supply_matrices(
    model: Model, matrices: Mapping[str, Any], matrix_units: Mapping[str, str], warnings: list[str]
) -> Model:
    """The completed model with each of these generators replaced by its matrix."""
    generators = {generator.id: generator for generator in model.transit_generators}
    linked = [(a.transit_generator_id, a.dimension_id) for each in model.vehicle_classes for a in each.attributes]
    config = model.dimensions
    measures = (
        {each.id: unit for each, unit in ((config.time, "seconds"), (config.distance, "metres")) if each}
        if config
        else {}
    )
    if any(vehicle.class_id is None for vehicle in model.vehicles):
        linked += [(name, name) for name in measures]
    usable = {name: measures.get(dimension) for name, dimension in linked if name}
    for name in matrix_units.keys() - matrices.keys():
        raise InputError(f"a unit is given for the matrix {shown(name)}, but no such matrix")
    for name, supplied in matrices.items():
        if name not in usable and road_unit(str(name)) is None:
            raise InputError(f"no vehicle travels by a generator {shown(name)}{suggestion(str(name), usable)}")
        if name not in usable:
            continue
        if isinstance(supplied, Matrix | np.ndarray | list | tuple):
            matrix = conform(cast(Matrix, supplied), Matrix)
        else:
            with opened(supplied, f"matrix for {name}") as source:
                matrix = _read(source, road_unit(name) or usable[name], model, warnings)
        rounding = generators[name].rounding if name in generators and generators[name].matrix else "none"
        matrix = replace(matrix, unit=matrix_units.get(name, matrix.unit))
        generators[name] = TransitGenerator(name, matrix, rounding=rounding)
    return replace(model, transit_generators=list(generators.values()))


def _read(source: Source, unit: str | None, model: Model, warnings: list[str]) -> Matrix:
    if source.data.startswith(_NPY):
        matrix = Matrix(_npy(source.data))
    elif not source.is_json:
        matrix = read_csv_matrix(source.require_text(), Spellings(location.id for location in model.locations))
        covered = set(matrix.location_ids)
        absent = [location.id for location in model.locations if location.id not in covered]
        if absent:
            warnings.append(f"{source.name} has no travel for {len(absent)} of the locations, first {shown(absent[0])}")
        return matrix
    elif isinstance(source.json, Mapping):
        matrix = _osrm(source, unit, model, warnings)
    else:
        matrix = Matrix(square_matrix(source.json, "matrix"))
    if len(matrix.values) != len(model.locations):
        raise InputError(
            f"has {len(matrix.values)} rows and no ids, but the model has {len(model.locations)} locations"
        )
    return matrix


def _npy(data: bytes) -> Any:
    stream = io.BytesIO(data)
    try:
        major, _ = np.lib.format.read_magic(stream)
        read_header = np.lib.format.read_array_header_1_0 if major == 1 else np.lib.format.read_array_header_2_0
        shape, fortran, dtype = read_header(stream)
    except Exception as error:  # the header is a Python literal, and its parser raises many things
        raise InputError(f"is not a valid .npy file: {str(error)[:200]}") from None
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] < 1 or dtype.kind not in "iuf":
        raise InputError(f"holds {dtype} in shape {shape}; expected a square matrix of numbers")
    limits.check_count("rows", shape[0], limits.MATRIX_SIDE)
    if len(data) - stream.tell() < math.prod(shape) * dtype.itemsize:
        raise InputError(f"is too short for its shape {shape}; the file may be cut short")
    values = np.frombuffer(data, dtype, math.prod(shape), stream.tell()).reshape(shape, order="F" if fortran else "C")
    wrong = np.argwhere(~((values >= 0) & (values.astype(np.float64) <= limits.MAGNITUDE)))
    for row, column in wrong[:1].tolist():
        raise InputError(f"row {row}, column {column}: {values[row, column]} is negative or not a finite number")
    return values.astype(np.float64)


def _osrm(source: Source, unit: str | None, model: Model, warnings: list[str]) -> Matrix:
    response = Fields(source.json, "", [])
    if str(response.raw("code") or "Ok").lower() != "ok":
        raise InputError(f"holds OSRM's error {shown(response.raw('code'))}, not a table")
    if unit is None:
        raise InputError("an OSRM table gives time or distance, and this generator is used for neither")
    if not response.has(_OSRM[unit]):
        raise InputError(f"has no {_OSRM[unit]}; ask OSRM for annotations=duration,distance")
    for location, waypoint in zip(model.locations, response.objects("sources"), strict=False):
        if location.geocode and waypoint.has("location"):
            here = (location.geocode.longitude, location.geocode.latitude)
            if math.dist(here, waypoint.pair("location", waypoint.raw("location"))) > _SNAPPED_DEGREES:
                doubt = f"its row for {shown(location.id)} is far from that geocode"
                warnings.append(f"{source.name}: {doubt}; rows must follow the order of the model's locations")
                break
    return Matrix(square_matrix(response.raw(_OSRM[unit]), _OSRM[unit], gaps=True), unit=unit)
