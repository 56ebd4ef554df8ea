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


CAR = {"durations": DURATIONS, "distances": DISTANCES}
SLOW = {"durations": [[2 * leg for leg in row] for row in DURATIONS]}
TINY = {"durations": [[0]]}


@pytest.mark.parametrize(
    ("data", "cost", "warning"),
    [
        (problem({"profile": ""}), 360, None),
        (problem({"profile": "Car"}, matrices={"car": TINY, "Car": SLOW}), 720, "'car durations', so it is not used"),
        (problem(matrices={"Car": SLOW, "car": CAR}), 360, "'Car durations', so it is not used"),
        (problem({"profile": "CAR"}), 360, "VROOM ignores matrices whose profile differs in case"),
        (problem(matrices={"car": CAR, "note": "by hand"}), 360, "matrices.note"),
        (problem(matrix=SLOW["durations"]), 360, "VROOM ignores matrix beside matrices"),
        (problem({"start": [30, 40, 5]}, {"location": [2500, 1200]}), 360, None),
        (problem({"time_window": [0, 999, 1]}), 360, None),
        (problem(job={"amount": [9, 9], "delivery": [1]}), 360, "VROOM ignores amount beside delivery"),
        (problem({"costs": {"per_km": 9}}, matrices={"car": {**CAR, "costs": DISTANCES}}), 3600, "ignores per_km"),
        (problem({"startDescription": "yard"}, {"name": "a", "Name": "b"}, meta={}), 360, "(id 2).Name, vehicles"),
        (problem({"speedFactor": 2}), 180, "but they are applied here: vehicles[0] (id 7).speedFactor"),
        (problem({"speedFactor": 4, "speed_factor": 2}), 180, "passed over: vehicles[0] (id 7).speedFactor"),
        (problem({"steps": [{"type": "job", "id": 1, "job": 1, "service": 30}]}), 360, "steps[0] (id 1).service"),
        (problem({"steps": [{"type": "start"}, {"type": "end"}]}), 360, "drives and prices a route with no task"),
        (problem(job={"location_index": 1}, matrices={"car": {"durations": [[9, 100], [110, 7]]}}), 217, None),
    ],
)
def test_a_file_means_what_vroom_takes_it_to_mean(data, cost, warning):
    """Where a key is passed over, or applied though VROOM would not, one warning says so."""
    report = evaluator.load(data).evaluate([[1, 2]])
    assert (report.feasible, report.objective) == (True, cost)
    about_keys = [each for each in report.warnings if "stays 0" not in each]
    assert [warning in each for each in about_keys] == [True] * bool(warning)


def test_max_distance_without_distances_is_applied_with_a_warning():
    data = problem({"max_distance": 3599}, matrices={"car": {"durations": DURATIONS}})
    report = evaluator.load(data, matrices={"roadnetwork_distance": DISTANCES}).evaluate([[1, 2]])
    assert kinds(report) == ["max_distance"]
    assert any("VROOM ignores max_distance" in each for each in report.warnings)
    assert "which max_distance is checked on" in refusal(evaluator.load(data).evaluate, [[1, 2]])


def test_messages_name_skills_and_no_classes():
    data = problem({"skills": [1], "costs": {"per_km": 1}}, {"skills": [1, 7, 9]}, matrices={"car": CAR, "bike": SLOW})
    data["vehicles"].append({"id": 8, "start_index": 0, "capacity": [5], "profile": "bike"})
    report = evaluator.load(data).evaluate([[2]])
    assert [each.message for each in report.violations] == [
        "task 2 needs skill 7, skill 9, which vehicle 7 does not have"
    ]
    assert not any("bike" in each for each in report.warnings)


def bounded(start=(), pause=(), job=(), end=(), **fields):
    """With no wait, the break and job 2 can start at 0 and 210, and the shift can end at 420."""
    route = [{"type": "start", **dict(start)}, {"type": "break", "id": 1, **dict(pause)}]
    route += [{"type": "job", "id": 2, **dict(job)}, {"type": "end", **dict(end)}]
    return problem({"breaks": [{"id": 1, "service": 10}], "steps": route}, fields)


@pytest.mark.parametrize(
    ("data", "late"),
    [
        (bounded(job={"service_before": 210}, end={"service_at": 420}), []),
        (bounded(job={"service_before": 209}), [("2", 1)]),
        (bounded(start={"service_after": 20}, end={"service_before": 435}), [(None, 5)]),
        (bounded(pause={"service_at": 300}, job={"service_before": 303}), [("2", 7)]),
        (bounded(job={"service_after": 301}, time_windows=[[0, 300], [400, 500]], service=0), []),
        (bounded(job={"service_at": 500}, time_windows=[[0, 300]]), [("2", 200)]),
        (bounded(job={"service_at": 250}, time_windows=[[0, 100], [300, 400]]), [("2", 50)]),
        (bounded(job={"service_at": 500, "service_before": 490}), [("2", 10)]),
    ],
)
def test_service_bounds(data, late):
    """They bound a step's start together with its windows, also in the model as it is stored."""
    report = evaluator.load(data).evaluate()
    assert [(each.task, each.value) for each in report.violations] == late
    assert evaluator.Problem(report.model).evaluate().violations == report.violations


def test_service_bounds_hold_on_their_own_vehicle_only():
    data = bounded(job={"service_before": 5})
    data["vehicles"].append({"id": 8, "start_index": 0, "capacity": [5]})
    assert not evaluator.load(data).evaluate().feasible
    assert evaluator.load(data).evaluate({8: [2]}).feasible


def test_service_bounds_that_the_model_lacks_are_refused():
    plan = bounded(job={"service_before": 500})
    assert evaluator.load(plan).evaluate(plan).feasible
    assert "steps[2] (id 2): bounds its start" in refusal(evaluator.load(bounded()).evaluate, plan)


def test_an_error_is_no_solution():
    """VROOM's own error is passed on."""
    with pytest.raises(evaluator.InputError, match="VROOM's error 'No route'"):
        evaluator.load(problem()).evaluate({"code": 3, "error": "No route"})


def durations(*rows):
    return problem(matrices={"car": {"durations": rows}})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (problem(shipment=[]), "shipment: unknown field"),
        (problem({"max_task": 3}), "vehicles[0] (id 7).max_task: unknown field, which VROOM would ignore; it looks"),
        (problem({"costs": {"per_hours": 3}}), "like a misspelt 'per_hour'"),
        (problem({"breaks": [{"id": 1, "max_loads": [3]}]}), "breaks[0] (id 1).max_loads: unknown field"),
        (problem({"steps": [{"type": "job", "id": 1, "service_befor": 5}]}), "service_befor: unknown field"),
        (problem(job={"time_window": [0, 9]}), "jobs[1] (id 2).time_window: unknown field"),
        (problem(matrices={"car": {"durations": DURATIONS, "distance": []}}), "matrices.car.distance: unknown field"),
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
        (problem({"costs": {"per_hour": 5}}, matrices={"car": {"costs": DURATIONS}}), "per_hour cannot be combined"),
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


@pytest.mark.parametrize("own", [None, 0, 7])
@pytest.mark.parametrize(
    ("supplied", "stay"),
    [
        ([[9, 100], [110, 9]], 9),
        ([[0, 100], [110, 0]], 0),
        (b",0,1\n0,9,100\n1,110,9\n", 9),
        (b",0,1\n0,x,100\n1,110,x\n", 0),
        ({"durations": [[9, 100], [110, 9]]}, 9),
        ({"durations": [[9, 100], [110, None]]}, 0),
    ],
)
def test_the_diagonal_of_a_supplied_matrix_is_driven(own, supplied, stay):
    matrices = None if own is None else {"car": {"durations": [[own, 1], [1, own]]}}
    name = "roadnetwork_time" if own is None else "car durations"
    loaded = evaluator.load(problem(job={"location_index": 1}, matrices=matrices), matrices={name: supplied})
    report = loaded.evaluate({"7": [1, 2]})
    assert (report.feasible, report.objective) == (True, 100 + stay + 110)


@pytest.mark.parametrize(("drives", "stay"), [(True, 9), (False, 0)])
def test_in_other_models_a_supplied_diagonal_is_driven_if_the_one_it_replaces_was(drives, stay):
    model = evaluator.load(problem(job={"location_index": 1}, matrices={"car": {"durations": [[7, 1], [1, 7]]}})).model
    model.vehicle_cost_classes[0].whole_numbers = False
    model.transit_generators[0].matrix.drives_diagonal = drives
    loaded = evaluator.load(model, matrices={"car durations": [[9, 100], [110, 9]]})
    assert loaded.evaluate({"7": [1, 2]}).objective == 100 + stay + 110


def by_openrouteservice(units):
    table = {"durations": DURATIONS, "distances": [[0, 1, 2], [1, 0, 1], [2, 1, 0]], "metadata": {"query": units}}
    return evaluator.load(problem({"max_distance": 5000}, matrices=None), matrices={"*": table})


@pytest.mark.parametrize(("query", "metres"), [({}, 4), ({"units": "km"}, 4000), ({"units": "mi"}, 4 * 1609.344)])
def test_openrouteservices_distances_are_in_the_unit_that_was_asked_for(query, metres):
    report = by_openrouteservice(query).evaluate({"7": [1, 2]})
    assert report.routes[0].stops[-1].dimensions["distance"].end == pytest.approx(metres)
    assert (report.feasible, report.objective) == (metres < 5000, 360)


def test_an_unknown_unit_of_openrouteservice_is_refused():
    assert "metadata.query.units: expected one of m, km, mi" in refusal(by_openrouteservice, {"units": "yd"})
