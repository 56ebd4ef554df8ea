"""Explanations of cases that are small enough to work out by hand."""

import json

import pytest

import evaluator as ev
from evaluator.explain import places, pricing, removal, trials
from evaluator.output import to_html
from tests.street import street, task, van
from tests.support import refusal


def test_a_job_left_out_goes_to_its_cheapest_place_and_saves_its_penalty():
    """Beyond b, house 30 adds 2 x 10 on far, 2 x 25 on near, and 100 + 60 on the spare. The penalty is 500."""
    jobs = [ev.Job("j", task("c", 30, window=(0, 99)), penalty=500)]
    problem = street([task("a", 5), task("b", 20, 5, (0, 20))], [van("near"), van("far"), van("spare")], jobs=jobs)
    message = "j fits on far, after b; the cost falls by 480"
    best = {"routes": {"far": ["b", "c"]}, "cost_change": -480, "message": message}
    assert json.loads(json.dumps(problem.explain([["a"], ["b"]]).to_dict())) == {
        "version": 1,
        "feasible": True,
        "objective": 750,
        "left_out": [{"job": "j", "best": best, "reasons": [], "message": message}],
        "broken": [],
        "spellings": [],
        "warnings": [],
    }


def test_an_unused_vehicle_takes_its_breaks_in_the_order_that_works():
    breaks = [ev.Break("tea", 5, [ev.Window(60, 70)]), ev.Break("lunch", 5, [ev.Window(0, 5)])]
    problem = street([task("a", 10, window=(20, 30))], [van("van", breaks=breaks)])
    assert problem.explain([]).left_out[0].best.routes == {"van": ["lunch", "a", "tea"]}


def test_like_vehicles_share_a_reason_that_gives_the_nearest_miss():
    """With 5 more, one carries 14 and two 11. The cart is too small whatever it carries."""
    tasks = [task(name, 1, delivery=kg) for name, kg in {"a": 9, "b": 6, "c": 1, "new": 5}.items()]
    problem = street(tasks, [van("one", 10), van("two", 10), van("cart", 2), van("barrow", 2)])
    (job,) = problem.explain([["a"], ["b"], ["c"]]).left_out
    assert (job.best, job.message) == (None, "new fits nowhere")
    assert [(each.vehicle, each.vehicles, each.kinds, each.even_empty) for each in job.reasons] == [
        ("two", ["one", "two"], ["over_capacity"], False),
        ("cart", ["cart", "barrow"], ["over_capacity"], True),
    ]
    assert [each.message for each in job.reasons] == [
        "vehicles one and two cannot take it; the nearest miss is on two, as its first stop: "
        "two leaves with 11 kg, 1 over its capacity of 10",
        "vehicles cart and barrow could not take it even when empty: cart leaves with 5 kg, 3 over its capacity of 2",
    ]


def test_a_job_that_no_empty_vehicle_could_serve_is_called_so():
    explanation = street([task("far", 90, window=(0, 60))], [van(f"van {n}", n) for n in range(7)]).explain([])
    lines = str(explanation).splitlines()
    assert lines[0] == "Left out: far fits nowhere, not even on an empty vehicle"
    assert lines[6:] == ["  and 2 more cannot take it; --json gives each reason"]


def test_a_vehicle_that_a_job_names_is_not_like_the_others():
    jobs = [ev.Job("j", task("a", 1), vehicle_relation=ev.Relation("inclusive", ["three"]))]
    (job,) = street([], [van("one"), van("two"), van("three")], jobs=jobs).explain([]).left_out
    assert job.best.routes == {"three": ["a"]}
    assert [(each.vehicles, each.kinds) for each in job.reasons] == [(["one", "two"], ["vehicle_not_allowed"])]


def test_a_job_whose_group_is_served_fits_nowhere():
    problem = street([task("a", 1), task("b", 2)], [van("van")], groups=[ev.Group("either", ["a", "b"])])
    (job,) = problem.explain([["a"]]).left_out
    assert (job.best, job.reasons[0].kinds) == (None, ["group"])
    assert job.reasons[0].message == "no vehicle can take it: its group either is already served, by a"


def overloaded(count=6):
    """Loads of 4 on a van of 10, each a house further on, and a second van."""
    names = [f"t{house}" for house in range(1, count + 1)]
    tasks = [task(name, house, delivery=4) for house, name in enumerate(names, 1)]
    return street(tasks, [van("van", 10), van("spare", 10)]), [names]


def test_a_broken_route_gets_its_cheapest_moves_and_the_fewest_jobs_to_drop():
    """The spare costs 100 and twice its house. Losing t3 saves the van 2, and losing another nothing."""
    problem, routes = overloaded(3)
    assert str(problem.explain(routes)).splitlines() == [
        "To mend van",
        "  move t1 to spare, as its only job; the cost rises by 102",
        "  move t2 to spare, as its only job; the cost rises by 104",
        "  move t3 to spare, as its only job; the cost rises by 104",
        "  without t3 it breaks no rule; the cost falls by 2, but t3 must be served",
    ]


def test_a_job_that_may_be_left_out_is_dropped_before_a_required_one():
    jobs = [ev.Job("optional", task("b", 1, delivery=6), penalty=900)]
    (route,) = street([task("a", 50, delivery=6)], [van("van", 10)], jobs=jobs).explain([["a", "b"]]).broken
    assert (route.without, route.cost_change) == (["optional"], 900)


@pytest.mark.parametrize(("budget", "exact"), [(41, True), (40, False), (0, False)])
def test_the_fewest_is_exact_while_the_budget_rules_out_every_smaller_set(budget, exact):
    """Four of six must go, and there are 6 + 15 + 20 smaller sets."""
    problem, routes = overloaded()
    explanation = problem.explain(routes, budget=budget)
    (route,) = explanation.broken
    assert (len(route.without), route.exact, route.moves) == (4, exact, [])
    assert ("fewer may do" in route.message) != exact
    assert any("raise --budget" in each for each in explanation.warnings) == (budget < 6 * 6)


def test_answers_do_not_depend_on_how_the_work_is_cut_up(monkeypatch):
    problem, (names,) = overloaded()
    whole = problem.explain([names[:3], names[3:4]]).to_dict()
    for module in (places, pricing, removal, trials):
        monkeypatch.setattr(module, "TOKENS_AT_ONCE", 3)
    monkeypatch.setattr(places, "_KEPT", 0)
    assert problem.explain([names[:3], names[3:4]]).to_dict() == whole


def test_wrong_ids_are_strays_and_a_skipped_route_is_named():
    explanation = street([task("a", 1), task("b", 2)], [van("van")]).explain({"van": ["a", "typo"], "ghost": ["b"]})
    (route,) = explanation.broken
    assert (route.without, route.strays, route.routes) == ([], ["typo"], {"van": ["a"]})
    assert explanation.warnings == ["a route of ghost is skipped, so no suggestion mends or uses it"]


def test_a_mistyped_id_is_given_its_spelling():
    problem = street([task("mill", 1), task("miller", 2)], [van("van")])
    (found,) = problem.explain({"van": ["mill", "mille"]}).spellings
    assert (found.written, found.meant, found.routes) == ("mille", "miller", {"van": ["mill", "miller"]})
    assert found.message == "with miller in place of mille the schedule breaks no rule; the cost rises by 2"
    explanation = problem.explain({"VAN": ["mill", "miller"]})
    assert "with van in place of VAN the schedule breaks no rule" in str(explanation)
    assert "with van in place of VAN" in to_html(explanation)


def test_an_infeasible_schedule_is_never_called_unbroken():
    explanation = street([task("a", 1)], [van("van")]).explain({"van": ["a"], "ghost": ["b"]})
    for text in (str(explanation), to_html(explanation)):
        assert "No route is broken" not in text
        assert "No step that was tried would mend the violations above (unknown_vehicle)." in text


def test_a_job_served_twice_is_left_to_the_other_vehicle():
    (route,) = street([task("a", 9), task("b", 2)], [van("one"), van("two")]).explain([["a"], ["b", "a"]]).broken
    assert (route.vehicle, route.without, route.moves[0].routes) == ("two", ["a"], {"one": [], "two": ["a", "b"]})
    assert route.moves[2].message == "leave a to one, which serves it already; the cost falls by 14"


def by_road(geocodes):
    """Both routes state that each of their legs takes 7, and the first is overloaded."""
    points = {name: ev.Geocode(0, 0) if geocodes else None for name in ("0", "1", "2")}
    model = ev.Model(
        [task("a", 1, delivery=11), task("b", 2)],
        [van("one", 10, class_id="road"), van("two", 20, class_id="road")],
        dimensions=ev.Dimensions(ev.Dimension("time", "minutes"), loads=[ev.Dimension("kg")]),
        locations=[ev.Location(name, geocode=point) for name, point in points.items()],
        vehicle_classes=[ev.VehicleClass("road", [ev.ClassAttribute("time", "roadnetwork_time")])],
        vehicle_cost_classes=[ev.VehicleCostClass("van", 100, [ev.CostAttribute("time", transit_cost_coef=1)])],
    )
    legs = [ev.StatedStop(), *[ev.StatedStop(travel={"time": 7})] * 2]
    return ev.Problem(model), ev.Schedule([ev.Route("one", ["a"], stated=legs), ev.Route("two", ["b"], stated=legs)])


def test_stated_legs_stay_with_the_routes_that_do_not_change():
    """Dropping a saves one's 114. Moving it also puts estimates of 0 in place of two's 14."""
    problem, schedule = by_road(geocodes=True)
    explanation = problem.explain(schedule)
    assert (explanation.broken[0].cost_change, explanation.broken[0].moves[0].cost_change) == (-114, -128)
    assert explanation.warnings[0].startswith("changed routes travel by ESTIMATES")


def test_legs_that_nothing_gives_are_refused():
    problem, schedule = by_road(geocodes=False)
    assert "pass --matrix" in refusal(problem.explain, schedule)


def test_progress_counts_each_job_left_out_or_on_a_broken_route():
    problem, (names,) = overloaded(4)
    calls = []
    problem.explain([names[:3]], progress=lambda *call: calls.append(call))
    assert calls == [(1, 4), (2, 4), (3, 4), (4, 4)]


@pytest.mark.parametrize("budget", [-1, 1.5, "9", True, 10**9])
def test_a_bad_budget_is_refused(budget):
    problem, routes = overloaded()
    assert refusal(problem.explain, routes, budget=budget).startswith("budget: expected a whole number")


def test_under_a_global_span_the_cheapest_place_is_not_the_cheapest_route():
    """New adds no travel to long, but its 30 minutes add 300 to the span. Short takes it for 20, and is done by 70."""
    problem = street([task("a", 50), task("b", 10), task("new", 20, 30)], [van("long"), van("short")])
    assert list(problem.explain([["a"], ["b"]]).left_out[0].best.routes) == ["long"]
    problem.model.dimensions.time.global_span_cost_coef = 10
    best = ev.Problem(problem.model).explain([["a"], ["b"]]).left_out[0].best
    assert (list(best.routes), best.cost_change) == (["short"], 20)
