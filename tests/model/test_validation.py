import math
import pickle

import numpy as np
import pytest

import evaluator as ev
from tests.support import errands, refusal


def test_all_faults_are_reported_at_once_each_with_its_id_and_field():
    model = errands()
    dropoff = model["jobs"][0]["dropoffTask"]
    dropoff["locationId"] = "cafe"
    dropoff["attributes"][0]["windows"] = [{"start": 900, "end": 800}]
    dropoff["attributes"].append({"dimensionId": "kg", "quantity": 1})
    dropoff["tripConstrants"] = ["LAST"]
    model["jobs"][1]["pickupTask"]["taskId"] = "load"
    model["jobs"][1]["penalty"] = "NaN"
    with pytest.raises(ev.InputError) as caught:
        ev.load(model)
    assert isinstance(caught.value, ValueError)
    assert sorted(problem.removeprefix("the model: ") for problem in caught.value.problems) == [
        "job 'parcel', penalty: nan is not a finite number",
        "jobs[0] ('beans').dropoffTask ('café').tripConstrants: unknown field; the nearest known is 'tripConstraints'",
        "task 'café', attributes[0].windows[0]: starts at 900, after its end at 800",
        "task 'café', attributes[2].quantity: a second quantity for 'kg', after attributes[1]",
        "task 'café', locationId: unknown location 'cafe'; the nearest known is 'café'",
        "task 'load', id: is used 2 times",
    ]
    assert pickle.loads(pickle.dumps(caught.value)).problems == caught.value.problems


TASK = ev.Task("a", "x", [ev.Attribute("kg", 1)])
VAN = ev.Vehicle("van")
RULE = ev.TransitRule("lunch", "time", [ev.Trigger(1, 1)])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tasks": []}, "no tasks"),
        ({"vehicles": []}, "no vehicles"),
        ({"vehicles": [VAN, VAN]}, "vehicle 'van', id: is used 2 times"),
        ({"vehicles": [ev.Vehicle("van", class_id="big")]}, "classId: unknown vehicle class 'big'"),
        ({"vehicles": [ev.Vehicle("van", {"kg": -1})]}, "capacities for 'kg': -1 is negative"),
        ({"vehicles": [ev.Vehicle("van", max_distance=5)]}, "maxDistance: the model has no distance dimension"),
        ({"vehicles": [ev.Vehicle("van", breaks=[ev.Break("a")])]}, "already the id of a task"),
        (
            {
                "vehicles": [ev.Vehicle("van", breaks=[ev.Break("b")], transit_rule_ids=["lunch"])],
                "transit_rules": [RULE],
            },
            "listed breaks together with transit rules on time cannot be checked",
        ),
        ({"jobs": [ev.Job("empty")]}, "job 'empty', pickupTask: the job has neither"),
        ({"groups": [ev.Group("g", ["b"])]}, "group 'g', jobIds: unknown job 'b'"),
        ({"reloads": [ev.Task("r", "x", first_on_trip=True)]}, "a reload has a location and attributes only"),
        ({"tasks": [ev.Task("a", "x", [ev.Attribute("time", delivery=1)])]}, "for load dimensions only"),
        ({"transit_generators": [ev.TransitGenerator("time", metric="euclidean")]}, "needs coordinates"),
        ({"transit_generators": [ev.TransitGenerator("time", np.ones((2, 3)))]}, "is 2 x 3"),
        ({"transit_generators": [ev.TransitGenerator("time", [[0, -1], [1, 0]])]}, "from '0' to '1': -1 is negative"),
        ({"transit_generators": [ev.TransitGenerator("time", [[0, 1], [math.inf, 0]])]}, "inf is not a finite"),
        ({"transit_generators": [ev.TransitGenerator("time", [[0, 1], [1]])]}, "in rows of equal length"),
        (
            {"compartment_sets": [ev.CompartmentSet("s", [], [ev.GroupLimit("kg", ["top"], [1, 2])])]},
            "2 coefficients for 1 compartments",
        ),
        (
            {"tasks": [ev.Task("a", "x", [ev.Attribute("kg", "ten")])]},
            "tasks[0].attributes[0].quantity: expected a number",
        ),
        ({"tasks": [ev.Task("a", "x", successors=ev.Relation("only", "b"))]}, "expected one of inclusive, exclusive"),
        ({"tasks": [ev.Task("a", "x", successors=ev.Relation("inclusive", "b"))]}, "ids: expected a list, found 'b'"),
    ],
)
def test_a_fault_of_a_model_built_in_python_is_named(changes, words):
    assert words in refusal(ev.Problem, ev.Model(**{"tasks": [TASK], "vehicles": [VAN], **changes}))


def test_doubtful_parts_get_warnings():
    shadowed = [ev.Attribute("kg", 1, vehicle_ids=["van"]), ev.Attribute("kg", 2)]
    task = ev.Task("a", "x", shadowed, successors=ev.Relation("inclusive"))
    assert ev.Problem(ev.Model([task], [ev.Vehicle("van", {"kilos": 5})])).warnings == [
        "no attribute names the dimension 'kilos', so it stays 0 throughout",
        "task 'a', attributes[0]: is never used: later attributes for 'kg' replace it",
        "task 'a', successors: lists no ids, so it restricts nothing",
        "vehicles with no class have no generator for 'time', so travel adds 0 to it",
    ]


def test_an_integer_stands_for_its_decimal_string_and_later_edits_do_no_harm():
    matrix = np.array([[0, 7], [9, 0]])
    depot = ev.ShiftStop(0)
    model = ev.Model([ev.Task(1, 1)], [ev.Vehicle(5, start=depot, end=depot)])
    model.transit_generators = [ev.TransitGenerator("time", matrix)]
    problem = ev.Problem(model)
    matrix[0, 1] = 1000
    stops = problem.evaluate({5: ["1"]}).routes[0].stops
    assert [(stop.task, stop.dimensions["time"].start) for stop in stops] == [(None, 0), ("1", 7), (None, 16)]


@pytest.mark.parametrize(
    "option", [{"tolerance": -1}, {"tolerance": math.nan}, {"relation_scope": "all"}, {"speed": 0}, {"rounding": "up"}]
)
def test_a_bad_option_is_named(option):
    assert next(iter(option)) in refusal(ev.load, errands(), **option)


def test_a_misspelt_time_that_becomes_a_load_gets_a_warning():
    problem = ev.Problem(ev.Model([ev.Task("a", "x", [ev.Attribute("Time", 5)])], [VAN]))
    assert "'Time' is taken for a load, and may be misspelt; the nearest known is 'time'" in problem.warnings[0]
