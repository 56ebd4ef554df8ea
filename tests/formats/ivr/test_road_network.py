"""Travel for the road-network generators: a supplied matrix, else the stated legs, else an estimate."""

import io
import json
import math

import numpy as np
import pytest

import evaluator as ev
from tests.support import refusal, starts

ROUTE = {"van": ["visit"]}
KM = 6371.0088 * math.pi / 180  # one degree along the equator


def model(geocodes=True, unit="MINUTES"):
    places = [
        {"id": name, "geocode": {"longitude": x, "latitude": 0} if geocodes else None} for x, name in enumerate("ab")
    ]
    travels = [{"dimensionId": name, "transitGeneratorId": f"roadnetwork_{name}"} for name in ("time", "distance")]
    shift = {"shiftStart": {"locationId": "a"}, "shiftEnd": {"locationId": "a"}}
    return {
        "dimensions": {
            "timeConfig": {"id": "time", "measurementUnit": unit},
            "distanceConfig": {"id": "distance", "measurementUnit": "MILES"},
        },
        "locations": places,
        "tasks": [{"taskId": "visit", "locationId": "b"}],
        "vehicles": [{"id": "van", "classId": "van", "shift": shift}],
        "vehicleClasses": [{"id": "van", "attributes": travels}],
    }


def miles(report):
    return report.routes[0].stops[-1].dimensions["distance"].end


def response(out, back):
    stops = [{"id": at, "taskId": name} for at, name in enumerate(["Shift-Start", "visit", "Shift-End"])]
    legs = [
        {
            "fromStopId": at,
            "toStopId": at + 1,
            "attributes": [{"dimId": d, "startValue": 5, "endValue": 5 + leg} for d in ("time", "distance")],
        }
        for at, leg in enumerate((out, back))
    ]
    return {"routes": [{"vehicleId": "van", "stops": stops, "interStops": legs}]}


def test_an_estimate_uses_the_stated_speed_and_detour_in_the_dimensions_units_and_says_so():
    problem = ev.load(model(unit="HOURS"), speed=80, detour=1.5)
    report = problem.evaluate(ROUTE)
    assert starts(report) == pytest.approx([0, KM * 1.5 / 80, 2 * KM * 1.5 / 80])
    assert miles(report) == pytest.approx(2 * KM * 1.5 / 1.609344)
    assert report.estimated
    assert "ESTIMATED from geocodes (great circle x 1.5, at 80 km/h)" in report.warnings[0]
    assert problem.score([ROUTE]).estimated.tolist() == [True]


def test_stated_legs_come_before_an_estimate_and_a_matrix_before_both():
    report = ev.load(model()).evaluate(response(40, 45))
    assert (starts(report), miles(report), report.estimated) == ([0, 40, 85], 85, False)
    assert "the legs that the schedule itself states" in report.warnings[0]
    supplied = ev.load(model(), matrices={"roadnetwork_time": np.array([[0, 7], [8, 0]])})
    assert starts(supplied.evaluate(response(40, 45))) == [0, 7, 15]


def test_each_candidate_of_a_batch_travels_by_its_own_legs():
    limited = model()
    limited["vehicles"][0]["maxDuration"] = 90
    scores = ev.load(limited).score([response(40, 45), ROUTE, response(40, 51)])
    assert (scores.feasible.tolist(), scores.estimated.tolist()) == ([True, False, False], [False, True, False])


def test_with_nothing_to_go_by_the_error_says_what_to_supply():
    problem = ev.load(model(geocodes=False))
    assert "--matrix roadnetwork_time=FILE" in refusal(problem.evaluate, ROUTE)
    assert "--matrix roadnetwork_time=FILE" in refusal(problem.score, [ROUTE])


def test_a_sparse_generator_laid_over_the_road_network_wins_where_it_has_a_leg():
    overlaid = model()
    overlaid["transitGenerators"] = [
        {"id": "ferry", "transitSet": {"transits": [{"fromId": "a", "toId": "b", "value": 3}]}}
    ]
    overlaid["vehicleClasses"][0]["attributes"].append({"dimensionId": "time", "transitGeneratorId": "ferry"})
    assert starts(ev.load(overlaid).evaluate(ROUTE)) == pytest.approx([0, 3, 3 + KM * 1.3 / 50 * 60])


def npy(values):
    file = io.BytesIO()
    np.save(file, np.array(values))
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        ",b,a,elsewhere\nb,0,8,1\na,7.5,0,1\nelsewhere,1,1,0\n",
        "Minutes by road\nid;a;b\na;0;7,5\nb;8;0\n",
        "a,b\na,0,7.5\nb,8,0\n",
        "b,a,place,remarks\nmin,min,,\n7.5,0,a,ferry\n0,8,b,\n7.5,8,Total,\n",
        "from,to,value\na,b,7.5\nb,a,8\n",
        "to,from,seconds\nb,a,450\na,b,480\n",
        npy([[0, 7.5], [8, 0]]),
        "[[0, 7.5], [8, 0]]",
        json.dumps({"code": "Ok", "durations": [[0, 450], [480, 0]]}),
    ],
    ids=[
        "grid",
        "semicolons",
        "no corner",
        "extra rows and columns",
        "legs",
        "legs with a unit",
        "npy",
        "json",
        "osrm",
    ],
)
def test_a_matrix_is_read_from_each_kind_of_file(content, write):
    problem = ev.load(model(), matrices={"roadnetwork_time": write("matrix", content)})
    assert starts(problem.evaluate(ROUTE)) == [0, 7.5, 15.5]


def test_units_are_converted_and_a_null_leg_is_unreachable():
    table = {"code": "Ok", "durations": [[0, 60], [None, 0]], "distances": [[0, 1609.344], [1609.344, 0]]}
    report = ev.load(model(), matrices={"roadnetwork_time": table, "roadnetwork_distance": table}).evaluate(ROUTE)
    assert ([(v.kind, v.position) for v in report.violations], report.estimated) == ([("unreachable", 2)], False)
    assert miles(report) == pytest.approx(2)
    hours = ev.load(
        model(), matrices={"roadnetwork_time": [[0, 1], [2, 0]]}, matrix_units={"roadnetwork_time": "hours"}
    )
    assert starts(hours.evaluate(ROUTE)) == [0, 60, 180]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (",a,b\na,0,7\nb,8\n", "line 3: has 1 values, but the header has 2 ids"),
        (",a,b\na,0,7\n", "the ids across the top and down the side differ: 'b'"),
        (",a,b\na,0,-7\nb,8,0\n", "line 2: the travel from 'a' to 'b' is negative"),
        (",a,b\na,0,inf\nb,8,0\n", "line 2: 'inf' is not a finite number"),
        ("0,7\n8,0\n", "has no header that names the model's locations"),
        (npy([[0, 1], [math.nan, 0]]), "row 1, column 0: nan"),
        (npy([[0, 1], [1, 0]])[:-3], "may be cut short"),
        (npy(np.zeros((3, 3))), "has 3 rows and no ids, but the model has 2 locations"),
        ('{"code": "Ok", "durations": [[0, 1], [1]]}', "durations[1]: has 1 entries"),
        ('{"code": "NoTable"}', "OSRM's error 'NoTable'"),
    ],
)
def test_a_faulty_matrix_is_refused_with_its_file_and_place(content, words, write):
    text = refusal(ev.load, model(), matrices={"roadnetwork_time": write("times.dat", content)})
    assert "times.dat" in text
    assert words in text


def test_a_matrix_for_a_misspelt_generator_is_refused():
    assert "the nearest known is 'roadnetwork_time'" in refusal(ev.load, model(), matrices={"roadnetwork_tim": [[0]]})
