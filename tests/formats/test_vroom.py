"""VROOM's problems and solutions."""

import json
import math

import pytest

import evaluator
from tests.support import kinds, refusal

DURATIONS = [[0, 100, 200], [110, 0, 50], [210, 60, 0]]
DISTANCES = [[0, 1000, 2000], [1100, 0, 500], [2100, 600, 0]]
NOON = 1_800_000_000


def problem(vehicle=(), job=(), **fields):
    """From 0 to jobs 1 and 2 and back is 100 + 50 + 210 = 360 seconds, and 3600 metres."""
    return {
        "vehicles": [{"id": 7, "start_index": 0, "end_index": 0, "capacity": [5], **dict(vehicle)}],
        "jobs": [{"id": 1, "location_index": 1, "service": 30}, {"id": 2, "location_index": 2, **dict(job)}],
        "matrices": {"car": {"durations": DURATIONS, "distances": DISTANCES}},
        **fields,
    }


def steps(*names):
    return [{"type": kind, "id": int(number)} for kind, number in map(str.split, names)]


@pytest.mark.parametrize(
    ("vehicle", "job", "cost"),
    [
        ({}, {}, 360),
        ({"start_index": None}, {}, 50 + 210),
        ({"end_index": None}, {}, 100 + 50),
        ({"speed_factor": 2}, {}, 180),
        ({"speed_factor": 0.7}, {}, 514),  # 1 / 0.7 is held as 1.43, and 514.8 is cut
        ({"costs": {"fixed": 9, "per_hour": 1004, "per_km": 2}}, {}, 9 + 108),  # 100.4 + 7.2 is rounded once
        ({"costs": {"per_task_hour": 500}}, {"setup": 5}, 360 + 4),  # 35 seconds cost 4.86, which is cut
        ({"costs": {"per_task_hour": 3600}}, {"setup": 5, "location_index": 1}, 210 + 30),  # no move, so no setup
        ({"costs": {"per_task_hour": 3600}, "type": "Van"}, {"service_per_type": {"Van": 8, "van": 1}}, 360 + 38),
    ],
)
def test_costs(vehicle, job, cost):
    """A route costs what VROOM's fields say, in its whole numbers."""
    report = evaluator.load(problem(vehicle, job)).evaluate([[1, 2]])
    assert (report.feasible, report.objective, report.rounding) == (True, cost, None)


@pytest.mark.parametrize(
    ("vehicle", "job", "expected"),
    [
        ({"max_tasks": 2, "max_travel_time": 360, "max_distance": 3600, "time_window": [0, 390]}, {"pickup": [5]}, []),
        ({"max_tasks": 1}, {}, ["max_tasks"]),
        ({"max_travel_time": 359}, {}, ["max_travel_time"]),
        ({"max_distance": 3599}, {}, ["max_distance"]),
        ({"time_window": [0, 389]}, {}, ["window_late"]),
        ({}, {"amount": [6]}, ["over_capacity"]),
        ({"skills": [1]}, {"skills": [1, 2]}, ["vehicle_not_allowed"]),
        ({"breaks": [{"id": 1}]}, {}, ["missing_break"]),
        ({"time_window": [NOON, NOON + 999]}, {"time_windows": [[NOON, NOON + 180]]}, []),  # 100 + 30 + 50
        ({"time_window": [NOON, NOON + 999]}, {"time_windows": [[NOON, NOON + 179]]}, ["window_late"]),
    ],
)
def test_limits(vehicle, job, expected):
    """Each limit holds at its value and breaks one past it."""
    assert kinds(evaluator.load(problem(vehicle, job)).evaluate([[1, 2]])) == expected


def test_steps_tell_ids_apart():
    """A job, a pickup, a delivery and a break may share a number, and a job left out is no violation."""
    shipment = {"pickup": {"id": 1, "location_index": 2}, "delivery": {"id": 1, "location_index": 1}, "amount": [5]}
    vehicle = {"breaks": [{"id": 1}], "steps": steps("pickup 1", "break 1", "delivery 1", "job 1")}
    report = evaluator.load(problem(vehicle, shipments=[shipment])).evaluate()
    assert (report.feasible, report.objective, report.unassigned) == (True, 200 + 60 + 110, ["2"])


def test_a_step_of_the_wrong_type():
    """Job 1 is not pickup 1."""
    assert kinds(evaluator.load(problem({"steps": steps("pickup 1")})).evaluate()) == ["unknown_task"]


@pytest.mark.parametrize(
    ("arrival", "cost", "false"), [(100, 210, []), (99, 210, ["start"]), (100, 209, ["objective"])]
)
def test_claims(arrival, cost, false):
    """A solution's cost and arrivals are claims."""
    route = [{"type": "start", "arrival": 0}, {"type": "job", "id": 1, "arrival": arrival}, {"type": "end"}]
    solution = {"code": 0, "summary": {"cost": cost}, "routes": [{"vehicle": 7, "steps": route}]}
    report = evaluator.load(problem()).evaluate(solution)
    assert [claim.subject for claim in report.claims if not claim.holds] == false


def test_an_error_is_no_solution():
    """VROOM's own error is passed on."""
    with pytest.raises(evaluator.InputError, match="VROOM's error 'No route'"):
        evaluator.load(problem()).evaluate({"code": 3, "error": "No route"})


def durations(*rows):
    return problem(matrices={"car": {"durations": rows}})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (problem(depots=[]), "depots: unknown field"),
        (problem({"max_stops": 3}), "vehicles[0] (id 7).max_stops: unknown field"),
        (problem({"costs": {"per_wait_hour": 3}}), "costs.per_wait_hour: unknown field"),
        (problem({"breaks": [{"id": 1, "after": 3}]}), "breaks[0] (id 1).after: unknown field"),
        (problem({"steps": [{"type": "job", "id": 1, "service_at": 5}]}), "service_at: unknown field"),
        (problem(job={"time_window": [0, 9]}), "jobs[1] (id 2).time_window: unknown field"),
        (problem(matrices={"car": {"durations": DURATIONS, "tolls": []}}), "matrices.car.tolls: unknown field"),
        (problem(job={"location_index": 3}), "jobs[1] (id 2).location_index: 3 is not a row"),
        (problem(job={"location_index": None}), "jobs[1] (id 2).location: is missing"),
        (problem(job={"delivery": [1, 2]}), "jobs[1] (id 2).delivery: has 2 numbers"),
        (problem(job={"service": -1}), "jobs[1] (id 2).service: expected a finite number from 0"),
        (problem(job={"service_per_type": {"van": -1}}), "service_per_type.van: expected a finite number from 0"),
        (problem(job={"time_windows": [[9, 1]]}), "jobs[1] (id 2).time_windows: the window [9, 1] ends before"),
        (problem({"speed_factor": 0}), "speed_factor: expected more than 0"),
        (durations([0, 1, 2], [1, 0], [2, 1, 0]), "matrices.car.durations[1]: has 2 entries"),
        (durations([0, 1, 2], [1, 0, -1], [2, 1, 0]), "matrices.car.durations[1][2]: -1 is negative"),
        (durations([0, 1, 2], [1, 0, math.inf], [2, 1, 0]), "matrices.car.durations[1][2]: inf is not a finite"),
        (durations([0, 1, 2], [1, 4, 1], [2, 1, 0]), "matrices.car.durations[1][1]: travel from a location to itself"),
    ],
)
def test_faults(data, message, tmp_path):
    """Each fault, and each field that cannot be checked, is refused by file and field."""
    path = tmp_path / "bad.json"
    path.write_text(json.dumps(data))
    text = refusal(evaluator.load, path)
    assert text.startswith(f"{path}: ")
    assert message in text


def test_cut_at_every_line():
    """A problem that ends early is refused by line."""
    lines = json.dumps(problem(), indent=1).splitlines(keepends=True)
    for count in range(1, len(lines)):
        with pytest.raises(evaluator.InputError, match=r"^the model: line \d+.*cut short"):
            evaluator.load("".join(lines[:count]).encode())
