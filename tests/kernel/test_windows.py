"""Which window a stop uses, and what follows from it."""

from evaluator import Attribute, LocationAttribute, Window
from tests.kernel.examples import broken, drive, minutes, model, task, van
from tests.support import starts

AT_ZERO = [van(leaves=[(0, 0)])]


def test_tardiness_is_measured_from_the_window_that_closed_last():
    """Windows may be unsorted, and the one used is not the one listed last."""
    # Arrival is at 10, and the later window closed at 7.
    assert broken(drive(model(task("x", "a", minutes(0, (5, 7), (0, 2)))), "x")) == [("window_late", "x", 3, 0)]


def test_a_windows_own_tardy_max_replaces_the_dimensions():
    """A stated 0 counts, and a negative value does not."""
    # Arrival is at 10, 2 late, and the dimension allows 5.
    for tardy_max, expected in ((0, [("window_late", "x", 2, 0)]), (-1, [])):
        x = task("x", "a", minutes(0, Window(0, 8, tardy_max=tardy_max)))
        assert broken(drive(model(x, tardy_max=5), "x")) == expected


def test_a_start_meets_all_three_lists():
    """The task's own windows, and its location's for arrival and departure, hold together."""
    # Own: 10-20 or 40-60. Arrival: from 25, which leaves 40-60. The end, 2 + 3 later, is from 50, so it starts at 45.
    site = LocationAttribute("time", 2, arrival_windows=[Window(25, 99)], departure_windows=[Window(50, 99)])
    problem = model(task("x", "a", minutes(3, (10, 20), (40, 60))), sites={"a": [site]}, vehicles=AT_ZERO)
    assert starts(drive(problem, "x")) == [0, 45, 60]


def test_a_location_counts_once_for_a_visit():
    """Its quantity and arrival windows fall on a visit's first task, and its departure windows on the last."""
    # x runs from 10 to 10 + 2 + 3. y starts at 15, after the arrival window, and ends at 18, 1 after 17.
    site = LocationAttribute("time", 2, arrival_windows=[Window(0, 10)], departure_windows=[Window(0, 17)])
    report = drive(model(task("x", "a", minutes(3)), task("y", "a", minutes(3)), sites={"a": [site]}), "x", "y")
    assert broken(report) == [("window_late", "y", 1, 0)]


def test_the_smallest_stated_slack_max_holds():
    """Of the windows used at one stop, the strictest limits the wait."""
    # The wait is from 10 to 20.
    site = LocationAttribute("time", arrival_windows=[Window(0, 99, slack_max=7)])
    problem = model(task("x", "a", minutes(0, Window(20, 30, slack_max=15))), sites={"a": [site]}, vehicles=AT_ZERO)
    assert broken(drive(problem, "x")) == [("window_early", "x", 10, 7)]


def test_another_dimension_is_raised_only_within_slack_max():
    """Distance jumps to a window's opening if it may, and otherwise stays where it is."""
    # x is reached at 10 km and its window opens at 13.
    x = task("x", "a", Attribute("distance", windows=[Window(13, 20)]))
    problem = model(x)
    problem.dimensions.distance.slack_max = 3
    within = drive(problem, "x")
    problem.dimensions.distance.slack_max = 2
    beyond = drive(problem, "x")
    assert (starts(within, "distance"), broken(within)) == ([0, 13, 23], [])
    assert (starts(beyond, "distance"), broken(beyond)) == ([0, 10, 20], [("window_early", "x", 3, 2)])
