"""Stations, delays and the prices of soft limits in the outputs, and back again."""

import csv
import io
import json

import evaluator as ev
from evaluator.output import timetable_csv, to_html, to_solution_response, to_text
from tests.kernel.test_energy import electric


def problem():
    """Each of three legs is delayed by 2 and costs 5. With 60 of travel and 20 of charging, it is 6 over 80."""
    model = electric(charge_time=0.5, vehicle={"soft_limits": [ev.SoftLimit("duration", 80, cost_coef=3)]})
    model.leg_rules = [ev.LegRule(delay=2, cost=5)]
    return ev.Problem(model)


def test_the_timetable_shows_them():
    lines = [
        line.split()
        for line in to_text(problem().evaluate([["c", "plug"]]), timetable=True, warnings=False).splitlines()
    ]
    assert lines[-5][3:7] + lines[-5][-2:] == ["arrival", "wait", "delay", "start", "charge", "charged"]
    assert lines[-2] == ["2", "plug", "b", "42", "2", "44", "64", "40", "0", "0", "40"]


def test_the_csv_names_the_station_and_reads_back(tmp_path):
    text = timetable_csv(problem().evaluate([["c", "plug"]]))
    row = list(csv.DictReader(io.StringIO(text)))[2]
    assert [row[name] for name in ("activity", "delay", "charge", "charged")] == ["station", "2", "0", "40"]
    (tmp_path / "plan.csv").write_text(text)
    report = problem().evaluate(tmp_path / "plan.csv", verify_claims=True)
    assert (report.feasible, report.objective) == (True, 33)


def test_a_solution_response_holds_the_whole_cost_and_reads_back(tmp_path):
    data = to_solution_response(problem().evaluate([["c", "plug"]]), "json")
    assert json.loads(data)["routes"][0]["fixedCost"] == [33]
    (tmp_path / "response.json").write_bytes(data)
    report = problem().evaluate(tmp_path / "response.json", verify_claims=True)
    assert (report.violations, report.objective) == ([], 33)


def test_the_timeline_draws_a_delay_apart_from_a_wait():
    page = to_html(problem().evaluate([["c", "plug"]]))
    assert (page.count('title="delay 2"'), page.count('title="wait')) == (3, 0)
