"""Whatever is supplied and then not used is named."""

import datetime

import numpy as np
import pytest

import evaluator as ev
from tests.support import EXAMPLES, refusal

SQUARE = EXAMPLES / "suite/square.vrp"


def warnings(**parts):
    return " ".join(ev.Problem(ev.Model([ev.Task("a", "x")], [ev.Vehicle("van")], **parts)).warnings)


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"vehicle_cost_classes": [ev.VehicleCostClass("dear", 9)]}, "no vehicle has the cost class 'dear'"),
        ({"vehicle_classes": [ev.VehicleClass("big")]}, "no vehicle has the vehicle class 'big'"),
        ({"transit_generators": [ev.TransitGenerator("tiem", ev.Matrix([[0]], ["x"]))]}, "the generator 'tiem'"),
        ({"transit_rules": [ev.TransitRule("lunch", "time")]}, "the transit rule 'lunch'"),
        ({"locations": [ev.Location("x", geocode=ev.Geocode(5, 52))]}, "transitGeneratorId: 'roadnetwork_time'"),
    ],
)
def test_parts_of_a_model(parts, words):
    assert words in warnings(**parts)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"matrices": {"roadnetwork_time": [[0]]}}, "NOT USED: the vehicles travel by 'legs'"),
        ({"matrices": {"*": {"durations": [[0]]}}}, "the matrix given with no id is NOT USED"),
        ({"data": {"m1": b"{}"}}, "data is supplied for 'm1'"),
        ({"speed": 80}, "--speed is not used"),
    ],
)
def test_options(options, words):
    assert words in " ".join(ev.load(SQUARE, **options).warnings)


def test_a_dimension_that_only_travel_fills_is_not_said_to_stay_zero():
    dimensions = ev.Dimensions(loads=[ev.Dimension("toll")])
    assert "stays 0" in warnings(dimensions=dimensions)
    assert not warnings(
        dimensions=dimensions, transit_generators=[ev.TransitGenerator("toll", ev.Matrix([[0]], ["x"]))]
    )


@pytest.mark.parametrize("span", [np.timedelta64(1, "h"), np.timedelta64(3600 * 10**9, "ns"), datetime.timedelta(1)])
def test_a_span_of_time_is_no_number(span):
    def built(task, **parts):
        return refusal(ev.Problem, ev.Model([task], [ev.Vehicle("van")], **parts))

    assert "expected a number in the dimension's unit" in built(ev.Task("a", "x", [ev.Attribute("time", span)]))
    assert "expected a string or an integer" in built(ev.Task(span, "x"))
    for values in ([[span]], np.array([[span]])):
        legs = [ev.TransitGenerator("time", ev.Matrix(values, ["x"]))]
        assert "matrix.values" in built(ev.Task("a", "x"), transit_generators=legs)
