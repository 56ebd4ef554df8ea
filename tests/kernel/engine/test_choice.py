"""Which engine does the work."""

import logging
import sys

import pytest

from evaluator import Problem
from evaluator.kernel.engine import cache, choice, plain
from tests.kernel.engines import compiled_core
from tests.kernel.examples import minutes, model, tanker, task
from tests.support import refusal

SMALL, ROUTES = model(task("x", "a", minutes(5, (0, 8))), task("y", "b")), [["x", "y"]]
# No two of twelve fit together, and there are eleven compartments.
CROWDED, ALL = tanker([51 + at for at in range(12)], [100 - at for at in range(11)]), [[f"t{at}" for at in range(12)]]


@pytest.fixture
def calls(monkeypatch):
    """A process that has judged nothing yet. Gives the ranges of candidates that reach its compiled core."""
    core, calls = compiled_core(), []

    def entry(run, first, last, *flags):
        calls.append((first, last))
        return core.entry(run, first, last, *flags)

    monkeypatch.delenv("EVALUATOR_ENGINE", raising=False)
    monkeypatch.setattr(choice, "engines", choice.Engines())
    monkeypatch.setattr(choice, "_get_core", lambda _: core._replace(entry=entry))
    monkeypatch.setattr(cache, "seems_filled", lambda: True)
    return calls


def test_small_work_stays_in_python_and_a_large_batch_does_not(calls):
    """After that, small work uses the core too."""
    problem = Problem(SMALL)
    assert (len(problem.evaluate(ROUTES).violations), calls) == (1, [])
    problem.score([ROUTES] * 20_000, threads=1)
    problem.evaluate(ROUTES)
    assert calls == [(0, 20_000), (0, 1)]


def test_a_loop_of_single_calls_reaches_the_core(calls):
    """What each call costs in plain Python adds up."""
    problem = Problem(SMALL)
    assert any(problem.evaluate(ROUTES) is None or calls for _ in range(100_000))


def test_python_has_longer_when_the_core_would_have_to_be_compiled(calls, monkeypatch):
    """The same batch is worth loading the core for."""
    monkeypatch.setattr(choice, "_SECONDS_TO_LOAD", 0)
    monkeypatch.setattr(cache, "seems_filled", lambda: False)
    Problem(SMALL).score([ROUTES] * 100)
    assert calls == []


def test_work_that_overruns_is_handed_over_midway(calls, monkeypatch):
    """The candidate in hand begins again, so nothing is counted twice."""
    looks = iter([True] * 3)
    monkeypatch.setattr(choice.engines, "_affords", lambda _: next(looks, False))
    scores = Problem(SMALL).score([ROUTES] * 500, threads=1)
    ((first, last),) = calls
    assert 0 < first < last == 500
    # x is reached at 10, 2 after its window closes.
    assert (set(scores.count["window_late"]), set(scores.excess["window_late"])) == ({1}, {2})
    assert not scores.count["duplicate_task"].any()


def test_a_search_that_overruns_is_handed_over_with_its_log(calls, monkeypatch):
    """The route is short, so only watching the search can tell."""
    expected = Problem(CROWDED, engine="python").evaluate(ALL).to_dict()
    report = Problem(CROWDED).evaluate(ALL)
    looks = iter([True] * 2)
    monkeypatch.setattr(choice.engines, "_affords", lambda _: next(looks, False))
    assert (report.to_dict(), set(calls)) == (expected, {(0, 1)})


def test_a_long_schedule_is_walked_once_for_its_verdict_and_costs(calls, monkeypatch):
    """One that breaks rules is still counted in full."""
    ids = [f"t{at}" for at in range(700)]
    problem = Problem(model(*(task(name, "a") for name in ids)), engine="python")
    passes, judge = [], plain.judge
    monkeypatch.setattr(plain, "judge", lambda *arguments: passes.append(1) or judge(*arguments))
    report = problem.evaluate([ids])
    assert (report.feasible, report.violations, report.vehicles_used, passes) == (True, [], 1, [1])
    repeating = [[*ids[:-1], "t0", "t1"]]
    counts = problem.score([repeating]).count
    assert (counts["duplicate_task"][0], counts["missing_task"][0]) == (2, 1)
    assert len(problem.evaluate(repeating).violations) == 3


@pytest.mark.parametrize(
    ("argument", "variables", "compiled"),
    [
        ("compiled", {}, True),
        ("auto", {"EVALUATOR_ENGINE": "compiled"}, True),
        ("python", {"EVALUATOR_ENGINE": "compiled"}, False),
        ("compiled", {"NUMBA_DISABLE_JIT": "1"}, False),
        ("compiled", {"NUMBA_DISABLE_JIT": "0"}, True),
        ("compiled", {"NUMBA_DISABLE_JIT": "false"}, True),
    ],
)
def test_an_engine_can_be_forced(calls, monkeypatch, argument, variables, compiled):
    """The argument comes before the variable, and numba's own switch before both."""
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert not Problem(SMALL, engine=argument).evaluate(ROUTES).feasible
    assert bool(calls) == compiled


def test_forced_python_is_never_handed_over(calls, monkeypatch):
    """Not even with the core at hand."""
    Problem(SMALL, engine="compiled").evaluate(ROUTES)
    monkeypatch.setattr(choice, "_SECONDS_TO_LOAD", 0)
    Problem(SMALL, engine="python").score([ROUTES] * 100)
    assert calls == [(0, 1)]


def test_an_unknown_engine_is_refused(monkeypatch):
    """The message says where it came from."""
    assert "engine: expected 'auto'" in refusal(Problem, SMALL, engine="fast")
    monkeypatch.setenv("EVALUATOR_ENGINE", "fast")
    assert "EVALUATOR_ENGINE: expected 'auto'" in refusal(Problem, SMALL)


def test_without_a_compiler_the_verdict_comes_with_one_warning(monkeypatch, caplog):
    """As when numba has moved something that the compiler imports."""
    monkeypatch.delenv("NUMBA_DISABLE_JIT", raising=False)
    monkeypatch.setattr(choice, "engines", choice.Engines())
    monkeypatch.setitem(sys.modules, "evaluator.kernel.engine.compiled", None)
    with caplog.at_level(logging.WARNING, "evaluator"):
        assert len(Problem(SMALL, engine="compiled").evaluate(ROUTES).violations) == 1
    assert ["judged in plain Python" in message for message in caplog.messages] == [True]
