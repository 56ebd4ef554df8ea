"""Matrices in tables: the right column, in the right unit, by the right labels."""

import numpy as np
import pytest

import evaluator as ev
from tests.formats.ivr.test_road_network import ROUTE, miles, model
from tests.formats.sheets.books import xlsx
from tests.support import refusal, starts

TIME, DISTANCE = "roadnetwork_time", "roadnetwork_distance"
BOTH = b"from,to,miles,minutes\na,b,3,90\nb,a,4,30\n"


def judged(supplied, **options):
    return ev.load(model(), matrices={TIME: supplied}, **options).evaluate(ROUTE)


@pytest.mark.parametrize(
    "text",
    [
        BOTH.decode(),
        "from,to,speed (km/h),time (hours)\na,b,2,1.5\nb,a,8,0.5\n",
        "Ziel;Von;Entfernung [km];Fahrzeit [Std]\nb;a;5;1,5\na;b;6;0,5\n",
        ",origin_id,destination_id,distance_m,duration_s\n0,a,b,1,5400\n1,b,a,1,1800\n",
        "from,to,minutes,seconds\na,b,90,5400\nb,a,30,1800\n",
        "a,a,0\na,b,90\nb,a,30\n",
        "kutoka,hadi,muda\na,a,-\n,b,90\nb,a,30\n",
        ",id,a,b\n0,a,-,90\n1,b,30,x\n",
        "Depot a, Monday\nhours,a,b\na,0,1.5\nb,0.5,0\n",
        "Drive times (seconds)\n,a,b\na,0,5400\nb,1800,0\n",
        ",a,b\na,0,1.5\nb,0.5,0\nAll times in hours\n",
        "Day,Monday\n,a,b\na,0,90\nb,30,0\nH,5,5\n",
        "Times in hours; distances in km\nfrom,to,distance,time\na,b,7,1.5\nb,a,7,0.5\n",
        "from,to,distance,time\n,,km,s\na,b,7,5400\nb,a,7,1800\n",
        "from,to,time,unit\na,b,5400,seconds\nb,a,1800,seconds\n",
        ",a,b\na,0,1.5 h\nb,0.5 h,0\n",
        ",a,b\na,0:00:00,1:30:00\nb,0:30:00,0:00:00\n",
    ],
)
def test_forms(text):
    assert starts(judged(text.encode())) == [0, 90, 120]


def test_one_file_serves_time_and_distance_with_or_without_ids():
    sheets = {
        "Distance (miles)": [["", "a", "b"], ["a", 0, 3], ["b", 4, 0]],
        "Hours": [["", "a", "b"], ["a", 0, 1.5], ["b", 0.5, 0]],
    }
    for matrices in (
        {"*": BOTH},
        {TIME: BOTH, DISTANCE: BOTH},
        {"*": xlsx(sheets)},
        {"*": BOTH.replace(b"3,", b"3 mi,")},
    ):
        report = ev.load(model(), matrices=matrices).evaluate(ROUTE)
        assert (starts(report), miles(report), report.warnings) == ([0, 90, 120], 7, [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("from,to,km\na,b,3\nb,a,4\n", "has no time for 'roadnetwork_time', only 'km' (kilometres)"),
        ("km,a,b\na,0,3\nb,4,0\n", "has no time for 'roadnetwork_time'"),
        ("Distances in km\n,a,b\na,0,3\nb,4,0\n", "has no time for 'roadnetwork_time'"),
        (",a,b\na,0,3 km\nb,4 km,0\n", "line 2: '3 km' is no time"),
        (",a,b\na,0,3 h\nb,4 min,0\n", "line 3: '4 min' is not in the unit of '3 h'"),
        (",a,b\na,0,3 h\nb,4,0\n", "line 3: '4' is not in the unit of '3 h'"),
        ("from,to,time,unit\na,b,1,h\nb,a,30,min\n", "states several units"),
        ("from,to,time (ms)\na,b,3\nb,a,4\n", "'time (ms)' is in ms"),
        ("from,to,car,truck\na,b,3,90\nb,a,4,30\n", "may be in 'car' or 'truck'; name one, as in --column"),
    ],
)
def test_doubt_is_refused(text, words):
    assert words in refusal(judged, text.encode())


def test_a_grid_may_have_its_destinations_down_the_side():
    assert starts(judged(b"destination,a,b\na,0,30\nb,90,0\n", columns={"to": "destination"})) == [0, 90, 120]


def test_a_column_settles_it():
    text = b"x,y,car,truck\nb,a,3,90\na,b,4,30\n"
    assert starts(judged(text, columns={TIME: "truck", "from": "y", "to": "x"})) == [0, 90, 120]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Travel in hours\n,a,b\na,0,1\nb,1,0\n", "is read as hours, going by 'Travel in hours'"),
        ("Hours between depots\n,a,b\na,0,1\nb,1,0\n", "is read as minutes, despite 'Hours between depots'"),
        ("destination,a,b\na,0,1\nb,2,0\n", "for the other way, pass --column 'to=destination'"),
        ("from,to,value\na,b,1\n", "in one direction only"),
        ("x,y,value\na,b,1\nb,a,2\n", "legs are read from 'x' to 'y'"),
    ],
)
def test_what_may_be_meant_otherwise_is_named(text, words):
    assert words in " ".join(judged(text.encode()).warnings)


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_labelled_frame_is_read_by_its_labels(library):
    module = pytest.importorskip(library)
    frames = [module.DataFrame({"id": ["b", "a"], "a": [30, 0], "b": [0, 90]})]
    frames += [frames[0].set_index("id")] if library == "pandas" else []
    for frame in frames:
        for supplied in (frame, ev.Matrix(frame), ev.Matrix(frame, ["a", "b"])):
            assert starts(judged(supplied)) == [0, 90, 120]
    assert starts(judged(module.DataFrame(np.array([[0, 90], [30, 0]])))) == [0, 90, 120]
    assert starts(judged(module.DataFrame({"to": ["b", "a"], "from": ["a", "b"], "min": [90, 30]}))) == [0, 90, 120]
    askew = module.DataFrame({"id": ["b", "c"], "a": [30, 0], "b": [0, 90]})
    assert "rows and columns differ: 'a'" in refusal(judged, ev.Matrix(askew))


def vroom(*profiles):
    vehicles = [{"id": at, "profile": name, "start": [5, 50]} for at, name in enumerate(profiles, 1)]
    return {"vehicles": vehicles, "jobs": [{"id": 1, "location": [5.1, 50]}]}


@pytest.mark.parametrize("key", ["*", TIME, f"{TIME}:driving-hgv"])
def test_a_matrix_reaches_vehicles_of_any_profile(key):
    report = ev.load(vroom("driving-hgv"), matrices={key: {"durations": [[0, 77], [77, 0]]}}).evaluate([[1]])
    assert (report.objective, report.estimated) == (77, False)


def test_a_matrix_is_not_guessed_onto_one_of_two_profiles():
    problem = ev.load(vroom("bike", "truck"), matrices={TIME: [[0, 77], [77, 0]]})
    assert "the matrix for 'roadnetwork_time' is NOT USED" in problem.warnings[0]
    assert f"{TIME}:truck" in problem.warnings[0]
