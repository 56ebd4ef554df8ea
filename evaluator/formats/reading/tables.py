"""The tables of a source: one for CSV, records or a DataFrame, and one for each sheet of a workbook."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from evaluator.formats.reading.csv_table import read_csv
from evaluator.formats.reading.source import Source
from evaluator.formats.reading.table import Row, Table, cell_text
from evaluator.model import limits
from evaluator.model.errors import InputError, in_file, shown
from evaluator.model.frames import Column, column_of, columns_of, is_unlabelled


def tables_of(source: Source, is_known: Callable[[str], bool]) -> list[Table]:
    """``is_known`` tells the cells that the caller hopes to find, by which CSV's delimiter is chosen."""
    if source.frame is not None:
        return [frame_table(*frame_columns(source.frame))]
    if is_records(source.parsed):
        return [_records_table(source.parsed)]
    if source.is_table:
        from evaluator.formats.reading.workbook import read_workbook  # its libraries take a while to import

        source.sheets = source.sheets or read_workbook(source.data)
        return list(source.sheets)
    return [read_csv(source.require_text(), is_known)]


@contextmanager
def within(table: Table) -> Iterator[None]:
    """Errors in the block get the name of the table's sheet."""
    try:
        yield
    except InputError as error:
        raise (error if table.sheet is None else in_file(f"sheet {shown(table.sheet)}", error)) from None


def is_records(data: object) -> bool:
    """Whether it is a list of flat objects, as ``to_json(orient="records")`` and database clients write rows."""
    if not isinstance(data, list | tuple) or not data:
        return False
    return all(
        isinstance(row, Mapping) and all(value is None or np.isscalar(value) for value in row.values()) for row in data
    )


def _records_table(records: Sequence[Mapping[Any, Any]]) -> Table:
    keys = list(dict.fromkeys(key for record in records for key in record))
    limits.check_count("cells", len(records) * len(keys), limits.TABLE_CELLS)
    rows = [Row(line, [cell_text(record.get(key)) for key in keys]) for line, record in enumerate(records, 1)]
    return Table([Row(0, list(map(cell_text, keys))), *(row for row in rows if any(row.cells))], headed=True)


def frame_columns(frame: Any) -> tuple[list[str] | None, list[Column]]:
    """Its header, if it has one, and its columns. A pandas index comes first, unless it only numbers the rows."""
    limits.check_count("cells", frame.shape[0] * frame.shape[1], limits.TABLE_CELLS)
    header = [" ".join(map(cell_text, name)) if isinstance(name, tuple) else cell_text(name) for name in frame.columns]
    columns, is_bare = columns_of(frame), is_unlabelled(frame.columns)
    if (index := getattr(frame, "index", None)) is not None:
        is_square = not is_bare and len(index) == len(header) and set(index) == set(frame.columns)
        if is_square or any(index.names) or index.dtype.kind not in "iu":
            header[:0] = map(cell_text, index.names)
            columns[:0] = (column_of(index.get_level_values(level)) for level in range(index.nlevels))
    return None if is_bare else header, columns


def frame_table(header: list[str] | None, columns: list[Column]) -> Table:
    """Rows count from 0, below the header."""
    rows = enumerate(map(list, zip(*map(column_texts, columns), strict=True)))
    body = [Row(line, cells) for line, cells in rows if any(cells)]
    return Table(body) if header is None else Table([Row(-1, header), *body], headed=True)


def column_texts(column: Column) -> list[str]:
    return list(map(cell_text, column if isinstance(column, list) else column.tolist()))
