"""Matrices in tables: the right column, in the right unit, by the right labels."""

import numpy as np
import pytest

import evaluator as ev
from evaluator.formats.reading import tables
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
        "Drive (hh:mm),a,b\na,00:00,01:30\nb,00:30,00:00\n",
        "Travel as h:mm\n,a,b\na,0,1:30\nb,0:30,-\n",
        "from,to,km,time [mm:ss]\na,b,3,90:00\nb,a,4,30:00\n",
        "from,to,duration_hhmm\na,b,1:30\nb,a,0:30\n",
        "hours,a,b\na,0,1:30\nb,0:30,0\n",
        "a,b,1:30:00\nb,a,0:30:00\n",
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
        (",a,b\na,0,1:30\nb,30,0\n", "line 3: '30' is not in the unit of '1:30'"),
        ("hh:mm,a,b\na,0,1.30\nb,0.30,0\n", "line 2: '1.30' has no colon"),
        (",a,b\na,0,1:75\nb,0:30,0\n", "line 2: '1:75' is not a finite number"),
        (",a,b\na,0,30 min 1 h\nb,1 h,0\n", "line 2: '30 min 1 h' is not a finite number"),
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


@pytest.mark.parametrize(
    ("out", "back"),
    [
        ("1 hour 30 mins", "30 mins"),
        ("1h30m", "30m"),
        ("1h30", "0h30"),
        ("1.5 h", "1800 s"),
        ("1:30 h", "0:30 h"),
        ("PT1H30M", "PT1800S"),
        ("0 days 01:30:00", "0.00:30:00"),
        ("1:30:00 AM", "12:30:00 AM"),
    ],
)
@pytest.mark.parametrize("unit", [None, "minutes", "hours"])
def test_a_span_says_its_own_unit(out, back, unit):
    report = judged(f",a,b\na,0,{out}\nb,{back},0\n".encode(), matrix_units={TIME: unit} if unit else {})
    assert starts(report) == pytest.approx([0, 90, 120])
    assert not any("the matrix" in each for each in report.warnings)


def test_a_hidden_sheet_is_read_only_when_asked_for_or_alone_of_its_kind():
    old, new = ([["", "a", "b"], ["a", 0, out], ["b", 30, 0]] for out in (5, 90))
    book = xlsx({"Travel": new, "Minutes": old}, hidden=["Minutes"])
    report = judged(book)
    assert starts(report) == [0, 90, 120]
    assert "passed over: the grid of hidden sheet 'Minutes'" in " ".join(report.warnings)
    assert starts(judged(book, columns={TIME: "Minutes"})) == [0, 5, 35]
    report = judged(xlsx({"km": new, "Minutes": old}, hidden=["Minutes"]))
    assert (starts(report), "hidden sheet" in " ".join(report.warnings)) == ([0, 5, 35], True)
    assert "differ: 'b'" in refusal(judged, xlsx({"Travel": new[:2], "Minutes": old}, hidden=["Minutes"]))
    assert starts(judged(xlsx({"Travel": new, "Minutes": old[:2]}, hidden=["Minutes"]))) == [0, 90, 120]


@pytest.mark.parametrize("library", ["pandas", "polars"])
@pytest.mark.parametrize("form", ["grid", "legs"])
def test_the_numbers_of_a_large_frame_never_become_text(library, form, monkeypatch):
    """Its rows and columns are shuffled, it has a place that the model lacks, and its floats are narrow."""
    module, rng = pytest.importorskip(library), np.random.default_rng(0)
    ids = ["a", "b", *(f"p{at}" for at in range(148))]
    values = rng.integers(1, 9999, (150, 150)) / 10
    values[0, 5] = np.nan
    narrow, down, across = values.astype(np.float32), rng.permutation(150), rng.permutation(150)
    columns = {"id": [ids[at] for at in down]} | {ids[at]: narrow[down, at] for at in across}
    if form == "legs":
        columns = {"to": ids * 150, "from": np.repeat(ids, 150).tolist(), "min": narrow.ravel()}
    texts, cell_text = [], tables.cell_text
    monkeypatch.setattr(tables, "cell_text", lambda value: texts.append(value) or cell_text(value))
    problem = ev.load(
        model() | {"locations": [{"id": each} for each in ids[:-1]]}, matrices={TIME: module.DataFrame(columns)}
    )
    matrix = next(each.matrix for each in problem.model.transit_generators if each.id == TIME)
    order = [matrix.location_ids.index(each) for each in ids[:-1]]
    assert np.array_equal(matrix.values.filled(np.nan)[np.ix_(order, order)], values[:-1, :-1], equal_nan=True)
    assert sum(isinstance(each, float) for each in texts) <= 5000


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_frame_keeps_the_decimals_of_narrow_floats(library):
    columns = {"id": ["a", "b"], "a": np.float32([0, 1]), "b": np.float32([100.1, 0])}
    frame = pytest.importorskip(library).DataFrame(columns)
    assert [starts(judged(each))[1] for each in (frame, ev.Matrix(frame))] == [100.1, 100.1]


@pytest.mark.parametrize(("name", "doubted"), [("Peak hours", True), ("Second shift", True), ("Day", False)])
def test_a_word_in_a_sheets_name_is_at_most_a_doubt(name, doubted):
    report = judged(xlsx({name: [["", "a", "b"], ["a", 0, 90], ["b", 30, 0]]}))
    assert starts(report) == starts(judged(BOTH))
    assert any("may state a unit" in each for each in report.warnings) == doubted


@pytest.mark.parametrize("corner", ["units of 15 min", "tenths of minutes"])
def test_a_multiple_of_a_unit_is_refused(corner):
    assert "convert it" in refusal(judged, f"{corner},a,b\na,0,6\nb,2,0\n".encode())


def test_waiting_is_no_travel():
    assert starts(judged(b"From,To,Drive,Wait (min)\na,b,90,2\nb,a,30,2\n")) == starts(judged(BOTH))
