"""Each field of a request, with the verdict and the cost worked out by hand."""

import json
import re

import pytest

import evaluator as ev
from tests.formats.solvers.google.requests import at, delivery, judged, kinds, pair, request, van, visit, window
from tests.support import refusal

KG = {"loadDemands": {"kg": {"amount": "4"}}}


def rests(*times, length="1200s"):
    breaks = [{"earliestStartTime": at(a), "latestStartTime": at(b), "minDuration": length} for a, b in times]
    return {"breakRequests": breaks}


@pytest.mark.parametrize(
    ("limit", "met", "broken", "kind"),
    [
        (lambda n: {"routeDurationLimit": {"maxDuration": f"{n}s"}}, 4200, 4199, "max_duration"),
        (lambda n: {"travelDurationLimit": {"maxDuration": f"{n}s"}}, 3600, 3599, "max_travel_time"),
        (lambda n: {"routeDistanceLimit": {"maxMeters": str(n)}}, 60000, 59999, "max_distance"),
        (lambda n: {"loadLimits": {"kg": {"maxLoad": n}}}, 8, 7, "over_capacity"),
        (lambda n: {"loadLimits": {"kg": {"startLoadInterval": {"max": n}}}}, 8, 7, "over_capacity"),
        (lambda n: {"loadLimits": {"kg": {"endLoadInterval": {"min": n}}}}, 0, 1, "negative_load"),
        (lambda n: {"endTimeWindows": [window(end=n)]}, "09:10", "09:09:59", "window_late"),
        (lambda n: {"startTimeWindows": [window(n)]}, "16:50", "16:50:01", "window_late"),
        (lambda n: {"ignore": n}, False, True, "max_tasks"),
        (  # 600, 1200 and 1800 seconds become 601, 1202 and 1802
            lambda n: {"travelDurationMultiple": 1.0013, "travelDurationLimit": {"maxDuration": f"{n}s"}},
            3605,
            3604,
            "max_travel_time",
        ),
    ],
)
def test_a_vehicles_limit_is_inclusive(limit, met, broken, kind):
    shipments = [delivery("A", **KG), delivery("B", **KG)]
    assert kinds(request(shipments, [van(**limit(met))])) == []
    assert kinds(request(shipments, [van(**limit(broken))])) == [kind]


def soft(**times):
    return [window(**times)]


# The van is out for 70 minutes, and drives for 60. It carries 8 for 10 km, then 4 for 20 km.
@pytest.mark.parametrize(
    ("fields", "key", "cost"),
    [
        ({"fixedCost": 7}, "fixed_cost", 7),
        ({"costPerHour": 6}, "cost_per_hour", 7),
        ({"costPerTraveledHour": 6}, "cost_per_traveled_hour", 6),
        ({"costPerKilometer": 0.5}, "cost_per_kilometer", 30),
        (
            {"routeDurationLimit": {"softMaxDuration": "0s", "costPerHourAfterSoftMax": 6}},
            "route_duration_limit.cost_per_hour_after_soft_max",
            7,
        ),
        (
            {
                "travelDurationLimit": {
                    "quadraticSoftMaxDuration": "1800s",
                    "costPerSquareHourAfterQuadraticSoftMax": 8,
                }
            },
            "travel_duration_limit.cost_per_square_hour_after_quadratic_soft_max",
            2,
        ),
        (
            {"routeDistanceLimit": {"softMaxMeters": 50000, "costPerKilometerAboveSoftMax": 3}},
            "route_distance_limit.cost_per_kilometer_above_soft_max",
            30,
        ),
        (
            {"loadLimits": {"kg": {"softMaxLoad": 5, "costPerUnitAboveSoftMax": 2}}},
            "load_limits.cost_per_unit_above_soft_max",
            6,
        ),
        (
            {
                "loadLimits": {
                    "kg": {
                        "costPerKilometer": {
                            "loadThreshold": 5,
                            "costPerUnitBelowThreshold": 2,
                            "costPerUnitAboveThreshold": 1,
                        }
                    }
                }
            },
            "load_limits.cost_per_kilometer",
            (5 * 2 + 3) * 10 + 4 * 2 * 20,
        ),
        (
            {"endTimeWindows": soft(softEndTime="09:00", costPerHourAfterSoftEndTime=12)},
            "end_time_windows.cost_per_hour_after_soft_end_time",
            2,
        ),
        (
            {"startTimeWindows": soft(end="08:30", softStartTime="09:00", costPerHourBeforeSoftStartTime=12)},
            "start_time_windows.cost_per_hour_before_soft_start_time",
            6,
        ),
        (
            {"startTimeWindows": soft(start="09:00", softEndTime="08:30", costPerHourAfterSoftEndTime=12)},
            "start_time_windows.cost_per_hour_after_soft_end_time",
            6,
        ),
    ],
)
def test_a_vehicles_price_and_its_key(fields, key, cost):
    data = request([delivery("A", **KG), delivery("B", **KG)], [van(**fields)])
    check_cost(data, f"model.vehicles.{key}", cost)


def check_cost(data, key, cost):
    for stated in (cost, cost + 0.01):
        response = {"routes": [{"visits": [{}, {"shipmentIndex": 1}]}], "metrics": {"costs": {key: stated}}}
        report = judged(data, response)
        assert (report.feasible, report.objective) == (True, pytest.approx(cost))
        assert [claim.holds for claim in report.claims if claim.subject == key] == [stated == cost]


@pytest.mark.parametrize(
    ("fields", "key", "cost"),
    [
        ({"cost": 3}, "deliveries.cost", 3),
        ({"costsPerVehicle": [4, 9]}, "costs_per_vehicle", 4),
        ({"costsPerVehicle": [9, 5], "costsPerVehicleIndices": [1, 0]}, "costs_per_vehicle", 5),
        (  # B is reached at 08:35 at the earliest
            {"timeWindows": soft(softEndTime="08:20", costPerHourAfterSoftEndTime=8)},
            "deliveries.time_windows.cost_per_hour_after_soft_end_time",
            2,
        ),
        (
            {"timeWindows": soft(end="10:00", softStartTime="10:30", costPerHourBeforeSoftStartTime=8)},
            "deliveries.time_windows.cost_per_hour_before_soft_start_time",
            4,
        ),
    ],
)
def test_a_shipments_price_and_its_key(fields, key, cost):
    check_cost(request([delivery("A"), delivery("B", **fields)], [van(), van("spare")]), f"model.shipments.{key}", cost)


def test_the_prices_of_the_whole_model():
    check_cost(request(globalDurationCostPerHour=6), "model.global_duration_cost_per_hour", 7)
    skipped = [delivery("A"), delivery("B"), delivery("A", "c", penaltyCost=11), delivery("A", "d", ignore=True)]
    check_cost(request(skipped), "model.shipments.penalty_cost", 11)
    limit = {"softMaxMeters": 15000, "costPerKilometerBelowSoftMax": 1, "costPerKilometerAboveSoftMax": 3}
    rules = [{"srcTag": "A", "dstTag": "B", "distanceLimit": limit}, {"excludedSrcTag": "D", "dstTag": "D", "cost": 2}]
    check_cost(request(transitionAttributes=rules), "model.transition_attributes", 15 + 5 * 3 + 2)


def test_a_shipment_with_no_penalty_is_required_and_an_ignored_one_is_barred():
    assert kinds(request(), {"van": ["a"]}) == ["missing_task"]
    assert kinds(request([delivery("A"), delivery("B", ignore=True)])) == ["vehicle_not_allowed"]
    fleet = [van(), van("spare")]
    assert kinds(request([delivery("A"), delivery("B", allowedVehicleIndices=[1])], fleet)) == ["vehicle_not_allowed"]
    assert kinds(request(None, fleet, maxActiveVehicles=1), [["a"], ["b"]]) == ["max_vehicles"]


def test_the_start_load_is_netted():
    collect = {"label": "c", "pickups": [visit("A")], "loadDemands": {"kg": {"amount": 3}}}
    shipments, plan = [delivery("A", **KG), collect, delivery("B", **KG)], [["a", "c", "b"]]
    assert kinds(request(shipments, [van(loadLimits={"kg": {"maxLoad": 5}})]), plan) == []
    assert kinds(request(shipments, [van(loadLimits={"kg": {"maxLoad": 4}})]), plan) == ["over_capacity"]


def test_a_least_start_load_warns_only_where_its_other_reading_differs():
    def report(least):
        limits = {"kg": {"maxLoad": 10, "startLoadInterval": {"min": least}}}
        return judged(request([delivery("A", **KG), delivery("B", **KG)], [van(loadLimits=limits)]))

    assert [(report(least).feasible, len(report(least).warnings)) for least in (8, 9, 11)][:2] == [
        (True, 0),
        (False, 1),
    ]
    assert "but feasible if it adds to the load" in report(9).warnings[0]
    assert not any("adds to the load" in each for each in report(11).warnings)


def test_a_visit_type_takes_longer_for_some_vehicles():
    slow = van(costPerHour=60, extraVisitDurationForVisitType={"stairs": "120s", "gate": "60s"})
    data = request([delivery("A", visitTypes=["stairs", "gate"]), delivery("B")], [slow, van("lift", costPerHour=60)])
    assert [judged(data, {name: ["a", "b"]}).objective for name in ("van", "lift")] == pytest.approx([73, 70])


@pytest.mark.parametrize(
    ("limit", "feasible"),
    [  # from the start of the pickup at A: 5 minutes there, and 20 to B
        ({"pickupToDeliveryTimeLimit": "1500s"}, True),
        ({"pickupToDeliveryTimeLimit": "1499s"}, False),
        ({"pickupToDeliveryAbsoluteDetourLimit": "300s"}, True),
        ({"pickupToDeliveryAbsoluteDetourLimit": "299s"}, False),
        ({"pickupToDeliveryRelativeDetourLimit": 0.2492}, True),  # 1499.04 is rounded up
        ({"pickupToDeliveryRelativeDetourLimit": 0.249}, False),
    ],
)
def test_ride_limits(limit, feasible):
    assert kinds(request([pair("p", "A", "B", **limit)]), [["p", "p"]]) == ["max_ride_time"] * (not feasible)


@pytest.mark.parametrize(("offset", "feasible"), [("1200s", True), ("1201s", False)])
def test_precedence_across_vehicles(offset, feasible):
    shipments = [delivery("A"), delivery("B", timeWindows=[window(end="08:30")])]
    rule = {"firstIsDelivery": True, "secondIndex": 1, "secondIsDelivery": True, "offsetDuration": offset}
    data = request(shipments, [van(), van("spare")], precedenceRules=[rule])
    assert kinds(data, [["a"], ["b"]]) == ["precedence"] * (not feasible)


def test_types_and_the_unloading_order():
    shipments = [pair("p", "A", "B", shipmentType="food"), pair("q", "A", "B", shipmentType="fuel")]
    in_turn, nested = [["p", "p", "q", "q"]], [["p", "q", "q", "p"]]

    def both(*arguments, **fields):
        return [kinds(request(shipments, *arguments, **fields), plan) for plan in (in_turn, nested)]

    for mode, expected in ((1, [["incompatible"]] * 2), ("NOT_IN_SAME_VEHICLE_SIMULTANEOUSLY", [[], ["incompatible"]])):
        assert (
            both(shipmentTypeIncompatibilities=[{"types": ["food", "fuel"], "incompatibilityMode": mode}]) == expected
        )
    needs = {"dependentShipmentTypes": ["fuel"], "requiredShipmentTypeAlternatives": ["food"], "requirementMode": 2}
    assert both(shipmentTypeRequirements=[needs]) == [["missing_requirement"], []]
    assert both([van(unloadingPolicy="FIRST_IN_FIRST_OUT")]) == [[], ["unloading_order"]]


def test_a_break_is_taken_on_the_way_or_outside_the_route():
    fixed = {"costPerHour": 60, "startTimeWindows": [window("09:00", "09:00")]}
    for times, minutes in ((("09:20", "09:25"), 90), (("08:00", "08:40"), 70), (("10:10", "11:00"), 70)):
        assert judged(request(None, [van(breakRule=rests(times), **fixed)])).objective == pytest.approx(minutes)
    inside_a = van(breakRule=rests(("09:11", "09:14")), **fixed)
    assert kinds(request([delivery("A", timeWindows=[window(end="09:10")]), delivery("B")], [inside_a]))


def test_a_break_before_the_route_waits_its_turn():
    """The second could be over by 08:30 alone, but it follows the first, which ends at 08:20."""
    tight = van(breakRule=rests(("08:00", "08:00"), ("08:10", "08:20")), startTimeWindows=[window("08:30", "08:30")])
    assert not judged(request(None, [{**tight, "routeDurationLimit": {"maxDuration": "4200s"}}])).feasible


def test_a_break_after_the_route_holds_back_the_next():
    """A stretch needs one break. Only the second would fit, but the first comes before it."""
    rule = rests(("08:00", "12:00"), ("08:00", "13:00"), length="600s")
    rule["breakRequests"][0]["minDuration"] = "1800s"
    rule["frequencyConstraints"] = [{"minBreakDuration": "600s", "maxInterBreakDuration": "2700s"}]
    fixed = {"breakRule": rule, "costPerHour": 60, "startTimeWindows": [window("08:00", "08:00")]}
    assert judged(request(None, [van(**fixed)])).objective == pytest.approx(100)
    assert not judged(request(None, [van(**fixed, endTimeWindows=[window(end="09:20")])])).feasible


def test_an_injected_empty_route_that_is_driven_is_frozen():
    route = {"vehicleIndex": 1, "vehicleStartTime": at("09:00"), "vehicleEndTime": at("10:00")}
    fleet = [van(), van("spare", usedIfRouteIsEmpty=True, costPerHour=7)]
    data = request(None, fleet, {"injectedSolutionConstraint": {"routes": [route]}})
    assert judged(data).objective == pytest.approx(7)
    assert kinds(data, [["b"], ["a"]]) == ["max_tasks"]


def test_an_empty_route_that_is_driven():
    spare = van("spare", endTags=["A"], usedIfRouteIsEmpty=True, costPerKilometer=1, fixedCost=5)
    report = judged(request(None, [van(), spare]))
    assert report.objective == pytest.approx(15)
    assert "charged its fixedCost" in report.warnings[0]


def test_each_vehicle_has_the_matrix_of_its_tag():
    data = request(None, [van(startTags=["D", "slow"], costPerTraveledHour=1), van("x", startTags=["D", "fast"])])
    (usual,) = data["model"]["durationDistanceMatrices"]
    slow = {"vehicleStartTag": "slow", "rows": [{"durations": ["3600s"] * 3}] * 3}
    data["model"]["durationDistanceMatrices"] = [{**usual, "vehicleStartTag": "fast"}, slow]
    assert judged(data).objective == pytest.approx(3)
    data["model"]["vehicles"][0]["costPerKilometer"] = 1
    assert "vehicles[0].costPerKilometer: cannot be checked" in refusal(ev.load, data)


@pytest.mark.parametrize(
    ("relaxations", "feasible"),
    [
        ([], ["as injected"]),
        ([{"level": 1}], ["as injected", "added after"]),
        ([{"level": "RELAX_VISIT_TIMES_AND_SEQUENCE_AFTER_THRESHOLD"}], ["as injected", "added after", "turned"]),
        ([{"level": 3}], ["as injected", "added after", "turned", "first moved", "second moved"]),
        ([{"level": 3, "thresholdVisitCount": 2}], ["as injected", "added after", "second moved"]),
        ([{"level": 3, "thresholdTime": at("09:01")}], ["as injected", "added after", "second moved"]),
    ],
)
def test_an_injected_route_is_frozen_until_it_is_relaxed(relaxations, feasible):
    visits = [{"startTime": at("09:00")}, {"shipmentIndex": 1, "startTime": at("09:30")}]
    route = {"visits": visits, "vehicleStartTime": at("08:50"), "vehicleEndTime": at("10:05")}
    injected = {"routes": [route], "constraintRelaxations": [{"relaxations": relaxations}]}
    shipments = [delivery("A"), delivery("B"), delivery("B", "c", penaltyCost=1)]
    problem = ev.load(request(shipments, [van(), van("spare")], {"injectedSolutionConstraint": injected}))
    plans = {
        "as injected": [["a", "b"]],
        "added after": [["a", "b", "c"]],
        "turned": [["b", "a"]],
        "first moved": [["b"], ["a"]],
        "second moved": [["a"], ["b"]],
    }
    assert [name for name, plan in plans.items() if problem.evaluate(plan).feasible] == feasible
    starts = [stop.dimensions["time"].start % 86400 / 3600 for stop in problem.evaluate([["a", "b"]]).routes[0].stops]
    assert (starts[1] == 9) == (not relaxations or len(relaxations[0]) > 1)


def test_an_injected_solution_by_labels():
    routes = [{"vehicleLabel": "spare", "visits": [{"shipmentLabel": "b"}, {"shipmentLabel": "gone"}]}]
    top = {
        "interpretInjectedSolutionsUsingLabels": True,
        "injectedSolutionConstraint": {"routes": routes, "skippedShipments": [{"label": "c"}]},
    }
    data = request([delivery("A"), delivery("B"), delivery("B", "c", penaltyCost=1)], [van(), van("spare")], top)
    assert [kinds(data, plan) for plan in ([["a"], ["b"]], [["a", "c"], ["b"]])] == [[], ["vehicle_not_allowed"]]
    assert kinds(data, [["b"], ["a"]]) == ["vehicle_not_allowed"]


def test_every_spelling_gives_the_same_model():
    data = request([delivery("A", timeWindows=[window("09:00")], **KG), delivery("B")], [van(unloadingPolicy=1)])
    text = re.sub(r'"\w+":', lambda key: re.sub("[A-Z]", lambda c: "_" + c[0].lower(), key[0]), json.dumps(data))
    text = re.sub(r'"([0-9]+)s"', r'{"seconds": "\1", "nanos": 0}', text).replace('"4"', "4")
    text = text.replace(f'"{at("09:00")}"', '{"seconds": 1905238800}').replace(at("08:00"), "2030-05-17T10:00:00+02:00")
    text = text.replace('"unloading_policy": 1', '"unloading_policy": "LAST_IN_FIRST_OUT", "fixed_cost": null')
    for other in (text.encode(), data["model"]):
        model, plain = ev.load(other).model, ev.load(data).model
        assert (model.jobs, model.vehicles) == (plain.jobs, plain.vehicles)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (request(None, [van(costPerHuor=1)]), "vehicles[0].costPerHuor: unknown field, which cannot be checked"),
        (request(None, [van(unloadingPolicy="LIFO")]), "unloadingPolicy: expected one of LAST_IN_FIRST_OUT"),
        (request(None, [van(routeDurationLimit={"maxDuration": 60})]), 'expected a duration from 0 such as "90s"'),
        (request([delivery("A", allowedVehicleIndices=[1])]), "there is no vehicle 1"),
        (request([delivery("A", costsPerVehicle=[1, 2])]), "has 2 entries, but there are 1 vehicles"),
        (request([delivery("X")]), "deliveries[0].tags: has none of the"),
        (request([delivery("A", timeWindows=[window("10:00", "09:00")])]), "startTime: is after endTime"),
        (request([delivery("A", timeWindows=[{"costPerHourAfterSoftEndTime": 1}])]), "needs softEndTime"),
        (request([{"label": "nothing"}]), "shipments[0].deliveries: is missing"),
        (request(transitionAttributes=[{"distanceLimit": {"maxMeters": 1}}]), "maxMeters: cannot be checked"),
        (request(shipmentTypeIncompatibilities=[{"types": ["x", "y"]}]), "incompatibilityMode: is missing"),
        (request(globalEndTime=None), "which is 1971-01-01 unless it is stated"),
    ],
)
def test_a_fault_names_its_place(data, words):
    assert words in refusal(ev.load, data)


def test_objectives_are_passed_over_with_a_warning():
    assert "model.objectives" in judged(request(objectives=[{"type": "MIN_DISTANCE"}])).warnings[0]
