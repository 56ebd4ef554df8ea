"""What a workbook's cells hold, and how large it would be in memory."""

import datetime
import io
import random
import re

import pytest

from evaluator.formats.reading.survey_xls import survey_xls
from evaluator.formats.reading.table import Valueless
from evaluator.formats.reading.workbook import read_workbook
from tests.formats.sheets.books import edited, ods, xls, xlsx
from tests.support import refusal

TOO_MUCH_TEXT = "more text than the limit of 256 MiB"


@pytest.mark.parametrize("epoch", [datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)])
@pytest.mark.parametrize("layout", ["h:mm", "[h]:mm:ss"])
def test_a_time_of_a_day_or_more_is_the_time_that_it_is(epoch, layout):
    book, file = pytest.importorskip("openpyxl").Workbook(), io.BytesIO()
    book.epoch = epoch
    for column, days in enumerate((1, 1.0625, 2, 70.5), 1):
        book.active.cell(1, column, days).number_format = layout
    book.save(file)
    assert read_workbook(file.getvalue())[0].rows[0].cells == ["24:00:00", "25:30:00", "48:00:00", "1692:00:00"]


@pytest.mark.parametrize(("stored", "read"), [("PT24H00M00S", "24:00:00"), ("PT125H30M07.5S", "125:30:07.500")])
def test_so_is_one_in_ods(stored, read):
    book = edited(ods({"s": [[datetime.time(1)]]}), {"content.xml": lambda text: text.replace("PT01H00M00S", stored)})
    assert read_workbook(book)[0].rows[0].cells == [read]


def test_a_shared_string_counts_for_each_cell_that_shows_it():
    cells = "<sheetData>" + '<row><c t="s"><v>0</v></c></row>' * 9000 + "</sheetData>"
    edits = {
        "xl/sharedStrings.xml": lambda _: f"<sst><si><t>{'x' * 32_000}</t></si></sst>",
        "xl/worksheets/sheet1.xml": lambda text: re.sub("<sheetData>.*</sheetData>", cells, text),
    }
    assert TOO_MUCH_TEXT in refusal(read_workbook, edited(xlsx({"s": [["x"]]}), edits))
    assert TOO_MUCH_TEXT in refusal(read_workbook, xls({"s": {(row, 0): "x" * 32_000 for row in range(9000)}}))


def test_so_does_repeated_text_in_ods():
    assert TOO_MUCH_TEXT in refusal(read_workbook, ods({"s": [["x" * 32_000]]}, repeats=100))
    spaces = {"content.xml": lambda text: text.replace("GAP", '<text:s text:c="300000000"/>')}
    assert TOO_MUCH_TEXT in refusal(read_workbook, edited(ods({"s": [["aGAPb"]]}), spaces))


def test_an_xls_is_held_to_the_limit_on_cells():
    corners = {(0, 0): 1, (65535, 255): 1}
    assert "33,554,432 cells" in refusal(read_workbook, xls({"one": corners, "two": corners}))


def test_the_strings_of_an_xls_are_measured_across_its_records():
    rng = random.Random(0)
    texts = [f"{at}" + rng.choice("a\u0416") * rng.choice((0, 5, 900, 20_000)) for at in range(60)]
    [survey] = survey_xls(xls({"s": {(at, 0): text for at, text in enumerate(texts)}}))
    assert survey.text == sum(len(text) * (1 if text.isascii() else 3) for text in texts)


def test_an_error_in_an_xls_is_no_empty_cell():
    _, table = read_workbook(xls({"first": {(0, 0): 1}, "second": {(0, 0): "a", (0, 1): "#N/A!", (0, 2): 2.5}}))
    assert table.rows[0].cells[::2] == ["a", "2.5"]
    assert isinstance(table.rows[0].cells[1], Valueless)
