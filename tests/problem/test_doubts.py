import pytest

import evaluator as ev
from evaluator.formats.base.rivals import DoubtedSchedule, Rival
from evaluator.problem.doubts import settled
from tests.formats.sheets.rounds import problem
from tests.support import refusal

EARLY = problem(["a", "b"], ["v", "w"], "0", {"a": [ev.Window(0, 10)]})


def doubted(taken, other):
    own, rival = ([ev.Route(name, tasks) for name, tasks in zip("vw", each, strict=False)] for each in (taken, other))
    return DoubtedSchedule(own, rivals=[Rival(ev.Schedule(rival), "unsure", "one way", "another way", "say which")])


@pytest.mark.parametrize(
    ("taken", "other", "words"),
    [("ab", "ba", "feasible one way, but infeasible"), ("ba", "ab", "infeasible one way, but feasible")],
)
def test_readings_with_different_verdicts_are_refused(taken, other, words):
    message = refusal(settled, doubted([list(taken)], [list(other)]), EARLY.score)
    assert message == f"unsure: the plan is {words} another way; say which"


def test_readings_with_one_verdict_draw_a_warning():
    assert settled(doubted([["a", "b"]], [["a"], ["b"]]), EARLY.score).warnings == [
        "unsure: the plan is judged one way, and is feasible another way too, with an objective of 40; say which"
    ]
