"""OR-Tools' models, loaded as they are, with OR-Tools as the referee."""

import pickle
import random
import runpy
from collections import Counter
from itertools import permutations
from pathlib import Path

import pytest

import evaluator as ev
from tests.peers.alter import altered
from tests.support import refusal, starts

pywrapcp = pytest.importorskip("ortools.constraint_solver.pywrapcp")

routing_model = pytest.importorskip("tests.peers.ortools_problems").routing_model

SEEDS, CHANGES = 6, 15
# Features, and the kinds of violation that their candidates must show.
FAMILIES = {
    "distance ends": "over_capacity missing_task",
    "capacity fleet": "over_capacity",
    "capacity penalties either": "over_capacity group",
    "reloads windows penalties": "over_capacity window_late",
    "allowed penalties": "vehicle_not_allowed successor",
    "pairs capacity penalties": "split_job dropoff_before_pickup",
    "pairs LIFO ends": "split_job",
    "pairs FIFO distance penalties": "split_job",
    "windows slack penalties": "window_late window_early",
    "windows holes slack span_limit penalties": "window_early max_duration",
    "windows holes span_cost penalties fleet": "window_late",
    "windows soft span_limit span_cost penalties ends": "max_duration",
    "windows soft holes slack overtime penalties": "window_early",
    "windows global_span soft span_cost penalties": "window_late",
}


def limited(seconds):
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.solution_limit = 20
    search.time_limit.FromMilliseconds(int(1000 * seconds))
    return search


def solved(routing):
    return routing.SolveWithParameters(limited(1))


def assert_its_times_hold(problem, routing, assignment):
    report = problem.evaluate(assignment)
    assert report.violations == []
    time = routing.GetDimensionOrDie(problem.model.dimensions.time.id)
    for route in report.routes:
        end = time.CumulVar(routing.End(int(route.vehicle)))
        assert assignment.Min(end) <= route.stops[-1].dimensions[time.name()].start <= assignment.Max(end)


@pytest.mark.parametrize("features", FAMILIES)
def test_random_routes_get_its_verdict_and_its_objective(features):
    seen = Counter()
    for seed in range(SEEDS):
        manager, routing = routing_model(seed, features)
        best = solved(routing) if seed % 2 else None  # so that some are loaded before solving, and some after
        problem = ev.load(routing, manager=manager)
        assert not problem.model.unstated
        if (best := best or solved(routing)) is None:
            continue
        assert problem.evaluate(best, verify_claims=True).violations == []
        if "windows" in features and seed < 2:
            assert_its_times_hold(ev.load(routing, manager=manager, timing="stated"), routing, best)
        for routes in altered(ev.routes_from_ortools(manager, routing, best), random.Random(seed), CHANGES):
            manager, routing = routing_model(seed, features)
            routing.CloseModelWithParameters(limited(0.3))  # it times a route in a moment, but may then go on
            assignment = routing.ReadAssignmentFromRoutes([list(map(manager.NodeToIndex, r)) for r in routes], False)
            report = problem.evaluate(routes)
            assert report.feasible == (assignment is not None), (seed, routes, report.violations)
            if report.feasible:
                assert report.objective == pytest.approx(assignment.ObjectiveValue(), abs=1e-6), (seed, routes)
            seen.update(["feasible"] * report.feasible + [violation.kind for violation in report.violations])
    assert seen.keys() >= {"feasible", *FAMILIES[features].split()}


@pytest.mark.parametrize("policy", ["LIFO", "FIFO"])
def test_every_order_of_two_pairs(policy):
    manager, routing = routing_model(0, f"pairs {policy} penalties")
    problem, verdicts = ev.load(routing, manager=manager), Counter()
    for route in permutations([3, 4, 5, 6]):
        accepted = routing.ReadAssignmentFromRoutes([list(map(manager.NodeToIndex, route))], False) is not None
        report = problem.evaluate([route])
        assert report.feasible == accepted
        verdicts.update({each.kind for each in report.violations})
    assert verdicts["unloading_order"] >= 2


def small(nodes=5):
    manager = pywrapcp.RoutingIndexManager(nodes, 2, 0)
    routing = pywrapcp.RoutingModel(manager)
    routing.AddConstantDimensionWithSlack(10, 100, 100, True, "Clock")
    return manager, routing, routing.GetDimensionOrDie("Clock")


def test_messages_use_the_names_of_dimensions():
    manager, routing, _ = small()
    routing.AddVectorDimension([0, 4, 4, 4, 0], 10, True, "Pallets")
    report = pickle.loads(pickle.dumps(ev.load(routing, manager=manager))).evaluate([[1, 2, 3, 4]])
    assert "12 (Pallets), 2 over vehicle 0's capacity of 10" in report.violations[0].message
    assert report.warnings == []


def test_pairs_that_no_constraint_ties_may_be_stated():
    manager, routing, _ = small()
    routing.AddPickupAndDelivery(1, 3)
    routing.AddPickupAndDelivery(2, 4)
    assert "pass pairs=" in ev.load(routing, manager=manager).warnings[0]
    assert "about node 2" in refusal(ev.load, routing, manager=manager, pairs=[(1, 3)])
    problem = ev.load(routing, manager=manager, pairs=[(1, 3), (2, 4)])
    assert problem.score([[[1, 3], [2, 4]], [[1, 4], [2, 3]]]).feasible.tolist() == [True, False]


def test_the_dimension_that_is_time_may_be_named():
    manager, routing, clock = small()
    routing.AddConstantDimensionWithSlack(1, 50, 50, True, "Charge")
    clock.CumulVar(1).SetMin(40)
    routing.GetDimensionOrDie("Charge").CumulVar(2).SetRange(30, 35)
    assert "is not one of 'Charge', 'Clock'" in refusal(ev.load, routing, manager=manager, time_dimension="Time")
    report = ev.load(routing, manager=manager, time_dimension="Clock").evaluate([[1, 2], [3, 4]])
    assert report.model.dimensions.time.id == "Clock"
    assert (report.feasible, starts(report, "Clock"), starts(report, "Charge")) == (
        True,
        [0, 40, 50, 60],
        [0, 1, 30, 31],
    )


@pytest.mark.parametrize(
    ("slack", "opens", "span", "idles"),
    [
        (0, 10, 99, True),
        (0, 11, 99, False),
        (5, 15, 99, True),
        (5, 16, 99, False),
        (5, 15, 14, False),
        (5, 0, 9, False),
    ],
)
def test_a_vehicle_whose_empty_route_breaks_a_dimension_must_be_used(slack, opens, span, idles):
    """The empty route takes 10, and as much longer as its slack."""
    manager, routing, _ = small()
    routing.AddDimension(routing.RegisterTransitMatrix([[10, 1, 1, 1, 1]] + [[4] * 5] * 4), slack, 99, True, "Shift")
    shift = routing.GetDimensionOrDie("Shift")
    shift.CumulVar(routing.End(1)).SetMin(opens)
    shift.SetSpanUpperBoundForVehicle(span, 1)
    violations = ev.load(routing, manager=manager).evaluate([[1, 2, 3, 4], []]).violations
    assert [each.kind for each in violations] == ["unused_vehicle"] * (not idles)
    assert (routing.ReadAssignmentFromRoutes([[1, 2, 3, 4], []], False) is not None) == idles


@pytest.mark.parametrize("limited_ends", [[], [0], [0, 1]])
def test_a_limit_on_an_end_is_no_capacity(limited_ends):
    manager, routing, _ = small()
    routing.AddDimension(routing.RegisterUnaryTransitVector([0, -9, 4, 4, 4]), 9, 9, True, "Kg")
    for vehicle in limited_ends:
        routing.GetDimensionOrDie("Kg").CumulVar(routing.End(vehicle)).SetMax(5)
    report = ev.load(routing, manager=manager).evaluate([[2, 3, 1, 4]])
    assert (report.feasible, starts(report, "Kg")) == (True, [0, 0, 4, 8, 0, 4])
    assert report.warnings == []


def test_a_fixed_first_stop_is_required_there():
    manager, routing, _ = small()
    routing.AddDisjunction([3], 5)
    routing.NextVar(routing.Start(1)).SetValue(3)
    plans = [[[1, 2], [3, 4]], [[1, 2], [4, 3]], [[3, 1, 2, 4], []], [[1, 2, 4], []]]
    assert ev.load(routing, manager=manager).score(plans).feasible.tolist() == [True, False, False, False]


@pytest.mark.parametrize(
    ("callback", "words"), [(lambda a, b: ([[1] * 5] * 5)[a][b], "IndexError"), (lambda *_: 1.5, "TypeError")]
)
def test_a_callback_that_fails_is_an_input_error(callback, words):
    manager, routing, _ = small()
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitCallback(callback))
    assert f"a callback of the RoutingModel failed with {words}" in refusal(ev.load, routing, manager=manager)


def test_the_manager_and_the_assignment_must_be_the_models_own():
    manager, routing, _ = small()
    assert "manager=" in refusal(ev.load, routing)
    assert "is not the RoutingIndexManager" in refusal(ev.load, routing, manager=small(6)[0])
    _, other, _ = small(6)
    assert "not a whole solution" in refusal(ev.load(routing, manager=manager).evaluate, solved(other))


def test_routes_are_nodes_not_indices():
    """With ends apart from the starts OR-Tools' indices differ from its nodes, and the helper gives nodes."""
    manager = pywrapcp.RoutingIndexManager(5, 2, [0, 0], [1, 1])
    routing = pywrapcp.RoutingModel(manager)
    indices = [manager.NodeToIndex(node) for node in (4, 2, 3)]
    assert indices != [4, 2, 3]
    assignment = routing.ReadAssignmentFromRoutes([[], indices], True)
    assert ev.routes_from_ortools(manager, routing, assignment) == [[], [4, 2, 3]]


def test_no_assignment():
    """The None that OR-Tools gives for no solution is an input error that says what to do."""
    with pytest.raises(ev.InputError, match=r"pass them to evaluate.. as nodes"):
        ev.routes_from_ortools(None, None, None)


def test_example(capsys):
    """The example names both constraints that its routes break."""
    runpy.run_path(str(Path(__file__).parents[2] / "examples" / "ortools_why_refused.py"), run_name="__main__")
    causes = capsys.readouterr().out.splitlines()
    # Node 1 starts by 30, so node 2 is reached by 42 and waits 38 > 15 for 80. The two load 6 + 5 > 10.
    found = dict(cause.strip().split(": ", 1) for cause in causes)
    assert found.keys() == {"window_early", "over_capacity"}
    assert "38" in found["window_early"]
    assert "11" in found["over_capacity"]
