"""Routes as solvers print them, in text and in JSON."""

import json

import pytest

from tests.formats.sheets.rounds import BY_NUMBERS, BY_WORDS, NUMBERS, WORDS, judged, problem, routes
from tests.support import kinds, refusal


@pytest.mark.parametrize(
    "text",
    [
        "Route 1: 0 -> 3 -> 1 -> 2 -> 0 / Route 2: 0→4→0",
        "Route 1: 3, 1, 2 / Route 2: 4",
        "Route #1 = [0, 3, 1, 2, 0] / Route #2 = (0, 4, 0)",
        "Route 1: 0-3-1-2-0 / Route 2: 0 - 4 - 0",
        "Route 1: 3 1 2  # load 3 / Route 2: 4 (cost 20, load 1)",
        "Route 1 (load 3): 3 1 2 | cost=40 / Route 2: 4, distance: 20 km // short",
        "Route 1: [np.int64(3), np.int64(1), np.int64(2)] cost 40 / Route 2: [4]",
        "Objective: 60 / Route for vehicle 0: / 0 Load(0) -> 3 Load(1) -> 1 Load(2) -> / 2 Load(3) -> 0 Load(3)"
        " / Distance of the route: 40m / Route distance: 40 / Route for vehicle 1: / 0 Time(0,0) -> 4 Time(10,10) -> 0",
        "Vehicle 1: 3 1 2 / Cost: 40 / Vehicle 2: 4 / Cost: 20 / Total cost: 60",
        "0 -> 3 -> 1 -> 2 -> 0 / 0 -> 4 -> 0",
        "[3, 1, 2] / [4]",
        "0 3 1 2 0 / 0 4 0",
        "Route 1: 3 1 2 / Route 2: (empty) / Route 3: not used / Route 4: 4",
        "Route 1 (vehicle 2, load 1): 4 / Route 2, vehicle 1: 3 1 2",
        "Route 1: Monday north / Route #1: 3 1 2 / Route #2: 4",
        "Monday, north, final / vehicle,task / DIMENSION: 5 / Route #1: 3 1 2 / Route #2: 4",
        "Route #1: 3 1 2 / Route #7: 4",
        "Route #1: 3 1 2 / Route #1: 4 / Route #2:",
        '{"routes": [[3, 1, 2], [4]], "runtime": 1.5, "stats": {"moves": 9}}',
        '{"routes": {"1": [3, 1, 2], "2": [4]}, "cost": 60}',
        '{"1": [0, 3, 1, 2, 0], "2": [4], "seed": 1, "unassigned": [], "stats": {"moves": 9}}',
        '{"routes": [{"vehicle": 2, "stops": [4]}, {"vehicle": 1, "stops": [3, 1, 2]}]}',
        "[[3, 1, 2], [4], []]",
    ],
)
def test_forms(text):
    report = judged(NUMBERS, text)
    assert (routes(report), report.violations) == (BY_NUMBERS, [])
    assert all(claim.holds for claim in report.claims)


@pytest.mark.parametrize(
    "text",
    [
        "red_1: yard -> inn -> mill -> farm -> yard / red_2: quay",
        "Route for vehicle red_2: / quay / Route for vehicle red_1: / inn, mill, farm",
        "red_1: ['inn', 'mill', 'farm'] / red_2: ['quay']",
        "Route 1 - red_2: quay / Route 2 (red_1, 40 km): inn mill farm",
        "routes: / red_1: / - inn / - mill / - farm / red_2: / - quay",
        "Route 1: inn mill farm / Route 2: quay / Unassigned: none",
    ],
)
def test_forms_with_names(text):
    report = judged(WORDS, text)
    assert (routes(report), report.violations) == (BY_WORDS, [])


@pytest.mark.parametrize(
    ("problem", "text", "kind"),
    [
        (NUMBERS, "Route 1: 0 -> 3 -> 1 -> 2 -> 9 -> 0 / Route 2: 4", "unknown_task"),
        (NUMBERS, "Route 1: 3, 1, x, 2 / Route 2: 4", "unknown_task"),
        (NUMBERS, "Route 1: 3 1 / Route 5: 2 / Route 9: 4", "unknown_vehicle"),
        (NUMBERS, '{"1": [3, 1, 2], "2": [4], "3": [4], "time": 2}', "unknown_vehicle"),
        (NUMBERS, '{"1": [0, 3, 1, 2], "2": [4]}', "unknown_task"),
        (WORDS, "Route 1 (red_1): inn mill farm / Route 2 (red_3): quay", "unknown_vehicle"),
        (WORDS, "red_1: / - inn / - mill / - farm / red_2: / - quay / - pier", "unknown_task"),
        (WORDS, "red_1: inn mill farm / red_2: quay / red_3: quay", "unknown_vehicle"),
    ],
)
def test_wrong_routes_stay_wrong(problem, text, kind):
    assert kind in kinds(judged(problem, text))


def test_route_numbers_are_vehicles_where_those_differ():
    unlike = problem(["1", "2"], ["1", "2"], "0", alike=False)
    assert "unknown_vehicle" in kinds(judged(unlike, "Route #1: 1 / Route #3: 2"))
    assert "duplicate_vehicle" in kinds(judged(unlike, "Route #1: 1 / Route #1: 2"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Route 1: 0 -> 3 ->", "line 1: the route ends in an arrow"),
        ("Route 1: 3 1 / 2 -> 4 -> 0", "line 2: expected 'Route #k"),
        ("Route 1: 3 1 | 2 4", "line 1: '|' is neither a stop nor a separator"),
        ("Route 1: [3, 1", "line 1: '[3' is neither"),
        ("{1: [3, 1, 2], 2: [4]}", "write it with json.dump"),
        ("Vehicle 1: / - 3 / - 1 / Spare: / - 2", "line 5: expected 'Route #k"),
        ('{"runtime": 2}', "has no routes"),
    ],
)
def test_what_cannot_be_read_is_refused(text, words):
    assert words in refusal(judged, NUMBERS, text)


def test_extra_keys_are_named_and_the_cost_is_a_claim():
    report = NUMBERS.evaluate(json.dumps({"routes": BY_NUMBERS, "cost": 59, "feasible": True, "seed": 3}).encode())
    assert [claim.holds for claim in report.claims] == [False]
    assert report.warnings[0].endswith("passed over and not checked: 'feasible'")
