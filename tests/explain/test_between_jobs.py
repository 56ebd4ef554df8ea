"""Suggestions for jobs of many tasks and forms, and under rules across routes, worked by hand."""

import evaluator as ev
from tests.kernel.examples import kg, minutes, model, task, van

COSTS = [ev.VehicleCostClass("km", 0, [ev.CostAttribute("distance", transit_cost_coef=1)])]


def explain(routes, *tasks, budget=1000, truck=(), **parts):
    fleet = [van(cost_class_id="km"), van("truck", cost_class_id="km", **dict(truck))]
    problem = ev.Problem(model(*tasks, vehicles=fleet, vehicle_cost_classes=COSTS, **parts))
    return problem.explain(routes, budget=budget)


def shipment():
    """Only p2, p1 and then the nearer form of the dropoff keep the windows."""
    dropoff = task("far", "c", minutes(None, (0, 1)), alternatives=[task("near", "a")])
    return ev.Job("j", task("p1", "b"), dropoff, extra_pickups=[task("p2", "a", minutes(None, (0, 10)))])


def test_a_job_is_tried_in_every_order_and_form():
    explanation = explain({}, jobs=[shipment()])
    assert (
        explanation.left_out[0].message
        == "j fits on van, as its only job (p2, then p1, then near); the cost rises by 40"
    )
    assert not any("budget" in each for each in explanation.warnings)


def test_past_the_budget_some_places_are_tried_and_a_warning_says_so():
    others = [task(f"t{number}", "b") for number in range(6)]
    explanation = explain({"van": [each.id for each in others]}, *others, jobs=[shipment()], budget=100)
    best = explanation.left_out[0].best
    assert (best.cost_change, best.routes["van"][0], best.routes["van"][-1]) == (0, "p2", "near")
    assert "more ways to place j than the budget of 100" in explanation.warnings[0]
    (job,) = explain({}, jobs=[shipment()], budget=0).left_out
    assert job.message == "j fits in none of the places that were tried"


def test_a_job_goes_only_where_its_set_is():
    (job,) = explain(
        {"truck": ["x"]}, task("x", "a"), task("y", "b"), together=[ev.Together("set", ["x", "y"])]
    ).left_out
    assert list(job.best.routes) == ["truck"]
    assert [(each.vehicles, each.kinds, each.even_empty) for each in job.reasons] == [(["van"], ["same_route"], False)]
    assert job.reasons[0].message.endswith("must share a route, but are on 2: x on truck; y on van")


def test_no_move_takes_a_vehicle_too_many():
    both = [task(name, "a", minutes(5, (0, 10))) for name in "xy"]
    assert len(explain({"van": ["x", "y"]}, *both).broken[0].moves) == 2
    assert explain({"van": ["x", "y"]}, *both, max_vehicles=1).broken[0].moves == []


def test_a_place_must_keep_a_lag_to_another_route():
    """The truck is at x by minute 10, and y is 30 minutes from the depot."""
    lag = ev.Lag("x", "y", least=0, most=0)
    (job,) = explain({"truck": ["x"]}, task("x", "a", minutes(None, (0, 10))), task("y", "c"), lags=[lag]).left_out
    assert job.best is None
    assert [(each.vehicles, each.kinds) for each in job.reasons] == [(["van", "truck"], ["precedence"])]


def test_a_route_that_breaks_a_lag_to_another_is_mended_in_the_whole_schedule():
    """At minute 10 the van can be at y, but not after going to c, which must be done by 30."""
    tasks = task("x", "a", minutes(None, (0, 10))), task("y", "a"), task("z", "c", minutes(None, (0, 30)))
    (route,) = explain({"van": ["z", "y"], "truck": ["x"]}, *tasks, lags=[ev.Lag("x", "y", most=0)]).broken
    assert (route.vehicle, route.without) == ("van", ["z"])
    assert len(route.moves) == 3
    assert all(move.cost_change == 0 and move.routes["van"] != ["z", "y"] for move in route.moves)


def test_a_place_must_not_overdraw_a_stock():
    """y has to come after x, which is after the reload."""
    tasks = task("x", "a", kg(delivery=2), rank=1), task("y", "a", kg(delivery=2), rank=2)
    stocked = {"reloads": [task("r", "depot")], "stocks": [ev.Stock("shed", ["r"], {"kg": 3})]}
    (job,) = explain({"van": ["r", "x"]}, *tasks, **stocked).left_out
    assert (job.best.routes, job.reasons[0].kinds) == ({"truck": ["y"]}, ["over_capacity"])


def test_an_empty_route_that_is_driven_may_be_past_mending():
    truck = {"end": ev.ShiftStop("c", [minutes(None, (0, 25))]), "drives_when_empty": True}
    (route,) = explain({"van": ["x"]}, task("x", "a"), truck=truck).broken
    assert (route.vehicle, route.without, route.exact) == ("truck", [], True)
    assert (
        route.message == "no jobs can be left out to mend it: it is driven even when empty, and breaks a rule then too"
    )


def test_a_vehicle_that_drives_anyway_takes_a_job_on_its_way_for_nothing():
    (job,) = explain({}, task("x", "a"), truck={"end": ev.ShiftStop("c"), "drives_when_empty": True}).left_out
    assert (job.best.routes, job.best.cost_change) == ({"truck": ["x"]}, 0)
