"""PyVRP's own objects, with the features that its files cannot state."""

import random
from collections import Counter

import numpy as np
import pytest

import evaluator
from tests.peers.alter import altered
from tests.peers.pyvrp_referee import cost_of, has_empty_trip, pyvrp, solution_of, solved

pytestmark = pytest.mark.filterwarnings("ignore:::pyvrp")

SEEDS, CHANGES = 12, 60
PLACES = 9
# Features, and the kinds of violation that their candidates must show.
FAMILIES = {
    "depot_service releases": "window_late",
    "depot_service releases reloads": "window_late over_capacity",
    "depot_service releases reloads depot_windows duration": "max_duration",
    "start_late duration": "max_duration",
    "start_late releases": "window_late",
    "duration_cost depot_service": "window_late",
    "duration_cost depot_service releases reloads start_late depot_windows": "window_late",
    "profiles": "max_distance",
    "shipments": "over_capacity split_job",
    "shipments reloads": "over_capacity",
    "groups": "group",
    "initial_load": "over_capacity",
    "initial_load shipments": "over_capacity",
    "overtime duration": "max_duration",
    "overtime overtime_cost duration duration_cost": "max_duration",
}


def problem_data(rng, features):
    def on(feature, **arguments):
        return arguments if feature in features else {}

    def window():
        opens = rng.randint(0, 200)
        return opens, opens + rng.randint(80, 250)

    def matrices():
        legs = [[rng.randint(5, 35) * (a != b) for a in range(PLACES)] for b in range(PLACES)]
        return [np.array(legs), np.array(legs).T * 2][: 1 + ("profiles" in features)]

    def amounts(most):
        return [rng.randint(0, most), rng.randint(0, most)]

    groups = [pyvrp.ClientGroup([0, 1], required=False), pyvrp.ClientGroup([2, 3])] * ("groups" in features)
    clients = [
        pyvrp.Client(
            rng.randrange(PLACES),
            amounts(12),
            amounts(9),
            rng.randint(0, 12),
            *window(),
            prize=rng.choice((0, 30, 200)),
            required=index > 3 or (index > 1 and not groups),
            group=index // 2 if groups and index < 4 else None,
            **on("releases", release_time=rng.choice((0, 30, 70))),
        )
        for index in range(8)
    ]
    shipments = [
        pyvrp.Shipment(*rng.sample(range(PLACES), 2), *window(), 4, 50, 450, 6, amounts(15), 150, index > 0)
        for index in range(3 * ("shipments" in features))
    ]
    depots = [
        pyvrp.Depot(
            index,
            **on("depot_service", service_duration=rng.randint(5, 30)),
            **on("depot_windows", tw_early=rng.randint(0, 40), tw_late=rng.randint(300, 450)),
        )
        for index in range(2)
    ]
    vehicles = [
        pyvrp.VehicleType(
            1 if "reloads" in features else 2,
            [22, 25],
            start_depot=index,
            end_depot=rng.randrange(2),
            fixed_cost=rng.randint(0, 40),
            tw_early=rng.randint(0, 20),
            tw_late=480,
            unit_distance_cost=rng.randint(1, 3),
            **on("reloads", reload_depots=[0, 1], max_reloads=2),
            **on("duration", shift_duration=rng.randint(90, 200)),
            **on("start_late", start_late=rng.randint(45, 90)),
            **on("duration_cost", unit_duration_cost=rng.randint(1, 3)),
            **on("profiles", profile=index, max_distance=130),
            **on("initial_load", initial_load=amounts(8)),
            **on("overtime", max_overtime=25),
            **on("overtime_cost", unit_overtime_cost=index + 2),
        )
        for index in range(2)
    ]
    locations = [pyvrp.Location(0, 0)] * PLACES
    return pyvrp.ProblemData(locations, clients, depots, vehicles, matrices(), matrices(), groups, shipments)


def task_id(stop):
    return str(stop.idx) if stop.is_client() else f"{stop.type.name.lower()} {stop.idx}"


@pytest.mark.parametrize("features", FAMILIES)
def test_problem_data(features):
    """Altered solutions get PyVRP's verdict, and the feasible ones its cost."""
    seen = Counter()
    for seed in range(SEEDS):
        rng = random.Random(seed)
        data = problem_data(rng, features.split())
        problem, as_stated = evaluator.load(data), evaluator.load(data, timing="stated")
        types = [index for index, kind in enumerate(data.vehicle_types()) for _ in range(kind.num_available)]
        for routes in altered(solved(data, types), rng, CHANGES):
            solution, ids = solution_of(data, types, routes), [list(map(task_id, route)) for route in routes]
            if solution is None and has_empty_trip(routes):
                continue
            report = problem.evaluate(ids if solution is None else solution)
            assert report.feasible == (solution is not None and solution.is_feasible()), (seed, ids, report.violations)
            if report.feasible:
                assert report.objective == cost_of(solution), (seed, ids)
                timed = as_stated.score([solution])
                assert (timed.feasible[0], timed.objective[0]) == (True, cost_of(solution)), (seed, ids)
            seen.update(["feasible"] * report.feasible + [violation.kind for violation in report.violations])
    assert seen.keys() >= {"feasible", *FAMILIES[features].split()}


def one_client(client, depot, vehicle):
    legs = [np.array([[0, 10], [10, 0]])]
    return pyvrp.ProblemData([pyvrp.Location(0, 0)] * 2, [client], [depot], [vehicle], legs, legs)


@pytest.mark.parametrize(("closes", "feasible"), [(67, True), (66, False)])
def test_loading_begins_at_the_release(closes, feasible):
    """Released at 50, loaded for 7 and driven for 10, the goods arrive at 67."""
    client = pyvrp.Client(1, tw_late=closes, release_time=50)
    data = one_client(client, pyvrp.Depot(0, service_duration=7), pyvrp.VehicleType())
    solution = pyvrp.Solution(data, [[0]])
    assert evaluator.load(data).evaluate(solution).feasible == solution.is_feasible() == feasible


def test_a_model_and_its_result_are_taken_as_they_are():
    model = pyvrp.Model()
    places = [model.add_location(x, 0) for x in (0, 3, 7)]
    model.add_depot(places[0])
    model.add_vehicle_type(1, shift_duration=10, max_overtime=9, unit_overtime_cost=5)
    for place in places[1:]:
        model.add_client(place)
    for one in places:
        for other in places:
            model.add_edge(one, other, int(abs(one.x - other.x)), int(abs(one.x - other.x)))
    result = model.solve(pyvrp.stop.MaxIterations(5), display=False)
    report = evaluator.load(model).evaluate(result)
    assert (report.feasible, report.objective, result.cost()) == (True, 14 + 5 * 4, 34)


def test_an_initial_load_on_a_vehicle_that_reloads_is_refused():
    vehicles = pyvrp.VehicleType(1, [5], initial_load=[1], reload_depots=[0])
    data = one_client(pyvrp.Client(1, [1]), pyvrp.Depot(0), vehicles)
    with pytest.raises(evaluator.InputError, match="vehicle type 0: initial_load"):
        evaluator.load(data)
