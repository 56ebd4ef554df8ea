"""Excel and ODS workbooks, read by calamine once their size is known to be within the limits."""

import io
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from evaluator.formats.reading.survey import Survey, survey
from evaluator.formats.reading.table import Merged, Row, Table, Valueless, cell_text
from evaluator.model.errors import InputError


def read_workbook(data: bytes) -> list[Table]:
    """A table for each sheet that is not empty."""
    try:
        surveys = survey(data) if data.startswith(b"PK") else {}
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            tables = [
                Table(
                    _rows(book.get_sheet_by_name(each.name), surveys.get(each.name, Survey())),
                    each.name,
                    hidden=each.visible != SheetVisibleEnum.Visible,
                )
                for each in book.sheets_metadata
                if each.typ == SheetTypeEnum.WorkSheet
            ]
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # zip, XML and calamine raise many things, and a panic in Rust is no Exception
        cause = str(error)[:200] or type(error).__name__
        raise InputError(f"is not a workbook that can be read ({cause}); it may be cut short, or locked") from None
    if not any(table.rows for table in tables):
        raise InputError("is empty")
    return [table for table in tables if table.rows]


def _rows(sheet: Any, found: Survey) -> list[Row]:
    grid = [list(map(cell_text, row)) for row in sheet.to_python(skip_empty_area=False)] if sheet.start else []
    for (row, column), what in found.valueless.items():
        grid += [[] for _ in range(row + 1 - len(grid))]
        grid[row] += [""] * (column + 1 - len(grid[row]))
        grid[row][column] = Valueless(what)
    for (top, column), (bottom, _) in [*found.merges, *(sheet.merged_cell_ranges or ())]:
        value = grid[top][column] if top < len(grid) and column < len(grid[top]) else ""
        for cells in grid[top + 1 : bottom + 1] if value else ():
            if column < len(cells):
                cells[column] = Merged(value)
    return [Row(line, cells) for line, cells in enumerate(grid, 1) if any(cells)]
