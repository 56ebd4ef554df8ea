"""Responses as schedules and as sources of travel, and plans that name shipments."""

import json
import math
import pickle

import pytest

import evaluator as ev
from tests.formats.solvers.google.requests import at, delivery, judged, kinds, pair, request, van
from tests.support import EXAMPLES, refusal

REQUEST, RESPONSE = (EXAMPLES / "google" / f"{name}.json" for name in ("request", "response"))


def answer(end="09:10", **fields):
    visits = [{"startTime": at("08:10")}, {"shipmentIndex": 1, "startTime": at("08:35")}]
    return {"routes": [{"visits": visits, "vehicleStartTime": at("08:00"), "vehicleEndTime": at(end), **fields}]}


def false_subjects(report):
    return [claim.subject for claim in report.claims if not claim.holds]


def test_stated_times_are_priced_only_when_asked_for():
    data = request(None, [van(costPerHour=60)])
    idle = {**answer("09:30"), "metrics": {"totalCost": 90}}
    reports = [judged(data, idle, timing=timing) for timing in (None, "stated")]
    assert [(round(each.objective), false_subjects(each)) for each in reports] == [(70, []), (90, [])]
    assert kinds(data, answer("09:09:59"), timing="stated") == ["impossible_start"]


@pytest.mark.parametrize(
    ("start", "length", "expected"),
    [
        ("08:45", "600s", []),
        ("08:45", "599s", ["missing_break"]),
        ("09:20", "600s", []),  # after the end
        ("09:31", "600s", ["impossible_start", "window_late"]),
        ("08:36", "600s", ["impossible_start"]),  # inside the visit at B
    ],
)
def test_stated_breaks(start, length, expected):
    rule = {
        "breakRequests": [{"earliestStartTime": at("08:30"), "latestStartTime": at("09:30"), "minDuration": "600s"}]
    }
    response = answer("09:20", breaks=[{"startTime": at(start), "duration": length}])
    assert sorted(kinds(request(None, [van(breakRule=rule)]), response, timing="stated")) == expected


def rested(*stated, **rule):
    asked = [{"earliestStartTime": at("08:00"), "latestStartTime": at("12:00"), "minDuration": "600s"}] * 2
    response = answer(breaks=[{"startTime": at(each), "duration": "600s"} for each in stated])
    return judged(request(None, [van(breakRule={"breakRequests": asked, **rule})]), response, timing="stated")


def test_breaks_after_the_route_keep_their_turns_and_part_no_stretch():
    assert rested("09:10", "09:20").feasible
    assert not rested("09:10", "09:15").feasible
    assert not rested("09:20", "09:10").feasible
    assert not rested("09:10", "09:20", frequencyConstraints=[{"maxInterBreakDuration": "3600s"}]).feasible
    assert "not stated" in rested("09:10").warnings[0]


def test_a_vehicle_may_be_stated_to_leave_after_a_soft_end():
    window = {"startTime": at("07:00"), "softEndTime": at("07:30"), "costPerHourAfterSoftEndTime": 60}
    data = request(None, [van(startTimeWindows=[window])], globalStartTime=at("07:00"))
    report = judged(data, answer(), timing="stated")
    assert (report.feasible, report.objective) == (True, pytest.approx(30))


def test_a_first_route_may_be_empty():
    routes = [{"vehicleIndex": 0, "breaks": []}, {"vehicleIndex": 1, "visits": [{}, {"shipmentIndex": 1}]}]
    assert kinds(request(None, [van(), van("spare")]), {"routes": routes}) == []


def test_a_leg_that_a_matrix_lacks_is_estimated():
    legs = b'from,to,seconds,metres\n"52.510, 13.390","52.531,13.385",60,1000\n"52.531,13.385","52.51,13.39",60,1000\n'
    scores = ev.load(REQUEST, matrices={"*": legs}).score([[["bakery"]], [["bakery", "clinic", "school"]]])
    assert (scores.estimated.tolist(), scores.feasible[1]) == ([False, True], True)
    assert scores.objective[0] == pytest.approx(20 + 2 + 12 * 0.6 + 104)


def test_legs_are_only_claims_where_there_is_a_matrix():
    legs = [{"travelDuration": f"{60 * n}s", "travelDistanceMeters": 1000 * n} for n in (10, 19, 30)]
    report = judged(request(None, [van(costPerKilometer=1)]), answer(transitions=legs))
    assert (report.objective, false_subjects(report)) == (pytest.approx(60), ["travel", "travel"])


@pytest.mark.parametrize(
    ("old", "new", "false"),
    [
        ('"340"', '"341"', ["end_value"]),
        ('"routeTotalCost": 70.3', '"routeTotalCost": 70.4', ["cost"]),
        ('"totalCost": 174.3', '"totalCost": 174.31', ["objective"]),
        (', {"index": 4, "label": "kiosk"}', "", ["served"]),
    ],
)
def test_each_figure_is_checked(old, new, false):
    assert false_subjects(judged(REQUEST, RESPONSE.read_text().replace(old, new).encode())) == false


@pytest.mark.parametrize(
    ("response", "expected"),
    [
        ({"routes": [{"visits": [{}]}]}, ["missing_task"]),
        ({"routes": [{}]}, ["missing_task"] * 2),
        ({"routes": [{"visits": [{}, {"shipmentIndex": 1}, {"shipmentIndex": 7}]}]}, ["unknown_task"]),
        ({"routes": [{"visits": [{}, {"shipmentIndex": 1, "isPickup": True}]}]}, ["missing_task", "unknown_task"]),
        (
            {"routes": [{"visits": [{}, {"shipmentIndex": 1, "visitRequestIndex": 1}]}]},
            ["missing_task", "unknown_task"],
        ),
    ],
)
def test_zeros_are_left_out_and_wrong_indices_are_judged(response, expected):
    assert sorted(kinds(request(), response)) == expected


@pytest.mark.parametrize(
    ("response", "words"),
    [
        ({"routes": [{"visits": [{"shipmentLabel": "b"}]}]}, "shipment 0, which a missing shipmentIndex stands for,"),
        ({"validationErrors": [{"errorMessage": "no vehicle"}]}, "Google refused the request: no vehicle"),
        (answer(transitions=[{}]), "routes[0].transitions: has 1, but 2 visits have 3"),
        ({"routes": [{"visits": [{"shipmentIndex": 0, "shipmentIndx": 1}]}]}, "shipmentIndx: unknown field"),
    ],
)
def test_a_response_that_cannot_be_judged(response, words):
    assert words in refusal(judged, request(), response)


@pytest.mark.parametrize(
    "plan",
    [
        {"spare": ["p.pickup", "b", "p.delivery"]},
        {"spare": ["p", "b", "p"]},
        {1: [0, 1, 0]},
        b"Vehicle,Stop,Shipment\nspare,1,p\nspare,2,b\nspare,3,p\n",
        b"Vehicle,Stop,Shipment\n1,1,0\n1,2,1\n1,3,0\n",
    ],
)
def test_a_plan_names_shipments_by_label_or_by_index(plan):
    (route,) = judged(request([pair("p", "A", "B"), delivery("B")], [van(), van("spare")]), plan).routes
    assert (route.vehicle, [stop.task for stop in route.stops[1:-1]]) == ("spare", ["p.pickup", "b", "p.delivery"])


def test_a_label_that_is_a_number_is_never_taken_for_an_index():
    data = request([delivery("A", "1"), delivery("B", "2"), delivery("B", "x"), delivery("B", "x")])
    assert ev.load(data).task_ids == ("1", "2", "shipment-2", "shipment-3")
    assert "unknown_task" in kinds(data, [[0, 1, 2, 3]])


def test_only_legs_that_no_response_drove_are_estimated():
    same, other = [["bakery", "clinic", "school"]], [["clinic", "bakery", "school"]]
    alone, knowing = ev.load(REQUEST), pickle.loads(pickle.dumps(ev.load(REQUEST, matrices={"*": RESPONSE})))
    assert [alone.evaluate(each).estimated for each in (RESPONSE, same)] == [False, True]
    assert knowing.score([same, other]).estimated.tolist() == [False, True]
    assert knowing.evaluate(same).objective == pytest.approx(20 + 12.5 + 37.8 + 104)


def test_diff_knows_the_legs_of_either_side(run, write):
    plan = write("plan.json", '{"van": ["bakery", "clinic", "school"]}')
    for sides in ((RESPONSE, plan), (plan, RESPONSE)):
        done = run("diff", REQUEST, *sides)
        assert done.stdout.count("FEASIBLE, objective 174.3") == 2
        assert "ESTIMATED" not in done.stderr


def test_a_matrix_gives_the_other_legs():
    """With the kiosk, the 15 minutes from the clinic to the school become 1 + 10 + 1, so the van may leave later."""
    ids = [each.id for each in ev.load(REQUEST).model.locations]
    minutes, metres = (ev.Matrix([[value] * len(ids)] * len(ids), ids) for value in (60, 1000))
    problem = ev.load(REQUEST, matrices={"roadnetwork_time": minutes, "roadnetwork_distance": metres})
    kiosk = problem.explain(RESPONSE).left_out[1]
    assert kiosk.best.routes == {"van": ["bakery", "clinic", "kiosk", "school"]}
    assert kiosk.best.cost_change == pytest.approx(-4 + (2 - 5.5) - 3 * 0.6)
    assert "estimated" not in kiosk.message
    assert ev.load(REQUEST).explain(RESPONSE).left_out[1].best.message.endswith("(on estimated travel)")


def on_the_equator(degrees):
    return {"longitude": degrees}


def test_a_detour_limit_takes_the_direct_leg_from_the_response():
    """The estimate is 104 seconds, but the response took 900."""
    stops = [[{"arrivalLocation": on_the_equator(x)}] for x in (0.01, 0.02)]
    shipment = {"pickups": stops[0], "deliveries": stops[1], "pickupToDeliveryAbsoluteDetourLimit": "60s"}
    data = {"model": {"shipments": [shipment], "vehicles": [{}]}}
    route = {"visits": [{"isPickup": True}, {}], "transitions": [{}, {"travelDuration": "900s"}, {}]}
    report = judged(data, {"routes": [route]})
    assert (report.feasible, report.estimated) == (True, False)


def geodesic(**fields):
    shipment = {"label": "a", "deliveries": [{"arrivalLocation": on_the_equator(1)}]}
    vehicle = {"label": "van", "startLocation": on_the_equator(0), **fields}
    model = {"shipments": [shipment], "vehicles": [vehicle]}
    return {"model": model, "useGeodesicDistances": True, "geodesicMetersPerSecond": 10}


DEGREE = 6371008.8 * math.pi / 180  # 111,195.08 metres


def test_great_circles():
    assert judged(geodesic(costPerKilometer=1000), [["a"]]).objective == pytest.approx(DEGREE)
    assert judged(geodesic(costPerHour=3600, travelDurationMultiple=2), [["a"]]).objective == pytest.approx(22239)
    moving = geodesic(costPerKilometer=1000, endLocation=on_the_equator(0))
    moving["model"]["shipments"][0]["deliveries"][0]["departureLocation"] = on_the_equator(2)
    assert judged(moving, [["a"]]).objective == pytest.approx(3 * DEGREE)


@pytest.mark.parametrize(("limit", "feasible", "warned"), [(11000, 0, 0), (11119, 0, 1), (11120, 1, 1), (11200, 1, 0)])
def test_the_globe_is_warned_of_only_where_it_decides(limit, feasible, warned):
    report = judged(geodesic(routeDurationLimit={"maxDuration": f"{limit}s"}), [["a"]])
    assert (report.feasible, len(report.warnings)) == (feasible, warned)


@pytest.mark.parametrize(("stated", "used", "false"), [(11131, 11131, []), (9000, 11120, ["travel"])])
def test_a_stated_great_circle_is_used_only_if_it_is_near(stated, used, false):
    legs = [{"travelDuration": f"{stated}s", "travelDistanceMeters": 111319}, {}]
    report = judged(geodesic(costPerHour=3600), {"routes": [{"visits": [{}], "transitions": legs}]})
    assert (report.objective, false_subjects(report)) == (pytest.approx(used), false)


def test_a_converted_request_gives_the_same_verdict(run):
    assert run("convert", REQUEST, "model.json").returncode == 0
    report = json.loads(run("check", "model.json", RESPONSE, "--timing", "stated", "--json").stdout)
    assert (report["feasible"], report["objective"]) == (True, pytest.approx(174.3))
    assert all(claim["holds"] for claim in report["claims"])
