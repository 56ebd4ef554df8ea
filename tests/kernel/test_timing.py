"""Choosing a route's timing."""

from evaluator import Problem, ShiftStop, Window
from tests.kernel.examples import broken, drive, minutes, model, task, van
from tests.support import starts


def test_the_vehicle_leaves_as_late_as_is_harmless():
    """The departure moves up to absorb the wait, and the last stop stays."""
    # x opens at 50, 10 away: leave at 40, back at 60.
    assert starts(drive(model(task("x", "a", minutes(0, (50, 90)))), "x")) == [40, 50, 60]


def test_a_wait_is_spread_over_earlier_stops():
    """A stop may wait though its window is open, so that a later wait stays within slackMax."""
    # Leaving at 0, y is reached at 20 and opens at 30. Waiting 5 at x and 5 at y keeps both to 5.
    tasks = task("x", "a"), task("y", "b", minutes(0, (30, 30)))
    assert starts(drive(model(*tasks, vehicles=[van(leaves=[(0, 0)])], slack_max=5), "x", "y")) == [0, 15, 30, 50]


def test_a_wait_that_no_timing_cures_is_reported_whole():
    """With no valid timing, the violations are those of the walk that ignores wait limits."""
    # Two waits of 4 cannot make up 10, so x starts at 10 and y waits from 20 to 30.
    tasks = task("x", "a"), task("y", "b", minutes(0, (30, 30)))
    report = drive(model(*tasks, vehicles=[van(leaves=[(0, 0)])], slack_max=4), "x", "y")
    assert broken(report) == [("window_early", "y", 10, 4)]


def test_a_later_window_may_allow_a_longer_wait():
    """The first window that can be reached is passed over when only a later one permits its wait."""
    # Arrival is at 10. The window at 20 needs a wait of 10 and allows 5; the one at 40 needs 30 and allows 30.
    x = task("x", "a", minutes(0, Window(20, 25, slack_max=5), Window(40, 45, slack_max=30)))
    report = drive(model(x, vehicles=[van(leaves=[(0, 0)])], slack_max=0), "x")
    assert (report.feasible, starts(report)) == (True, [0, 40, 50])


def test_a_duration_limit_moves_a_stop_to_its_later_window():
    """The whole route shifts when its earliest timing is too long."""
    # By x's first window the route runs from 0 to 120. By its second it runs from 90 to 130, which is 40.
    tasks = task("x", "a", minutes(0, (10, 10), (100, 100))), task("y", "b", minutes(0, (100, 200)))
    report = drive(model(*tasks, vehicles=[van(max_duration=40)]), "x", "y")
    assert (report.feasible, starts(report)) == (True, [90, 100, 110, 130])


def test_lateness_carries_on():
    """There is no time warp, so a late stop makes the next one late."""
    # x is reached at 10, 4 late, and takes 5. y is reached at 25, 3 late.
    report = drive(model(task("x", "a", minutes(5, (0, 6))), task("y", "b", minutes(0, (0, 22)))), "x", "y")
    assert broken(report) == [("window_late", "x", 4, 0), ("window_late", "y", 3, 0)]


def test_tardy_max_is_no_licence_to_leave_late():
    """A vehicle does not leave after its window to shorten a wait."""
    # It leaves by 5 and arrives by 15, so it waits 5 for 20.
    problem = model(task("x", "a", minutes(0, (20, 20))), vehicles=[van(leaves=[(0, 5)])], slack_max=0, tardy_max=30)
    assert broken(drive(problem, "x")) == [("window_early", "x", 5, 0)]


def test_being_held_past_one_start_window_does_not_stretch_the_next():
    """A release time that forces a late departure is no licence to leave as late after a later window."""
    # Released at 8, 3 after the first window. The second ends at 20, so x is reached by 30 and waits 3 for 33.
    x = task("x", "a", minutes(0, (33, 33)), release_time=8)
    problem = model(x, vehicles=[van(leaves=[(0, 5), (20, 20)])], slack_max=0, tardy_max=3)
    assert broken(drive(problem, "x")) == [("window_early", "x", 3, 0)]


def test_a_shared_shift_start_opens_by_each_vehicles_own_attribute():
    """An override on the shift start may open it earlier than it opens for the other vehicles."""
    # The early van leaves at 0 and reaches x at 10. The other leaves at 100 and is 110 - 15 = 95 late.
    start = ShiftStop("depot", [minutes(None, (100, 200)), minutes(None, (0, 200), vehicle_ids=["early"])])
    problem = Problem(
        model(task("x", "a", minutes(0, (0, 15))), vehicles=[van(start=start), van("early", start=start)])
    )
    assert starts(problem.evaluate({"early": ["x"]})) == [0, 10, 20]
    assert broken(problem.evaluate({"van": ["x"]})) == [("window_late", "x", 95, 0)]
