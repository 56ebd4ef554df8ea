"""Jobs, groups, and candidates with wrong ids."""

import numpy as np

from evaluator import Group, Job, Problem, Relation, Route, Schedule, Scores
from tests.kernel.examples import broken, drive, minutes, model, task, van
from tests.support import starts


def pair(**options):
    return model(jobs=[Job("job", task("up", "a"), task("down", "b"), **options)], vehicles=[van(), van("other")])


def test_a_job_stays_on_one_route_in_order():
    """Both halves of a split job are reported, and of a reversed one the dropoff."""
    assert broken(Problem(pair()).evaluate([["up"], ["down"]])) == [("split_job", "up"), ("split_job", "down")]
    assert broken(drive(pair(), "down", "up")) == [("dropoff_before_pickup", "down")]


def test_a_vehicle_relation_is_reported_on_each_task():
    """A job on an excluded vehicle breaks the rule twice."""
    report = drive(pair(vehicle_relation=Relation("exclusive", ["van"])), "up", "down")
    assert broken(report) == [("vehicle_not_allowed", "up"), ("vehicle_not_allowed", "down")]


def test_a_job_left_out_costs_its_penalty_or_is_missing():
    """A penalty makes a job optional."""
    report = drive(pair(penalty=70))
    assert (report.feasible, report.objective, report.unassigned) == (True, 70, ["job"])
    assert broken(drive(pair())) == [("missing_task", "up"), ("missing_task", "down")]


def test_exactly_one_job_of_a_group_is_served():
    """No member is required alone."""
    problem = model(task("x", "a"), task("y", "b"), groups=[Group("either", ["x", "y"])])
    assert broken(drive(problem, "y")) == []
    assert broken(drive(problem, "x", "y")) == [("group", None, 2, 1)]
    assert broken(drive(problem)) == [("group", None, 0, 1)]


def test_a_repeated_task_is_walked_and_an_unknown_one_skipped():
    """Wrong ids are judged, not refused."""
    # x takes 5 each time: 10, 15, and home at 20 + 10.
    report = drive(model(task("x", "a", minutes(5))), "x", "ghost", "x")
    assert sorted(broken(report)) == [("duplicate_task", "x"), ("unknown_task", "ghost")]
    assert starts(report) == [0, 10, 15, 30]


def test_the_route_of_an_unknown_or_repeated_vehicle_is_skipped():
    """Its tasks count as left out."""
    schedule = Schedule([Route("van", ["x"]), Route("van", ["y"]), Route("ghost", ["y"])])
    report = Problem(model(task("x", "a"), task("y", "b"))).evaluate(schedule)
    assert broken(report) == [("duplicate_vehicle", None), ("unknown_vehicle", None), ("missing_task", "y")]


def test_jobs_left_out_with_no_penalty_are_counted_with_their_priority():
    """One with a penalty is in the objective instead, and a required one is a violation."""
    terms = {"free": (0, 3), "also": (0, 4), "priced": (9, 50), "required": (None, 60)}
    jobs = [Job(name, task(name, "a"), penalty=penalty, priority=rank) for name, (penalty, rank) in terms.items()]
    problem = Problem(model(jobs=jobs))
    scores = problem.score([[[]], [["free"]], [["free", "also"]]])
    assert (scores.left_out.tolist(), scores.left_out_priority.tolist()) == ([2, 1, 0], [7, 4, 0])
    assert problem.evaluate([["free"]]).to_dict()["left_out"] == ["also"]


def test_a_group_is_left_out_once_and_only_when_none_of_it_is_served():
    """The member of highest priority stands for it."""
    jobs = [Job(name, task(name, "a"), penalty=0, priority=rank) for name, rank in (("x", 1), ("y", 5))]
    problem = model(jobs=jobs, groups=[Group("either", ["x", "y"], required=False)])
    assert (drive(problem, "x").left_out, drive(problem).left_out) == ([], ["y"])


def test_scores_made_without_the_jobs_left_out_have_none():
    """The two arrays still have an entry for each candidate."""
    flags = np.ones(2, bool)
    scores = Scores(flags, np.zeros(2), {}, {}, flags, flags)
    assert scores.left_out.tolist() == scores.left_out_priority.tolist() == [0, 0]
