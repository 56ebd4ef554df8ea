"""Seeded instances, each with a planted feasible schedule that stands in for a published record."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

import evaluator as ev
from evaluator.formats.ivr.mapping import to_tree
from evaluator.formats.ivr.writer import write_tree

Routes = list[list[int]]


@dataclass
class Record:
    """A VRPLIB instance with its solution."""

    instance: Path
    solution: Path

    def kind_and_size(self) -> tuple[str, int]:
        stated = dict(re.findall(r"^(TYPE|DIMENSION)\s*:\s*(\w+)", self.instance.read_text(), re.MULTILINE))
        return stated.get("TYPE", ""), int(stated.get("DIMENSION", 0))

    @property
    def routes(self) -> Routes:
        lines = self.solution.read_text().splitlines()
        return [[int(word) for word in line.partition(":")[2].split()] for line in lines if line.startswith("Route")]


def write_vrplib(folder: Path, clients: int, per_route: int, windows: bool) -> Record:
    """Each route serves one cluster, and each window lies around the time at which that route arrives."""
    random = np.random.default_rng(clients)
    routes = random.permutation(np.arange(1, clients + 1)).reshape(-1, per_route)
    points = np.full((clients + 1, 2), 250)
    points[routes] = random.integers(20, 480, (len(routes), 1, 2)) + random.integers(-20, 21, (*routes.shape, 2))
    demands = np.append(0, random.integers(10, 31, clients))
    paths = points[np.insert(routes, 0, 0, axis=1)]
    starts = np.cumsum(np.linalg.norm(np.diff(paths, axis=1), axis=2) + 90, axis=1) - 90
    bounds = np.tile([0, int(starts.max()) + 600], (clients + 1, 1))
    margins = random.integers(20, 40, (2, *routes.shape))
    bounds[routes] = np.stack([np.maximum(0, starts - margins[0]), starts + margins[1]], axis=2)

    def section(name: str, rows: np.ndarray) -> list[str]:
        return [name, *(f"{node} {' '.join(map(str, row))}" for node, row in enumerate(rows.tolist(), 1))]

    lines = [f"TYPE : {'VRPTW' if windows else 'CVRP'}", f"DIMENSION : {clients + 1}", "EDGE_WEIGHT_TYPE : EUC_2D"]
    lines += [f"CAPACITY : {demands[routes].sum(axis=1).max()}"]
    lines += [f"VEHICLES : {2 * len(routes)}", "SERVICE_TIME : 90"] * windows
    lines += section("NODE_COORD_SECTION", points) + section("DEMAND_SECTION", demands[:, None])
    lines += section("TIME_WINDOW_SECTION", bounds) * windows + ["DEPOT_SECTION", "1", "-1", "EOF"]
    record = Record(folder / f"generated-{clients}.vrp", folder / f"generated-{clients}.sol")
    record.instance.write_text("\n".join(lines) + "\n")
    record.solution.write_text("".join(f"Route #{k}: {' '.join(map(str, r))}\n" for k, r in enumerate(routes, 1)))
    return record


def altered(routes: list[list], count: int, swaps: int | None) -> list[list[list]]:
    """Candidates that are ``swaps`` random swaps from the routes; with None, their tasks are shuffled."""
    random = np.random.default_rng(count)
    flat = [task for route in routes for task in route]
    ends = np.cumsum([0, *map(len, routes)]).tolist()
    candidates = []
    for _ in range(count):
        order = np.arange(len(flat)) if swaps is not None else random.permutation(len(flat))
        for a, b in random.integers(len(flat), size=(swaps or 0, 2)):
            order[a], order[b] = order[b], order[a]
        tasks = [flat[at] for at in order.tolist()]
        candidates.append([tasks[first:last] for first, last in pairwise(ends)])
    return candidates


def all_altered(routes: list[list], count: int) -> list[list[list]]:
    """Candidates in which every route has two neighbours swapped, and never the same as in the candidate before."""

    def swapped(route: list, turn: int) -> list:
        at = turn % max(2, len(route) - 1)
        return route[:at] + route[at : at + 2][::-1] + route[at + 2 :]

    return [[swapped(route, turn) for route in routes] for turn in range(count)]


def with_task_rules(model: ev.Model, routes: Routes) -> ev.Model:
    """An instance's model with the task rules, which ``routes`` still keep.

    Each task gets a second window, a shorter service by ten random vehicles, and three tasks that may not follow it.
    One in ten must be first or last on its trip.
    """
    random = np.random.default_rng(0)
    fleet, ids = [vehicle.id for vehicle in model.vehicles], [job.id for job in model.jobs]
    follower = {str(client): str(then) for route in routes for client, then in pairwise(route)}
    ends = [(str(route[at]), rule) for at, rule in ((0, "first_on_trip"), (-1, "last_on_trip")) for route in routes]
    trip_rules = dict(ends[: len(ids) // 10])

    def ruled(task: ev.Task) -> ev.Task:
        time, *others = task.attributes
        closes = time.windows[0].end
        time = replace(time, windows=[*time.windows, ev.Window(closes + 60, closes + 120)])
        quicker = replace(time, quantity=0.8 * time.quantity, vehicle_ids=random.choice(fleet, 10, False).tolist())
        barred = [each for each in random.choice(ids, 4, False).tolist() if each != follower.get(task.id)][:3]
        trip_rule = {trip_rules[task.id]: True} if task.id in trip_rules else {}
        return replace(
            task, attributes=[time, quicker, *others], successors=ev.Relation("exclusive", barred), **trip_rule
        )

    return replace(model, jobs=[replace(job, pickup=ruled(job.pickup)) for job in model.jobs])


def rich_model(
    jobs: int, vehicles: int, windows: int = 2, relation_ids: int = 3, crew: int = 50
) -> tuple[ev.Model, list[list[str]]]:
    """Every task has an override, several windows, both trip constraints and both relations, and the routes keep them.

    Each job is a trip of its own: loaded at the depot, and dropped at one of at most 500 shops. Each
    override names its own random ``crew`` of vehicles, so no two vehicles are alike.
    """
    random = np.random.default_rng(jobs)
    shops = min(jobs, 500)
    points = random.uniform(0, 40, (shops + 1, 2))
    minutes = np.rint(np.linalg.norm(points[:, None] - points, axis=2))
    fleet = [f"van {number}" for number in range(vehicles)]
    names = [f"{verb} {job}" for job in range(jobs) for verb in ("load", "drop")]
    per_route = 2 * jobs // vehicles

    def task(index: int) -> ev.Task:
        first = index % per_route - windows // 2
        spans = [ev.Window(100 * k, 100 * k + 40) for k in range(first, first + windows)]
        quicker = random.choice(fleet, min(crew, max(1, vehicles // 2)), replace=False).tolist()
        attributes = [ev.Attribute("time", 10, spans), ev.Attribute("time", 8, spans, quicker)]
        others = [names[(index + step) % len(names)] for step in range(1, relation_ids + 1)]
        return ev.Task(
            names[index],
            str(index // 2 % shops + 1) if index % 2 else "0",
            [*attributes, ev.Attribute("kg", -50 if index % 2 else 50)],
            first_on_trip=True,
            last_on_trip=True,
            predecessors=ev.Relation("exclusive", others),
            successors=ev.Relation("inclusive", others),
        )

    depot = ev.ShiftStop("0")
    travels = [ev.ClassAttribute("time", "minutes"), ev.ClassAttribute("distance", "km")]
    prices = [ev.CostAttribute("time", transit_cost_coef=1), ev.CostAttribute("distance", transit_cost_coef=2)]
    model = ev.Model(
        jobs=[ev.Job(str(job), task(2 * job), task(2 * job + 1), penalty=1000) for job in range(jobs)],
        vehicles=[
            ev.Vehicle(v, {"kg": 60}, start=depot, end=depot, class_id="van", cost_class_id="van") for v in fleet
        ],
        dimensions=ev.Dimensions(ev.Dimension("time", slack_max=1e6), ev.Dimension("distance"), [ev.Dimension("kg")]),
        vehicle_classes=[ev.VehicleClass("van", travels)],
        vehicle_cost_classes=[ev.VehicleCostClass("van", 100, prices)],
        transit_generators=[
            ev.TransitGenerator("minutes", ev.Matrix(minutes)),
            ev.TransitGenerator("km", ev.Matrix(2 * minutes)),
        ],
    )
    return model, [names[first : first + per_route] for first in range(0, len(names), per_route)]


def compartment_model(seed: int, fill: float, balanced: bool) -> tuple[ev.Model, list[list[str]]]:
    """Twenty jobs, all aboard at once, that come to ``fill`` of the room in eight compartments of different sizes."""
    random = np.random.default_rng(seed)
    sizes = random.integers(80, 160, 8)
    weights = random.uniform(1, 3, 20)
    weights = np.rint(weights * fill * sizes.sum() / weights.sum()).tolist()
    jobs = [
        ev.Job(
            str(job),
            ev.Task(f"load {job}", "depot", [ev.Attribute("kg", weight)]),
            ev.Task(f"drop {job}", f"shop {job}", [ev.Attribute("kg", -weight)]),
        )
        for job, weight in enumerate(weights)
    ]
    bays = [ev.Compartment(f"bay {number}", {"kg": size}) for number, size in enumerate(sizes.tolist())]
    ids = [bay.id for bay in bays]
    limits = [ev.GroupLimit("kg", ids, [1] * 4 + [-1] * 4, 0)] * balanced
    model = ev.Model(
        jobs=jobs,
        vehicles=[ev.Vehicle("lorry", compartment_set_id="set")],
        compartments=bays,
        compartment_sets=[ev.CompartmentSet("set", ids, limits)],
    )
    return model, [[f"{verb} {job}" for verb in ("load", "drop") for job in range(20)]]


def write_transit_model(path: Path, locations: int) -> None:
    """A binary model with a transit value for every pair of locations."""
    names = [f"location {number}" for number in range(locations)]
    values = np.random.default_rng(0).uniform(1, 100, locations**2).round(2)
    transits = ev.Transits([name for name in names for _ in names], names * locations, values)
    tasks = [ev.Task(name, name) for name in names]
    model = ev.Model(tasks, [ev.Vehicle("van")], transit_generators=[ev.TransitGenerator("time", transits=transits)])
    write_binary(path, model)


def write_binary(path: Path, model: ev.Model) -> None:
    path.write_bytes(write_tree(to_tree(ev.Problem(model).model, "Model"), "Model", "binary"))
