"""Tables are read against the model: the right routes, or a refusal that names the way out."""

import pytest

import evaluator as ev
from tests.formats.sheets.rounds import BY_NUMBERS, BY_WORDS, NUMBERS, WORDS, judged, problem, routes
from tests.support import kinds, refusal

WORDED = {
    "unknown language": "Gari;Mteja / red_1;inn / red_1;mill / red_1;farm / red_2;quay",
    "no header": "inn,red_1 / mill,red_1 / farm,red_1 / quay,red_2",
    "names beside ids": "Truck,Plate,Task,Ref / Ann,red_1,The Inn,inn / Ann,red_1,Mill,mill / Ann,red_1,F,farm"
    " / Bo,red_2,Q,quay",
    "locations beside ids": "red_1,at inn,inn / red_1,at mill,mill / red_1,at farm,farm / red_2,at quay,quay",
    "vehicle once": "vehicle,task / red_1,inn / ,mill / ,farm / red_2,quay",
    "vehicle as a heading": "vehicle,task / red_1, / ,inn / ,mill / ,farm / red_2, / ,quay",
    "across": "vehicle,driver,stop 1,stop 2,stop 3,km / red_1,Ann,inn,mill,farm,40 / red_2,Bo,quay,,,20",
    "across, ragged": "red_1,yard,inn,mill,farm,yard / red_2,yard,quay,yard",
    "across, under words": "van,first,second,third / red_1,inn,mill,farm / red_2,quay,-,-",
    "down": "red_1,red_2 / inn,quay / mill, / farm,",
    "routes in cells": 'vehicle,route / red_1,"inn, mill, farm" / red_2,quay',
    "depot rows": "vehicle,stop,task / red_1,0,yard / red_1,2,mill / red_1,1,inn / red_1,3,farm / red_1,0,yard"
    " / red_2,,Depot / red_2,1,quay",
    "totals and footers": "Monday / van,client / red_1,inn / red_1,mill / red_1,farm / red_1 total,3 / Monday"
    " / van,client / red_2,quay / red_2,Total / Grand total,4 / Printed on Monday,by the office / page 1",
    "a sales order": "Vehicle,Order,Stop,Client / red_1,SO-1,30,farm / red_1,SO-2,1st,inn / red_1,SO-3,7.5,mill"
    " / red_2,SO-4,1,quay",
    "a German order": "Fahrzeug;Reihenfolge;Kunde / red_1;3;farm / red_2;1;quay / red_1;1;inn / red_1;2;mill",
    "stops counted in words": "van,stop,task / red_1,3 of 3,farm / red_1,1/3,inn / red_1,Drop 2,mill / red_2,1,quay",
    "Markdown": "| van | stop | task | / |---|--:|---| / | red_1 | 2 | mill | / | red_1 | 1 | inn |"
    " / | red_1 | 3 | farm | / | red_2 | 1 | quay |",
    "ditto marks": "van,task / red_1,inn / \u3003,mill / '',farm / red_2,quay",
    "unseen marks": "van,task / red_1,inn\u200b / \u200ered_1,mill / red_1,farm / red_2,quay",
    "across, with nulls": "van,stop 1,stop 2,stop 3 / red_1,inn,mill,farm / red_2,quay,NULL,nan",
    "sections": "Monday / Vehicle: red_1, / Stop,Client / 2,mill / 1,inn / 3,farm / Truck,red_2 / Stop,Client / 1,quay",
    "records": '[{"van": "red_1", "seq": 2, "task": "mill"}, {"van": "red_1", "seq": 1, "task": "inn"},'
    ' {"van": "red_1", "seq": 3, "task": "farm"}, {"van": "red_2", "seq": 1, "task": "quay", "note": null}]',
    "numbered routes": "route,task / 0,inn / 0,mill / 0,farm / 1,quay",
    "a title like JSON": "[Monday] / vehicle,task / red_1,inn / red_1,mill / red_1,farm / red_2,quay",
    "a title like VRPLIB": "DIMENSION: 4 / TYPE: TOUR / red_1,inn / red_1,mill / red_1,farm / red_2,quay",
    "a title like text format": 'plan: "Monday" / red_1,inn / red_1,mill / red_1,farm / red_2,quay',
}
NUMBERED = {
    "no header": "1,3 / 1,1 / 1,2 / 2,4",
    "no header, with stop numbers": "1,1,3 / 1,2,1 / 1,3,2 / 2,1,4",
    "floats": "vehicle;task / 1,0;3,0 / 1.0;1.0 / 1;2.00 / 2;4",
    "kept as text": 'vehicle,task / ="1",="3" / ="1",="1" / ="1",="2" / ="2",="4"',
    "an index": ",vehicle,task / 1,1,3 / 2,1,1 / 3,1,2 / 4,2,4",
    "stops are the tasks": "vehicle,stop / 1,3 / 1,1 / 1,2 / 2,4",
    "stops in tens": "vehicle,stop no,task / 1,30,2 / 1,10,3 / 1,20,1 / 2,10,4",
    "a sales order": "Vehicle,Stop,Order #,Customer / 1,1,903,3 / 1,2,902,1 / 1,3,901,2 / 2,1,950,4",
    "a total that is an id": "truck,client / 1,3 / 1,1 / 1,2 / truck,client / 2,4 / Total,4",
    "across": "vehicle,1,2,3 / 1,3,1,2 / 2,4,,",
    "across, ragged": "1,3,1,2 / 2,4",
    "from 0": "vehicle,task / 0,0 / 0,3 / 0,1 / 0,2 / 0,0 / 1,4",
    "routes in cells": "vehicle,route / 1,0 -> 3 -> 1 -> 2 -> 0 / 2,0 -> 4 -> 0",
    "a title like a route": "Route 1: Monday north / 1,3 / 1,1 / 1,2 / 2,4",
}


@pytest.mark.parametrize("form", WORDED)
def test_ids_that_are_words(form):
    report = judged(WORDS, WORDED[form])
    assert (routes(report), report.violations, report.objective) == (BY_WORDS, [], 60)


@pytest.mark.parametrize("form", NUMBERED)
def test_ids_that_are_numbers(form):
    report = judged(NUMBERS, NUMBERED[form])
    assert (routes(report), report.violations, report.objective) == (BY_NUMBERS, [], 60)


@pytest.mark.parametrize(
    ("problem", "text", "kind"),
    [
        (NUMBERS, ",vehicle,task / 1,1,3 / 2,1,1 / 3,1,2 / 4,2,9", "unknown_task"),
        (NUMBERS, "vehicle,task / 1,3 / ,1 / ,2 / 2,4 / ,9", "unknown_task"),
        (NUMBERS, "vehicle,task / 1,3 / 1,1 / 1,2 / 2,4 / 9,9", "unknown_vehicle"),
        (NUMBERS, "vehicle,task / 1,3 / 1,1 / 1,2 / 2,04", "unknown_task"),
        (NUMBERS, "vehicle,task / 1,3 / 1,0 / 1,1 / 1,2 / 2,4", "unknown_task"),
        (WORDS, "red_9,pier / red_1,inn / red_1,mill / red_1,farm / red_2,quay", "unknown_vehicle"),
        (WORDS, "Van: red_1, / 1,inn / 2,mill / 3,farm / Van: red_9,Driver: Bo / 1,quay", "unknown_vehicle"),
        (WORDS, "red_1,inn,mill,farm,pier / red_2,quay", "unknown_task"),
        (WORDS, "red_1,inn,mill / red_1,farm,quay", "duplicate_vehicle"),
    ],
)
def test_leniency_hides_no_wrong_plan(problem, text, kind):
    assert kind in kinds(judged(problem, text))


def test_a_whole_number_with_a_point_is_left_alone_where_the_model_has_that_id():
    both = problem(["7", "7.0"], ["v"], "0")
    assert routes(judged(both, "vehicle,task / v,7.0 / v,7")) == {"v": ["7.0", "7"]}


@pytest.mark.parametrize(
    ("text", "words", "columns"),
    [
        ("vehicle,stop,visit,task / 1,1,3,3 / 1,2,2,1 / 1,3,1,2 / 2,1,1,4", "'stop' or 'visit'", {"order": "stop"}),
        ("vehicle,a,b / 1,3,1 / 1,1,2 / 1,2,3 / 2,4,4", "'a' or 'b'", {"task": "A", "order": None}),
        ("vehicle,order,task / 1,7,3 / 1,7,1 / 1,8,2 / 2,9,4", "order=none", {"order": "none"}),
    ],
)
def test_real_doubt_is_refused_and_a_column_settles_it(text, words, columns):
    message = refusal(judged, NUMBERS, text)
    assert words in message
    assert "--column" in message
    assert routes(judged(NUMBERS, text, columns=columns)) == BY_NUMBERS


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("name,weight / Ann,3 / Bo,4", {}, "no column holds the model's tasks ('mill', 'farm', 'inn', ...)"),
        ("note,task / x,inn / y,mill", {}, "no column holds the model's vehicles"),
        ("vehicle,task / red_1,inn / red_1,mill / ,farm", {}, "line 4: task 'farm' has no vehicle"),
        ("vehicle,task / red_1,inn / red_1,mill / ,pier", {}, "line 4: task 'pier' has no vehicle"),
        ("Van: red_1, / 1,inn / 2,mill / Hired one, / 1,quay", {}, "line 4: 'Hired one' may head a route"),
        ("vehicle,task / red_1,inn", {"columns": {"task": "Job"}}, "no column is headed 'Job'; the headers are"),
        ("vehicle,task / red_1,inn", {"columns": {"taks": "task"}}, "the role 'taks' is not one of"),
    ],
)
def test_what_a_table_lacks_is_named(text, options, words):
    assert words in refusal(judged, WORDS, text, **options)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (WORDED["across"], "vehicle from 'vehicle', stops across from 'stop 1' to 'stop 3'"),
        (WORDED["totals and footers"], "lines 1, 6, 7, 10, 11 and 2 more: 'Monday'; 'red_1 total, 3'; 'red_2, Total'"),
        ("vehicle,order,task / red_1,9,mill / red_1,8,inn", "sorted by 'order', against the order of the rows"),
        ("vehicle,uzito,task / red_1,40,mill / red_1,8,inn / red_2,3,farm", "'uzito' is passed over"),
        ("vehicle,saa,task / red_1,08:00,mill", "'saa' is passed over; if it holds the starts"),
    ],
)
def test_the_report_says_what_was_not_obvious(text, words):
    assert words in " ".join(judged(WORDS, text).warnings)


def test_choices_reach_batches_and_are_named_where_they_do_nothing():
    chosen = problem(["1", "2", "3", "4"], ["1", "2"], "0", columns={"task": "a", "order": None})
    assert chosen.score([b"vehicle,a,b\n1,3,9\n1,1,9\n1,2,9\n2,4,9\n"]).feasible.tolist() == [True]
    assert "--column is not used" in chosen.evaluate(b"Route 1: 1 2 3 4").warnings[0]
    assert "--sheet is not used" in judged(WORDS, WORDED["vehicle once"], sheet="Plan").warnings[0]


NIGHT = problem(["a", "b"], ["v"], "0", {"a": [ev.Window(1400, 1500)], "b": [ev.Window(1460, 1600)]})


@pytest.mark.parametrize(
    ("first", "second", "stated"),
    [
        ("23:30", "00:30", [1410, 1470]),
        ("11:30 PM", "24:30", [1410, 1470]),
        ("00:10", "0:30:00", [1450, 1470]),
        ("2030-01-31 23:30", "2030-02-01T00:30", [1410, 1470]),
        ("01.02.2030 00:10", "01.02.2030 00:30", [1450, 1470]),
        ("1/31/2030 11:30 pm", "2/1/2030 12:30 am", [1410, 1470]),
        ("2030-01-31T23:30+01:00", "2030-02-01T00:30+01:00", [1410, 1470]),
        ("23:50", "23:40", [1430, 1420]),
    ],
)
def test_times_that_pass_midnight(first, second, stated):
    report = judged(NIGHT, f"vehicle,task,start / v,a,{first} / v,b,{second}", verify_claims=True)
    assert [claim.stated for claim in report.claims] == stated
    assert report.feasible == (stated[1] > stated[0])


def test_a_start_is_converted_from_the_unit_in_its_header():
    assert [c.stated for c in judged(NIGHT, "vehicle,task,start (h) / v,a,23.5 / v,b,24.5").claims] == [1410, 1470]


def test_a_model_that_counts_from_1970_needs_zones():
    stamped = problem(["a"], ["v"], "0", {"a": [ev.Window(3e7, 4e7)]})
    assert "with its zone" in refusal(judged, stamped, "vehicle,task,start / v,a,2030-01-31 08:00")
    assert "clock times are not checked" in judged(stamped, "vehicle,task,start / v,a,08:00").warnings[0]
