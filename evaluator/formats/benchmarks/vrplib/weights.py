"""The travel of an instance: a distance type on its coordinates, or a matrix in one of TSPLIB's layouts."""

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.benchmarks.instance import LEGS
from evaluator.formats.benchmarks.vrplib.sections import Part, Sections
from evaluator.formats.reading.numeric import numbers_of
from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.network import Matrix, Metric, Rounding, TransitGenerator

_TYPES: dict[str, tuple[Metric, Rounding, int]] = {
    "EUC_2D": ("euclidean", "round", 2),
    "EUC_3D": ("euclidean", "round", 3),
    "CEIL_2D": ("euclidean", "ceil", 2),
    "CEIL_3D": ("euclidean", "ceil", 3),
    "FLOOR_2D": ("euclidean", "trunc", 2),
    "FLOOR_3D": ("euclidean", "trunc", 3),
    "EXACT_2D": ("euclidean", "none", 2),
    "EXACT_3D": ("euclidean", "none", 3),
    "MAN_2D": ("manhattan", "round", 2),
    "MAN_3D": ("manhattan", "round", 3),
    "MAX_2D": ("maximum", "round", 2),
    "MAX_3D": ("maximum", "round", 3),
    "ATT": ("att", "ceil", 2),
    "GEO": ("geo", "trunc", 2),
}
# Whether the numbers fill the lower triangle row by row, and whether they include the diagonal.
_TRIANGLES = {
    "LOWER_ROW": (True, False),
    "UPPER_COL": (True, False),
    "UPPER_ROW": (False, False),
    "LOWER_COL": (False, False),
    "LOWER_DIAG_ROW": (True, True),
    "UPPER_DIAG_COL": (True, True),
    "UPPER_DIAG_ROW": (False, True),
    "LOWER_DIAG_COL": (False, True),
}


def read_travel(sections: Sections, size: int) -> tuple[TransitGenerator, NDArray[np.float64] | None]:
    """The generator, and the coordinates if there are any."""
    line, kind = sections.word("EDGE_WEIGHT_TYPE")
    layout = sections.word("EDGE_WEIGHT_FORMAT")
    display = sections.table("DISPLAY_DATA_SECTION", size, "DIMENSION", 2)
    if kind == "EXPLICIT":
        points = sections.table("NODE_COORD_SECTION", size, "DIMENSION") or display
        matrix = _matrix(sections.take("EDGE_WEIGHT_SECTION"), layout, size)
        return TransitGenerator(LEGS, Matrix(matrix)), points.values if points else None
    if kind not in _TYPES:
        found = f"line {line}: EDGE_WEIGHT_TYPE {shown(kind)} is not supported" if line else "has no EDGE_WEIGHT_TYPE"
        raise InputError(f"{found}; use one of EXPLICIT, {', '.join(_TYPES)}")
    metric, rounding, width = _TYPES[kind]
    points = sections.table("NODE_COORD_SECTION", size, "DIMENSION", width)
    if points is None:
        raise InputError(f"line {line}: {kind} needs a NODE_COORD_SECTION; the file may be cut short")
    return TransitGenerator(LEGS, metric=metric, rounding=rounding), points.values


def _matrix(part: Part | None, layout: tuple[int, str], size: int) -> NDArray[np.float64]:
    line, name = layout
    if name != "FULL_MATRIX" and name not in _TRIANGLES:
        found = (
            f"line {line}: EDGE_WEIGHT_FORMAT {shown(name)} is not supported" if line else "has no EDGE_WEIGHT_FORMAT"
        )
        raise InputError(f"{found}; use one of FULL_MATRIX, {', '.join(_TRIANGLES)}")
    if part is None:
        raise InputError("has no EDGE_WEIGHT_SECTION; the file may be cut short")
    limits.check_count("rows in EDGE_WEIGHT_SECTION", size, limits.MATRIX_SIDE)
    lower, diagonal = _TRIANGLES.get(name, (False, False))
    expected = size * size if name == "FULL_MATRIX" else size * (size - 1) // 2 + size * diagonal
    chunks = [np.zeros(0)]
    for number, text in enumerate(part.text.split("\n"), part.line):
        chunks.append(numbers_of(text.partition("#")[0].split(), number))
        if chunks[-1].min(initial=0.0) < 0:
            raise InputError(f"line {number}: EDGE_WEIGHT_SECTION holds a negative travel, {chunks[-1].min():g}")
    values = np.concatenate(chunks)
    if len(values) != expected:
        counts = f"has {len(values):,} numbers, but {name} with DIMENSION {size} needs {expected:,}"
        raise InputError(f"line {part.line}: EDGE_WEIGHT_SECTION {counts}")
    if name == "FULL_MATRIX":
        return values.reshape(size, size)
    matrix = np.zeros((size, size))
    triangle = np.tri(size, k=0 if diagonal else -1, dtype=bool)
    matrix[triangle if lower else triangle.T] = values
    return np.maximum(matrix, matrix.T)
