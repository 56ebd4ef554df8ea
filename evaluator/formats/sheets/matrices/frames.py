"""A large DataFrame in outline: enough of it as text to find its shape by, with its numbers left as they are."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.spelling import Spellings
from evaluator.formats.reading.table import Row, Table, cell_text
from evaluator.formats.reading.tables import column_texts, frame_columns, frame_table
from evaluator.model.frames import Column

SAMPLE = 5000  # the rows of legs by which their columns are told apart
_WIDE = 50  # columns


@dataclass(slots=True)
class Outline(Table):
    """``stored`` holds the frame's columns whole. A row's line is its place in them."""

    stored: list[Column] = field(default_factory=list)


def matrix_table(frame: Any, known: Spellings) -> Table:
    header, stored = frame_columns(frame)
    names = header or []
    placed = [known.in_cell(name) is not None for name in names]
    held = [is_place and isinstance(column, np.ndarray) for is_place, column in zip(placed, stored, strict=False)]
    if sum(held) > _WIDE:
        zeros = ["0"] * len(frame)
        texts = [zeros if is_held else column_texts(each) for is_held, each in zip(held, stored, strict=True)]
        rows = [Row(line, list(cells)) for line, cells in enumerate(zip(*texts, strict=True))]
        table: Table = Outline([Row(-1, names), *rows], headed=True, stored=stored)
    elif len(frame) > SAMPLE and 0 < len(names) <= _WIDE and not any(placed) and not any(map(is_figure, names)):
        table = Outline(frame_table(header, [each[:SAMPLE] for each in stored]).rows, headed=True, stored=stored)
    else:
        table = frame_table(header, stored)
    banner = cell_text(getattr(frame.columns, "name", None))  # a pivot leaves it there
    if banner and any(placed) and banner not in names:
        table.rows.insert(0, Row(-2, [""] * placed.index(True) + [banner]))
    return table
