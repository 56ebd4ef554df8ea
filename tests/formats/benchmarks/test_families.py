"""Dial-a-ride, electric, multi-depot, road, TSPTW and SOP instances, on 3-4-5 triangles so that legs are whole."""

import json

import pytest

import evaluator
from evaluator import InputError
from evaluator.intake.convert import convert
from evaluator.intake.models import Reading

# The depot is at (0, 0). Legs: 0-1 is 3, 1-2 is 4, 2-3 is 3, 2-4 is 3, 3-4 is 6, 4-0 is 4. Each stop takes 2.
DARP = """1 2 100 2 12
0 0 0 0 0 0 100
1 0 3 2 1 0 100
2 4 3 2 1 0 100
3 4 6 2 -1 40 45
4 4 0 2 -1 0 100
"""
# D0-C1 is 5, C1-S1 is 5 and S1-D0 is 6; C2 is 5 from both D0 and S1, and 8 from C1.
EVRPTW = """StringID Type x y demand ReadyTime DueDate ServiceTime
D0 d 0 0 0 0 100 0
S1 f 6 0 0 0 100 0
C1 c 3 4 5 0 100 1
C2 c 3 -4 5 0 28.5 1

Q Vehicle fuel tank capacity /20.0/
C Vehicle load capacity /10.0/
r fuel consumption rate /2.0/
g inverse refueling rate /1.0/
v average Velocity /2.0/
"""
EVRP = """Name: Made up: 1
TYPE: EVRP
OPTIMAL_VALUE: 20 (upper bound)
VEHICLES: 1
DIMENSION: 3
STATIONS: 1
CAPACITY: 10
ENERGY_CAPACITY: 12
ENERGY_CONSUMPTION: 1.20
EDGE_WEIGHT_FORMAT: EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 1 -1
4 6 0
DEMAND_SECTION
1 0
2 5
3 5
STATIONS_COORD_SECTION
4
DEPOT_SECTION
1
-1
EOF
"""
# Customers 1 and 2 are 5 from depots 3 and 4 in turn. The second depot's routes may last 12.
CORDEAU = """6 2 2 2
0 10
12 10
1 3 4 2 6 1 2 1 2 30 40
2 13 4 2 6 1 2 1 2 50 60
3 0 0 0 0 0 0 0 100
4 10 0 0 0 0 0 0 100
"""
SARTORI = """NAME: made-up
TYPE: PDPTW
SIZE: 3
ROUTE-TIME: 60
CAPACITY: 5
NODES
0 41.1 2.1 0 0 60 0 0 0
1 41.2 2.2 5 0 60 5 0 2
2 41.3 2.3 -5 0 17 5 1 0
EDGES
0 4 9
6 0 8
7 1 0
EOF
"""
TSPTW = """3
0 4.5 9
6 2 8
7 3 2
0 30
0 11
0 20
# made up
"""
SOP = """NAME: made-up
TYPE: SOP
DIMENSION: 5
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
5
0 1 2 3 1000
-1 0 -1 5 6
-1 7 0 8 9
-1 10 11 0 12
-1 -1 -1 -1 0
EOF
"""
INSTANCES = {"darp": DARP, "evrptw": EVRPTW, "evrp": EVRP, "cordeau": CORDEAU, "sartori": SARTORI}
INSTANCES |= {"tsptw": TSPTW, "sop": SOP}


def judged(instance, schedule, **options):
    return evaluator.load(instance.encode(), **options).evaluate(
        schedule.encode() if isinstance(schedule, str) else schedule
    )


def kinds(report):
    return [each.kind for each in report.violations]


@pytest.mark.parametrize("instance", [DARP, DARP.replace("1 2 100", "1 4 100") + "5 0 0 0 0 0 100\n"])
def test_a_ride_runs_from_the_end_of_the_pickup_and_the_pickup_may_wait(instance):
    # 3 starts at 40 or later, and the ride to it takes 4 + 2 + 3, so 1 must not be served on arrival at 3.
    report = judged(instance, [[1, 2, 3, 4]])
    assert (report.feasible, report.objective) == (True, 3 + 4 + 3 + 6 + 4)
    # The second ride takes 3 + 2 + 6 = 11 from the end of its pickup, and would be 13 from its start.
    assert kinds(judged(instance.replace(" 2 12\n", " 2 10.9\n"), [[1, 2, 3, 4]])) == ["max_ride_time"]


@pytest.mark.parametrize(
    "route",
    [
        "1 28.00 2.00 0 (26.00; 0.00; 0.00) 1 (0.00 29.00; 0.00; 1.00) 2 (0.00 35.00; 0.00; 2.00) "
        "3 (0.00 40.00; 9.00; 1.00) 4 (0.00 48.00; 11.00; 0.00) 0 (0.00 54.00; 0.00; 0.00)",
        "1 D: 28.00 Q: 2.00 W: 0.00 T: 10.00 0 (b:26.00; t:0.00; q:0.00) 1 (w:0.00 a:29.00; t:0.00; q:1.00) "
        "2 (w:0.00 a:35.00; t:0.00; q:2.00) 3 (w:0.00 a:40.00; t:9.00; q:1.00) 4 (w:0.00 a:48.00; t:11.00; q:0.00) "
        "0 (w:0.00 a:54.00; t:0.00; q:0.00)\n\nTotal duration: 28.00",
    ],
)
def test_dial_a_ride_results_claim_their_cost_and_starts(route):
    report = judged(DARP, f"20.00\n{route}\n")
    assert report.feasible
    assert [(claim.stated, claim.holds) for claim in report.claims] == [
        (figure, True) for figure in (20, 26, 29, 35, 40, 48, 54)
    ]


def test_a_station_fills_the_battery_and_takes_time():
    # C1 from 2.5 to 3.5; S1 at 6 with nothing left, so 20 to charge; C2 at 28.5.
    report = judged(EVRPTW, "# by hand\n20.000\nD0, C1, S1, C2, D0, \n")
    assert (report.feasible, report.objective, [claim.holds for claim in report.claims]) == (True, 20, [True])
    assert kinds(judged(EVRPTW.replace("28.5", "28.4"), [["C1", "S1", "C2"]])) == ["window_late"]
    assert set(kinds(judged(EVRPTW, [["C1", "C2"]]))) == {"out_of_charge"}


@pytest.mark.parametrize("instance", [EVRP, EVRP.replace("DIMENSION: 3", "DIMENSION: 4").replace("_FORMAT", "_TYPE")])
@pytest.mark.parametrize("solution", ["0 , 1 , 0 , 2 , 0 , ", "12.82843\n0,1,0,\n0,2,0,\n", "Route #1: 1\nRoute #2: 2"])
def test_evrp_legs_are_not_rounded_and_its_fleet_has_no_limit(instance, solution):
    report = judged(instance, solution)
    assert (report.feasible, len(report.routes), report.warnings) == (True, 2, [])
    assert report.objective == pytest.approx(10 + 2 * 2**0.5)


def test_evrp_runs_out_of_charge():
    # 12 units of energy last 10 of distance. The two customers are more than 5 apart.
    assert kinds(judged(EVRP, [[1, 2]]))[0] == "out_of_charge"
    assert judged(EVRP, [[1, 3, 2]]).feasible


def test_cordeau_routes_belong_to_their_depots():
    solution = "20.00\r\n1 2 12.00 6.00 3 (0.00) 1 (30.00) 3 (37.00)\r\n\r\n2 1 12.00 6.00 4 (0.00) 2 (50.00) 4 (57.00)"
    report = judged(CORDEAU, solution)
    assert (report.feasible, report.objective, report.warnings) == (True, 20, [])
    assert [route.vehicle for route in report.routes] == ["2", "3"]
    assert kinds(judged(CORDEAU, [[2], [], [1]])) == ["max_duration"]
    assert "unknown_vehicle" in kinds(judged(CORDEAU, "20.00\n1 3 12.00 6 0 1 0\n2 1 12.00 6 0 2 0\n"))
    with pytest.raises(InputError, match="line 2: the route is of depot 1, which is node 3, but lists 4"):
        judged(CORDEAU, "20.00\n1 1 12.00 6 4 1 4\n")


def test_roads_are_read_from_row_to_column():
    # 2 starts at 4 + 5 + 8 = 17, as its window closes.
    report = judged(SARTORI, "Instance name : made-up\nSolution\nRoute 1 : 1 2\n")
    assert (report.feasible, report.objective) == (True, 4 + 8 + 7)
    assert kinds(judged(SARTORI.replace("0 17", "0 16"), [[1, 2]])) == ["window_late"]


def test_tsptw_and_its_table_of_tours(write):
    assert judged(TSPTW, "1 2\n").objective == 4.5 + 8 + 7
    assert kinds(judged(TSPTW, "2 1\n")) == ["window_late"]  # 1 is reached at 12
    table = write("best.txt", "# Instance Cost CV Permutation\nmade.2.txt 18 0 2 1\nmade.1.txt 19.50 0 1 2\n")
    for name in ("made.1.txt", "MADE.1"):
        report = evaluator.load(write(name, TSPTW)).evaluate(table, verify_claims=True)
        assert (report.feasible, report.claims[0].stated) == (True, 19.5)
    with pytest.raises(InputError, match=r"has 0 lines for 'made\.3\.txt'"):
        evaluator.load(write("made.3.txt", TSPTW)).evaluate(table)


def test_sop_is_a_path_with_precedences():
    report = judged(SOP, "TOUR_SECTION\n1\n3\n2\n4\n5\n-1\n")
    assert (report.feasible, report.objective) == (True, 2 + 7 + 5 + 12)
    assert kinds(judged(SOP, [[1, 3, 2, 4]])) == ["sequence"]
    assert set(kinds(judged(SOP, [[1, 2, 3, 4]]))) == {"sequence", "unreachable"}
    assert not judged(SOP.replace("-1 -1 -1 -1 0", "-1 1 1 1 0"), [[2, 1, 4, 3]]).feasible  # the last node ends it


def test_a_matrix_needs_no_edge_weight_type():
    instance = "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2\n3 0 4\n5 6 0\n"
    assert judged(instance, [[1, 2]]).objective == 1 + 4 + 5


@pytest.mark.parametrize(
    ("family", "old", "new", "said"),
    [
        ("darp", "4 4 0 2 -1", "4 4 0 2 -2", "line 6: node 2 . i must drop off"),
        ("darp", "1 2 100", "1 3 100", "line 1: counts 3, but the rows hold 2 requests"),
        ("evrptw", "v average", "m mass /3/\nv average", "line 11: 'm mass /3/' may be a constraint"),
        ("evrptw", "ServiceTime", "ServiceTime Pickup", "line 1 has others"),
        ("evrptw", "Velocity /2.0/", "Velocity /0/", "the speed may not be 0"),
        ("evrp", "STATIONS: 1", "STATIONS: 2", "line 6: STATIONS is 2, but"),
        ("evrp", "SECTION\n4", "SECTION\n2", "the stations must be the last nodes"),
        ("cordeau", "6 2 2 2", "5 2 2 2", r"type 5 \(PVRPTW, which is periodic\) cannot be checked"),
        ("cordeau", "6 1 2 1 2 30", "6 1 1 2 30", "line 4: repeated visits, and codes that rule out a depot"),
        ("cordeau", "6 1 2 1 2 30", "6 1 1 1 30", "line 4: repeated visits, and codes that rule out a depot"),
        ("sartori", "ROUTE-TIME: 60", "ROUTE-TIME: 50", "line 4: ROUTE-TIME must repeat"),
        ("sartori", "SIZE", "MAX-RIDE: 3\nSIZE", "line 3: 'MAX-RIDE' may be a constraint"),
        ("tsptw", "0 11", "12 11", "line 6: the window ends before it starts"),
        ("sop", "-1 7 0", "-1 -1 0", "precedences contradict each other"),
        ("sop", "-1 7 0", "-1 -7 0", "line 10: EDGE_WEIGHT_SECTION holds a negative travel"),
    ],
)
def test_what_cannot_be_checked_is_refused(family, old, new, said):
    assert old in INSTANCES[family]
    with pytest.raises(InputError, match=said):
        evaluator.load(INSTANCES[family].replace(old, new).encode())


@pytest.mark.parametrize("family", INSTANCES)
def test_a_file_that_has_lost_some_lines_is_refused(family):
    lines = INSTANCES[family].removesuffix("DEPOT_SECTION\n1\n-1\nEOF\n").removesuffix("EOF\n").splitlines()
    lines = [line for line in lines if not line.startswith("#")]
    for count in range(1, len(lines)):
        with pytest.raises(InputError):
            evaluator.load("\n".join([*lines[:count], ""]).encode())


def test_they_work_in_suites_and_convert(run, write, tmp_path):
    solutions = {"darp": "Route 1: 1 2 3 4", "evrptw": "D0 C1 S1 C2 D0", "evrp": "0,1,0,\n0,2,0,", "tsptw": "1 2"}
    solutions |= {"cordeau": "20\n1 1 12.0 6 0 1 0\n2 1 12.0 6 0 2 0", "sartori": "Route 1 : 1 2", "sop": "[[2,1,3,4]]"}
    for family, instance in INSTANCES.items():
        write(f"suite/{family}.txt", instance)
        write(f"suite/{family}.sol", solutions[family])
    write("suite/best.txt", "tsptw.txt 19.5 0 1 2\nabsent.txt 3 0 2 1\n")
    done = run("suite", "suite", "--json")
    assert (done.returncode, len(json.loads(done.stdout)["cases"])) == (0, 8)
    for family, routes, kind in (("darp", [[1, 2, 4, 3]], "max_ride_time"), ("sop", [[1, 3, 2, 4]], "sequence")):
        assert run("convert", f"suite/{family}.txt", f"{family}.pb").returncode == 0
        assert kinds(evaluator.load(tmp_path / f"{family}.pb").evaluate(routes)) == [kind]


@pytest.mark.parametrize("encoding", ["binary", "text", "json"])
def test_a_leg_with_no_value_stays_so_when_converted(encoding):
    written, _ = convert(SOP.encode(), encoding, Reading(), allow_loss=False)
    assert "unreachable" in kinds(evaluator.load(written).evaluate([[1, 2, 3, 4]]))
    assert evaluator.load(written).evaluate([[2, 1, 3, 4]]).objective == 26
