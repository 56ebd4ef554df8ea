"""Each family of benchmark files, read by both PyVRP and us."""

import math
import random
from collections import Counter

import pytest

import evaluator
from tests.peers.alter import altered
from tests.peers.pyvrp_referee import cost_of, has_empty_trip, pyvrp, solution_of, solved

pytestmark = pytest.mark.filterwarnings("ignore:::pyvrp")

SEEDS, CHANGES = 8, 60
CLIENTS, VEHICLES = 10, 4
# Each family's TYPE, its features, and the kinds of violation that its candidates must show.
FAMILIES = {
    "TSP": ("TSP", "", "missing_task duplicate_task"),
    "CVRP": ("CVRP", "load", "over_capacity"),
    "VRPTW": ("VRPTW", "load windows", "window_late"),
    "PCVRPTW": ("PCVRPTW", "load windows prizes", "window_late missing_task"),
    "MDVRPTW": ("MDVRPTW", "load windows depots duration", "max_duration"),
    "SDVRPTW": ("SDVRPTW", "load windows allowed mixed duration", "vehicle_not_allowed"),
    "MTVRPTWR": ("MTVRPTWR", "load windows reloads", "window_late over_capacity"),
    "HFVRP": ("HFVRP", "load mixed", "over_capacity"),
    "VRPB": ("VRPB", "load backhauls", "predecessor"),
    "simultaneous": ("VRP", "load pickups", "over_capacity"),
    "GVRP": ("GVRP", "load groups", "group"),
    "PDPTW": ("PDPTW", "pairs", "split_job dropoff_before_pickup over_capacity window_late"),
    "max distance": ("CVRP", "load length", "max_distance"),
}
SCALES = {"round": 1, "trunc": 1, "dimacs": 10, "exact": 1000}


def section(name, rows):
    lines = [" ".join(map(str, [at, *row])) for at, row in enumerate(rows, 1)]
    return "\n".join([f"{name}_SECTION", *lines])


def points(rng, count):
    return [divmod(spot, 50) for spot in rng.sample(range(2500), count)]


def window(rng):
    opens = rng.randint(0, 200)
    return opens, opens + rng.randint(80, 200)


def paired(rng):
    """Rows of demand, window, service and the two siblings, for nodes numbered from 0."""
    rows = [(0, 0, 500, 0, 0, 0)]
    for pickup in range(1, CLIENTS, 2):
        amount, (opens, closes) = rng.randint(8, 20), window(rng)
        rows += [(amount, opens, closes, 5, 0, pickup + 1), (-amount, opens + 20, closes + 70, 8, pickup, 0)]
    return rows


def vrplib(rng, kind, features):
    depots = 2 if "depots" in features else 1
    fleet = range(1 if kind == "TSP" else 2 if "reloads" in features else VEHICLES)
    nodes = range(depots + 1, depots + CLIENTS + 1)

    def by_node(name, at_depot, at_client):
        sections.append(section(name, [at_depot] * depots + [at_client(node) for node in nodes]))

    head = {"TYPE": kind, "DIMENSION": depots + CLIENTS, "VEHICLES": len(fleet), "EDGE_WEIGHT_TYPE": "EUC_2D"}
    sections = [section("NODE_COORD", points(rng, depots + CLIENTS))]
    if "mixed" in features:
        sections.append(section("CAPACITY", [[rng.randint(20, 45)] for _ in fleet]))
        sections.append(section("VEHICLES_FIXED_COST", [[rng.randint(0, 50)] for _ in fleet]))
        sections.append(section("VEHICLES_UNIT_DISTANCE_COST", [[rng.randint(1, 3)] for _ in fleet]))
    elif kind != "TSP":
        head["CAPACITY"] = 25
    if "backhauls" in features:
        by_node("DEMAND", [0], lambda node: [rng.randint(3, 10) * (node % 3 > 0)])
        by_node("BACKHAUL", [0], lambda node: [rng.randint(5, 15) * (node % 3 == 0)])
    elif "load" in features:
        by_node("DEMAND", [0], lambda _: [rng.randint(3, 11)])
    if "pickups" in features:
        by_node("BACKHAUL", [0], lambda _: [rng.randint(0, 12)])
    if "windows" in features:
        by_node("TIME_WINDOW", (10, 420), lambda _: window(rng))
        by_node("SERVICE_TIME", [0], lambda _: [rng.randint(0, 15)])
    if "prizes" in features:
        by_node("PRIZE", [0], lambda _: [rng.choice((0, 5, 20, 60))])
    if "duration" in features:
        head["VEHICLES_MAX_DURATION"] = 170
    if "length" in features:
        head["VEHICLES_MAX_DISTANCE"] = 125
    if "depots" in features:
        sections.append(section("VEHICLES_DEPOT", [[vehicle % 2 + 1] for vehicle in fleet]))
    if "allowed" in features:
        sections.append(section("VEHICLES_ALLOWED_CLIENTS", [sorted(rng.sample(nodes, 8)) for _ in fleet]))
    if "reloads" in features:
        by_node("RELEASE_TIME", [0], lambda _: [rng.choice((0, 0, 40, 90))])
        sections.append(section("VEHICLES_RELOAD_DEPOT", [[1] for _ in fleet]))
        head["VEHICLES_MAX_RELOADS"] = 2
    if "groups" in features:
        sections.append(section("MUTUALLY_EXCLUSIVE_GROUP", [nodes[:3], nodes[3:5], nodes[5:7]]))
    if "pairs" in features:
        rows = [(*row[:4], *(node and node + 1 for node in row[4:])) for row in paired(rng)]
        sections.append(section("PICKUP_AND_DELIVERY", rows))
    sections.append("\n".join(["DEPOT_SECTION", *map(str, range(1, depots + 1)), "-1", "EOF\n"]))
    return "\n".join([f"{key} : {value}" for key, value in head.items()] + sections)


def node_of(data, stop):
    if stop.is_shipment():
        shipment = data.shipment(stop.idx)
        return (shipment.pickup if stop.is_pickup() else shipment.delivery).location
    return (data.depot if stop.is_depot() else data.client)(stop.idx).location


def compare(problem, data, types, rng, scale, service=0):
    """Count the feasible candidates and the kinds of violation. PyVRP's legs may each include ``service``."""
    seen = Counter()
    for routes in altered(solved(data, types), rng, CHANGES):
        solution = solution_of(data, types, routes)
        if solution is None and has_empty_trip(routes):
            continue
        lines = [f"Route #{k}: {' '.join(str(node_of(data, s)) for s in route)}" for k, route in enumerate(routes, 1)]
        report = problem.evaluate("\n".join(lines).encode())
        # PyVRP forbids a leg by making it enormous.
        allowed = solution is not None and solution.distance() < pyvrp.constants.MAX_VALUE
        assert report.feasible == (allowed and solution.is_feasible()), (lines, report.violations)
        if allowed:
            theirs = cost_of(solution) / scale - service * solution.num_clients()
            assert report.objective == pytest.approx(theirs, abs=1e-4), lines
        seen.update(["feasible"] * report.feasible + [violation.kind for violation in report.violations])
    return seen


@pytest.mark.parametrize("family", FAMILIES)
def test_vrplib(family, tmp_path):
    """Altered solutions get PyVRP's verdict and cost, under each of its rounding rules."""
    kind, features, expected = FAMILIES[family]
    seen = Counter()
    for seed in range(SEEDS):
        rng, (rounding, scale) = random.Random(seed), list(SCALES.items())[seed % 4]
        path = tmp_path / f"{seed}.vrp"
        path.write_text(vrplib(rng, kind, features.split()))
        data = pyvrp.read(path, rounding)
        types = {int(at): index for index, each in enumerate(data.vehicle_types()) for at in each.name.split(",")}
        seen += compare(evaluator.load(path, rounding=rounding), data, [types[at] for at in sorted(types)], rng, scale)
    assert seen.keys() >= {"feasible", *expected.split()}


def data_of(spots, leg, vehicle, clients=(), shipments=()):
    matrix = [[leg(at, math.dist(a, b)) if a != b else 0 for at, b in enumerate(spots)] for a in spots]
    locations = [pyvrp.Location(*spot) for spot in spots]
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], [vehicle], [matrix], [matrix], [], shipments)


def test_distance_keyword_counts_service():
    """DISTANCE limits travel plus service, which PyVRP sees as longer legs to clients."""
    seen = Counter()
    for seed in range(SEEDS):
        rng = random.Random(seed)
        spots = points(rng, CLIENTS + 1)
        text = f"DIMENSION: {len(spots)}\nDISTANCE: 150\nSERVICE_TIME: 10\nEDGE_WEIGHT_TYPE: EUC_2D\n"
        problem = evaluator.load(f"{text}{section('NODE_COORD', spots)}\nEOF\n".encode())
        clients = [pyvrp.Client(node) for node in range(1, len(spots))]
        vehicle = pyvrp.VehicleType(VEHICLES, max_distance=150)
        data = data_of(spots, lambda to, length: round(length) + 10 * (to > 0), vehicle, clients)
        seen += compare(problem, data, [0] * VEHICLES, rng, 1, service=10)
    assert seen.keys() >= {"feasible", "max_distance"}


MICRO = 10**6  # PyVRP counts in integers, so it is given everything in millionths


def solomon(rng):
    rows = [(0, 0, 420, 0)] + [(rng.randint(3, 11), *window(rng), 10) for _ in range(CLIENTS)]
    clients = [
        pyvrp.Client(node, [demand * MICRO], [0], service * MICRO, opens * MICRO, closes * MICRO)
        for node, (demand, opens, closes, service) in enumerate(rows[1:], 1)
    ]
    return f"MADE UP\nVEHICLE\nNUMBER CAPACITY\n{VEHICLES} 25\nCUSTOMER\nCUST NO. XCOORD.", rows, {"clients": clients}


def lilim(rng):
    rows = paired(rng)
    shipments = [
        pyvrp.Shipment(node, row[5], *(time * MICRO for time in row[1:4] + rows[row[5]][1:4]), [row[0] * MICRO])
        for node, row in enumerate(rows)
        if row[5]
    ]
    return f"{VEHICLES} 25 1", rows, {"shipments": shipments}


@pytest.mark.parametrize("make", [solomon, lilim])
def test_tables_of_nodes(make):
    """Solomon and Li-Lim files, which PyVRP does not read, are judged as it judges the same data."""
    seen = Counter()
    for seed in range(SEEDS):
        rng = random.Random(seed)
        spots, (head, rows, work) = points(rng, CLIENTS + 1), make(rng)
        lines = [" ".join(map(str, (node, *spots[node], *row))) for node, row in enumerate(rows)]
        vehicle = pyvrp.VehicleType(VEHICLES, [25 * MICRO], tw_late=rows[0][2] * MICRO)
        data = data_of(spots, lambda _, length: round(length * MICRO), vehicle, **work)
        seen += compare(evaluator.load("\n".join([head, *lines, ""]).encode()), data, [0] * VEHICLES, rng, MICRO)
    assert seen.keys() >= {"feasible", "window_late", "over_capacity", "missing_task"}
