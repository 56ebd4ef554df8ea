"""Breaks that transit rules trigger, and breaks that the schedule lists."""

from evaluator import Break, Problem, TransitRule, Trigger, Window
from tests.kernel.examples import broken, drive, kg, minutes, model, task, van
from tests.support import starts

MOVING = {"use_standing_state": False, "use_transit_state": True}


def ruled(*tasks, at, leaves=((0, 0),), states=None, **options):
    """A model with one triggered break of 5 minutes."""
    rule = TransitRule("rest", "time", [Trigger(at, 5)], **(states or {}))
    return model(*tasks, vehicles=[van(leaves=leaves, transit_rule_ids=["rest"])], transit_rules=[rule], **options)


def taken(report):
    return [(each.start, each.end) for each in report.routes[0].breaks]


def test_a_break_is_taken_at_the_first_permitted_moment():
    """That is on the road if the rule allows it, and otherwise at the next stop."""
    # The trigger is at 4, and x is reached at 10.
    assert taken(drive(ruled(task("x", "a"), at=4, states=MOVING), "x")) == [(4, 9)]
    assert taken(drive(ruled(task("x", "a"), at=4), "x")) == [(10, 15)]


def test_a_break_never_splits_a_task():
    """A trigger inside a task waits for its end."""
    # x runs from 10 to 18.
    report = drive(ruled(task("x", "a", minutes(8)), at=12), "x")
    assert (taken(report), starts(report)) == ([(18, 23)], [0, 10, 33])


def test_a_break_runs_during_a_wait_and_shortens_it():
    """Resting is not waiting."""
    # Of the 10 minutes from 10 to 20, 5 are the break.
    report = drive(ruled(task("x", "a", minutes(0, (20, 20))), at=12, slack_max=5), "x")
    assert (report.feasible, starts(report)) == (True, [0, 20, 30])


def test_a_trigger_at_the_last_stops_start_is_not_due():
    """The route is over by then."""
    assert taken(drive(ruled(task("x", "a"), at=20), "x")) == []


def test_rounding_error_does_not_pull_a_break_into_the_leg_before():
    """A trigger at the moment of arrival is not passed on the road, though 1.12 + 10 is a hair above 11.12."""
    x = task("x", "a", minutes(0, (0, 11.12)))
    assert drive(ruled(x, at=11.12, leaves=[(1.12, 1.12)], states=MOVING), "x").feasible


def test_the_departure_moves_to_a_later_window_of_the_shift_start():
    """A due trigger does not keep the departure in the first window, though leaving between the two is tardy."""
    # x starts at 60 at the earliest. Leaving at 45, the end of the second window, reaches it at 55.
    report = drive(ruled(task("x", "a", minutes(0, (60, 60))), at=65, leaves=[(0, 5), (40, 45)], tardy_max=30), "x")
    assert starts(report) == [45, 60, 75]


def test_a_search_that_may_have_missed_a_timing_says_so():
    """The report warns and the score is marked when a wait limit is broken among triggered breaks."""
    # Of the 20 minutes from 10 to 30, 5 are the break and 15 a wait.
    problem = Problem(ruled(task("x", "a", minutes(0, (30, 30))), at=12, slack_max=5))
    report = problem.evaluate([["x"]])
    assert broken(report) == [("window_early", "x", 15, 5)]
    assert any("not exact" in warning for warning in report.warnings)
    assert problem.score([[["x"]]]).inexact.tolist() == [True]


def test_lateness_that_leaving_later_could_cure_is_never_a_sure_verdict():
    """Being early can put off a break that may only be taken on the road, and a batch says so too."""
    # Leaving at 0 reaches x before the trigger at 12, so the break falls on the way to y: 30 + 5 + 10 = 45 is late.
    # Leaving at 12 takes it on the way to x, and y is reached at 40.
    tasks = task("x", "a", minutes(0, (30, 30))), task("y", "b", minutes(0, (0, 40)))
    scores = Problem(ruled(*tasks, at=12, leaves=[(0, 20)], states=MOVING)).score([[["x", "y"]]])
    assert scores.feasible[0] or scores.inexact[0]


def test_a_listed_break_is_taken_part_way_along_its_leg():
    """The vehicle drives until the break's window opens."""
    # It drives for 4, rests until 9, and drives the other 6.
    problem = model(task("x", "a"), vehicles=[van(leaves=[(0, 0)], breaks=[Break("lunch", 5, [Window(4, 4)])])])
    report = drive(problem, "lunch", "x")
    assert (taken(report), starts(report)) == ([(4, 9)], [0, 15, 25])


def test_a_listed_break_is_required_and_has_its_limits():
    """It can be missing, late, or taken with too much aboard."""
    # After x it starts at 10, 6 late, with 3 kg.
    lunch = Break("lunch", 5, [Window(4, 4)], max_load={"kg": 2})
    problem = model(task("x", "a", kg(3)), vehicles=[van(breaks=[lunch])])
    assert broken(drive(problem, "x")) == [("missing_break", "lunch")]
    assert broken(drive(problem, "x", "lunch")) == [("window_late", "lunch", 6, 0), ("over_capacity", "lunch", 3, 2)]
