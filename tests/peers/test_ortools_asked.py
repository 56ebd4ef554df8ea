"""OR-Tools' models that hold more than we state, so that OR-Tools is asked. A fresh twin of each is the referee."""

import pickle
import random
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

import evaluator as ev
from evaluator.formats.ivr.mapping import to_tree
from evaluator.formats.ivr.writer import write_tree
from evaluator.formats.solvers.ortools import listing
from evaluator.testing import assert_feasible, assert_no_worse
from tests.support import refusal

pywrapcp = pytest.importorskip("ortools.constraint_solver.pywrapcp")
additions = pytest.importorskip("tests.peers.ortools_additions")

TOGETHER, APART = [[1, 2], [3, 4], []], [[1, 3], [2, 4], []]


def load(model):
    return ev.load(model.routing, manager=model.manager)


def loaded(addition, seed=0):
    return load(additions.small_model(addition, seed))


def solve(model, milliseconds=None):
    """With a time limit the search uses all of it, and leaves the model's limit at nothing."""
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.time_limit.FromMilliseconds(milliseconds or 5000)
    search.local_search_metaheuristic = 2 if milliseconds else 1
    return model.routing.SolveWithParameters(search)


def kinds(report):
    return [each.kind for each in report.violations]


@pytest.mark.parametrize("addition", [*additions.RULES, *additions.SHOWN, *additions.COSTS, *additions.STATED])
def test_random_routes_get_its_verdict_and_its_objective(addition):
    refused = accepted = repriced = 0
    for seed in range(2):
        model, rng = additions.small_model(addition, seed), random.Random(seed)
        best = solve(model, 15) if seed else None
        problem = load(model)
        if best:
            assert problem.evaluate(best, verify_claims=True).violations == []
        plans = [additions.random_routes(rng) for _ in range(20)]
        expected = [additions.twins_objective(addition, seed, routes) for routes in plans]
        scores = problem.score(plans)
        assert [cost if ok else None for ok, cost in zip(scores.feasible, scores.objective, strict=True)] == expected
        assert not scores.inexact.any()
        assert bool(problem.model.unstated) == (addition not in additions.STATED)
        refused, accepted = refused + scores.count["refused_by_solver"].sum(), accepted + scores.feasible.sum()
        repriced += (ev.Problem(problem.model, timing="cheapest").score(plans).objective != scores.objective).sum()
    assert accepted
    assert bool(refused) == (addition in additions.RULES)
    assert repriced or addition not in additions.COSTS


@pytest.mark.parametrize(
    ("addition", "routes", "place", "words"),
    [
        ("apart", TOGETHER, ("0", "1", 1, ["2"]), "the constraint VehicleVar(node 1) != VehicleVar(node 2)"),
        ("together", APART, ("0", "1", 1, ["2"]), "node 1 is on vehicle 0 and node 2 is on vehicle 1"),
        ("a sum of times", [[1], [4, 3, 2]], ("1", "4", 1, ["3", "2"]), "; that breaks the constraint ((Time.Cumul"),
        ("dropped together", [[1, 2], [3, 4, 6]], ("1", "6", 3, ["5"]), "ActiveVar(node 5) == ActiveVar(node 6)"),
        ("parked", APART, ("1", None, None, []), "vehicle 1 is used; that breaks ActiveVehicleVar(vehicle 1) == 0"),
    ],
)
def test_a_refusal_names_its_stops_and_its_constraint(addition, routes, place, words, capfd):
    (found,) = loaded(addition).evaluate(routes).violations
    assert (found.kind, (found.vehicle, found.task, found.position, found.related)) == ("refused_by_solver", place)
    assert words in found.message
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("addition", "routes", "kind"),
    [
        ("ride limit", [[1, 3, 4, 5, 6, 2]], "max_ride_time"),
        ("ride limit, turned round", [[1, 3, 4, 5, 6, 2]], "max_ride_time"),
        ("precedence", [[1], [4, 3, 2]], "precedence"),
        ("must be used", [[1, 2], [], [3, 4]], "unused_vehicle"),
        ("vehicle limit", [[1, 2], [3], [4]], "max_vehicles"),
        ("incompatible types", TOGETHER, "incompatible"),
        ("incompatible pairs", [[1, 2, 3, 4]], "incompatible"),
        ("pairs at once", [[1, 3, 2, 4]], "incompatible"),
    ],
)
def test_a_rule_that_it_shows_is_reported_as_our_own(addition, routes, kind):
    assert twins_refuse(addition, routes)
    assert kinds(loaded(addition).evaluate(routes)) == [kind]


def twins_refuse(addition, routes):
    return additions.twins_objective(addition, 0, [*routes, [], []][:3]) is None


def test_types_that_take_turns_are_not_aboard_at_once():
    assert loaded("pairs at once").evaluate([[1, 2, 3, 4]]).feasible


def test_times_that_only_a_search_rules_out():
    """Three nodes cannot start at different times when there are only two. Propagation does not see it."""
    model = additions.Small(0)
    for one, other in ((1, 2), (2, 3), (3, 1)):
        model.at(one).SetRange(100, 101)
        model.add(model.at(one) != model.at(other))
    report = load(model).evaluate([[1], [2], [3, 4]])
    assert kinds(report) == ["refused_by_solver"]
    assert "finding no times" in report.violations[0].message


def test_the_costs_add_up_to_its_objective():
    """Three nodes on two vehicles cost 40 more."""
    report = loaded("softly together").evaluate(TOGETHER)
    assert [each.cost for each in report.costs if each.part == "solver"] == [40]
    assert sum(each.cost for each in report.costs) == report.objective


def test_only_a_timetable_that_it_would_refuse_gets_a_warning():
    assert loaded("apart").evaluate(APART).warnings == loaded("the guide's pairs").evaluate(TOGETHER).warnings == []
    (warning,) = loaded("a sum of times").evaluate([[2], [3], [1, 4]]).warnings
    assert "at other times than the timetable's" in warning


@pytest.mark.parametrize(("second", "accepted"), [(50, True), (51, False)])
def test_stated_times_are_put_to_it(second, accepted):
    model = additions.small_model("a sum of times")
    problem = ev.load(model.routing, manager=model.manager, timing="stated")
    report = problem.evaluate(f"Vehicle,Task,Start\n0,2,50\n1,3,{second}\n2,1,60\n2,4,100\n".encode())
    assert kinds(report) == ["refused_by_solver"] * (not accepted)
    assert report.feasible_at_other_times == (None if accepted else True)


def test_threads_and_batches_get_the_same_verdicts():
    problem, rng = loaded("apart"), random.Random(0)
    plans = [additions.random_routes(rng) for _ in range(20)]
    expected = [additions.twins_objective("apart", 0, routes) is not None for routes in plans]
    assert problem.is_feasible(problem.encode(plans * 30), threads=2).tolist() == expected * 30
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(lambda routes: not problem.evaluate(routes).violations, plans * 2)) == expected * 2
    finally:
        sys.setswitchinterval(usual)


def test_the_assertions_ask_too():
    problem = loaded("apart")
    assert_feasible(problem, APART)
    with pytest.raises(AssertionError, match="refused_by_solver"):
        assert_feasible(problem, TOGETHER)
    with pytest.raises(AssertionError, match="refused_by_solver"):
        assert_no_worse(problem, TOGETHER, APART)


@pytest.mark.parametrize(
    "copy",
    [
        lambda problem: pickle.loads(pickle.dumps(problem)),
        lambda problem: ev.Problem(problem.model),
        lambda problem: ev.load(write_tree(to_tree(problem.model, "Model"), "Model", "json")),
    ],
    ids=["pickled", "rebuilt", "written out"],
)
def test_without_its_solver_a_verdict_is_inexact_and_says_why(copy):
    problem = copy(loaded("apart"))
    report = problem.evaluate(TOGETHER)
    assert report.inexact
    assert str(report).startswith("FEASIBLE (not fully checked)")
    assert "can no longer be asked" in report.warnings[0]
    assert "solver().Add" in report.warnings[0]
    assert problem.score([TOGETHER, [[1]]]).inexact.tolist() == [True, False]
    for check in (lambda: problem.is_feasible([TOGETHER]), lambda: assert_feasible(report)):
        with pytest.warns(UserWarning, match="can no longer be asked"):
            check()
    assert "no suggestion is held" in problem.explain(TOGETHER).warnings[0]
    plain = copy(loaded("the guide's pairs")).evaluate(TOGETHER)
    assert (plain.feasible, plain.inexact, plain.warnings) == (True, False, [])


def test_the_model_is_left_as_it_was():
    model, twin, calls = additions.small_model("apart"), additions.small_model("apart"), []
    model.routing.AddAtSolutionCallback(lambda: calls.append(1))
    problem, rng = load(model), random.Random(0)

    def state():
        return model.routing.status(), model.solver.Constraints(), len(calls), str(model.at(2)), str(model.on(2))

    def judge():
        before = state()
        seen = Counter(kind for _ in range(25) for kind in kinds(problem.evaluate(additions.random_routes(rng))))
        assert seen["refused_by_solver"]
        assert state() == before

    judge()
    best, expected = solve(model), solve(twin)
    judge()
    assert best.ObjectiveValue() == expected.ObjectiveValue()
    assert ev.routes_from_ortools(model.manager, model.routing, best) == ev.routes_from_ortools(
        twin.manager, twin.routing, expected
    )


def test_a_constraint_added_after_loading_counts():
    model = additions.Small(0)
    problem = load(model)
    model.add(model.on(1) != model.on(2))
    assert problem.is_feasible([TOGETHER, APART]).tolist() == [False, True]
    assert pickle.loads(pickle.dumps(problem)).evaluate(TOGETHER).inexact


def test_a_limit_that_it_passes_over_itself_makes_the_verdict_inexact():
    model = additions.small_model("the guide's pairs")
    model.time.SetPickupToDeliveryLimitFunctionForPair(lambda *_: 1, 0)
    report = load(model).evaluate(TOGETHER)
    assert report.inexact
    assert "pickup-to-delivery limits in dimension 'Time' are not checked" in report.warnings[0]


def test_a_fleet_of_one_shows_its_pairs():
    manager = pywrapcp.RoutingIndexManager(4, 1, 0)
    routing = pywrapcp.RoutingModel(manager)
    routing.AddPickupAndDelivery(1, 2)
    routing.solver().Add(routing.VehicleVar(1) == routing.VehicleVar(2))
    report = ev.load(routing, manager=manager).evaluate([[2, 1, 3]])
    assert (kinds(report), list(report.model.unstated)) == (["dropoff_before_pickup"], [])


def test_locks_count():
    model = additions.Small(0)
    model.routing.CloseModel()
    model.routing.ApplyLocksToAllVehicles([[1, 3], [], []], False)
    assert load(model).is_feasible([TOGETHER, APART]).tolist() == [False, True]


def test_with_no_log_to_read_it_is_always_asked(monkeypatch):
    monkeypatch.setattr(listing, "logged", lambda call: "")
    assert loaded("apart").is_feasible([TOGETHER, APART]).tolist() == [False, True]


def test_it_cannot_be_asked_during_its_own_search():
    model, seen = additions.small_model("apart"), []
    model.routing.AddAtSolutionCallback(lambda: seen.append((problem.evaluate(APART), refusal(load, model))))
    problem = load(model)
    solve(model)
    report, error = seen[0]
    assert (report.feasible, report.inexact) == (True, True)
    assert "while it is searching" in report.warnings[0]
    assert "during a search" in error


def test_a_node_too_large_for_a_vehicle_is_over_capacity_after_solving_too():
    model = additions.small_model("a node too large for some")
    solve(model)
    assert set(kinds(load(model).evaluate(TOGETHER))) == {"over_capacity"}


@pytest.mark.parametrize(
    "addition", ["apart", "ride limit", "dropped together", "parked", "must be used", "breaks", "softly together"]
)
def test_suggestions_that_complete_a_schedule_get_its_verdict_and_its_objective(addition):
    problem, rng, checked = loaded(addition), random.Random(1), 0
    for _ in range(8):
        routes = additions.random_routes(rng)
        explanation = problem.explain(routes)
        assert explanation.broken or "refused_by_solver" not in kinds(explanation.report)
        answers = [job.best for job in explanation.left_out if job.best]
        answers += [each for route in explanation.broken for each in (*route.moves, *[route] * bool(route.without))]
        for answer in answers:
            changed = [list(map(int, answer.routes.get(str(at), route))) for at, route in enumerate(routes)]
            if not set(kinds(problem.evaluate(changed))) - {"refused_by_solver"}:
                objective = explanation.report.objective + answer.cost_change
                assert additions.twins_objective(addition, 0, changed) == objective, answer
                checked += 1
    assert checked


def test_a_refused_schedule_gets_the_cheapest_move_that_it_accepts():
    (broken,) = loaded("apart").explain(TOGETHER).broken
    moves = [
        [[3 - job], [*[3, 4][:at], job, *[3, 4][at:]], []] if at < 3 else [[3 - job], [3, 4], [job]]
        for job in (1, 2)
        for at in range(4)
    ]
    least = min(filter(None, (additions.twins_objective("apart", 0, each) for each in moves)))
    assert broken.moves[0].cost_change == least - additions.twins_objective("nothing", 0, TOGETHER)
    assert broken.without in (["1"], ["2"])


def test_a_job_left_out_is_not_blamed_for_a_refusal_that_stands_without_it():
    (reason,) = loaded("apart").explain(TOGETHER).left_out[0].reasons
    assert sorted(reason.vehicles) == ["0", "1", "2"]
    assert "it may fit once that is mended" in reason.message


def test_a_job_that_it_refuses_everywhere_fits_nowhere():
    job = loaded("dropped together").explain(TOGETHER).left_out[0]
    assert job.best is None
    assert [each.kinds for each in job.reasons] == [["refused_by_solver"]] * 3
    assert "ActiveVar(node 5) == ActiveVar(node 6)" in job.reasons[0].message


@pytest.mark.parametrize(
    ("add", "jobs", "words"),
    [
        (lambda m: m.at(3).SetMax(2), ["3"], "after its window"),
        (lambda m: m.dimension("Kg", [0, 1, 9, 1, 1, 9, 1], 0, 5, True), ["2"], "capacity of 5"),
        (lambda m: m.add(m.at(3) <= 2), ["3"], "Time.CumulVar(node 3) <= 2"),
        (lambda m: m.add(m.at(4) + 200 <= m.at(1)), list("123456"), "whatever they are; that breaks the constraint"),
        (lambda m: m.dimension("Kg", [0, 3, 3, 3, 3, 0, 0], 0, 5, True), list("123456"), "no one job shows why"),
    ],
)
def test_a_failed_solve_is_explained(add, jobs, words):
    model = additions.Small(0)
    add(model)
    failed = solve(model, 20)
    problem = load(model)
    explanation = problem.explain(failed)
    assert [each.job for each in explanation.left_out] == jobs
    assert words in str(explanation)
    assert "explain(None)" in refusal(problem.evaluate, failed)


def test_unlike_vehicles_that_share_a_callback_have_it_read_once():
    calls = Counter()
    for capacities in ([9] * 8, list(range(9, 17))):
        manager = pywrapcp.RoutingIndexManager(40, 8, 0)
        routing = pywrapcp.RoutingModel(manager)
        legs = routing.RegisterTransitCallback(lambda a, b, key=capacities[-1]: calls.update([key]) or a + b)
        routing.AddDimension(legs, 0, 9999, True, "Km")
        routing.AddDimensionWithVehicleCapacity(routing.RegisterUnaryTransitVector([1] * 40), 0, capacities, True, "Kg")
        ev.load(routing, manager=manager)
    assert calls[16] < 1.5 * calls[9]


def test_a_vehicle_that_differs_on_one_leg_is_judged_by_it():
    model = additions.Small(0)
    usual, odd = ([[1 + far * ((a, b) == (3, 4)) for b in range(7)] for a in range(7)] for far in (0, 50))
    callbacks = list(map(model.routing.RegisterTransitMatrix, (usual, odd, usual)))
    model.routing.AddDimensionWithVehicleTransitAndCapacity(callbacks, 0, [20, 21, 22], True, "Km")
    problem = load(model)
    assert set(kinds(problem.evaluate(TOGETHER))) == {"over_capacity"}
    assert problem.evaluate([[1, 2], [], [3, 4]]).feasible
