"""The travel of an instance: a distance type on its coordinates, or a matrix in one of TSPLIB's layouts."""

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.benchmarks.instance import EXACT_SCALE, LEGS
from evaluator.formats.benchmarks.vrplib.sections import Part, Sections
from evaluator.formats.reading.json_data import to_finite
from evaluator.formats.reading.numeric import Rows, travel_of, worded_lines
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


def read_travel(
    sections: Sections, size: int, mark: float | None
) -> tuple[TransitGenerator, NDArray[np.float64] | None, Rows | None]:
    """The generator, the coordinates if there are any, and the column of node kinds if one stands before them.

    A matrix that may hold a negative ``mark`` may also begin with its size, as TSPLIB's ordering problems do.
    """
    line, kind = sections.word("EDGE_WEIGHT_TYPE")
    if not line and "EDGE_WEIGHT_SECTION" in sections.left:
        kind = "EXPLICIT"
    layout = sections.word("EDGE_WEIGHT_FORMAT")
    display = sections.table("DISPLAY_DATA_SECTION", size, "DIMENSION", 2)
    scale = _scale(sections, kind)
    if kind == "EXPLICIT":
        points = sections.table("NODE_COORD_SECTION", size, "DIMENSION") or display
        matrix = _matrix(sections.take("EDGE_WEIGHT_SECTION"), layout, size, mark)
        generator = TransitGenerator(LEGS, Matrix(matrix), rounding="round" if scale else "none", scale=scale or 1.0)
        return generator, points.values if points else None, None
    if kind not in _TYPES:
        found = f"line {line}: EDGE_WEIGHT_TYPE {shown(kind)} is not supported" if line else "has no EDGE_WEIGHT_TYPE"
        raise InputError(f"{found}; use one of EXPLICIT, {', '.join(_TYPES)}")
    metric, rounding, width = _TYPES[kind]
    has_kinds = width == 2 and _begins_with_kinds(sections.left.get("NODE_COORD_SECTION"))
    points = sections.table("NODE_COORD_SECTION", size, "DIMENSION", width + has_kinds)
    if points is None:
        raise InputError(f"line {line}: {kind} needs a NODE_COORD_SECTION; the file may be cut short")
    if scale and rounding == "none":
        rounding = "round"
    if (metric, rounding, scale) == ("euclidean", "round", EXACT_SCALE):  # that rule has a name of its own
        rounding, scale = "exact", None
    generator = TransitGenerator(LEGS, metric=metric, rounding=rounding, scale=scale or 1.0)
    return generator, points.values[:, -width:], Rows(points.values[:, :1], points.lines) if has_kinds else None


def _scale(sections: Sections, kind: str) -> float | None:
    """LKH multiplies legs by it before it rounds them. It scales times alike, so they keep their units."""
    line, stated = sections.word("SCALE")
    if not line:
        return None
    scale = to_finite(stated)
    if scale is None or scale < 1 or scale % 1:
        raise InputError(f"line {line}: SCALE must be a whole number from 1, found {shown(stated)}")
    if kind == "GEO" and scale != 1:
        raise InputError(f"line {line}: SCALE together with GEO cannot be checked")
    return scale


def _begins_with_kinds(part: Part | None) -> bool:
    """Whether the first rows each have a small whole number between the node's number and its x and y."""
    rows = worded_lines(part.text[:1000], part.line)[:2] if part else []
    return bool(rows) and all(len(words) == 4 and words[1] in ("-1", "0", "1", "2") for _, words in rows)


def _matrix(part: Part | None, layout: tuple[int, str], size: int, mark: float | None) -> NDArray[np.float64]:
    line, name = layout
    if name != "FULL_MATRIX" and (name not in _TRIANGLES or mark is not None):
        found = (
            f"line {line}: EDGE_WEIGHT_FORMAT {shown(name)} is not supported" if line else "has no EDGE_WEIGHT_FORMAT"
        )
        raise InputError(f"{found}; use one of {', '.join(['FULL_MATRIX', *(_TRIANGLES if mark is None else ())])}")
    if part is None:
        raise InputError("has no EDGE_WEIGHT_SECTION; the file may be cut short")
    limits.check_count("rows in EDGE_WEIGHT_SECTION", size, limits.MATRIX_SIDE)
    lower, diagonal = _TRIANGLES.get(name, (False, False))
    expected = size * size if name == "FULL_MATRIX" else size * (size - 1) // 2 + size * diagonal
    lines = ((at, text.partition("#")[0].split()) for at, text in enumerate(part.text.split("\n"), part.line))
    values = travel_of(lines, "EDGE_WEIGHT_SECTION", mark)
    if mark is not None and len(values) == expected + 1 and values[0] == size:
        values = values[1:]
    if len(values) != expected:
        counts = f"has {len(values):,} numbers, but {name} with DIMENSION {size} needs {expected:,}"
        raise InputError(f"line {part.line}: EDGE_WEIGHT_SECTION {counts}")
    if name == "FULL_MATRIX":
        return values.reshape(size, size)
    matrix = np.zeros((size, size))
    triangle = np.tri(size, k=0 if diagonal else -1, dtype=bool)
    matrix[triangle if lower else triangle.T] = values
    return np.maximum(matrix, matrix.T)
