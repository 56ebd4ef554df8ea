"""With one window at each stop, timing routes under lags is a linear program, which OR-Tools' GLOP solves."""

import math
import os
import random

import pytest

import evaluator as ev

pywraplp = pytest.importorskip("ortools.linear_solver.pywraplp")


def draw(dice):
    """Stops on a line. Windows, limits and lags lie around one planted timing, and now and then miss it."""
    time = ev.Dimension("time", slack_max=dice.choice((math.inf, 6)), global_span_cost_coef=dice.choice((0, 0, 1.5)))
    price = ev.CostAttribute("time", slack_cost_coef=dice.choice((0, 0.7, 2)), tardy_cost_coef=dice.choice((0, 1)))
    tasks, vehicles, routes, planted = [], [], [], {}
    for number in range(dice.randint(1, 4)):
        now = departure = dice.uniform(0, 20)
        route, here = [], 0
        for at in range(dice.randint(2, 7)):
            name, place, service = f"t{number}{at}", dice.randrange(6), dice.uniform(0, 4)
            planted[name] = now = now + abs(place - here) + dice.uniform(0, 6)
            window = ev.Window(now - dice.uniform(-1, 6), now + dice.uniform(1, 6), tardy_max=dice.choice((0, 9)))
            window.early_max, window.early_cost_coef = dice.choice(((0, 0), (9, 0.4), (9, 3)))
            window.tardy_cost_coef, window.slack_cost_coef = dice.choice((0, 2.5)), dice.choice((0, 0, 1))
            tasks.append(ev.Task(name, str(place), [ev.Attribute("time", service, [window][: dice.randint(0, 1)])]))
            route.append(tasks[-1])
            now, here = now + service, place
        taken = now + here - departure
        limits = {"max_duration": dice.choice((None, taken)), "nominal_duration": taken * dice.uniform(0.5, 1)}
        shift = {"start": ev.ShiftStop("0"), "end": ev.ShiftStop("0")}
        vehicles.append(ev.Vehicle(f"v{number}", cost_class_id="paid", **shift, **limits))
        routes.append(route)
    lags = []
    for first, second in (dice.sample(sorted(planted), 2) for _ in range(dice.randint(1, 8))):
        gap = planted[second] - planted[first] + dice.choice((0, 0, 0, dice.uniform(-9, 9)))
        least, most = dice.choice(((gap, None), (None, gap), (gap - 1, gap + 1)))
        lags.append(ev.Lag(first, second, least=least, most=most))
    return routes, ev.Model(
        tasks,
        vehicles,
        lags=lags,
        dimensions=ev.Dimensions(time),
        locations=[ev.Location(str(x), coordinates=(x, 0)) for x in range(6)],
        transit_generators=[ev.TransitGenerator("time", metric="euclidean")],
        vehicle_cost_classes=[ev.VehicleCostClass("paid", 0, [price], overtime_cost_coef=dice.choice((0, 1.2)))],
    )


def least_cost(routes, model):
    """None if no timing exists."""
    lp, time, prices = pywraplp.Solver.CreateSolver("GLOP"), model.dimensions.time, model.vehicle_cost_classes[0]
    price = prices.attributes[0]

    def free():
        return lp.NumVar(0, lp.infinity(), "")

    def beyond(amount):
        excess = free()
        lp.Add(excess >= amount)
        return excess

    starts, first, last = {}, free(), free()
    cost = time.global_span_cost_coef * (last - first)
    for route, vehicle in zip(routes, model.vehicles, strict=True):
        now = departure = free()
        here = 0
        for task in (*route, ev.Task("", "0", [ev.Attribute("time", 0)])):
            wait = lp.NumVar(0, time.slack_max, "")
            starts[task.id] = now = now + abs(int(task.location_id) - here) + wait
            cost += price.slack_cost_coef * wait
            for window in task.attributes[0].windows:
                lp.Add(now >= window.start - window.early_max)
                lp.Add(now <= window.end + window.tardy_max)
                cost += window.slack_cost_coef * wait + window.early_cost_coef * beyond(window.start - now)
                cost += (price.tardy_cost_coef + window.tardy_cost_coef) * beyond(now - window.end)
            now, here = now + task.attributes[0].quantity, int(task.location_id)
        lp.Add(now - departure <= (vehicle.max_duration or 1e6))
        lp.Add(first <= departure)
        lp.Add(last >= now)
        cost += prices.overtime_cost_coef * beyond(now - departure - vehicle.nominal_duration)
    for lag in model.lags:
        gap = starts[lag.to_task_id] - starts[lag.from_task_id]
        lp.Add(gap >= (-1e6 if lag.least is None else lag.least))
        lp.Add(gap <= (1e6 if lag.most is None else lag.most))
    lp.Minimize(cost)
    return lp.Objective().Value() if lp.Solve() == lp.OPTIMAL else None


def test_the_verdict_and_the_least_cost_are_those_of_a_linear_program():
    count, feasible = int(os.environ.get("EVALUATOR_EXAMPLES", 40)), 0
    for seed in range(count):
        routes, model = draw(random.Random(seed))
        least, schedule = least_cost(routes, model), [[task.id for task in route] for route in routes]
        usual, cheapest = (ev.Problem(model, timing=timing).score([schedule]) for timing in ("earliest", "cheapest"))
        assert usual.feasible[0] == cheapest.feasible[0] == (least is not None), seed
        if least is not None:
            assert (cheapest.objective[0], cheapest.inexact[0]) == (pytest.approx(least, abs=1e-3), False), seed
            feasible += 1
    assert count / 3 < feasible < count
