"""Compartments that the schedule names, and the search for those that it does not."""

from evaluator import GroupLimit, Problem, Relation, Route, Schedule
from evaluator.model import limits
from tests.kernel.examples import broken, drive, tanker
from tests.support import kinds


def stowed(problem, *compartments):
    ids = [f"t{at}" for at in range(len(compartments))]
    return Problem(problem).evaluate(Schedule([Route("van", ids, compartments)]))


def test_named_compartments_are_checked():
    """Jobs may share a compartment up to its capacity, if their relations permit it."""
    problem = tanker([3, 4], [6, 6], relation=Relation("exclusive", ["c1"]))
    assert broken(stowed(problem, "c0", "c0")) == [("compartment_capacity", "t1", 7, 6)]
    assert broken(stowed(problem, "c1", "c0")) == [("compartment_not_allowed", "t0")]


def test_the_search_goes_back_on_its_first_choice():
    """The one assignment that fits is found and shown."""
    # Only 3 + 3 fills the 6, which leaves the 5 for the other.
    report = drive(tanker([5, 3, 3], [6, 5]), "t0", "t1", "t2")
    assert [stop.compartment for stop in report.routes[0].stops] == [None, "c1", "c0", "c0", None]


def test_enough_room_in_all_is_not_enough():
    """A job is not split between compartments."""
    assert broken(drive(tanker([4, 4, 4], [6, 6]), "t0", "t1", "t2")) == [("compartment_unassignable", None)]


def test_a_group_limit_is_checked_on_leaving_unless_it_says_standing():
    """A lopsided load is allowed while the vehicle is still being loaded."""
    # c0 - c1 is 5 after the first task and 0 after the second, against 1.
    for standing, expected in ((False, []), (True, [("compartment_group", "t0", 5, 1)])):
        limit = GroupLimit("kg", ["c0", "c1"], [1, -1], 1, check_standing_state=standing)
        assert broken(stowed(tanker([5, 5], [9, 9], limit), "c0", "c1")) == expected


def test_a_spent_budget_is_undecided_and_not_feasible():
    """The search does not guess, even where an assignment exists."""
    report = drive(tanker([5, 3, 3], [6, 5]), "t0", "t1", "t2", compartment_budget=1)
    assert (report.feasible, broken(report)) == (False, [("compartment_undecided", None)])


def test_the_search_sees_when_the_rest_must_tip_the_vehicle():
    """c0 takes one job at most, so of the other three too much goes to the side that is limited."""
    side = GroupLimit("kg", ["c1", "c2"], [1, 1], 11)
    route = "t0", "t1", "t2", "t3"
    assert broken(drive(tanker([4, 4, 4, 4], [5, 9, 8], side), *route)) == [("compartment_unassignable", None)]
    assert drive(tanker([4, 4, 4, 3], [5, 9, 8], side), *route).feasible


def test_the_search_asks_for_more_room_and_is_undecided_if_there_is_none(monkeypatch):
    """A limit checked after each of 100 pickups needs more sums than the first workspace holds."""
    problem = tanker([1] * 100, [100], GroupLimit("kg", ["c0"], [1], 100, check_standing_state=True))
    route = [f"t{at}" for at in range(100)]
    assert drive(problem, *route).feasible
    monkeypatch.setattr(limits, "WORKSPACE_BYTES", 1024)
    assert kinds(drive(problem, *route)) == ["compartment_undecided"]
