"""On random small models, every way of asking gives the reference's answer."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluator import Problem, Schedule
from tests.kernel.agreement import assert_agrees, assert_scores_agree, judged
from tests.kernel.properties import examples
from tests.kernel.scenarios import grow, scenarios
from tests.kernel.scenarios.clocks import on_clock
from tests.kernel.scenarios.dice import THEMES
from tests.reference import judge

EXACT_THEMES = [theme for theme in THEMES if theme != "triggers"]


@pytest.mark.parametrize("theme", EXACT_THEMES)
@examples(50)
@given(data=st.data())
def test_reports_and_scores_match_the_reference(theme, data):
    """Violations, starts, objective, counts and excess are the reference's."""
    assert_agrees(data.draw(scenarios(theme)))


@examples(30)
@given(scenarios("everything"), st.randoms(use_true_random=True), st.integers(1, 4))
def test_a_candidate_scores_the_same_anywhere_in_a_batch(engine, scenario, random, threads):
    """Neither the candidates before it nor the number of threads change a candidate's scores."""
    problem, schedules, verdicts = judged(scenario)
    order = random.choices(range(len(schedules)), k=200 if engine == "compiled" else 20)
    batch = problem.encode(schedules[at] for at in order)
    assert_scores_agree(problem.score(batch, threads=threads), [verdicts[at] for at in order])
    assert problem.is_feasible(batch, threads=threads).tolist() == [verdicts[at].feasible for at in order]


@pytest.mark.parametrize("theme", ["overrides", "waits", "windows", "listed_breaks"])
@examples(50)
@given(data=st.data())
def test_the_verdict_survives_tenths_at_timestamp_scale(theme, data):
    """Rounding error at 1.7e9 neither breaks a limit that is just kept nor hides a tenth too much."""
    model, candidates, scope = data.draw(scenarios(theme))
    expected = [judge(model, routes, scope).feasible for routes in candidates]
    problem = Problem(on_clock(model, 0.1, 1_700_000_000), relation_scope=scope)
    schedules = [Schedule(routes) for routes in candidates]
    assert [problem.evaluate(schedule).feasible for schedule in schedules] == expected
    assert problem.is_feasible(schedules).tolist() == expected


def test_scenarios_reach_feasible_routes_whose_limits_bind():
    """Many feasible scenarios are timed differently once their wait and duration limits are lifted."""
    binding = 0
    for seed in range(100):
        model, (routes, *_), _ = grow(seed, "waits")
        verdict = judge(model, routes)
        model.dimensions.time.slack_max = float("inf")
        model.vehicles = [replace(vehicle, max_duration=None) for vehicle in model.vehicles]
        binding += verdict.feasible and verdict.starts != judge(model, routes).starts
    assert binding >= 10


def test_scenarios_reach_both_answers_of_the_compartment_search():
    """Compartments are tight enough that an assignment is often missing, and often there."""
    verdicts = [judge(model, routes) for model, (routes, *_), _ in (grow(seed, "compartments") for seed in range(40))]
    missing = sum(any(each.kind == "compartment_unassignable" for each in one.violations) for one in verdicts)
    assert 8 <= missing <= 32
