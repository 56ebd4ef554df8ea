"""Every command and the assertion put two results in the same order."""

import csv
import io
import json
import warnings

import pytest

from evaluator.testing import assert_no_worse
from tests.regression.street import ALL, street
from tests.support import refusal

NONE, FOURTH = (0, 0, 0, 0), (0, 0, 0, 5)
LATE_20, LATE_40 = [[2, 1, 3, 4]], [[3, 2, 1, 4]]  # job 1 is reached at 30 and at 50; they cost 60 and 80
DEAR_LATE_20 = [[2, 1, 4, 3]]  # costs 70


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("priorities", "before", "after", "status", "words"),
    [
        (NONE, ALL, [[]], "failed", "jobs left out went from 0 to 4 (dropped: 1, 2, 3, 4)"),
        (NONE, ALL, [[1, 2, 4]], "failed", "dropped: 3"),  # at the same cost
        (NONE, [[1]], [[1, 4, 2, 3]], "improved", "jobs left out went from 3 to 0"),
        (NONE, [[1, 2]], [[1, 3]], "failed", "cost rose from 20 to 30"),
        (NONE, [[1, 3]], [[1, 2]], "improved", "cost fell from 30 to 20"),
        (FOURTH, [[4]], [[1, 2, 3]], "failed", "from 3 to 1, and their priority from 0 to 5"),
        (FOURTH, [[1, 2, 3]], [[4]], "improved", "from 1 to 3, and their priority from 5 to 0"),
        (NONE, [[1]], LATE_20, "failed", "became infeasible"),
        (NONE, LATE_20, [[2, 3, 4]], "ok", "less work is served"),
        (NONE, LATE_20, [[2, 1]], "failed", "dropped: 3, 4"),
        (NONE, [[2, 1, 3, 4, 9]], DEAR_LATE_20, "improved", "cleared: unknown_task"),
        (NONE, LATE_40, LATE_20, "improved", "excess fell from 40 to 20"),
    ],
)
def test_violations_come_before_work_and_work_before_cost(call, put, priorities, before, after, status, words):
    model, a = put("suite/day.json", street(priorities)), put("a.json", before)
    put("suite/day.plan.json", before)
    call("suite", "suite", "--update")
    b = put("suite/day.plan.json", after)
    suite, diff = call("suite", "suite", "--json"), call("diff", model, a, b, "--json")
    assert json.loads(suite.stdout)["cases"][0]["status"] == status
    for done in (suite, diff):
        assert (done.exit_code, words in done.stdout) == (status == "failed", True)
    if status == "failed":
        with pytest.raises(AssertionError) as failure:
            assert_no_worse(model, after, before)
        assert words in str(failure.value)
    else:
        assert_no_worse(model, after, before)


def test_diff_says_why_a_cheaper_schedule_is_worse(call, put):
    done = call("diff", put("m", street()), put("a", ALL), put("b", [[1, 2, 3]]))
    assert done.stdout.splitlines()[1:4] == [
        "B: FEASIBLE, objective 30, 1 job left out",
        "B is worse; the cost changes by -10",
        "  jobs left out went from 0 to 1 (dropped: 4)",
    ]


def test_a_schedule_that_became_infeasible_has_its_cost_among_the_reasons_even_if_it_fell(call, put):
    done = call("diff", put("m", street()), put("a", [[1, 4, 2, 3]]), put("b", LATE_20), "--json")
    assert json.loads(done.stdout)["worse"][-1].startswith("cost fell from 70 to 60")


@pytest.mark.parametrize(("allowed", "fails"), [(None, 0), ("0", 1), ("19", 1), ("20", 0), ("99%", 1), ("100%", 0)])
def test_a_violation_that_grows_is_shown_and_fails_beyond_its_tolerance(call, put, allowed, fails):
    model, a = put("suite/day.json", street()), put("a.json", LATE_20)
    put("suite/day.plan.json", LATE_20)
    call("suite", "suite", "--update")
    b = put("suite/day.plan.json", LATE_40)
    flags = ["--cost-tolerance", 20, *(["--excess-tolerance", allowed] if allowed else [])]
    words = "window_late at 1 in time: excess rose from 20 to 40"
    for done in (call("suite", "suite", *flags), call("diff", model, a, b, *flags)):
        assert (done.exit_code, words in done.stdout) == (fails, True)
    with pytest.raises(AssertionError, match=words) if fails else pytest.warns(UserWarning, match=words):
        assert_no_worse(model, b, a, tolerance=20, excess_tolerance=allowed)
    assert json.loads(call("diff", model, a, b, "--json").stdout)["excess"] == [
        {"kind": "window_late", "task": "1", "vehicle": None, "dimension": "time", "a": 20, "b": 40}
    ]


def test_a_bad_excess_tolerance_is_refused_by_name():
    assert "excess tolerance: expected" in refusal(assert_no_worse, street(), ALL, 40, excess_tolerance=-1)


def test_against_a_bare_objective_a_fall_with_jobs_left_out_is_warned_of():
    with pytest.warns(UserWarning, match=r"the cost fell with 2 jobs left out \(3, 4\)"):
        assert_no_worse(street(), [[1, 2]], 40)
    with warnings.catch_warnings(action="error"):
        assert_no_worse(street(), [[1, 2]], 20)
        assert_no_worse(street(), ALL, 50)


def test_the_best_of_a_batch_leaves_out_least(call, put, write):
    plans = [[[]], [[1, 2, 3]], [[4]], [[1, 4, 2]], [[1, 2, 4]], LATE_20]
    files = put("m", street(FOURTH)), write("plans.jsonl", "\n".join(map(json.dumps, plans))).name
    assert "Best feasible: plans.jsonl:5, objective 40, 1 job left out\n" in call("batch", *files).stdout
    rows = map(json.loads, call("batch", *files, "--json").stdout.splitlines())
    expected = [(4, 5), (1, 5), (3, 0), (1, 0), (1, 0), (0, 0)]
    assert [(row["left_out"], row["left_out_priority"]) for row in rows] == expected
    rows = csv.DictReader(io.StringIO(call("batch", *files, "--csv").stdout))
    assert [row["left_out"] for row in rows] == list("413110")
