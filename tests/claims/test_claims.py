import pytest

import evaluator as ev
from tests.support import GOOD, LATE, errands

PROBLEM = ev.load(errands())


def stating(routes, times, objective=None):
    stated = [ev.StatedStop(*time) if isinstance(time, tuple) else ev.StatedStop(time) for time in times]
    return ev.Schedule([ev.Route("van", routes["van"], stated=stated)], objective=objective)


def test_a_false_objective_is_a_warning_and_a_violation_only_on_request():
    schedule = ev.Schedule([ev.Route("van", GOOD["van"])], objective=150)
    report = PROBLEM.evaluate(schedule)
    assert (report.feasible, report.warnings) == (True, ["the schedule states an objective of 150, but it is 160"])
    strict = PROBLEM.evaluate(schedule, verify_claims=True)
    assert not strict.feasible
    assert [(v.kind, v.value, v.limit) for v in strict.violations] == [("claim", 150, 160)]


def test_a_stated_timing_need_not_be_ours_and_is_shown_beside_it():
    report = PROBLEM.evaluate(stating(GOOD, [480, 482, 500, 540, 560], 160), verify_claims=True)
    assert report.feasible
    assert [(c.stated, c.actual) for c in report.claims] == [
        (160, 160),
        (480, 480),
        (482, 480),
        (500, 495),
        (540, 520),
        (560, 535),
    ]


@pytest.mark.parametrize(
    ("times", "task", "words"),
    [
        ([480, 480, 494, 520, 535], "café", "impossible: the vehicle cannot be there before 495"),
        ([470, 480, 495, 520, 535], None, "allow no start before 480"),
        ([480, 480, 503, 528, 543], "café", "breaks a limit: café starts at 503, 3 minutes after its window"),
        ([None, None, 495, 551, None], "007", "waits 31 minutes"),
        ([480, (480, 483), 495, 520, 535], "load", "stated to end at 483, but it takes until 485"),
        ([480, (480, 490), 495, 520, 535], "load", "too late to start the next stop at 495"),
        ([480, 480, 495, 520, (535, 540)], None, "stated to end at 540, but it is over by 535"),
    ],
)
def test_a_timing_that_is_impossible_or_breaks_a_limit_is_a_false_claim(times, task, words):
    assert PROBLEM.evaluate(stating(GOOD, times)).feasible
    (violation,) = PROBLEM.evaluate(stating(GOOD, times), verify_claims=True).violations
    assert (violation.kind, violation.task) == ("claim", task)
    assert words in violation.message


def test_stops_with_no_stated_time_may_take_up_the_waiting():
    """A wait of 35 before 007 is too long, but 5 of it can be spent before the café."""
    assert PROBLEM.evaluate(stating(GOOD, [None, None, None, 555, None]), verify_claims=True).feasible


def test_owning_up_to_lateness_that_no_timing_avoids_is_no_false_claim():
    report = PROBLEM.evaluate(stating(LATE, [480, 480, 505, 520, 545], 180), verify_claims=True)
    assert [violation.kind for violation in report.violations] == ["window_late"]


def test_an_objective_holds_if_it_is_that_of_the_stated_timing():
    """With waiting at 3 a minute, 4 minutes before 007 make it 172, where our timing costs 160."""
    model = errands()
    model["vehicleCostClasses"][0]["attributes"][0]["slackCostCoef"] = 3
    schedule = stating(GOOD, [480, 480, 495, 524, 539], 172)
    schedule.objective_precision = 0.001
    report = ev.load(model).evaluate(schedule, verify_claims=True)
    assert (report.feasible, report.objective) == (True, 160)


def test_verifying_a_schedule_that_claims_nothing_says_so():
    assert PROBLEM.evaluate(GOOD, verify_claims=True).warnings == ["the schedule states no cost or time to verify"]


def test_figures_that_differ_are_never_printed_alike():
    report = PROBLEM.evaluate(stating(GOOD, [480, 480, 494.99999, 520, 535], 160.00002))
    assert report.warnings[:2] == [
        "the schedule states an objective of 160.00002, but it is 160",
        "café on van is stated to start at 494.99999, which is impossible: the vehicle cannot be there before 495",
    ]
