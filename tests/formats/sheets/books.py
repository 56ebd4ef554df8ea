"""Write workbooks, with libraries that the product does not read them by."""

import datetime
import io
import zipfile

import pytest


def xlsx(sheets, merges=(), hidden=()):
    """``merges`` are (column, first row, last row) on the first sheet, from 0."""
    book = pytest.importorskip("openpyxl").Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    for column, first, last in merges:
        book.worksheets[0].merge_cells(None, first + 1, column + 1, last + 1, column + 1)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def ods(sheets, merges=(), repeats=1):
    pytest.importorskip("odf")
    from odf import opendocument, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for number, row in enumerate(rows):
            line = table.TableRow(numberrowsrepeated=repeats)
            for column, value in enumerate(row):
                span = next((b - a + 1 for c, a, b in merges if (c, a) == (column, number)), 1)
                cell = table.TableCell(**_typed(value), numberrowsspanned=span, numbercolumnsrepeated=repeats)
                cell.addElement(text.P(text=str(value)))
                line.addElement(cell if value != "" else table.TableCell())
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    file = io.BytesIO()
    book.write(file)
    return file.getvalue()


def _typed(value):
    if isinstance(value, datetime.datetime):
        return {"valuetype": "date", "datevalue": value.isoformat()}
    if isinstance(value, datetime.time):
        return {"valuetype": "time", "timevalue": value.strftime("PT%HH%MM%SS")}
    return {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}


def xls(sheets):
    """A sheet is its cells by row and column."""
    book = pytest.importorskip("xlwt").Workbook()
    for name, cells in sheets.items():
        sheet = book.add_sheet(name)
        for (row, column), value in cells.items():
            if isinstance(value, str) and value.startswith("#"):
                sheet.row(row).set_cell_error(column, value)
            else:
                sheet.write(row, column, value)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def edited(book, edits):
    """A zipped workbook with some members changed or added. Each edit is a function of the old text."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in dict.fromkeys([*old.namelist(), *edits]):
            data = old.read(name) if name in old.namelist() else b""
            new.writestr(name, edits[name](data.decode()) if name in edits else data)
    return file.getvalue()
