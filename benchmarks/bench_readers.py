"""Large inputs as users hold them: tables of orders, and a Google request with its response."""

import json
import random
from datetime import UTC, datetime

import evaluator
from benchmarks.targets import duration
from evaluator.output import to_text

_STOPS = 50  # on each vehicle


def tables(count):
    rng = random.Random(count)
    orders = ["Order ID,Latitude,Longitude,Weight (kg),Service (min),Earliest start,Latest start,Skills"]
    for number in range(count):
        opens, skill = rng.randint(6, 12), "cooled" * (number % 7 == 0)
        place = f"{52 + rng.random():.5f},{13 + rng.random():.5f}"
        orders.append(f"SO-{number},{place},{rng.randint(1, 40)},{rng.randint(2, 9)},{opens}:00,{opens + 6}:30,{skill}")
    vehicles = ["Vehicle,Latitude,Longitude,Capacity (kg),Shift start,Shift end,Skills"]
    vehicles += [f"Van {number},52.5,13.5,2000,06:00,20:00,cooled" for number in range(count // _STOPS)]
    return "\n".join(orders).encode(), "\n".join(vehicles).encode()


def test_a_table_of_orders(race, table):
    def loading(count):
        orders, vehicles = tables(count)
        return lambda: evaluator.load(orders, vehicles=vehicles)

    large, small = race(loading(20_000), loading(2_000), rounds=3)
    table.at_most("load 20,000 orders from CSV", large, 5, " s")
    table.at_most("10x the orders", large / small, 12, "x", f"from {duration(small)}")


def request_and_response(count):
    """Each leg takes 3 minutes and 2 km, and each visit 2 minutes."""
    rng, first = random.Random(count), 1_900_000_000

    def at(seconds):
        return f"{datetime.fromtimestamp(first + seconds, UTC):%Y-%m-%dT%H:%M:%SZ}"

    def place():
        return {"latitude": 52 + rng.random(), "longitude": 13 + rng.random()}

    window, load = {"startTime": at(0), "endTime": at(30_000)}, {"kg": {"amount": "1"}}
    visits = ({"arrivalLocation": place(), "duration": "120s", "timeWindows": [window]} for _ in range(count))
    shipments = [{"label": f"s{n}", "deliveries": [each], "loadDemands": load} for n, each in enumerate(visits)]
    van = {"startLocation": place(), "endLocation": place(), "costPerHour": 36, "loadLimits": {"kg": {"maxLoad": "99"}}}
    model = {"globalStartTime": at(0), "globalEndTime": at(40_000), "shipments": shipments}
    model["vehicles"] = [van] * (count // _STOPS)
    leg = {"travelDuration": "180s", "travelDistanceMeters": 2000}
    routes = [
        {
            "vehicleIndex": vehicle,
            "vehicleStartTime": at(0),
            "vehicleEndTime": at(300 * _STOPS + 180),
            "visits": [{"shipmentIndex": _STOPS * vehicle + n, "startTime": at(300 * n + 180)} for n in range(_STOPS)],
            "transitions": [{**leg, "vehicleLoads": {"kg": {"amount": str(_STOPS - n)}}} for n in range(_STOPS + 1)],
        }
        for vehicle in range(count // _STOPS)
    ]
    metrics = {"totalCost": len(routes) * (300 * _STOPS + 180) / 100}
    return json.dumps({"model": model}).encode(), json.dumps({"routes": routes, "metrics": metrics}).encode()


def test_a_google_request_and_its_response(race, table):
    request, response = request_and_response(5_000)

    def judge():
        report = evaluator.load(request).evaluate(response, verify_claims=True)
        assert report.feasible
        to_text(report)

    table.at_most("load 5,000 Google shipments, and judge the response and its claims", *race(judge, rounds=3), 5, " s")
