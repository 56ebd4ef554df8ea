"""VRPLIB and TSPLIB instances: distances, layouts, rounding and the conventions of each family."""

import pytest

import evaluator
from tests.support import kinds

# The depot and three clients on the corners of a rectangle of 3 by 4, whose diagonal is 5.
RECTANGLE = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4\n"
DEMANDS = "DEMAND_SECTION\n1 0\n2 4\n3 5\n4 6\n"


def load(body, size=4, **options):
    return evaluator.load(f"DIMENSION: {size}\n{body}EOF\n".encode(), **options)


def pair(kind, first, second, **options):
    return load(f"EDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 {first}\n2 {second}\n", 2, **options)


@pytest.mark.parametrize(
    ("kind", "first", "second", "leg", "rule"),
    [
        ("EUC_2D", "0 0", "2 3", 4, "round"),  # the root of 13 is 3.61
        ("EUC_2D", "0 0", "1.5 2", 3, "round"),  # 2.5 goes up, not to the even number
        ("EUC_3D", "0 0 0", "2 3 4", 5, "round"),  # the root of 29 is 5.39
        ("CEIL_2D", "0 0", "1 2", 3, "ceil"),  # 2.24
        ("CEIL_2D", "0 0", "3 4", 5, "ceil"),
        ("CEIL_3D", "0 0 0", "2 3 4", 6, "ceil"),
        ("FLOOR_2D", "0 0", "2 3", 3, "trunc"),
        ("FLOOR_3D", "0 0 0", "2 3 1", 3, "trunc"),  # 3.74
        ("EXACT_2D", "0 0", "1.5 2", 2.5, "none"),
        ("EXACT_3D", "0 0 0", "0.5 1 1", 1.5, "none"),
        ("MAN_2D", "0 0", "1.3 -2.3", 4, "round"),  # the sum, 3.6, is what is rounded
        ("MAN_3D", "0 0 0", "1 -2 4", 7, "round"),
        ("MAX_2D", "0 0", "1 -2.6", 3, "round"),
        ("MAX_3D", "0 0 0", "1 2 -4", 4, "round"),
        ("ATT", "0 0", "10 0", 4, "ceil"),  # the root of 100 / 10 is 3.16
        ("ATT", "0 0", "30 10", 10, "ceil"),  # the root of 1000 / 10
        # A degree is 6378.388 * 3.141592 / 180 = 111.32 km; TSPLIB adds 1 and truncates.
        ("GEO", "0 0", "1 0", 112, "trunc"),
        ("GEO", "0 -0.30", "0 1.30", 223, "trunc"),  # .30 is 30 minutes, so 2 degrees: 222.65
        ("GEO", "60 0", "60 1", 56, "trunc"),  # latitude is first, and cos 60 halves a degree: 55.66
    ],
)
def test_distance_types(kind, first, second, leg, rule):
    """Each distance type measures a leg as TSPLIB defines it, and the report names its rounding."""
    report = pair(kind, first, second).evaluate([[1]])
    assert (report.objective, report.rounding) == (2 * leg, rule)


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "0 1 2 4\n1 0 8 16\n2 8 0 32\n4 16 32 0"),
        ("UPPER_ROW", "1 2 4\n8 16\n32"),
        ("LOWER_COL", "1 2 4 8 16 32"),
        ("LOWER_ROW", "1\n2 8\n4 16 32"),
        ("UPPER_COL", "1 2\n8 4\n16 32"),
        ("UPPER_DIAG_ROW", "0 1 2 4\n0 8 16\n0 32\n0"),
        ("LOWER_DIAG_COL", "0 1 2 4 0 8 16 0 32 0"),
        ("LOWER_DIAG_ROW", "0\n1 0\n2 8 0\n4 16 32 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 8\n0 4 16 32 0"),
    ],
)
def test_matrix_layouts(layout, numbers):
    """Every layout gives the same matrix, whose legs are distinct powers of two."""
    problem = load(f"EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}\n")
    costs = [problem.evaluate([tour]).objective for tour in ([1, 2, 3], [2, 1, 3], [1, 3, 2])]
    assert costs == [1 + 8 + 32 + 4, 2 + 8 + 16 + 4, 1 + 16 + 32 + 2]


def test_asymmetric_matrix():
    """Rows are origins, fractions are kept unless a rounding is asked for, and the diagonal is never travelled."""
    body = "TYPE: ATSP\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
    body += "9999 1.75 10\n20 9999 2\n4 40 9999\n"
    problem = load(body, 3)
    assert [problem.evaluate([tour]).objective for tour in ([1, 2], [2, 1], [0, 1, 2, 0])] == [7.75, 70, 7.75]
    assert problem.evaluate([[1, 2]]).rounding is None
    assert load(body, 3, rounding="trunc").evaluate([[1, 2]]).objective == 7


@pytest.mark.parametrize(
    ("rule", "leg"),
    [("none", 3.60555128), ("round", 4), ("trunc", 3), ("dimacs", 3.6), ("exact", 3.606)],
)
def test_rounding_rules(rule, leg):
    """Each rule rounds a leg of the root of 13 its own way."""
    report = pair("EUC_2D", "0 0", "2 3", rounding=rule).evaluate([[1]])
    assert (report.objective, report.rounding) == (pytest.approx(2 * leg, abs=1e-7), rule)


def test_a_type_with_its_own_rounding_keeps_it():
    """CEIL_2D rounds up whatever is asked, and says so."""
    report = pair("CEIL_2D", "0 0", "1 2", rounding="trunc").evaluate([[1]])
    assert report.objective == 6
    assert any("'trunc' is not applied" in warning for warning in report.warnings)


def test_verdict_under_another_rounding():
    """A leg of 3.61 rounds to 4 and misses a window that closes at 3.6, so the rules that meet it are named."""
    body = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 2 3\nTIME_WINDOW_SECTION\n1 0 99\n2 0 3.6\n"
    report = load(body, 2).evaluate([[1]])
    assert kinds(report) == ["window_late"]
    assert report.warnings[0].endswith("pass --rounding trunc or --rounding dimacs")


@pytest.mark.parametrize(
    ("rules", "routes", "expected", "cost"),
    [
        (f"CAPACITY: 9\n{DEMANDS}", [[1, 2], [3]], [], 12 + 8),
        (f"CAPACITY: 9\n{DEMANDS}", [[1], [2, 3]], ["over_capacity"], 6 + 12),
        (f"CAPACITY: 9\n{DEMANDS}", [[1, 2, 0, 3]], ["max_trips"], 12 + 8),
        (f"TYPE: OVRP\nCAPACITY: 9\n{DEMANDS}", [[1, 2], [3]], [], 7 + 4),
        ("DISTANCE: 20\nSERVICE_TIME: 2\n", [[1, 2, 3]], [], 14),  # 14 + 3 * 2
        ("DISTANCE: 19\nSERVICE_TIME: 2\n", [[1, 2, 3]], ["max_distance"], 14),
        ("DISTANCE: 0\n", [[1, 2, 3]], [], 14),
        ("PRIZE_SECTION\n1 0\n2 0\n3 7\n4 9\n", [[1]], [], 6 + 7 + 9),
        ("PRIZE_SECTION\n1 0\n2 0\n3 7\n4 9\n", [[2]], ["missing_task"], 10 + 9),
        ("VEHICLES: 2\nVEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3\n2 2\n", [[1, 2], [3]], ["vehicle_not_allowed"], 20),
    ],
)
def test_conventions(rules, routes, expected, cost):
    """Each family's keywords and sections constrain and cost the routes."""
    report = load(rules + RECTANGLE).evaluate(routes)
    assert (kinds(report), report.objective) == (expected, cost)


def test_simultaneous_pickup_and_delivery():
    """In a VRPSPD file the last two columns are the amounts picked up and delivered."""
    rows = "1 0 0 99 0 0 0\n2 0 0 99 0 6 0\n3 0 0 99 0 0 5\n4 0 0 99 0 1 1\n"
    problem = load(f"TYPE: VRPSPD\nCAPACITY: 10\n{RECTANGLE}PICKUP_AND_DELIVERY_SECTION\n{rows}")
    assert problem.evaluate([[3, 2, 1]]).feasible  # the load goes 6, 6, 1, 7
    assert [(each.task, each.value) for each in problem.evaluate([[1, 2, 3]]).violations] == [("1", 12)]


def test_spelling():
    """Case, spacing, comments, Windows line ends and the order of rows do not matter."""
    text = "name : x\r\ndimension 3\r\nedge_weight_type\t:\teuc_2d\r\nnode_coord_section\r\n3 3 4 # far\r\n1 0 0\r\n"
    assert evaluator.load(f"{text} 2\t3e0 0\r\neof".encode()).evaluate([[1, 2]]).objective == 3 + 4 + 5


@pytest.mark.parametrize(("kind", "name"), [("MDVRP", "VEHICLES_DEPOT"), ("MTVRP", "VEHICLES_RELOAD_DEPOT")])
def test_a_type_without_its_section(kind, name):
    """A whole file that lacks what its TYPE promises gets a warning."""
    assert load(f"TYPE: {kind}\n{RECTANGLE}").warnings == [
        f"TYPE {kind} has no {name}_SECTION, and is judged without one"
    ]
