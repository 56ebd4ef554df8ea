"""Excel and ODS workbooks, read by calamine once their size is known to be within the limits."""

import io
from datetime import timedelta
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from evaluator.formats.reading.spans import iso_seconds
from evaluator.formats.reading.survey import Survey, survey
from evaluator.formats.reading.table import Merged, Row, Table, Valueless, cell_text
from evaluator.model.errors import InputError


def read_workbook(data: bytes) -> list[Table]:
    """A table for each sheet that is not empty."""
    try:
        is_zipped = data.startswith(b"PK")
        surveys, in_order = (survey(data), []) if is_zipped else ({}, _survey_xls(data))
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            surveys |= zip(book.sheet_names, in_order, strict=False)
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


def _survey_xls(data: bytes) -> list[Survey]:
    from evaluator.formats.reading.survey_xls import survey_xls  # few workbooks need its library

    return survey_xls(data)


def _cell(value: Any) -> str:
    """Calamine leaves an ODS time of 24 hours or more as it is stored."""
    if type(value) is str and value.startswith("PT") and value.endswith("S") and "H" in value:
        seconds = iso_seconds(value)
        value = value if seconds is None else timedelta(seconds=seconds)
    return cell_text(value)


def _rows(sheet: Any, found: Survey) -> list[Row]:
    grid = [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)] if sheet.start else []
    for (row, column), what in found.valueless.items():
        grid += [[] for _ in range(row + 1 - len(grid))]
        grid[row] += [""] * (column + 1 - len(grid[row]))
        grid[row][column] = Valueless(what)
    for (top, column), (bottom, _) in [*found.merges, *(sheet.merged_cell_ranges or ())]:
        value = Merged(grid[top][column] if top < len(grid) and column < len(grid[top]) else "")
        for cells in grid[top + 1 : bottom + 1] if value else ():
            if column < len(cells):
                cells[column] = value
    return [Row(line, cells) for line, cells in enumerate(grid, 1) if any(cells)]
