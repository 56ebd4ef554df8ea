import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

import evaluator as ev
from tests.support import EXAMPLES, GOOD, LATE, SHORT, errands, refusal

PROBLEM = ev.load(errands())
MANY = [GOOD, LATE, SHORT] * 200


def test_scores_have_one_entry_per_candidate_with_count_and_excess_by_kind():
    scores = PROBLEM.score([GOOD, LATE, SHORT, {"lorry": ["007"]}])
    assert scores.feasible.tolist() == [True, False, True, False]
    assert scores.objective.tolist() == [160, 180, 210, 1070]
    assert (scores.count["window_late"].tolist(), scores.excess["window_late"].tolist()) == (
        [0, 1, 0, 0],
        [0, 20, 0, 0],
    )
    assert scores.count["unknown_vehicle"].tolist() == [0, 0, 0, 1]
    assert PROBLEM.is_feasible([GOOD, LATE, SHORT]).tolist() == [True, False, True]
    assert len(PROBLEM.score([])) == 0


@pytest.mark.parametrize(
    "schedule",
    [
        [[1, 2, 3], [4]],
        (("1", "2", "3"), ("4",), (), ()),
        {"1": np.array([1, 2, 3]), 2: iter([4])},
        {"routes": [[1, 2, 3], [4]], "cost": 168},
        ev.Schedule([ev.Route(2, [4]), ev.Route("1", range(1, 4))]),
        [ev.Route("1", [1, 2, 3]), ev.Route("2", [4])],
        EXAMPLES / "suite/square.sol",
        b"[[1, 2, 3], [4.0]]",
    ],
)
def test_every_form_of_a_schedule_means_the_same(schedule):
    report = ev.load(EXAMPLES / "suite/square.vrp").evaluate(schedule)
    assert (report.feasible, report.objective) == (True, 168)


@pytest.mark.parametrize("schedule", [["load"], {"van": "load"}, [[1.5]], [[None]], [[["load"]]], 7, [{"load"}]])
def test_a_schedule_of_the_wrong_shape_is_refused_with_its_place_in_the_batch(schedule):
    assert refusal(PROBLEM.score, [GOOD, schedule]).startswith("candidate 1: ")


def test_a_report_is_not_changed_by_later_edits_to_the_lists_it_was_given():
    routes = {"van": list(LATE["van"])}
    report = PROBLEM.evaluate(routes)
    routes["van"].clear()
    assert [violation.task for violation in report.violations] == ["café"]


def test_integer_arrays_make_a_batch_and_are_copied():
    assert PROBLEM.task_ids == ("load", "café", "007")
    tasks = np.array([0, 1, 2, 0, 2, 1], np.uint32)
    batch = PROBLEM.encode_arrays(tasks, [0, 3, 6], [0, 1, 2, 2])
    tasks[:] = 10**9
    assert PROBLEM.score(batch).objective.tolist() == [160, 180, 1070]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([0, 3], [0, 2], [0, 1]), "tasks[1]: 3 is not an index from 0 to 2"),
        (([-1], [0, 1], [0, 1]), "tasks[0]: -1"),
        (([2**32], [0, 1], [0, 1]), "tasks[0]: 4294967296"),
        (([0.5], [0, 1], [0, 1]), "tasks: expected one dimension of integers"),
        (([0, 1], [0, 3, 2], [0, 2], [0, 0]), "route_offsets[2]: 2 is less than the offset before it"),
        (([0, 1], [0, 1], [0, 1]), "route_offsets: must run from 0 to the number of tasks, 2"),
        (([0], [0, 1], [0, 1], [1]), "vehicles[0]: 1"),
        (([0], [0, 1], [0, 1], [0, 0]), "vehicles: has 2 entries for 1 routes"),
    ],
)
def test_no_index_reaches_the_kernel_unchecked(arguments, words):
    assert words in refusal(PROBLEM.encode_arrays, *arguments)


JUNK = arrays.arrays(
    arrays.integer_dtypes() | arrays.unsigned_integer_dtypes() | arrays.floating_dtypes(),
    arrays.array_shapes(min_dims=0, max_dims=2, min_side=0),
)


@settings(derandomize=True, deadline=None, database=None, max_examples=200)
@given(st.data())
def test_any_arrays_give_scores_or_an_input_error(data):
    tasks = data.draw(st.lists(st.integers(0, 2), max_size=8))
    routes = [0, *sorted(data.draw(st.lists(st.integers(0, len(tasks)), max_size=3))), len(tasks)]
    arguments = [tasks, routes, [0, len(routes) - 1], [0] * (len(routes) - 1)]
    spoilt = data.draw(st.integers(0, 4))
    arguments[spoilt : spoilt + 1] = [data.draw(JUNK | st.lists(st.integers(-2, 9), max_size=5))] * (spoilt < 4)
    try:
        batch = PROBLEM.encode_arrays(*arguments)
    except ev.InputError:
        assert spoilt < 4
    else:
        assert np.isfinite(PROBLEM.score(batch).objective).all()


def test_a_batch_is_refused_by_a_problem_with_other_ids():
    other = ev.load(EXAMPLES / "bakery.textproto")
    assert "encoded for a problem with other ids" in refusal(other.score, PROBLEM.encode([GOOD]))


def test_scores_do_not_depend_on_the_threads_inside_or_outside():
    batch = PROBLEM.encode(MANY)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda threads: PROBLEM.score(batch, threads).objective.tolist(), [1, 2, 3, 7] * 10))
    assert results == [[160, 180, 210] * 200] * 40


@pytest.mark.parametrize("method", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_a_problem_and_a_batch_travel_to_forked_and_spawned_workers(method):
    batch = PROBLEM.encode(MANY)
    PROBLEM.score(batch, threads=2)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(PROBLEM.score, (batch, 2)).get(120).objective.tolist() == [160, 180, 210] * 200


def test_a_pickled_problem_keeps_its_options():
    lenient = pickle.loads(pickle.dumps(ev.load(errands(), tolerance=20)))
    assert lenient.evaluate(LATE).feasible


def test_a_timing_search_that_outgrows_its_scratch_space_is_run_again_with_more():
    """No waits and 400 instants to leave at give 400 timings at each of 60 stops; only the last instant reaches 799."""
    leaves = ev.ShiftStop("x", [ev.Attribute("time", None, [ev.Window(2 * k, 2 * k) for k in range(400)])])
    last = ev.Task("last", "x", [ev.Attribute("time", None, [ev.Window(798, 799)])])
    tasks = [*(ev.Task(number, "x") for number in range(60)), last]
    problem = ev.Problem(
        ev.Model(tasks, [ev.Vehicle("van", start=leaves)], dimensions=ev.Dimensions(ev.Dimension("time")))
    )
    scores = problem.score([[[*range(60), "last"]], [[*range(59), 0, "last"]]])
    assert (scores.feasible.tolist(), scores.count["duplicate_task"].tolist()) == ([True, False], [0, 1])


def test_a_timing_search_ends_even_when_each_break_makes_the_next_one_due():
    rule = ev.TransitRule("rest", "time", [ev.Trigger(value, 1) for value in range(50_000)])
    van = ev.Vehicle("van", end=ev.ShiftStop("x"), transit_rule_ids=["rest"])
    problem = ev.Problem(ev.Model([ev.Task("a", "x", [ev.Attribute("time", 0.5)])], [van], transit_rules=[rule]))
    assert "more timings than the limit of 100,000,000 steps" in refusal(problem.evaluate, [["a"]])


def test_a_report_or_scores_cannot_be_mistaken_for_their_verdict():
    for result in (PROBLEM.evaluate(LATE), PROBLEM.score([LATE])):
        with pytest.raises(TypeError, match="feasible"):
            bool(result)
