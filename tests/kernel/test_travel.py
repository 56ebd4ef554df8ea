"""Generators, and the classes that scale them."""

import numpy as np
import pytest

from evaluator import (
    Break,
    ClassAttribute,
    Geocode,
    Location,
    Matrix,
    Problem,
    Route,
    Schedule,
    StatedStop,
    TransitGenerator,
    Transits,
    VehicleClass,
)
from tests.kernel.examples import broken, drive, minutes, model, task, van
from tests.support import starts

LINE = TransitGenerator("line", metric="euclidean")
FERRY = TransitGenerator("ferry", transits=Transits(["depot"], ["a"], np.array([4.0])))


def by_class(*attributes):
    classes = [VehicleClass("class", attributes)]
    parts = {"vehicles": [van(class_id="class")], "vehicle_classes": classes, "transit_generators": [LINE, FERRY]}
    return drive(model(task("x", "a", minutes(5)), **parts), "x")


def test_the_top_layer_wins_where_it_has_a_value():
    """Each layer keeps its own coefficient, and the last stated task coefficient holds."""
    # Out by ferry, 4 * 3 = 12. The task takes 5 * 2, and the way back 10 * 0.5.
    under = ClassAttribute("time", "line", transit_coef=0.5, task_coef=2)
    assert starts(by_class(under, ClassAttribute("time", "ferry", transit_coef=3))) == [0, 12, 27]


def test_a_stated_coefficient_of_zero_is_zero():
    """Only a coefficient that is left out is 1."""
    assert starts(by_class(ClassAttribute("time", "line", task_coef=0))) == [0, 10, 20]


def test_a_leg_with_no_value_is_unreachable():
    """It is reported at the stop that it leads to, and then counts as 0."""
    # The ferry does not run back, so the shift ends at 4 + 5.
    report = by_class(ClassAttribute("time", "ferry"))
    assert (broken(report), starts(report)) == ([("unreachable", None)], [0, 4, 9])


def test_staying_is_no_travel_whatever_the_matrix_says():
    """A matrix's diagonal is not used."""
    generators = [TransitGenerator("time", Matrix(np.full((4, 4), 7.0)))]
    report = drive(model(task("x", "a"), task("y", "a"), transit_generators=generators), "x", "y")
    assert starts(report) == [0, 7, 7, 14]


@pytest.mark.parametrize(
    ("rounding", "leg"),
    [("none", 13**0.5), ("round", 4), ("trunc", 3), ("ceil", 4), ("dimacs", 3.6), ("exact", 3.606)],
)
def test_each_leg_is_rounded(rounding, leg):
    """The leg to (2, 3) is the root of 13, 3.60555..., before it is rounded."""
    locations = [Location("depot", coordinates=(0, 0)), Location("a", coordinates=(2, 3))]
    generators = [TransitGenerator("time", metric="euclidean", rounding=rounding)]
    report = drive(model(task("x", "a"), locations=locations, transit_generators=generators), "x")
    assert starts(report) == pytest.approx([0, leg, 2 * leg])


def test_a_matrix_may_drive_its_diagonal():
    """Two stops at one location are then a leg apart, and still one visit with one setup."""
    # 7 out, a setup of 2, 7 on the spot, and 7 home. A listed break of 1 does not make that leg two.
    generators = [TransitGenerator("time", Matrix(np.full((4, 4), 7.0), drives_diagonal=True))]
    tasks = task("x", "a", minutes(setup=2)), task("y", "a", minutes(setup=2))
    assert starts(drive(model(*tasks, transit_generators=generators), "x", "y")) == [0, 7, 16, 23]
    resting = model(*tasks, transit_generators=generators, vehicles=[van(breaks=[Break("tea", 1)])])
    assert starts(drive(resting, "x", "tea", "y")) == [0, 7, 17, 24]


def test_a_diagonal_with_no_value_is_no_travel():
    """Staying is never unreachable."""
    values = np.ma.masked_equal([[0.0, 7], [7, -1]], -1)
    generators = [TransitGenerator("time", Matrix(values, ["depot", "a"], drives_diagonal=True))]
    report = drive(model(task("x", "a"), task("y", "a"), transit_generators=generators), "x", "y")
    assert (broken(report), starts(report)) == ([], [0, 7, 7, 14])


def scaled(rounding, *attributes):
    locations = [Location("depot", coordinates=(0, 0)), Location("a", coordinates=(2, 3))]
    generators = [TransitGenerator("time", metric="euclidean", rounding=rounding, scale=100)]
    return drive(model(task("x", "a", *attributes), locations=locations, transit_generators=generators), "x")


@pytest.mark.parametrize(
    ("rounding", "leg"), [("none", 13**0.5), ("round", 3.61), ("trunc", 3.6), ("ceil", 3.61), ("dimacs", 3.605)]
)
def test_a_scale_moves_the_digit_that_is_rounded(rounding, leg):
    """A hundred times the root of 13 is 360.555..., which is rounded and divided by 100 again."""
    assert starts(scaled(rounding))[1] == leg


def test_hints_at_other_roundings_keep_the_scale():
    """Only 3.6 meets a window that closes at 3.602. Without the scale, "dimacs" would give that too."""
    hint = scaled("round", minutes(0, (0, 3.602))).warnings[0]
    assert hint.endswith("pass --rounding trunc")


@pytest.mark.parametrize(("metric", "far", "leg"), [("att", (30, 10), 10), ("geo", (1.3, 0), 167)])
def test_tsplib_metrics(metric, far, leg):
    """ATT is the root of 1000 / 10. GEO reads 1.3 as 1 degree 30 minutes: 166.99 km, and then the next whole one."""
    locations = [Location("depot", coordinates=(0, 0)), Location("a", coordinates=far)]
    generators = [TransitGenerator("time", metric=metric)]
    assert starts(drive(model(task("x", "a"), locations=locations, transit_generators=generators), "x"))[1] == leg


def test_road_travel_is_estimated_unless_the_schedule_states_it():
    """A degree of the equator is 111.195 km, which at 60 km/h and with no detour takes as many minutes."""
    locations = [Location("depot", geocode=Geocode(0, 0)), Location("a", geocode=Geocode(1, 0))]
    classes = [VehicleClass("road", [ClassAttribute("time", "roadnetwork_time")])]
    parts = {"locations": locations, "vehicle_classes": classes, "transit_generators": []}
    problem = Problem(model(task("x", "a"), vehicles=[van(class_id="road")], **parts), speed=60, detour=1)
    report = problem.evaluate([["x"]])
    assert (report.estimated, starts(report)[1]) == (True, pytest.approx(111.195, abs=1e-3))
    stated = [StatedStop(travel={"time": leg}) for leg in (0, 7, 9)]
    report = problem.evaluate(Schedule([Route("van", ["x"], stated=stated)]))
    assert (report.estimated, starts(report)) == (False, [0, 7, 16])
