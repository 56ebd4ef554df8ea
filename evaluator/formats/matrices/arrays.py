"""Matrices with no ids, whose rows follow the model's locations: .npy, and a JSON list of lists."""

from collections.abc import Mapping

import numpy as np

from evaluator.formats.base.format import Format, WantedMatrix, likeness
from evaluator.formats.reading.fields import square_matrix
from evaluator.formats.reading.npy import is_npy, read_npy
from evaluator.formats.reading.source import Source
from evaluator.model import limits
from evaluator.model.errors import InputError
from evaluator.model.floats import as_float64
from evaluator.model.network import Matrix


def by_position(matrix: Matrix, wanted: WantedMatrix) -> Matrix:
    locations = len(wanted.model.locations)
    if len(matrix.values) != locations:
        raise InputError(f"has {len(matrix.values)} rows and no ids, but the model has {locations} locations")
    return matrix


def _read_npy(source: Source, wanted: WantedMatrix, _: list[str]) -> Matrix | None:
    values = read_npy(source.data)
    if values.ndim != 2 or len(values) != values.shape[1] or not len(values):
        raise InputError(f"holds {values.dtype} in shape {values.shape}; expected a square matrix of numbers")
    limits.check_count("rows", len(values), limits.MATRIX_SIDE)
    wide = as_float64(values)
    wrong = np.argwhere(~((wide >= 0) & (wide <= limits.MAGNITUDE)))
    for row, column in wrong[:1].tolist():
        raise InputError(f"row {row}, column {column}: {values[row, column]} is negative or not a finite number")
    return by_position(Matrix(wide), wanted) if wanted.named else None


def _read_rows(source: Source, wanted: WantedMatrix, _: list[str]) -> Matrix | None:
    return by_position(Matrix(square_matrix(source.json, "matrix")), wanted) if wanted.named else None


NPY = Format(".npy", lambda source: likeness(sure=is_npy(source.data)), read_matrix=_read_npy)
JSON_ROWS = Format(
    "JSON rows",
    lambda source: likeness(
        sure=source.parsed is not None and not isinstance(source.parsed, Mapping),
        likely=source.parsed is None and source.head.startswith("[["),
        marked=source.is_json,
    ),
    read_matrix=_read_rows,
)
