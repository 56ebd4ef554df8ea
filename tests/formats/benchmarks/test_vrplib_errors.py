"""VRPLIB files that are refused."""

import pytest

import evaluator
from tests.support import refusal

CVRP = """\
NAME: three
TYPE: CVRP
DIMENSION: 3
CAPACITY: 9
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 0
3 3 4
DEMAND_SECTION
1 0
2 4
3 5
DEPOT_SECTION
1
-1
EOF
"""
MATRIX = """\
TYPE: ATSP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
0 1 2
3 0 4
5 6 0
EOF
"""
WINDOWS = "TIME_WINDOW_SECTION\n1 0 99\n2 0 50\n3 0 60\n"
PAIRS = "PICKUP_AND_DELIVERY_SECTION\n1 0 0 99 0 0 0\n2 4 0 99 0 0 3\n3 -4 0 99 0 2 0\n"
PDPTW = CVRP.replace("CVRP", "PDPTW").replace("DEMAND_SECTION\n1 0\n2 4\n3 5\n", PAIRS)


def variant(kind, sections):
    return CVRP.replace("CVRP", f"{kind}\nVEHICLES: 1").replace("DEPOT_SECTION", f"{sections}DEPOT_SECTION")


@pytest.fixture
def refused(tmp_path):
    def refused(text):
        path = tmp_path / "bad.vrp"
        path.write_text(text)
        message = refusal(evaluator.load, path)
        assert message.startswith(f"{path}: ")
        return message

    return refused


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (CVRP, CVRP, "", "is empty"),
        (CVRP, "CVRP", "CCVRP", "line 2: TYPE 'CCVRP'"),
        (CVRP, "NAME: three", "RISK_THRESHOLD: 3", "line 1: RISK_THRESHOLD may be a constraint"),
        (CVRP, "EOF", "FIXED_EDGES_SECTION\n1 2\n-1", "line 17: FIXED_EDGES_SECTION may be a constraint"),
        (CVRP, "EUC_2D", "XRAY1", "line 5: EDGE_WEIGHT_TYPE 'XRAY1'"),
        (CVRP, "DIMENSION: 3", "DIMENSION: 4", "line 6: NODE_COORD_SECTION has 3 rows, but DIMENSION is 4"),
        (CVRP, "DIMENSION: 3", "DIMENSION: 2000000000", "line 3: DIMENSION is 2,000,000,000, more than the limit"),
        (CVRP, "DIMENSION: 3", "DIMENSION: 2.5", "line 3: DIMENSION must be a whole number"),
        (CVRP, "NAME: three", "VEHICLES: 2000000000", "line 1: VEHICLES is 2,000,000,000"),
        (CVRP, "NAME: three", "CAPACITY: 8", "line 4: CAPACITY is given again"),
        (CVRP, "CAPACITY: 9\n", "", "has no CAPACITY"),
        (CVRP, "3 5\n", "", "line 10: DEMAND_SECTION has 2 rows"),
        (CVRP, "3 5\n", "2 5\n", "line 13: the rows of DEMAND_SECTION are numbered 1 to 3"),
        (CVRP, "3 5\n", "3 -5\n", "line 13: DEMAND may not be negative"),
        (CVRP, "2 3 0", "2 3", "line 8: NODE_COORD_SECTION has 3 numbers on a line"),
        (CVRP, "2 3 0", "2 inf 0", "line 8: 'inf' is not a finite number"),
        (CVRP, "2 3 0", "2 1e999 0", "line 8: '1e999' is not a finite number"),
        (CVRP, "1\n-1", "4\n-1", "line 15: DEPOT_SECTION lists 4, which is not a node"),
        (CVRP, "EOF", WINDOWS.replace("0 50", "51 50"), "line 19: the window ends before it starts"),
        (CVRP, "EOF", "MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 2 4", "line 18: MUTUALLY_EXCLUSIVE_GROUP_SECTION lists 4"),
        (MATRIX, "FULL_MATRIX", "FUNCTION", "line 4: EDGE_WEIGHT_FORMAT 'FUNCTION'"),
        (MATRIX, "3 0 4", "3 0", "line 5: EDGE_WEIGHT_SECTION has 8 numbers, but FULL_MATRIX with DIMENSION 3 needs 9"),
        (MATRIX, "3 0 4", "-3 0 4", "line 7: EDGE_WEIGHT_SECTION holds a negative travel"),
        (MATRIX, "3 0 4", "inf 0 4", "line 7: 'inf' is not a finite number"),
        (MATRIX, "3 0 4", "nan 0 4", "line 7: 'nan' is not a finite number"),
        (MATRIX, "DIMENSION: 3", "DIMENSION: 400000", "400,000 rows in EDGE_WEIGHT_SECTION is more than the limit"),
        (PDPTW, "0 2 0\n", "0 0 0\n", "line 12: its pickup or delivery sibling is missing"),
        (PDPTW, "EOF", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1", "VEHICLES_RELOAD_DEPOT_SECTION together with"),
    ],
    ids=lambda value: value[:24],
)
def test_faults(text, old, new, message, refused):
    """Each fault, and each rule that cannot be checked, is refused by file and by line or name."""
    assert message in refused(text.replace(old, new))


@pytest.mark.parametrize(
    "text",
    [
        CVRP,
        MATRIX,
        PDPTW,
        PDPTW.replace("CAPACITY: 9\n", ""),
        variant("VRPTW", WINDOWS),
        variant("PCVRP", "PRIZE_SECTION\n1 0\n2 5\n3 5\n"),
        variant("MTVRP", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n"),
        variant("MDVRPTW", f"{WINDOWS}VEHICLES_DEPOT_SECTION\n1 1\n"),
        variant("VRPB", "BACKHAUL_SECTION\n1 0\n2 0\n3 1\n"),
    ],
    ids=["CVRP", "ATSP", "PDPTW", "no capacity", "VRPTW", "PCVRP", "MTVRP", "MDVRPTW", "VRPB"],
)
def test_cut_at_every_line(text, refused):
    """A file that ends before its last rule is refused."""
    assert len(evaluator.load(text.encode()).model.locations) == 3
    lines = text.partition("\nDEPOT_SECTION")[0].removesuffix("EOF\n").splitlines(keepends=True)
    for count in range(len(lines)):
        assert refused("".join(lines[:count]))


def test_no_eof():
    """A whole file needs no EOF line."""
    assert evaluator.load(CVRP.removesuffix("EOF\n").encode()).warnings == []
