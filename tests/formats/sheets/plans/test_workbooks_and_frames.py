import datetime

import pytest

from evaluator.model import limits
from tests.formats.sheets.books import ods, xlsx
from tests.formats.sheets.rounds import BY_NUMBERS, BY_WORDS, NUMBERS, WORDS, routes
from tests.support import refusal

PLAN = [["van", "job"], ["red_1", "inn"], ["red_1", "mill"], ["red_1", "farm"], ["red_2", "quay"]]
CUSTOMERS = [["customer", "kg"], ["mill", 70], ["farm", 70], ["inn", 70], ["quay", 70]]
BOOKS = pytest.mark.parametrize("book", [xlsx, ods])


@BOOKS
def test_merged_cells_and_real_times(book):
    rows = [
        ["van", "job", "start"],
        ["red_1", "inn", datetime.time(8)],
        ["", "mill", datetime.time(8, 15, 30)],
        ["", "farm", 520.125],
        ["red_2", "quay", datetime.datetime(2030, 1, 31, 9)],
        ["", "", ""],
    ]
    report = WORDS.evaluate(book({"Plan": rows}, merges=[(0, 1, 3), (1, 4, 5)]), verify_claims=True)
    assert (routes(report), report.violations) == (BY_WORDS, [])
    assert [claim.stated for claim in report.claims] == [480, 495.5, 520.125, 540]


@BOOKS
def test_a_merged_cell_holds_for_each_of_its_rows(book):
    rows = [["van", "job"], ["red_1", "inn"], ["red_1", "mill"], ["red_2", "farm"], ["", "quay"]]
    assert "task 'quay' has no vehicle" in refusal(WORDS.evaluate, book({"Plan": rows}))
    assert routes(WORDS.evaluate(book({"Plan": rows}, [(0, 3, 4)])))["red_2"] == ["farm", "quay"]


@BOOKS
def test_the_sheet_that_holds_the_plan_is_found_and_named(book):
    report = WORDS.evaluate(book({"Customers": CUSTOMERS, "Notes": [["Ring the inn"]], "Monday": PLAN}))
    assert routes(report) == BY_WORDS
    assert report.warnings == ["the plan is read from sheet 'Monday'; passed over: 'Customers', 'Notes'"]


def test_two_plans_need_a_sheet_to_be_named():
    sheets = {"Monday": PLAN, "Tuesday": PLAN[:3]}
    assert "'Monday' and 'Tuesday' hold different plans; name one with --sheet" in refusal(WORDS.evaluate, xlsx(sheets))
    assert routes(WORDS.evaluate(xlsx(sheets), sheet="tuesday")) == {"red_1": ["inn", "mill"]}
    assert routes(WORDS.evaluate(xlsx(sheets, hidden=["Tuesday"]))) == BY_WORDS
    assert "the nearest known is 'Monday'" in refusal(WORDS.evaluate, xlsx(sheets), sheet="Mondya")


@pytest.mark.parametrize(("cell", "words"), [("=B2", "a formula whose value was not saved"), ("#N/A", "an error")])
def test_a_cell_with_no_value_is_not_taken_for_an_empty_one(cell, words):
    assert f"sheet 'Plan': row 6: a cell of the plan holds {words}" in refusal(
        WORDS.evaluate, xlsx({"Plan": [*PLAN, ["red_2", cell]]})
    )
    assert WORDS.evaluate(xlsx({"Plan": [*PLAN, ["Total", cell]]})).feasible


def test_a_workbook_is_held_to_the_limits_by_what_it_unpacks_to(monkeypatch):
    assert "is more than the limit" in refusal(WORDS.evaluate, ods({"Plan": PLAN}, repeats=50_000))
    far = xlsx({"Plan": [*PLAN, *[[]] * 3000, [*[""] * 15_000, "x"]]})
    assert "is more than the limit" in refusal(WORDS.evaluate, far)
    small = xlsx({"Plan": PLAN})
    assert "may be cut short" in refusal(WORDS.evaluate, small[:-30])
    monkeypatch.setattr(limits, "FILE_BYTES", len(small) + 1)
    assert "unpacks to more than the limit" in refusal(WORDS.evaluate, small)


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_data_frame(library):
    frame = pytest.importorskip(library).DataFrame
    starts = [datetime.datetime(2030, 1, 31, hour) for hour in (10, 8, 9, 8)]
    plan = frame({"truck": [1, None, None, 2], "seq": [3, 1, 2, 1], "node": [2.0, 3.0, 1.0, 4.0], "start": starts})
    report = NUMBERS.evaluate(plan, verify_claims=True)
    assert (routes(report), [claim.stated for claim in report.claims]) == (BY_NUMBERS, [480, 540, 600, 480])
    assert routes(NUMBERS.evaluate(frame({"vehicle": [1, 2], "route": [[3, 1, 2], [4]]}))) == BY_NUMBERS
    doubtful = frame({"vehicle": [1, 1, 1, 2], "A": [3, 1, 2, 4], "B": [1, 2, 3, 4]})
    assert "'A' or 'B'" in refusal(NUMBERS.evaluate, doubtful)
    assert routes(NUMBERS.evaluate(doubtful, columns={"task": "A"})) == BY_NUMBERS


def test_a_pandas_index_is_a_column_if_it_holds_labels():
    plan = pytest.importorskip("pandas").DataFrame(PLAN[1:], columns=PLAN[0])
    assert routes(WORDS.evaluate(plan.set_index("van"))) == routes(WORDS.evaluate(plan)) == BY_WORDS
