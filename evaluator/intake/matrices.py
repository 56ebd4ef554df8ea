"""Give the generators that vehicles travel by the matrices that the user supplies."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

import numpy as np

from evaluator.formats.base.format import EVERY_ROAD, ModelReading, WantedMatrix, is_unnamed
from evaluator.formats.base.rivals import model_rivals, plain_matrix
from evaluator.formats.reading.source import Source, open_source, opened
from evaluator.formats.registry import matrix_format_of
from evaluator.model.complete import travel_links
from evaluator.model.conform import conform
from evaluator.model.errors import InputError, shown, suggestion
from evaluator.model.frames import is_frame, is_unlabelled
from evaluator.model.model import Dimension, Dimensions, Model, dimensions_of
from evaluator.model.network import Matrix, TransitGenerator, road_unit

_Served = dict[str, list[Dimension]]  # by generator id


def supply_matrices(
    model: Model,
    matrices: Mapping[str, Any],
    matrix_units: Mapping[str, str],
    columns: Mapping[str, str],
    notes: ModelReading,
    usual: str | None = None,
) -> Model:
    """The completed model with each of these generators replaced by its matrix.

    One that has no id and does not say what it holds is the ``usual`` generator's, or else is refused.
    """
    generators = {generator.id: generator for generator in model.transit_generators}
    served, warnings = _served(model), notes.warnings
    sources: dict[object, Source] = {}  # a file that serves several generators is read once
    for key in matrix_units.keys() - matrices.keys() - (served.keys() if EVERY_ROAD in matrices else set()):
        raise InputError(f"a unit is given for the matrix {shown(key)}, but no such matrix")
    if any(is_unnamed(key) and key != EVERY_ROAD for key in matrices):
        raise InputError("a matrix with no id is given twice; pass --matrix ID=FILE")
    for key, supplied in matrices.items():
        names = _generators_for(key, matrices, served, model, warnings)
        used = False
        for at, name in enumerate([*names, *(each for each in names if each == usual)]):
            if used and at == len(names):
                break
            unit = matrix_units.get(name, matrix_units.get(key))
            wanted = _wanted(name, served[name], unit, key != EVERY_ROAD or at == len(names), model, columns)
            if (matrix := _matrix(supplied, wanted, sources, warnings)) is not None:
                own = generators.get(name)
                kept = own if own and own.matrix else TransitGenerator(name)
                drives = matrix.drives_diagonal or (_drives_diagonals(model, kept) and _has_diagonal(matrix))
                notes.rivals += model_rivals(name, matrix)
                matrix = replace(plain_matrix(matrix), unit=unit or matrix.unit, drives_diagonal=drives)
                generators[name], used = replace(kept, matrix=matrix), True
        if names and not used:
            raise InputError(
                f"a matrix with no id must say that it holds time or distance; pass --matrix {names[0]}=FILE"
            )
    return replace(model, transit_generators=list(generators.values()))


def _drives_diagonals(model: Model, replaced: TransitGenerator) -> bool:
    """VROOM drives that of any matrix, and its problems are told by their prices. Others say so in each matrix."""
    is_vrooms = any(each.whole_numbers for each in model.vehicle_cost_classes)
    return is_vrooms or bool(replaced.matrix and replaced.matrix.drives_diagonal)


def _has_diagonal(matrix: Matrix) -> bool:
    values = np.ma.filled(matrix.values, 0.0)
    return values.ndim == 2 and bool(np.diagonal(values).any())


def _served(model: Model) -> _Served:
    """The generators that some vehicle travels by, or would if they were there, and in which dimensions."""
    dimensions = {each.id: each for each in dimensions_of(model)}
    classless = any(vehicle.class_id is None for vehicle in model.vehicles)
    served: _Served = {}
    for name, dimension in travel_links(model) + [(each, each) for each in dimensions if classless]:
        if dimension in dimensions and dimensions[dimension] not in served.setdefault(name, []):
            served[name].append(dimensions[dimension])
    return served


def _generators_for(
    key: str, matrices: Mapping[str, Any], served: _Served, model: Model, warnings: list[str]
) -> list[str]:
    """A road network's matrix also goes to the vehicles' profile, if they all have the same."""
    if key in served:
        return [key]
    roads = [name for name in served if road_unit(name) and name not in matrices]
    if key != EVERY_ROAD:
        linked = {each.transit_generator_id for kind in model.vehicle_classes for each in kind.attributes}
        if road_unit(str(key)) is None and key not in linked:
            raise InputError(f"no vehicle travels by a generator {shown(key)}{suggestion(str(key), served)}")
        roads = [name for name in roads if name.partition(":")[0] == key]
    profiles = sorted({name.partition(":")[2] or "the default" for name in roads})
    if len(profiles) > 1 and key == EVERY_ROAD:
        warnings.append(f"the matrix given with no id is used for every profile: {', '.join(profiles)}")
    elif len(profiles) != 1:
        which = "given with no id" if key == EVERY_ROAD else f"for {shown(key)}"
        listed = (
            f"the vehicles travel by {', '.join(map(shown, list(served)[:10]))}" if served else "no vehicle travels"
        )
        warnings.append(f"the matrix {which} is NOT USED: {listed}; pass --matrix ID=FILE with one of those")
        return []
    return roads


def _wanted(
    name: str, dimensions: list[Dimension], unit: str | None, named: bool, model: Model, columns: Mapping[str, str]
) -> WantedMatrix:
    config = model.dimensions or Dimensions()
    measures = {
        "time" if each is config.time else "distance" if each is config.distance else None for each in dimensions
    }
    measure = {"seconds": "time", "metres": "distance"}.get(road_unit(name) or "")
    measure = measure or (measures.pop() if len(measures) == 1 else None)
    return WantedMatrix(name, measure, dimensions[0].unit, unit, named, model, columns)


def _matrix(supplied: Any, wanted: WantedMatrix, sources: dict[object, Source], warnings: list[str]) -> Matrix | None:
    bare = is_frame(supplied) and is_unlabelled(supplied.columns) and is_unlabelled(getattr(supplied, "index", ()))
    if isinstance(supplied, Matrix | np.ndarray | list | tuple) or (bare and len(set(supplied.shape)) == 1):
        return conform(cast(Matrix, supplied), Matrix) if wanted.named else None
    key, role = supplied if isinstance(supplied, str) else id(supplied), f"matrix for {wanted.generator}"
    if key not in sources:
        sources[key] = open_source(supplied, role)
    with opened(sources[key], role) as source:
        read = matrix_format_of(source).read_matrix
        matrix = read(source, wanted, warnings) if read else None
    if matrix is None:
        return None
    if source.json_comment:
        warnings.append(f"{source.name}: the comment {shown(source.json_comment)} is passed over, and sets no unit")
    covered = set(matrix.location_ids)
    if covered and (absent := [each.id for each in wanted.model.locations if each.id not in covered]):
        warnings.append(f"{source.name} has no travel for {len(absent)} of the locations, first {shown(absent[0])}")
    if matrix.location_ids and matrix.unit and not wanted.unit and not wanted.dimension_unit:
        warnings.append(f"{source.name} is in {matrix.unit}, and is used as it is, since its dimension has no unit")
        matrix.unit = None
    if matrix.unit and wanted.unit not in (None, matrix.unit):
        warnings.append(f"{source.name} says that it is in {matrix.unit}, but is read as {wanted.unit}, as asked")
    return matrix
