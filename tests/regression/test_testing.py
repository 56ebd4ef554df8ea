import pytest

import evaluator as ev
from evaluator.testing import assert_feasible, assert_no_worse
from tests.support import GOOD, LATE, SHORT, errands

PROBLEM = ev.load(errands())


def test_assert_feasible_fails_with_the_check_output():
    assert assert_feasible(errands(), GOOD).objective == 160
    with pytest.raises(AssertionError, match=r"(?s)^INFEASIBLE: 1 violation.*café starts at 520, 20 minutes after"):
        assert_feasible(PROBLEM.evaluate(LATE))


def test_assert_no_worse_holds_cost_to_the_baseline_within_a_tolerance():
    assert assert_no_worse(PROBLEM, GOOD, SHORT).objective == 160
    assert_no_worse(PROBLEM, SHORT, GOOD, tolerance=50)
    assert_no_worse(PROBLEM, SHORT, 200, tolerance="5%")
    with pytest.raises(AssertionError, match=r"(?s)cost rose from 160 to 210 \(\+31.2%\).*Objective 210"):
        assert_no_worse(PROBLEM, SHORT, GOOD, tolerance=49)


def test_a_new_violation_is_worse_at_any_cost_and_clearing_the_last_is_better_at_any():
    with pytest.raises(AssertionError, match="new violation: café starts at 520"):
        assert_no_worse(PROBLEM, LATE, 1000)
    assert assert_no_worse(PROBLEM, SHORT, LATE).objective == 210
    assert not assert_no_worse(PROBLEM, LATE, LATE).feasible
