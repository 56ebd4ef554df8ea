"""VROOM's solutions, and its plan mode as the referee of altered ones."""

import copy
import random
from collections import Counter

import pytest

import evaluator
from tests.peers.alter import altered
from tests.peers.apart import Apart
from tests.peers.vroom_problems import PLACES, vroom_problem

referee = pytest.importorskip("tests.peers.vroom_referee")

SEEDS, CHANGES = 4, 15
# Features, and the kinds of violation that their candidates must show.
FAMILIES = {
    "fixed": "over_capacity",
    "windows timestamps": "window_late",
    "shipments shared_ids": "split_job dropoff_before_pickup",
    "skills shipments": "vehicle_not_allowed",
    "windows setup open per_task_hour": "window_late",
    "windows setup types per_task_hour": "window_late",
    "windows breaks setup": "window_late missing_break",
    "breaks max_load shipments open timestamps": "over_capacity missing_break",
    "profiles cost_matrix fixed per_task_hour": "over_capacity",
    "per_hour per_km per_task_hour profiles": "over_capacity",
    "limits open": "max_tasks max_travel_time max_distance",
    "speed windows timestamps": "window_late",
    "speed per_hour per_km limits": "max_travel_time",
    "speed breaks windows cost_matrix": "window_late",
    "timeless per_hour per_km per_task_hour priority shipments": "over_capacity",
    "timeless speed per_hour": "over_capacity",
    "diagonal windows setup breaks per_km open": "window_late",
    "ignored spellings cost_matrix per_km diagonal": "over_capacity",
}
# Our kinds of violation, by VROOM's cause.
CAUSES = {
    "delay": {"window_late"},
    "lead_time": {"window_late"},
    "load": {"over_capacity", "negative_load"},
    "max_load": {"over_capacity"},
    "skills": {"vehicle_not_allowed"},
    "precedence": {"split_job", "dropoff_before_pickup"},
    **{name: {name} for name in ("missing_break", "max_tasks", "max_travel_time", "max_distance")},
}


@pytest.fixture(scope="module")
def ask():
    apart = Apart()
    yield apart
    apart.close()


def costs_agree(report, summary, features):
    """VROOM adds up times that it has cut to seconds, so with a speed factor each wait may move its cost by one."""
    timed = "speed" in features and "windows" in features and "cost_matrix" not in features
    waits = sum(stop.dimensions["time"].wait > 0 for route in report.routes for stop in route.stops)
    return abs(report.objective - summary["cost"]) <= timed * (waits + report.vehicles_used)


def routes_of(solution, problem):
    steps = {route["vehicle"]: route["steps"] for route in solution["routes"]}
    return [
        [{"type": step["type"], "id": step["id"]} for step in steps.get(vehicle["id"], ()) if "id" in step]
        for vehicle in problem["vehicles"]
    ]


def planned(problem, routes):
    """The problem with steps. A route of nothing but breaks is left out, as its vehicle is unused."""
    vehicles = [
        {**vehicle, "steps": route if any(step["type"] != "break" for step in route) else []}
        for vehicle, route in zip(problem["vehicles"], routes, strict=True)
    ]
    return {**problem, "vehicles": vehicles}


@pytest.mark.parametrize("features", FAMILIES)
def test_solutions_hold(features, ask):
    """VROOM's own solution is feasible, costs what it says, and states no false time."""
    for seed in range(3 * SEEDS):
        problem = vroom_problem(random.Random(seed), features.split())
        solution = ask(referee.solve, problem)
        report = evaluator.load(problem).evaluate(solution, verify_claims=True)
        assert report.violations == [], seed
        if "timeless" not in features:  # there the solver rounds down, which the claims above allow for
            assert costs_agree(report, solution["summary"], features), seed
        assert not any("changed after" in warning for warning in report.warnings), seed
        assert len(report.claims) > len(solution["routes"]) > 0
        if seed < SEEDS:
            assert evaluator.load(problem, timing="stated").evaluate(solution).violations == [], seed


@pytest.mark.parametrize("features", FAMILIES)
def test_altered_plans(features, ask):
    """Altered routes get the verdict of check(), for its causes, and the feasible ones its cost."""
    seen = Counter()
    for seed in range(SEEDS):
        rng = random.Random(seed)
        problem = vroom_problem(rng, features.split())
        for routes in altered(routes_of(ask(referee.solve, problem), problem), rng, CHANGES):
            plan = planned(problem, routes)
            loaded = evaluator.load(plan)
            report = loaded.evaluate()
            kinds = {violation.kind for violation in report.violations}
            seen.update(["feasible"] * report.feasible + list(kinds))
            answer = ask(referee.check, plan)
            if answer is None:
                assert kinds & {"duplicate_task", "unknown_task"}, (seed, routes)
                continue
            if "duplicate_task" in kinds:  # VROOM lets a break, unlike a job, be listed twice
                continue
            summary = answer["summary"]
            causes = {violation["cause"] for violation in summary["violations"]}
            assert report.feasible == (not causes), (seed, routes, causes, report.violations)
            assert all(CAUSES[cause] & kinds for cause in causes - {"load"}), (seed, routes, causes, kinds)
            if report.feasible:
                assert costs_agree(report, summary, features), (seed, routes)
                assert loaded.evaluate(answer, verify_claims=True).violations == [], (seed, routes)
    assert seen.keys() >= {"feasible", *FAMILIES[features].split()}


def is_accepted(plan, ask):
    """check()'s verdict, with the earliest start of a break stated in its windows instead of its step.

    check() puts a whole leg after a break whose step has an earliest start, though part of it may be driven before.
    So it calls late some timetables that VROOM itself has made. It has no such fault with windows.
    """
    plan = copy.deepcopy(plan)
    for vehicle in plan["vehicles"]:
        for step in (step for step in vehicle["steps"] if step["type"] == "break"):
            if "service_at" in step:
                step["service_after"] = step["service_before"] = step.pop("service_at")
            earliest = step.pop("service_after", 0)
            pause = next(each for each in vehicle["breaks"] if each["id"] == step["id"])
            pause["time_windows"] = [[max(a, earliest), b] for a, b in pause["time_windows"] if b >= earliest]
            if not pause["time_windows"]:
                return False
    answer = ask(referee.check, plan)
    return answer is not None and not answer["summary"]["violations"]


@pytest.mark.parametrize(("closes", "feasible"), [(150, True), (149, False)])
def test_a_leg_may_be_driven_before_a_bounded_break(ask, closes, feasible):
    """The leg of 100 is driven first, the break lasts from 100 to 150, and the job starts then."""
    pause, legs = {"id": 1, "service": 50, "time_windows": [[0, 500]]}, [[0, 100], [100, 0]]
    steps = [{"type": "break", "id": 1, "service_after": 100}, {"type": "job", "id": 1}]
    plan = {
        "vehicles": [{"id": 1, "start_index": 0, "time_window": [0, 900], "breaks": [pause], "steps": steps}],
        "jobs": [{"id": 1, "location_index": 1, "time_windows": [[0, closes]]}],
        "matrices": {"car": {"durations": legs, "distances": legs}},
    }
    assert (evaluator.load(plan).evaluate().feasible, is_accepted(plan, ask)) == (feasible, feasible)


def test_service_bounds(ask):
    """A solution's steps, pasted into the vehicles with bounds near their starts, get the verdict of check()."""
    seen = Counter()
    for seed in range(10 * SEEDS):
        rng = random.Random(seed)
        problem = vroom_problem(rng, ["windows", "setup", "breaks", "types"])
        steps = {route["vehicle"]: route["steps"] for route in ask(referee.solve, problem)["routes"]}
        for step in rng.sample([step for route in steps.values() for step in route[:-1]], 2):
            bound = rng.choice(("service_at", "service_after", "service_before"))
            step[bound] = max(0, step["arrival"] + step["waiting_time"] + rng.choice((-600, -1, 0, 0, 1, 600)))
        plan = planned(problem, [steps.get(vehicle["id"], []) for vehicle in problem["vehicles"]])
        report = evaluator.load(plan).evaluate()
        assert report.feasible == is_accepted(plan, ask), (seed, plan)  # VROOM solves one problem in several ways
        seen[report.feasible] += 1
    assert min(seen[True], seen[False]) >= 5


def test_breaks_are_priced_as_tasks(ask):
    """VROOM charges per_task_hour for the service of breaks too."""
    for seed in range(SEEDS):
        problem = vroom_problem(random.Random(seed), ["windows", "breaks", "per_task_hour"])
        solution = ask(referee.solve, problem)
        assert evaluator.load(problem).evaluate(solution).objective == solution["summary"]["cost"]


def with_coordinates(problem):
    """The same problem with no matrices, and the indices that its locations had, in order of first appearance."""
    problem = copy.deepcopy({key: value for key, value in problem.items() if key != "matrices"})
    order = {}
    for holder in (*problem["vehicles"], *problem["jobs"]):
        for name in ("start", "end", "location"):
            if f"{name}_index" in holder:
                index = holder.pop(f"{name}_index")
                holder[name] = order.setdefault(index, [4 + index / PLACES / 100, 52])
    return problem, list(order)


@pytest.mark.parametrize("features", ["windows per_km", "windows breaks open", "speed windows", "speed limits"])
def test_coordinates_only(features, ask):
    """Without its matrices, a problem takes travel from supplied ones, the solution's legs, or an estimate."""
    for seed in range(3 * SEEDS):
        problem = vroom_problem(random.Random(seed), features.split())
        solution = ask(referee.solve, problem)
        bare, order = with_coordinates(problem)
        matrices = {
            generator: [[problem["matrices"]["car"][name][a][b] for b in order] for a in order]
            for generator, name in (("roadnetwork_time", "durations"), ("roadnetwork_distance", "distances"))
        }
        supplied = evaluator.load(bare, matrices=matrices).evaluate(solution, verify_claims=True)
        stated = evaluator.load(bare).evaluate(solution, verify_claims=True)
        for report in (supplied, stated):
            assert (report.violations, report.estimated) == ([], False), seed
            assert costs_agree(report, solution["summary"], features), seed
        assert any("legs that the schedule itself states" in warning for warning in stated.warnings)
        assert evaluator.load(planned(bare, routes_of(solution, problem))).evaluate().estimated
