"""Forms that arise only with some models: one vehicle, vehicles with numbers of their own, reloads, breaks, racks."""

from dataclasses import replace

import pytest

import evaluator as ev
from tests.formats.sheets.books import xlsx
from tests.formats.sheets.rounds import BY_WORDS, WORDS, judged, problem, routes
from tests.support import kinds, refusal

PLATES = problem(["7", "8", "9"], ["101", "102"], "0", alike=False)
LONE = problem(["mill", "farm"], ["van"], "yard")
RELOADING = ev.Problem(replace(LONE.model, reloads=[ev.Task("refill", "yard")]))


@pytest.mark.parametrize(
    "text",
    ["Route 102: 7 8 / Route 101: 9", "Route 1, vehicle 102: 7, 8 / Route 2, vehicle 101: 9", "102,101 / 7,9 / 8,"],
)
def test_vehicles_with_numbers_of_their_own(text):
    assert routes(judged(PLATES, text)) == {"102": ["7", "8"], "101": ["9"]}
    assert "unknown_vehicle" in kinds(judged(PLATES, "Route 102: 7 8 / Route 109: 9"))


@pytest.mark.parametrize("text", ["farm / mill", "Customer / farm / mill"])
def test_a_plain_list_is_the_route_of_the_only_vehicle(text):
    report = judged(LONE, text)
    assert (routes(report), report.violations) == ({"van": ["farm", "mill"]}, [])
    assert kinds(judged(LONE, text + " / pier")) == ["unknown_task"]


@pytest.mark.parametrize("mark", ["; ", "\n"])
def test_ids_with_commas_in_one_cell(mark):
    firms = problem(["Baker, J.", "Acme Ltd"], ["van"], "yard")
    plan = f'vehicle,stops\nvan,"Acme Ltd{mark}Baker, J."\n'
    assert routes(firms.evaluate(plan.encode())) == {"van": ["Acme Ltd", "Baker, J."]}


@pytest.mark.parametrize(
    "text", ["van: yard -> mill -> yard -> farm -> yard", "v,task / van,mill / van,Depot / van,farm"]
)
def test_the_depot_between_tasks_is_its_reload(text):
    assert routes(judged(RELOADING, text)) == {"van": ["mill", "refill", "farm"]}
    assert "unknown_task" in kinds(judged(LONE, text))


def test_a_column_of_trips_does_not_stand_for_a_reload():
    message = refusal(judged, RELOADING, "trip,task / 1,mill / 2,farm")
    assert "line 3: 'trip' begins a trip with no reload; list one, such as 'refill'" in message
    assert judged(RELOADING, "trip,task / 1,mill / 2,refill / 2,farm").feasible


def test_steps_with_a_type_as_pyvroom_lists_them():
    steps = "vehicle_id,type,location_index,id / 1,start,0, / 1,job,1,1 / 1,pickup,1,2 / 1,break,,1 / 1,delivery,2,3"
    assert judged(ev.load("examples/suite/courier.json"), steps + " / 1,end,0,").violations == []


def test_compartments_in_the_wrong_case_are_not_passed_over():
    plan = "Task,Rack / load_tiles,Top / load_cement,Bottom / load_paint,Bottom / paint, / tiles, / cement,"
    racks = ev.load("examples/two_racks.textproto")
    assert (judged(racks, plan.lower()).feasible, judged(racks, plan).feasible) == (True, False)


def test_a_sheet_for_each_vehicle():
    sheets = {
        "Notes": [["Monday"]],
        "red_1": [["Stop", "Client"], [2, "mill"], [1, "inn"], [3, "farm"]],
        "red_2": [["Client"], ["quay"]],
    }
    report = WORDS.evaluate(xlsx(sheets))
    assert (routes(report), report.violations) == (BY_WORDS, [])
    assert "passed over: 'Notes'" in report.warnings[0]
    assert "unknown_vehicle" in kinds(WORDS.evaluate(xlsx({**sheets, "red_3": [["Client"], ["quay"]]})))


def test_a_sheet_with_the_whole_plan_outranks_those_named_for_vehicles():
    whole = [["van", "task"], *([van, task] for van, tasks in BY_WORDS.items() for task in tasks)]
    book = xlsx({"red_1": [["Client"], ["quay"]], "red_2": [["Service", "May"]], "Plan": whole})
    assert routes(WORDS.evaluate(book)) == BY_WORDS


def test_stop_numbers_that_were_never_calculated_are_refused():
    book = xlsx({"Plan": [["van", "seq", "task"], ["red_1", "=1+1", "mill"], ["red_1", "=1", "inn"]]})
    assert "row 2: a cell holds a formula whose value was not saved" in refusal(WORDS.evaluate, book)
