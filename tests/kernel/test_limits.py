"""Limits on a whole route, and the extensions that change its times."""

import pytest

from tests.kernel.examples import broken, drive, minutes, model, task, van
from tests.support import starts


@pytest.mark.parametrize(
    ("limit", "total"),
    [("max_duration", 65), ("max_travel_time", 60), ("max_distance", 60), ("max_tasks", 2), ("max_trips", 2)],
)
def test_a_limit_may_be_reached_but_not_passed(limit, total):
    """Out to a and back, then to b and back, is two trips and 20 + 40 of travel, with 5 minutes of work."""

    def report(most):
        tasks = task("x", "a", minutes(5)), task("y", "b")
        return drive(model(*tasks, vehicles=[van(**{limit: most})], reloads=[task("r", "depot")]), "x", "r", "y")

    assert broken(report(total)) == []
    assert broken(report(total - 1)) == [(limit, None, total, total - 1)]


def test_a_release_time_holds_back_its_own_trip_only():
    """The stop that begins the trip waits for it."""
    # x is due at 10. The reload is reached at 20 and starts at 50, so y is reached at 70.
    tasks = task("x", "a", minutes(0, (10, 10))), task("y", "b", release_time=50)
    assert starts(drive(model(*tasks, reloads=[task("r", "depot")]), "x", "r", "y")) == [0, 10, 50, 70, 90]


def test_setup_is_added_on_arrival_from_elsewhere():
    """The second task at a location needs none."""
    # x runs from 10 to 10 + 4 + 1, and y from 15 to 16.
    report = drive(model(task("x", "a", minutes(1, setup=4)), task("y", "a", minutes(1, setup=4))), "x", "y")
    assert starts(report) == [0, 10, 15, 26]


def test_a_vehicle_with_no_shift_stops_only_travels_between_tasks():
    """It begins at its first task and ends at its last."""
    report = drive(model(task("x", "b"), task("y", "c"), vehicles=[van(start=None, end=None)]), "x", "y")
    assert starts(report) == [0, 0, 10]
