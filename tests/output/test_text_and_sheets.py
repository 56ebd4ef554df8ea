import csv
import io
import json

import pytest

import evaluator as ev
from evaluator import output
from tests.support import EXAMPLES, LATE, errands

HOSTILE = ["=SUM(A1)", "@cmd", "-2+3", "'=quoted", "</script><b>", "\x1b[2Jwiped"]


def hostile_problem():
    return ev.Problem(
        ev.Model([ev.Task(name, name, [ev.Attribute("kg", 1)]) for name in HOSTILE], [ev.Vehicle("+van", {"kg": 0})])
    )


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_the_text_gives_the_verdict_the_cost_in_parts_and_sentences_by_vehicle():
    assert output.to_text(ev.load(errands()).evaluate(LATE)) == (
        "INFEASIBLE: 1 violation\n\n"
        "Objective 180\n  fixed          100\n  travel (time)   80\nVehicles used: 1 of 1\n\n"
        "van\n  stop 3: café starts at 520, 20 minutes after its window 480-500 closes [window_late]\n"
        "    cause: van's shift opens at 480; then come 30 minutes of travel and 10 of work\n"
    )


def test_the_dict_has_the_documented_keys():
    data = json.loads(json.dumps(ev.load(errands()).evaluate(LATE).to_dict(), allow_nan=False))
    assert (data["version"], data["feasible"], data["objective"], data["unassigned"]) == (1, False, 180, [])
    violation = data["violations"][0]
    del violation["message"]
    assert violation == {
        "kind": "window_late",
        "vehicle": "van",
        "task": "café",
        "position": 3,
        "dimension": "time",
        "value": 20,
        "limit": 0,
        "related": [],
        "cost": 0,
        "cause": "van's shift opens at 480; then come 30 minutes of travel and 10 of work",
    }
    first = data["routes"][0]["stops"][0]
    assert (first["task"], first["location"]) == (None, "depot")
    assert (
        first["dimensions"]["time"].items() >= {"arrival": 480, "start": 480, "end": 480, "wait": 0, "tardy": 0}.items()
    )


def test_a_window_early_names_the_setting_and_its_surprising_default():
    model = errands()
    del model["dimensions"]["timeConfig"]["slackMax"]
    model["jobs"][1]["pickupTask"]["attributes"][0]["windows"] = [{"start": 510, "end": 600}]
    (violation,) = ev.load(model).evaluate({"van": ["007"]}).violations
    assert violation.message == (
        "task 007 is reached at 500 and waits 10 minutes for the window 510-600, "
        "but slackMax of dimension time allows 0, which is its default"
    )


def test_text_cannot_steer_a_terminal_or_a_notebook():
    report = hostile_problem().evaluate([HOSTILE])
    text = output.to_text(report, timetable=True)
    assert "\x1b" not in text
    assert "\\x1b[2Jwiped" in text
    assert "\x1b" not in report._repr_html_()
    assert "\\x1b[2Jwiped" in report._repr_html_()
    assert "</script>" not in report._repr_html_()
    assert "&lt;/script&gt;&lt;b&gt;" in report._repr_html_()


def test_no_cell_is_a_formula_and_the_timetable_reads_back_as_the_schedule():
    problem = hostile_problem()
    report = problem.evaluate([HOSTILE])
    for sheet in (output.timetable_csv(report), output.violations_csv(report)):
        assert not [cell for row in rows(sheet) for cell in row.values() if cell.startswith(("=", "+", "-", "@"))]
    plain = problem.evaluate([HOSTILE[:-1]])
    again = problem.evaluate(output.timetable_csv(plain).encode())
    assert [stop.task for stop in again.routes[0].stops[1:]] == HOSTILE[:-1]


def test_the_sheets_hold_the_figures_worked_by_hand():
    report = ev.load(errands()).evaluate(LATE)
    timetable = [(row["task"], row["start"], row["tardy"]) for row in rows(output.timetable_csv(report))]
    assert timetable == [
        ("", "480", "0"),
        ("load", "480", "0"),
        ("007", "505", "0"),
        ("café", "520", "20"),
        ("", "545", "0"),
    ]
    assert [(row["kind"], row["task"], row["value"]) for row in rows(output.violations_csv(report))] == [
        ("window_late", "café", "20")
    ]


@pytest.mark.parametrize(
    "write",
    [
        lambda report: output.to_text(report, warnings=False),
        lambda report: json.dumps(report.to_dict()),
        lambda report: report._repr_html_(),
        output.to_html,
        output.violations_csv,
    ],
)
def test_every_output_says_when_it_rests_on_an_estimate(write):
    assert "ESTIMATED" in write(ev.load(EXAMPLES / "two_racks.textproto").evaluate()).upper().replace(
        '"ESTIMATED": ', ""
    )


def test_the_timetable_shows_breaks_compartments_and_the_estimate():
    report = ev.load(EXAMPLES / "two_racks.textproto").evaluate()
    table = rows(output.timetable_csv(report))
    assert {row["estimated"] for row in table} == {"true"}
    assert [(row["start"], row["end"]) for row in table if row["activity"] == "break lunch_1"] == [("720", "750")]
    # Cement is too heavy for the top rack, and does not fit the bottom one together with the tiles.
    assert {row["task"]: row["compartment"] for row in table}.items() >= {"cement": "bottom", "tiles": "top"}.items()
