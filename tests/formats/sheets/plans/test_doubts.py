"""Doubts are tested, rows are told by their shape, and a reading must make sense as a whole."""

import pytest

import evaluator as ev
from tests.formats.sheets.books import xlsx
from tests.formats.sheets.rounds import judged, problem, routes
from tests.support import kinds, refusal

TASKS, VANS = ["PO-1", "PO-2", "PO-3", "PO-4", "PO-5"], ["T-1", "T-2"]
LOOSE = problem(TASKS, VANS, "yard")
TIGHT = problem(TASKS, VANS, "yard", {"PO-1": [ev.Window(0, 10)]})  # only as a first stop is PO-1 on time
PLAN = {"T-1": ["PO-1", "PO-2", "PO-3"], "T-2": ["PO-4", "PO-5"]}
PLAIN = "Vehicle,Stop,Order ID / T-1,1,PO-1 / T-1,2,PO-2 / T-1,3,PO-3 / T-2,1,PO-4 / T-2,2,PO-5"


def jumbled(header, marks):
    a, b, c = marks.split("|")
    return f"Van,{header},Ref / T-1,{c},PO-3 / T-1,{a},PO-1 / T-1,{b},PO-2 / T-2,{a},PO-4 / T-2,{b},PO-5"


def test_a_plain_plan_draws_no_warning():
    assert judged(TIGHT, PLAIN).warnings == []
    assert judged(problem(["7", "8"], ["1", "2"], "0"), "Vehicle,Stop,Order ID / 1,1,8 / 1,2,7").warnings == []


@pytest.mark.parametrize("marks", ["1º|2º|3º", "1er|2e|3e", "#1|#2|#3", "Halt 1|Halt 2|Halt 3", "8:00|9:30|10:00"])
def test_a_column_headed_as_the_order_holds_however_its_numbers_are_spelt(marks):
    assert routes(judged(TIGHT, jumbled("Stop", marks))) == PLAN


@pytest.mark.parametrize(
    ("header", "marks"),
    [
        ("Stop", "A|B|C"),
        ("Stop", "S8|S9|S10"),
        ("Stop", "4-01|4-02|4-03"),
        ("Seq", "I|II|III"),
        ("Nambari", "10|20|30"),
        ("Nambari", "1ª|2ª|3ª"),
        ("order", "5012|5020|5107"),
        ("Saa", "8:00|9:30|10:00"),
        ("Saa", "0800|0930|1000"),
        ("Slot", "8:00-8:30|9:30-10:00|10:00-10:30"),
        ("Arrival", "10|27|41"),
    ],
)
def test_a_column_that_may_give_the_order_is_tested(header, marks):
    text = jumbled(header, marks)
    flag = f"--column 'order={header}'"
    assert flag in refusal(judged, TIGHT, text)
    assert flag in refusal(TIGHT.score, [text.replace(" / ", "\n").encode()])
    assert routes(judged(TIGHT, text, columns={"order": header})) == PLAN
    assert kinds(judged(TIGHT, text, columns={"order": None})) == ["window_late"]
    assert flag in judged(LOOSE, text).warnings[0]


@pytest.mark.parametrize(("header", "marks"), [("Drive", "0:12|0:15|0:18"), ("Stop", "Elm Road 3|Quay 17|Hill 40")])
def test_durations_and_addresses_give_no_order(header, marks):
    report = judged(LOOSE, jumbled(header, marks).split(" / T-2")[0])
    assert routes(report)["T-1"] == ["PO-3", "PO-1", "PO-2"]
    assert not any("in doubt" in each for each in report.warnings)


def test_times_order_a_route_that_passes_midnight():
    night = problem(["a", "b"], ["v"], "0", {"a": [ev.Window(1400, 1500)], "b": [ev.Window(1460, 1600)]})
    assert routes(judged(night, "v,at,task / v,00:30,b / v,23:30,a", columns={"order": "at"})) == {"v": ["a", "b"]}


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("T-2,1", "Page 1,,of 2 / Vehicle,Stop,Order ID / T-2,1"),
        PLAIN.replace("T-2,1", "T-1,4,Back to the yard / T-2,1"),
        PLAIN.replace("T-2,1", "T-1,4,Kotiin päin / T-2,1") + " / T-2,3,Kotiin päin",
        PLAIN.replace("PO-1 / T-1,2,", "PO-1 + "),
        PLAIN.replace("PO-2", "PO-2 (ring first)"),
        PLAIN.replace("T-1", "T-1 Ann").replace("T-2", "T-2 Bo"),
        "Van,Ref / T-1,PO-1 - Mill / T-1,PO-2 - Inn / T-1,PO-3 - Quay / T-2,PO-4 - Farm / T-2,PO-5 - Mine",
        "Van,Ref,Kg / T-1,PO-1,5 / T-1,PO-2,9 / T-1,PO-3,4 / T-1,Jumla yote,18 / T-2,PO-4,1 / T-2,PO-5,2",
        "Run 1 - T-1, / Day:,Monday / 1,PO-1 / 2,PO-2 / 3,PO-3 / Run 2 - T-2, / Day:,Monday / 1,PO-4 / 2,PO-5",
        "T-1,,,T-2 / Stop,Ref,,Stop,Ref / 2,PO-2,,1,PO-4 / 1,PO-1,,2,PO-5 / 3,PO-3",
        "Stop,T-1,T-2 / Driver,Ann,Bo / 1,PO-1,PO-4 / 2,PO-2,PO-5 / 3,PO-3, / Jumla,3,2",
        "T-1 / PO-1 / PO-2 / PO-3 / T-2 / PO-4 / PO-5",
    ],
)
def test_forms_that_dispatchers_keep(text):
    report = judged(TIGHT, text)
    assert (routes(report), report.violations) == (PLAN, [])


@pytest.mark.parametrize("last", ["N/A,,PO-5", "Wazi,,PO-5", ",,PO-5", "Wazi (1) / ,,PO-5"])
def test_a_task_with_no_vehicle_and_no_number_is_left_out(last):
    report = judged(TIGHT, PLAIN.replace("T-2,2,PO-5", last))
    assert kinds(report) == ["missing_task"]
    assert "PO-5" in report.warnings[0]


def test_a_count_is_no_task_where_ids_are_numbers():
    numbers, plan = problem(list("12345"), ["1", "2"], "0"), {"1": ["1", "2", "3"], "2": ["4", "5"]}
    assert routes(judged(numbers, "Truck,Stops,Stop 1,Stop 2,Stop 3 / 1,3,1,2,3 / 2,2,4,5,")) == plan
    assert routes(judged(numbers, "Van,Stop,Job / 1,1,1 / 1,2,2 / 1,3,3 / 1,,3 / 2,1,4 / 2,2,5 / Jumla,,5")) == plan


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAIN + " / T-2,3,Total Garage", "line 7: 'Total Garage' may be an unknown task, or a total or remark"),
        (PLAIN.replace("T-2,2", "^,2"), "line 6: '^' may repeat the vehicle above, or mean none"),
        ("Van,Ref,Zip / T-1,PO-1,8001 / T-1,XY-9,SW1 / T-1,PO-2,8002", "line 3: 'XY-9' may be an unknown task"),
        (PLAIN.replace("2,PO-5", "PO-5"), "line 6: task 'PO-5' stands outside 'Order ID'"),
        (
            "Van,Client / T-1,at PO-1x / T-1,at PO-2x / T-2,PO-3",
            "tasks from 'Client', 2 of 3 are no tasks of the model",
        ),
        (PLAIN.replace("T-", "T0-"), "no vehicle is the model's, first 'T0-1'"),
        ("Vehicle,Task,Was / T-1,PO-1,T-2 / T-1,PO-2,T-2", "the vehicles may be in 'Vehicle' or 'Was'"),
        ("Van,Task,Also / T-1,PO-1, / T-1,PO-2,PO-3 / T-2,PO-4, / T-2,PO-5,", "the tasks may be in 'Task' or 'Also'"),
        ("Siku,Van,Ref / 1.3.2031,T-1,PO-1 / 2.3.2031,T-1,PO-2", "'Siku' puts stops of 'T-1' on '1.3.2031' and on"),
        ("Zamu,Van,Stop,Ref / a,T-1,1,PO-1 / a,T-1,2,PO-2 / b,T-1,1,PO-3 / b,T-1,2,PO-4", "'Zamu' parts its rows"),
        (jumbled("Stop", "moja|mbili|tatu"), "'Stop' counts the stops in words, against the order of the rows"),
    ],
)
def test_what_makes_no_sense_is_refused(text, words):
    assert words in refusal(judged, LOOSE, text)


def test_rows_that_are_called_off_and_days_are_kept_on_request():
    rows = [f"{van},{task},Booked,1.3.2031" for van, tasks in PLAN.items() for task in tasks]
    text = " / ".join(["Van,Ref,State,Date", *rows[:-1], "T-2,PO-5,Cancelled,2.3.2031"])
    assert "--column day=none" in refusal(judged, LOOSE, text)
    assert "feasible with them, but infeasible without them" in refusal(judged, LOOSE, text, columns={"day": None})
    assert routes(judged(LOOSE, text, columns={"day": None, "status": None})) == PLAN
    other = judged(LOOSE, text.replace("Cancelled", "Imefutwa"), columns={"day": None})
    assert other.warnings == ["'State' is passed over, so the rows marked 'Imefutwa' are stops too"]


def test_sheets_for_numbered_vehicles_beside_a_summary():
    sheets = {
        "Summary": [["Vehicle", "Stops"], [101, 2], [102, 1]],
        "101": [["Stop", "Job"], [2, 3], [1, 2]],
        "102": [["Stop", "Job"], [1, 1]],
    }
    report = problem(list("123"), ["101", "102"], "0").evaluate(xlsx(sheets))
    assert routes(report) == {"101": ["2", "3"], "102": ["1"]}
    assert "passed over: 'Summary'" in report.warnings[0]


REST = "T-2,PO-4 / T-2,PO-5"


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ("Van,Ref,Cancelled / T-1,PO-1, / T-1,PO-2,x / T-1,PO-3, / T-2,PO-4, / T-2,PO-5,", "marks some rows 'x'"),
        (f"Van,Ref / {REST} / T-1,PO-1 / T-1,PO-2 / Cancelled: / T-1,PO-3", "stand under 'Cancelled:'"),
        (f"Monday / Van,Ref / T-1,PO-1 / T-1,PO-2 / {REST} / Tuesday / T-1,PO-3", "stand under 'Tuesday'"),
        ("Van,Ref,ETA / T-1,PO-1,09:00 / T-1,PO-2,08:00 / T-1,PO-3,tbc / T-2,PO-4,08:00 / T-2,PO-5,09:00", "'ETA'"),
        ("Van,Ref,Stop,New / T-1,PO-1,1,2 / T-1,PO-2,2,1 / T-1,PO-3,3,3 / T-2,PO-4,1,1 / T-2,PO-5,2,2", "'New'"),
        ("Van,Ref,Moved to / T-1,PO-1, / T-1,PO-2,T-2 / T-1,PO-3, / T-2,PO-4, / T-2,PO-5,", "'Moved to'"),
        ("Van,Ref / T-2,PO-4 / ,PO-5 / T-1,PO-1 / ,PO-2 / , / ,PO-3", "'PO-3' stands apart"),
    ],
)
def test_what_speaks_against_a_feasible_reading_is_not_passed_over(plan, words):
    assert words in refusal(judged, TIGHT, plan)


def test_stop_ten_follows_stop_nine():
    assert routes(judged(LOOSE, jumbled("Stop", "1.8|1.9|1.10")))["T-1"] == PLAN["T-1"]


def test_a_count_is_not_taken_for_a_task():
    numbered = problem(["1", "2", "3", "4", "5", "6"], ["1", "2"], "0")
    assert "count the stops" in refusal(judged, numbered, "Stop,Van 1,Van 2 / 1,1,4 / 2,2,5 / 3,,6 / Count,2,3")
    report = judged(numbered, "Vehicle,Route,Stops / 1,1 > 2 > 3,3 / 2,4 > 5 > 6,3")
    assert routes(report) == {"1": ["1", "2", "3"], "2": ["4", "5", "6"]}
