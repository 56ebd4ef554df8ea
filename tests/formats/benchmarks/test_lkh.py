"""LKH-3's instances and tours, Queiroga's files, and the hints at other conventions."""

import pytest

import evaluator as ev
from tests.support import kinds, refusal

# A rectangle of 3 by 4, whose diagonal is 5.
RECTANGLE = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4\n"
LOADS = "VEHICLES: 2\nCAPACITY: 9\nDEMAND_SECTION\n1 0\n2 4\n3 5\n4 6\n"
WINDOWS = "TIME_WINDOW_SECTION\n1 0 99\n2 0 99\n3 0 99\n4 0 99\n"
KINDS = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 -1 0 0\n2 0 3 0\n3 0 3 4\n4 1 0 4\n"


def load(kind, body, size=4, **options):
    return ev.load(f"TYPE: {kind}\nDIMENSION: {size}\n{body}EOF\n".encode(), **options)


def pair(weights, scale="", point="2 3", **options):
    """One leg each way, by default of the root of 13, 3.6055513."""
    return load("TSP", f"{scale}\nEDGE_WEIGHT_TYPE: {weights}\nNODE_COORD_SECTION\n1 0 0\n2 {point}\n", 2, **options)


def tour(nodes, comment=""):
    return f"COMMENT : {comment}\nTYPE : TOUR\nDIMENSION : {len(nodes.split())}\nTOUR_SECTION\n{nodes}\n-1\n".encode()


@pytest.mark.parametrize(
    ("weights", "scale", "rounding", "objective", "stated"),
    [
        ("FLOOR_2D", "SCALE : 100", None, 7.2, 720),
        ("EUC_2D", "SCALE = 100", None, 7.22, 722),
        ("CEIL_2D", "SCALE : 10", None, 7.4, 74),
        ("EXACT_2D", "SCALE : 10000", None, 7.2112, 72112),
        ("EXACT_2D", "SCALE : 1000", None, 7.212, 7212),
        ("EXACT_2D", "SCALE : 1000", "exact", 7.212, 7212),
        ("EXACT_2D", "", "exact", 7.212, 7212),
        ("EXACT_2D", "", None, 7.2111026, 7212),
    ],
)
def test_a_scaled_cost_holds_with_no_flag(weights, scale, rounding, objective, stated):
    problem = pair(weights, scale, rounding=rounding)
    report = problem.evaluate(tour("1 2", f"Cost = 0_{stated}"))
    assert report.objective == pytest.approx(objective, abs=1e-7)
    assert [claim.holds for claim in report.claims] == [True]
    assert not problem.evaluate(tour("1 2", f"Cost = 0_{stated + 1}")).claims[0].holds


@pytest.mark.parametrize(("stated", "scale"), [("7212", 1000), ("7", 1), ("7.21", 1)])
def test_a_cost_is_never_scaled_twice(stated, scale):
    report = pair("EXACT_2D", rounding="exact").evaluate(tour("1 2", f"Length = {stated}"), claim_scale=scale)
    assert report.claims[0].holds


def test_a_matrix_is_rounded_at_its_scale():
    body = (
        "SCALE: 10\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1.26\n2.04 0\n"
    )
    report = load("ATSP", body, 2).evaluate(tour("1 2", "Cost = 5_33"))
    assert (report.objective, report.claims[0].holds) == (pytest.approx(3.3), True)
    assert "penalty of 5" in report.warnings[0]


def test_any_node_may_be_the_depot():
    body = (
        RECTANGLE + "VEHICLES: 2\nCAPACITY: 9\nSERVICE_TIME: 1\nDEMAND_SECTION\n1 4\n2 5\n3 0\n4 6\nDEPOT_SECTION\n3\n"
    )
    problem = load("CVRP", body)
    report = problem.evaluate(tour("1 2 5 4 3"))  # 3-1-2-3 is 12, and 3-4-3 is 6
    assert (report.feasible, report.objective, report.warnings) == (True, 18, [])
    assert problem.evaluate([[0, 1], [3]]).objective == 18
    assert kinds(problem.evaluate(tour("1 4 5 2 3"))) == ["over_capacity"]
    assert "unknown_vehicle" in kinds(problem.evaluate(tour("1 5 2 6 4 3")))


def test_the_first_node_may_be_a_sibling():
    rows = "1 2 0 99 0 0 2\n2 -2 0 99 0 1 0\n3 0 0 99 0 0 0\n"
    body = RECTANGLE.removesuffix("4 0 4\n") + f"CAPACITY: 2\nPICKUP_AND_DELIVERY_SECTION\n{rows}DEPOT_SECTION\n3\n-1\n"
    problem = load("PDPTW", body, 3)
    assert problem.evaluate(tour("1 2 3")).feasible
    assert "dropoff_before_pickup" in kinds(problem.evaluate(tour("2 1 3")))


@pytest.mark.parametrize("form", [RECTANGLE + "BACKHAUL_SECTION\n4 -1\n", KINDS], ids=["list", "column"])
@pytest.mark.parametrize(("kind", "alone"), [("VRPB", ["predecessor"]), ("VRPBTW", [])])
def test_backhauls(form, kind, alone):
    problem = load(kind, form + LOADS + WINDOWS)
    report = problem.evaluate([[1, 2, 3]])  # 9 go out, and 6 come back
    assert (report.feasible, report.objective, report.warnings) == (True, 14, [])
    assert kinds(problem.evaluate([[1, 3], [2]])) == []
    assert "predecessor" in kinds(problem.evaluate([[1, 3, 2]]))
    assert kinds(problem.evaluate([[1, 2], [3]])) == alone


def test_a_column_of_kinds_makes_a_cvrp_a_vrpb():
    problem = load("CVRP", KINDS + LOADS + "DEPOT_SECTION\n1\n-1\n")
    assert problem.evaluate([[1, 2, 3]]).feasible
    assert kinds(problem.evaluate([[1, 2], [3]])) == ["predecessor"]


def test_a_listed_backhaul_needs_no_demand():
    problem = load("VRPB", RECTANGLE + LOADS.replace("4 6", "4 0") + "BACKHAUL_SECTION\n4\n-1\n")
    assert kinds(problem.evaluate([[1, 3, 2]])) == ["predecessor"]


@pytest.mark.parametrize(
    ("opens", "limit", "feasible"), [(0, 16, True), (0, 15, False), (15, 22, True), (15, 21, False)]
)
def test_waiting_counts_against_distance(opens, limit, feasible):
    """The round is 14 and service takes 2. If node 3 opens at 15, the vehicle is back 7 later."""
    rows = f"1 0 0 99 0 0 0\n2 0 0 99 2 1 4\n3 0 {opens} 99 0 5 1\n4 0 0 99 0 0 0\n"
    problem = load("MVRPB", f"{RECTANGLE}CAPACITY: 6\nDISTANCE: {limit}\nPICKUP_AND_DELIVERY_SECTION\n{rows}")
    assert problem.evaluate([[1, 2, 3]]).feasible == feasible


def test_one_service_time_replaces_the_column():
    rows = "".join(f"{node} 0 0 19 0 0 0\n" for node in (1, 2, 3, 4))
    problem = load("VRPSPD", f"{RECTANGLE}{LOADS}SERVICE_TIME: 2\nPICKUP_AND_DELIVERY_SECTION\n{rows}")
    assert [each.value for each in problem.evaluate([[1, 2, 3]]).violations] == [1]  # back at 14 + 6, not by 19
    assert "DEMAND_SECTION is passed over" in problem.warnings[0]


@pytest.mark.parametrize("name", ["Town1", "A-n4-k2", "1st", "Old town"])
def test_a_bare_name(name):
    problem = ev.load(f"{name}\nDIMENSION: 4\n{RECTANGLE}EOF\n".encode())
    assert problem.evaluate([[1, 2, 3]]).objective == 14
    assert repr(name) in problem.warnings[0]


@pytest.mark.parametrize(
    ("kind", "body", "message"),
    [
        ("CVRP", RECTANGLE + "CAPACITY: 9\n", "there are no demands"),
        ("VRPB", RECTANGLE + "CAPACITY: 9\nBACKHAUL_SECTION\n4 -1\n", "there are no demands"),
        ("OVRP", KINDS + LOADS, "a column of node kinds before x and y"),
        ("VRPB", KINDS.replace("4 1 0", "4 2 0") + LOADS, "line 8: a node's kind is -1"),
        ("VRPB", KINDS + LOADS + "DEPOT_SECTION\n2\n-1\n", "does not mark the depots"),
        ("VRPB", RECTANGLE + LOADS + "BACKHAUL_SECTION\n1 4 -1\n", "lists 1, which is not a client"),
        ("VRPB", RECTANGLE + LOADS + "BACKHAUL_SECTION\n3 4\n", "nor -1 at its end"),
        ("CVRP", RECTANGLE + LOADS + "BACKHAUL_SECTION\n4 -1\n", "needs TYPE VRPB"),
        ("TSP", RECTANGLE + "DEPOT_SECTION\n2 2 -1\n", "each once"),
        ("TSP", RECTANGLE + "SCALE: 0.5\n", "SCALE must be a whole number"),
        ("TSP", RECTANGLE.replace("EUC_2D", "GEO") + "SCALE: 10\n", "SCALE together with GEO"),
    ],
    ids=lambda value: value[-20:],
)
def test_refusals(kind, body, message):
    assert message in refusal(load, kind, body)


def test_a_hint_at_a_rule_that_comes_near():
    near, far = (pair("EUC_2D").evaluate(f"Route #1: 1\nCost {cost}".encode()) for cost in ("7.211117", "7.211225"))
    assert "nearly hold with --rounding none" in near.warnings[-1]
    assert not any("--rounding" in warning for warning in far.warnings)


def test_a_hint_at_numbers_from_one():
    problem = load("CVRP", RECTANGLE + LOADS)
    assert "from 1" in problem.evaluate([[2, 3], [4]]).warnings[0]
    assert problem.evaluate([[2, 3]]).warnings == []


def test_a_hint_at_legs_that_round_away():
    assert "--rounding none" in pair("EUC_2D", point="0.3 0").evaluate([[1]]).warnings[0]
    assert pair("EUC_2D", point="0 0").evaluate([[1]]).warnings == []


@pytest.mark.parametrize("comment", ["Length: %d", "Tour length %d", "Optimal tour for rect4 (%d)"])
def test_a_length_in_other_words_is_a_claim(comment):
    problem = load("TSP", RECTANGLE)
    for stated in (14, 15):
        assert [claim.holds for claim in problem.evaluate(tour("1 2 3 4", comment % stated)).claims] == [stated == 14]


@pytest.mark.parametrize("comment", ["Optimal tour (see page 4)", "Found by a solver (2019)", "Length unknown"])
def test_other_comments_claim_nothing(comment):
    assert not load("TSP", RECTANGLE).evaluate(tour("1 2 3 4", comment)).claims


def salesmen(lines, total=200):
    return f"rect, Cost: 0_{total}\nThe tours traveled by the 2 salesmen are:\n{lines}\n".encode()


@pytest.mark.parametrize(("total", "second", "false"), [(200, 80, []), (201, 80, ["objective"]), (200, 81, ["cost"])])
def test_routes_by_salesman(total, second, false):
    lines = f"1 2 3 1 (#2)  Cost: 120\n1 1 (#0)  Cost: 0\n1 4 1 (#1)  Cost: {second}"
    report = load("CVRP", "SCALE: 10\n" + RECTANGLE + LOADS).evaluate(salesmen(lines, total))
    assert (report.feasible, report.objective, len(report.claims)) == (True, 12 + 8, 3)
    assert [claim.subject for claim in report.claims if not claim.holds] == false


def test_a_salesman_may_be_overloaded():
    report = load("CVRP", RECTANGLE + LOADS).evaluate(salesmen("1 2 1 (#1)  Cost: 6\n1 3 4 1 (#2)  Cost: 12", 18))
    assert [each.kind for each in report.violations] == ["over_capacity"]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [("1 2 3 1 (#2)  Cost: 12", "has 1 routes for 2 salesmen"), ("1 2 1\n3 4 1", "line 4: expected one route from")],
)
def test_broken_routes_by_salesman_are_refused(lines, cause):
    assert cause in refusal(load("CVRP", RECTANGLE + LOADS).evaluate, salesmen(lines))
