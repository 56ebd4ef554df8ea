"""Jobs of many tasks, alternatives, ranks, jobs kept together, types and the fleet, worked by hand."""

import pytest

import evaluator as ev
from tests.kernel.examples import broken, drive, kg, minutes, model, task, van

BY_DISTANCE = [ev.VehicleCostClass("km", 100, [ev.CostAttribute("distance", transit_cost_coef=1)])]


def two_vans(*tasks, **parts):
    return ev.Problem(model(*tasks, vehicles=[van(), van("truck")], **parts))


def stops(*names, **options):
    return [task(name, "a", **options) for name in names]


def pair(name, *types):
    return ev.Job(name, task(f"{name}+", "a"), task(f"{name}-", "b"), types=types)


def in_parts(**options):
    first, second, third, fourth = stops("p1", "p2", "d1", "d2")
    return ev.Job("j", first, third, extra_pickups=[second], extra_dropoffs=[fourth], **options)


def test_every_pickup_comes_before_every_dropoff():
    parts = model(jobs=[in_parts()])
    assert drive(parts, "p2", "p1", "d2", "d1").feasible
    assert broken(drive(parts, "p1", "d1", "p2", "d2")) == [("dropoff_before_pickup", "d1")]


def test_a_job_that_lacks_tasks_is_split_and_pays_its_penalty_once():
    report = two_vans(jobs=[in_parts(penalty=7)]).evaluate([["p1", "d1"], ["p2"]])
    assert [(each.kind, each.task, each.related) for each in report.violations] == [
        ("split_job", "p1", ["p2", "d2"]),
        ("split_job", "d1", ["p2", "d2"]),
        ("split_job", "p2", ["p1", "d1", "d2"]),
    ]
    assert report.violations[0].cause == "the schedule has p2 on truck"
    assert (report.unassigned, report.objective) == (["j"], 7)


@pytest.mark.parametrize(
    ("order", "route", "late"),
    [
        ("lifo", "k+ p1 p2 d1 d2 k-", []),
        ("lifo", "p1 k+ p2 d1 d2 k-", ["d1", "d2"]),
        ("lifo", "p1 k+ p2 k- d1 d2", ["k-"]),
        ("fifo", "p1 p2 k+ d1 d2 k-", []),
        ("fifo", "p1 p2 k+ d1 k- d2", ["k-"]),
    ],
)
def test_all_of_a_jobs_pickups_stay_aboard_until_its_last_dropoff(order, route, late):
    stacked = model(jobs=[in_parts(), pair("k")], vehicles=[van(unloading_order=order)])
    assert broken(drive(stacked, *route.split())) == [("unloading_order", name) for name in late]


def test_a_task_is_served_in_exactly_one_form_and_costs_what_that_does():
    home = task("home", "c", alternatives=[task("work", "a")])
    either = model(home, vehicles=[van(cost_class_id="km")], vehicle_cost_classes=BY_DISTANCE)
    assert [(drive(either, name).objective, broken(drive(either, name))) for name in ("home", "work")] == [
        (160, []),
        (120, []),
    ]
    assert broken(drive(either, "home", "work")) == [("group", None, 2, 1)]
    (missing,) = drive(either).violations
    assert missing.message == "home at c is required, but no vehicle serves it, nor any of its alternatives (work)"


@pytest.mark.parametrize(("named", "refused"), [("home", ["home", "work"]), ("work", ["work"])])
def test_a_relation_names_a_task_in_any_form_and_an_alternative_in_that_one(named, refused):
    after = task("next", "a", predecessors=ev.Relation("exclusive", [named]))
    related = model(task("home", "c", alternatives=[task("work", "a")]), after)
    assert [name for name in ("home", "work") if not drive(related, name, "next").feasible] == refused


def test_ranks_may_not_fall_and_a_task_without_one_is_passed_over():
    ranked = model(task("x", "a", rank=0), task("y", "a", rank=0), task("z", "a", rank=1.5), task("free", "a"))
    assert drive(ranked, "y", "free", "x", "z").feasible
    (fall,) = drive(ranked, "z", "free", "x", "y").violations
    assert (fall.kind, fall.task, fall.position, fall.related) == ("sequence", "x", 3, ["z"])


@pytest.mark.parametrize(
    ("sequence", "option", "route", "fault"),
    [
        ("x y", None, "x z y", None),
        ("x y", None, "y z x", ("y", "x", "needs y after x")),
        ("x y", "consecutive", "x z y", ("y", "z", "z comes ahead of y")),
        ("x y", "consecutive", "x lunch y z", None),
        ("x y", "opens_route", "z x y", ("x", "z", "must open van's route, but z comes before x")),
        ("x y", "closes_route", "x y z", ("y", "z", "must close van's route, but z comes after y")),
        ("x y z", "consecutive", "x z", None),
        ("x lunch y", None, "x y lunch", ("y", "lunch", "needs y after break lunch")),
        ("r y", "consecutive", "x r z r y", None),
        ("r y", "consecutive", "x r r z y", ("y", "r", "the reload at r comes ahead of y")),
        ("x r", "closes_route", "x r y r", None),
        ("r y", "opens_route", "x r", None),
        ("x r y", "needs_reloads", "x r y", None),
        ("x r y", "needs_reloads", "z", None),
        ("x r y", "needs_reloads", "x y", ("x", "r", "needs the reload at r, but van serves x without it")),
    ],
)
def test_a_sequence_holds_for_the_ids_that_the_route_lists(sequence, option, route, fault):
    together = ev.Together("set", sequence=sequence.split(), **({option: True} if option else {}))
    jobs = [ev.Job(each.id, each, penalty=1) for each in stops("x", "y", "z")]
    vehicle = van(breaks=[ev.Break("lunch", 5)] * ("lunch" in route))
    report = drive(model(jobs=jobs, vehicles=[vehicle], reloads=stops("r"), together=[together]), *route.split())
    expected = [("sequence", *fault[:2])] if fault else []
    assert [(each.kind, each.task, *each.related) for each in report.violations] == expected
    assert fault is None or fault[2] in report.violations[0].message


def test_rules_across_routes_hold_when_every_route_is_reused():
    """The third candidate is made of routes from the first two."""
    jobs = [ev.Job(each.id, each, penalty=0) for each in stops("x", "y")]
    problem = two_vans(jobs=jobs, together=[ev.Together("set", ["x", "y"])], max_vehicles=1)
    scores = problem.score([[["x"], []], [[], ["y"]], [["x"], ["y"]], [["x"], []]])
    assert scores.count["same_route"].tolist() == scores.count["max_vehicles"].tolist() == [0, 0, 1, 0]


@pytest.mark.parametrize(
    ("route", "cause"),
    [
        ("drop take", None),
        ("take drop", "drop is aboard from its trip's start to drop; take is aboard from take to its trip's end"),
        ("take r drop", None),
    ],
)
def test_a_job_of_one_task_is_aboard_from_its_trips_start_or_to_its_end(route, cause):
    jobs = [
        ev.Job("drop", dropoff=task("drop", "a"), types=["food"]),
        ev.Job("take", task("take", "a"), types=["waste"]),
    ]
    apart = model(jobs=jobs, reloads=stops("r"), incompatibilities=[ev.Incompatibility(["food", "waste"], "aboard")])
    assert [each.cause for each in drive(apart, *route.split()).violations] == [cause] * bool(cause)


def test_a_job_of_two_types_clashes_with_others_and_not_with_itself():
    jobs = [pair("j", "food", "paint"), pair("k", "food"), pair("l", "food")]
    problem = two_vans(jobs=jobs, incompatibilities=[ev.Incompatibility(["food", "paint"])])
    assert problem.evaluate([["j+", "j-"], ["k+", "k-", "l+", "l-"]]).feasible
    (clash,) = problem.evaluate([["j+", "j-", "k+", "k-"], ["l+", "l-"]]).violations
    assert clash.message == "k (food) is on van with j (food, paint), but these types may not share a route"


@pytest.mark.parametrize(
    ("scope", "routes", "at", "cause"),
    [
        ("route", ["j+ j-", "k+ k-"], "j+", "k is on truck"),
        ("route", ["j+ j-"], "j+", "k is left out"),
        ("route", ["j+ j- k+ k-"], None, None),
        ("pickup", ["k+ j+ k- j-"], None, None),
        ("dropoff", ["k+ j+ k- j-"], "j-", "k is aboard from k+ to k-"),
    ],
)
def test_a_requirement_is_met_by_another_job(scope, routes, at, cause):
    needs = ev.Requirement(["fish"], ["ice"], scope)
    problem = two_vans(jobs=[pair("j", "fish", "ice"), pair("k", "ice")], requirements=[needs])
    found = problem.evaluate([each.split() for each in routes]).violations
    assert [(v.task, v.cause) for v in found if v.kind == "missing_requirement"] == [(at, cause)] * bool(at)


@pytest.mark.parametrize(
    "schedule", [{"van": ["x"]}, {"truck": [], "van": ["x"]}, ev.Schedule([ev.Route("van", ["x"])])]
)
def test_a_vehicle_that_drives_when_empty_is_priced_and_checked_but_not_used(schedule):
    """The van costs 100 + 20. The truck costs 100 + 30, and is 5 minutes late."""
    end = ev.ShiftStop("c", [minutes(None, (0, 25))])
    truck = van("truck", end=end, cost_class_id="km", drives_when_empty=True, must_be_used=True)
    fleet = model(
        task("x", "a", kg(1)),
        vehicles=[van(cost_class_id="km"), truck],
        vehicle_cost_classes=BY_DISTANCE,
        max_vehicles=1,
    )
    problem = ev.Problem(fleet)
    report = problem.evaluate(schedule)
    assert [(v.kind, v.vehicle, v.value) for v in report.violations] == [
        ("window_late", "truck", 5),
        ("unused_vehicle", "truck", None),
    ]
    assert (report.objective, report.vehicles_used) == (250, 1)
    assert problem.score([schedule, {}, schedule]).objective.tolist() == [250, 130, 250]
    assert problem.score(problem.encode_arrays([0], [0, 1], [0, 0, 1])).objective.tolist() == [130, 250]


def test_the_stated_times_of_a_batch_stay_with_their_routes_beside_unlisted_vehicles():
    """The van cannot be at x, 10 minutes away, at minute 4."""
    problem = ev.Problem(model(task("x", "a"), vehicles=[van(), van("truck", drives_when_empty=True)]), timing="stated")
    schedules = [
        ev.Schedule([ev.Route("van", ["x"], stated=[ev.StatedStop(0), ev.StatedStop(start), ev.StatedStop()])])
        for start in (12, 4, 10)
    ]
    assert problem.score(schedules).excess["impossible_start"].tolist() == pytest.approx([0, 6, 0], abs=1e-5)
    assert broken(problem.evaluate(schedules[0])) == []
