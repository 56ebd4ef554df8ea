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
from evaluator.model.frames import is_unlabelled


def tables_of(source: Source, is_known: Callable[[str], bool]) -> list[Table]:
    """``is_known`` tells the cells that the caller hopes to find, by which CSV's delimiter is chosen."""
    if source.frame is not None:
        return [_frame_table(source.frame)]
    if is_records(source.parsed):
        return [_records_table(source.parsed)]
    if source.is_table:
        from evaluator.formats.reading.workbook import read_workbook  # its libraries take a while to import

        return read_workbook(source.data)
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


def _frame_table(frame: Any) -> Table:
    """Rows count from 0, below the header. A pandas index comes first, unless it only numbers the rows."""
    limits.check_count("cells", frame.shape[0] * frame.shape[1], limits.TABLE_CELLS)
    header = [" ".join(map(cell_text, name)) if isinstance(name, tuple) else cell_text(name) for name in frame.columns]
    values = frame.iter_rows() if hasattr(frame, "iter_rows") else frame.itertuples(index=False, name=None)
    rows = [list(map(cell_text, row)) for row in values]
    index: Any = getattr(frame, "index", None)
    labelled = index is not None and (any(index.names) or index.dtype.kind not in "iu")
    if labelled:
        for cells, label in zip(rows, index, strict=True):
            cells[:0] = map(cell_text, label if index.nlevels > 1 else [label])
    body = [Row(line, cells) for line, cells in enumerate(rows) if any(cells)]
    if is_unlabelled(frame.columns):
        return Table(body)
    return Table([Row(-1, [*map(cell_text, index.names if labelled else ()), *header]), *body], headed=True)
