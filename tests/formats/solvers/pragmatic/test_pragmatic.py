"""Small pragmatic problems on a line, worked out by hand. A leg takes 10 minutes and 1 km for each step of index."""

import json

import pytest

import evaluator as ev
from evaluator.output import timetable_csv
from tests.support import EXAMPLES, kinds, refusal

LEGS = [abs(a - b) for a in range(4) for b in range(4)]
MATRIX = {"profile": "car", "travelTimes": [600 * each for each in LEGS], "distances": [1000 * each for each in LEGS]}
EXAMPLE = EXAMPLES / "pragmatic"


def at(clock):
    return f"2030-05-17T{clock}:00Z"


def place(index, *times, duration=300, **fields):
    return {
        "location": {"index": index},
        "duration": duration,
        **({"times": [[*map(at, times)]]} if times else {}),
        **fields,
    }


def task(index, *times, demand=1, **fields):
    return [{"places": [place(index, *times)], **({"demand": [demand]} if demand else {}), **fields}]


def job(name, index, *times, kind="deliveries", demand=1, **fields):
    return {"id": name, kind: task(index, *times, demand=demand), **fields}


def problem(jobs=None, shift=None, relations=(), top=None, resources=(), matrix=MATRIX, **vehicle):
    """By default a at 1 and b at 2, from and to 0: 40 minutes and 4 km of travel, and 10 minutes of work."""
    home = {"location": {"index": 0}}
    own = {"start": {**home, "earliest": at("08:00")}, "end": {**home, "latest": at("18:00")}, **(shift or {})}
    kind = {
        "typeId": "van",
        "vehicleIds": ["v", "w"],
        "profile": {"matrix": "car"},
        "costs": {"fixed": 10, "distance": 0.001, "time": 0.01},
        "shifts": [{key: value for key, value in own.items() if value}],
        "capacity": [2],
        **vehicle,
    }
    plan = {"jobs": jobs or [job("a", 1), job("b", 2)], "relations": list(relations)}
    fleet = {"vehicles": [kind], "profiles": [{"name": "car"}], "resources": list(resources)}
    return ev.load({"plan": plan, "fleet": fleet, **(top or {})}, matrices={"car": matrix})


def broken(loaded, *routes):
    return kinds(loaded.evaluate(list(map(str.split, routes))))


def test_the_cost_of_a_tour():
    assert problem().evaluate([["a", "b"]]).objective == pytest.approx(10 + 4 + 30)
    assert problem(shift={"end": None}).evaluate([["a", "b"]]).objective == pytest.approx(10 + 2 + 18)
    slow = problem(profile={"matrix": "car", "scale": 1.5})
    assert slow.evaluate([["a", "b"]]).objective == pytest.approx(10 + 4 + 42)
    assert (problem().evaluate([[]]).feasible, problem().evaluate([[]]).objective) == (True, 0)


@pytest.mark.parametrize(
    ("key", "met", "kind"),
    [("maxDistance", 4000, "max_distance"), ("maxDuration", 3000, "max_duration"), ("tourSize", 2, "max_tasks")],
)
def test_limits(key, met, kind):
    assert [broken(problem(limits={key: most}), "a b") for most in (met, met - 1)] == [[], [kind]]


@pytest.mark.parametrize(
    ("kind", "before", "after"),
    [("pickups", ["over_capacity"], []), ("replacements", ["over_capacity"], ["over_capacity"])],
)
def test_what_is_aboard(kind, before, after):
    loaded = problem([job("a", 1, demand=2), job("b", 2, kind=kind)])
    assert [sorted(set(broken(loaded, route))) for route in ("b a", "a b")] == [before, after]


def test_a_job_of_several_tasks():
    both = {"id": "j", "pickups": task(1) + task(2), "deliveries": task(3, demand=2)}
    assert broken(problem([both]), "j.pickup2 j.pickup1 j.delivery") == []
    assert "dropoff_before_pickup" in broken(problem([both]), "j.pickup1 j.delivery j.pickup2")


def test_order_is_a_rule_unless_it_is_an_objective():
    jobs = [{"id": "a", "deliveries": task(1)}, {"id": "b", "deliveries": task(2, order=1)}]
    assert [broken(problem(jobs), route) for route in ("b a", "a b")] == [[], ["sequence"]]
    assert broken(problem(jobs, top={"objectives": [{"type": "tour-order"}]}), "a b") == []


@pytest.mark.parametrize(
    ("skills", "allowed"),
    [
        ({"allOf": ["x"]}, 1),
        ({"allOf": ["x", "y"]}, 0),
        ({"oneOf": ["x", "y"]}, 1),
        ({"oneOf": ["y"]}, 0),
        ({"noneOf": ["x"]}, 0),
    ],
)
def test_skills(skills, allowed):
    assert broken(problem([job("a", 1, skills=skills)], skills=["x"]), "a") == ["vehicle_not_allowed"] * (not allowed)


def test_groups_and_compatibility():
    grouped = problem([job("a", 1, group="g"), job("b", 2, group="g")])
    assert [broken(grouped, *routes) for routes in (["a"], ["a", "b"])] == [[], ["same_route"]]
    apart = problem([job("a", 1, compatibility="food"), job("b", 2, compatibility="fuel")])
    assert [broken(apart, *routes) for routes in (["a", "b"], ["a b"])] == [[], ["incompatible"]]


@pytest.mark.parametrize(
    ("kind", "feasible"), [("any", [1, 1, 1, 1, 0]), ("sequence", [1, 1, 0, 0, 0]), ("strict", [1, 0, 0, 0, 0])]
)
def test_relations(kind, feasible):
    jobs = [job("a", 1), job("b", 2), job("c", 3, kind="services", demand=0)]
    loaded = problem(jobs, relations=[{"type": kind, "jobs": ["a", "b"], "vehicleId": "v"}])
    plans = [["a b c"], ["a c b"], ["b a"], ["a"], ["", "a b"]]
    assert [not broken(loaded, *routes) for routes in plans] == feasible


def test_reloads_and_their_resource():
    jobs, shift = [job("a", 1, demand=2), job("b", 2, demand=2)], {"reloads": [place(0, resourceId="r")]}
    for held, expected in ((2, []), (1, ["over_capacity"])):
        loaded = problem(jobs, shift, resources=[{"type": "reload", "id": "r", "capacity": [held]}])
        assert broken(loaded, "a reload1 b") == expected
    assert broken(loaded, "a b") == ["over_capacity"]


def test_recharges():
    loaded = problem(shift={"recharges": {"maxDistance": 3000, "stations": [place(2)]}})
    assert [broken(loaded, route) for route in ("a b recharge1", "a b")] == [[], ["out_of_charge"]]


def test_an_optional_break_may_be_left_out_and_a_required_one_pauses_the_tour():
    fixed = {"start": {"location": {"index": 0}, "earliest": at("08:00"), "latest": at("08:00")}}
    optional = problem(shift={**fixed, "breaks": [{"time": [at("08:00"), at("08:20")], "places": [{"duration": 600}]}]})
    assert [broken(optional, route) for route in ("a b", "a break1 b", "a b break1")] == [[], [], ["window_late"]]
    for clock, extra in (("08:12", 6), ("12:00", 0)):
        required = {"time": {"earliest": at(clock), "latest": at(clock)}, "duration": 600}
        report = problem(shift={**fixed, "breaks": [required]}).evaluate([["a", *["break1"] * bool(extra), "b"]])
        assert (report.feasible, report.objective) == (True, pytest.approx(44 + extra))


def test_a_forbidden_leg():
    assert set(broken(problem(matrix={**MATRIX, "errorCodes": [0, 1] + [0] * 14}), "a b")) == {"unreachable"}


def test_value_ranks_the_jobs_left_out():
    scores = problem([job("a", 1, value=5), job("b", 2)]).score([[["a"]], [["b"]]])
    assert scores.left_out_priority.tolist() == [0, 5]


def test_what_cannot_be_checked_is_refused_by_name():
    assert "timestamp" in refusal(problem, matrix={**MATRIX, "timestamp": at("08:00")})
    data = json.loads((EXAMPLE / "problem.json").read_text())
    data["plan"]["clustering"] = {"type": "vicinity"}
    assert "plan.clustering: cannot be checked" in refusal(ev.load, data)
    assert "misspelt 'maxDistance'" in refusal(problem, limits={"maxDistanse": 1})


def test_a_solutions_figures_are_claims():
    loaded = ev.load(EXAMPLE / "problem.json", matrices={"car": EXAMPLE / "car.json"}, timing="stated")
    true = (EXAMPLE / "solution.json").read_text().replace('"cost": 61', '"cost": 58')

    def false(text):
        report = loaded.evaluate(text.encode())
        return kinds(report), [claim.subject for claim in report.claims if not claim.holds]

    assert false(true) == ([], [])
    assert false(true.replace('"load": [3]', '"load": [4]')) == ([], ["end_value"])
    assert false(true.replace('"distance": 7000', '"distance": 7001')) == ([], ["travel_so_far"])
    assert false(true.replace("T08:40", "T08:39"))[0] == ["impossible_start"]
    assert false(json.dumps({"statistic": {}, "tours": []})) == ([], ["served", "served"])


def test_a_break_that_a_relation_names_must_be_taken():
    rest = {"time": [at("08:00"), at("12:00")], "places": [{"duration": 600}]}
    order = {"type": "strict", "jobs": ["a", "break", "b"], "vehicleId": "v"}
    loaded = problem(shift={"breaks": [rest]}, relations=[order])
    assert [broken(loaded, route) for route in ("a break1 b", "a b")] == [[], ["missing_break"]]


def tour(*activities):
    stops = [{"location": {"index": index}, "activities": [{"type": "delivery", **each}]} for index, each in activities]
    return {"statistic": {}, "tours": [{"vehicleId": "v", "stops": stops}]}


def test_twin_tasks_are_matched_in_their_order():
    twins = {"id": "a", "deliveries": task(1, order=2) + task(1, order=1)}
    assert problem([twins]).evaluate(tour((1, {"jobId": "a"}), (1, {"jobId": "a"}))).feasible


def test_a_wrong_tag_is_warned_of():
    assert "is tagged 'x'" in problem().evaluate(tour((1, {"jobId": "a", "jobTag": "x"}))).warnings[0]


def test_a_reload_that_a_relation_names_must_be_made():
    order = {"type": "sequence", "jobs": ["a", "reload", "b"], "vehicleId": "v"}
    loaded = problem(shift={"reloads": [place(0)]}, relations=[order])
    assert [broken(loaded, route) for route in ("a reload1 b", "a b")] == [[], ["sequence"]]


def test_a_timetable_is_read_back_with_its_departure():
    loaded = ev.load(EXAMPLE / "problem.json", matrices={"car": EXAMPLE / "car.json"}, timing="stated")
    idling = (EXAMPLE / "solution.json").read_text().replace("T08:40", "T08:50")
    report = loaded.evaluate(timetable_csv(loaded.evaluate(idling.encode())).encode())
    assert (report.feasible, report.objective) == (True, pytest.approx(58 + 6))
