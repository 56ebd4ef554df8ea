"""One test for each behaviour that Icepack documents for a Task."""

import pytest

from evaluator import Attribute, InputError, Job, LocationAttribute, Problem, Relation, Window
from tests.kernel.examples import broken, drive, ends, kg, minutes, model, task, van
from tests.support import starts

FLEET = [van("one"), van("two"), van("three")]


def time_taken(x):
    """How long a task at a takes each vehicle of the fleet: its route's length, less 20 of travel."""
    problem = Problem(model(x, vehicles=FLEET))
    return [starts(problem.evaluate({vehicle.id: ["x"]}))[-1] - 20 for vehicle in FLEET]


def neighbours(*order, **relations):
    """The violations of x, y and z in some order, when y has these relations."""
    return broken(drive(model(task("x", "a"), task("y", "a", **relations), task("z", "a")), *order))


def test_task_ids_are_unique():
    """Two tasks with one id are a model error, even in different jobs."""
    with pytest.raises(InputError, match=r"task .x.*2 times"):
        Problem(model(jobs=[Job("first", task("x", "a")), Job("second", task("x", "b"))]))


def test_a_task_happens_at_its_location():
    """The vehicle travels to the location that the task names."""
    stop = drive(model(task("x", "b")), "x").routes[0].stops[1]
    assert (stop.location, stop.dimensions["distance"].start) == ("b", 20)


def test_results_are_given_by_task():
    """The timetable and the violations name tasks, not only their job."""
    report = drive(model(jobs=[Job("job", task("up", "a"), task("down", "b", minutes(0, (0, 19))))]), "up", "down")
    assert [stop.task for stop in report.routes[0].stops] == [None, "up", "down", None]
    assert broken(report) == [("window_late", "down", 1, 0)]


def test_a_quantity_goes_to_the_dimension_it_names():
    """One task can take time and add load, and leaves other dimensions alone."""
    report = drive(model(task("x", "a", minutes(7), kg(40))), "x")
    assert [ends(report, name)[1] for name in ("time", "kg", "distance")] == [17, 40, 10]


def test_a_quantity_may_be_negative():
    """A dropoff takes off what a pickup put on."""
    assert ends(drive(model(task("x", "a", kg(40)), task("y", "b", kg(-40))), "x", "y"), "kg") == [0, 40, 0, 0]


def test_a_window_limits_the_start_and_not_the_end():
    """A task may run on past its window's end, but may not begin after it."""
    # Arrival is at 10.
    assert broken(drive(model(task("x", "a", minutes(60, (0, 10)))), "x")) == []
    assert broken(drive(model(task("x", "a", minutes(60, (0, 9)))), "x")) == [("window_late", "x", 1, 0)]


def test_a_task_does_not_begin_before_its_window():
    """An early vehicle waits."""
    assert starts(drive(model(task("x", "a", minutes(5, (30, 40))), vehicles=[van(leaves=[(0, 0)])]), "x"))[1] == 30


def test_a_window_is_checked_before_the_tasks_own_quantity():
    """In a load dimension too, the window sees the value that the task starts from."""
    # y starts from 3 kg, inside 0-3, and ends at 53.
    tasks = task("x", "a", kg(3)), task("y", "a", kg(50, windows=[Window(0, 3)]))
    assert drive(model(*tasks), "x", "y").feasible


def test_windows_apply_to_any_dimension():
    """A task can be required within some distance of the start."""
    report = drive(model(task("x", "b", Attribute("distance", windows=[Window(0, 15)]))), "x")
    assert broken(report) == [("window_late", "x", 5, 0)]


def test_a_task_may_have_several_windows():
    """Missing one, it waits for the next."""
    assert starts(drive(model(task("x", "a", minutes(0, (0, 5), (30, 40)))), "x"))[1] == 30


def test_a_departure_window_is_an_arrival_window_moved_by_the_tasks_length():
    """Only locations have departure windows, and a task can say the same with a window on its start."""
    # Ending in 30-40 after 8 minutes is starting in 22-32.
    sites = {"a": [LocationAttribute("time", departure_windows=[Window(30, 40)])]}
    by_location = drive(model(task("x", "a", minutes(8)), sites=sites), "x")
    by_task = drive(model(task("x", "a", minutes(8, (22, 32)))), "x")
    assert starts(by_location) == starts(by_task) == [12, 22, 40]


def test_two_quantities_for_one_dimension_are_an_error():
    """They are not added up."""
    with pytest.raises(InputError, match="second quantity"):
        Problem(model(task("x", "a", minutes(5), minutes(6))))


def test_a_quantity_left_out_is_zero():
    """An attribute may hold only windows."""
    assert time_taken(task("x", "a", minutes(None, (0, 99)))) == [0, 0, 0]


def test_windows_left_out_restrict_nothing():
    """An attribute may hold only a quantity."""
    assert drive(model(task("x", "a", minutes(5)), vehicles=[van(leaves=[(1e6, 1e6)])]), "x").feasible


def test_an_empty_attribute_is_the_same_as_none():
    """Attributes are optional."""
    assert drive(model(task("x", "a", minutes(), kg())), "x").routes == drive(model(task("x", "a")), "x").routes


def test_an_attribute_with_no_vehicles_is_for_all():
    """Every vehicle takes the stated time."""
    assert time_taken(task("x", "a", minutes(9))) == [9, 9, 9]


def test_an_attribute_with_vehicles_is_for_those_only():
    """Attributes for different vehicles stand side by side."""
    assert time_taken(task("x", "a", minutes(4, vehicle_ids=["one"]), minutes(6, vehicle_ids=["two"]))) == [4, 6, 0]


def test_exceptions_follow_the_general_attribute():
    """The vehicles named later get their own value."""
    assert time_taken(task("x", "a", minutes(9), minutes(4, vehicle_ids=["one", "two"]))) == [4, 4, 9]


def test_the_last_attribute_wins_even_if_it_is_the_general_one():
    """Order decides, not how specific an attribute is."""
    assert time_taken(task("x", "a", minutes(4, vehicle_ids=["one"]), minutes(9))) == [9, 9, 9]


def test_a_window_can_bind_one_vehicle_and_not_another():
    """Windows belong to the attribute that the vehicle uses."""
    problem = Problem(model(task("x", "a", minutes(0, (0, 5), vehicle_ids=["one"])), vehicles=FLEET))
    assert problem.is_feasible([{"one": ["x"]}, {"two": ["x"]}]).tolist() == [False, True]


def test_first_on_trip_is_reached_straight_from_the_depot():
    """No other customer comes before it."""
    problem = model(task("x", "a", first_on_trip=True), task("y", "b"))
    assert broken(drive(problem, "x", "y")) == []
    assert broken(drive(problem, "y", "x")) == [("first_on_trip", "x")]


def test_last_on_trip_is_followed_by_the_depot():
    """No other customer comes after it."""
    problem = model(task("x", "a", last_on_trip=True), task("y", "b"))
    assert broken(drive(problem, "y", "x")) == []
    assert broken(drive(problem, "x", "y")) == [("last_on_trip", "x")]


def test_first_and_last_together_isolate_a_task():
    """It shares its visit with no other task."""
    problem = model(task("x", "a", first_on_trip=True, last_on_trip=True), task("y", "a"), task("home", "depot"))
    assert broken(drive(problem, "x", "home", "y")) == []
    assert broken(drive(problem, "x", "y", "home")) == [("last_on_trip", "x")]
    assert broken(drive(problem, "home", "y", "x")) == [("first_on_trip", "x")]


def test_trip_constraints_are_about_movements_between_locations():
    """Any task at the depot ends a trip, so a route can hold several tasks that are each last."""
    tasks = task("x", "a", last_on_trip=True), task("home", "depot"), task("y", "b", last_on_trip=True)
    assert drive(model(*tasks), "x", "home", "y").feasible


def test_inclusive_predecessors_are_the_only_ones_allowed_before():
    """A task that is not listed may not come just before."""
    relation = Relation("inclusive", ["x"])
    assert neighbours("x", "y", "z", predecessors=relation) == []
    assert neighbours("z", "y", "x", predecessors=relation) == [("predecessor", "y")]


def test_exclusive_predecessors_are_forbidden_before():
    """Any other task may come just before."""
    relation = Relation("exclusive", ["x"])
    assert neighbours("z", "y", "x", predecessors=relation) == []
    assert neighbours("x", "y", "z", predecessors=relation) == [("predecessor", "y")]


def test_inclusive_successors_are_the_only_ones_allowed_after():
    """A task that is not listed may not come just after."""
    relation = Relation("inclusive", ["z"])
    assert neighbours("x", "y", "z", successors=relation) == []
    assert neighbours("z", "y", "x", successors=relation) == [("successor", "y")]


def test_exclusive_successors_are_forbidden_after():
    """Any other task may come just after."""
    relation = Relation("exclusive", ["z"])
    assert neighbours("z", "y", "x", successors=relation) == []
    assert neighbours("x", "y", "z", successors=relation) == [("successor", "y")]


def test_without_relations_any_order_goes():
    """Nothing is restricted by default."""
    assert neighbours("x", "y", "z") == neighbours("z", "y", "x") == []


def test_predecessors_and_successors_both_restrict():
    """A move that one side permits is still broken if the other forbids it."""
    x = task("x", "a", successors=Relation("inclusive", ["y"]))
    y = task("y", "a", predecessors=Relation("exclusive", ["x"]))
    assert broken(drive(model(x, y), "x", "y")) == [("predecessor", "y")]


def test_relations_concern_the_tasks_of_jobs():
    """They reach across jobs, shift stops do not break them, and an id that is no task is an error."""
    assert neighbours("y", "x", "z", predecessors=Relation("inclusive", ["z"])) == []
    with pytest.raises(InputError, match="unknown task"):
        neighbours("x", "y", "z", predecessors=Relation("inclusive", ["depot"]))
