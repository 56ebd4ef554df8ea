"""Plain Python and the compiled core give the same results, to the last bit."""

import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import evaluator as ev
from tests.kernel.engines import compiled_core
from tests.kernel.examples import kg, minutes, model, tanker, task, van
from tests.kernel.properties import examples
from tests.kernel.scenarios import scenarios
from tests.kernel.scenarios.clocks import on_clock
from tests.kernel.scenarios.dice import THEMES

HUGE, TINY = 3e38, 5e-324


@pytest.fixture(autouse=True, scope="module")
def _core():
    compiled_core()


def everything(engine, problem, schedules, **options):
    """As text and bytes, which tell -0.0 from 0.0 and 1 from 1.0."""
    problem = ev.Problem(problem, engine=engine, **options)
    scores = problem.score(schedules)
    arrays = [scores.feasible, scores.objective, scores.inexact, scores.estimated, scores.left_out]
    arrays += [scores.left_out_priority, *scores.count.values(), *scores.excess.values()]
    reports = [json.dumps(problem.evaluate(schedule).to_dict()) for schedule in schedules]
    return reports, [each.tobytes() for each in arrays], problem.is_feasible(schedules).tolist()


def assert_same(problem, schedules, **options):
    assert everything("python", problem, schedules, **options) == everything("compiled", problem, schedules, **options)


@pytest.mark.parametrize("theme", THEMES)
@examples(15)
@given(data=st.data())
def test_on_random_models(theme, data):
    """Some are in tenths at timestamp scale, where every sum is rounded."""
    problem, candidates, scope = data.draw(scenarios(theme))
    if theme in ("waits", "windows", "listed_breaks") and data.draw(st.booleans()):
        problem = on_clock(problem, 0.1, 1_700_000_000)
    assert_same(problem, [ev.Schedule(routes) for routes in candidates], relation_scope=scope)


@pytest.mark.parametrize("size", [HUGE, TINY, 0.0, 2.0**31, 2.0**63])
@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "maximum", "att", "geo"])
def test_at_the_edges_of_the_numbers(metric, size):
    """Python raises where machine code overflows or divides by zero, and its integers never wrap."""
    locations = [ev.Location("depot", coordinates=(-size, size)), ev.Location("a", coordinates=(size, 0))]
    generators = [ev.TransitGenerator(name, metric=metric, rounding="exact") for name in ("time", "distance")]
    prices = [ev.CostAttribute("time", transit_cost_coef=size, slack_cost_coef=size, tardy_cost_coef=size)]
    problem = model(
        task("x", "a", minutes(size, (size, math.inf)), kg(size)),
        task("y", "a", minutes(0, (0, size)), kg(-size)),
        vehicles=[van(capacity=size, max_duration=size, cost_class_id="dear")],
        vehicle_cost_classes=[ev.VehicleCostClass("dear", size, prices, whole_numbers=True)],
        locations=locations,
        transit_generators=generators,
    )
    assert_same(problem, [[["x", "y"]], [["y", "x"]], [[]], [["ghost", "x", "x"]]])
    assert_same(tanker([size, size, 0], [size, 0]), [[["t0", "t1", "t2"]]])


@pytest.mark.parametrize("far", [(180, 0), (0, 90), (-180, -90), (0, 0), (18.4, -33.9)])
def test_on_the_globe(far):
    """Poles and antipodes lie at the edge of what ``asin`` and ``sqrt`` take."""
    locations = [ev.Location("depot", geocode=ev.Geocode(0, 0)), ev.Location("a", geocode=ev.Geocode(*far))]
    classes = [ev.VehicleClass("road", [ev.ClassAttribute("time", "roadnetwork_time")])]
    parts = {"locations": locations, "vehicle_classes": classes, "transit_generators": []}
    assert_same(model(task("x", "a"), vehicles=[van(class_id="road")], **parts), [[["x"]]])
