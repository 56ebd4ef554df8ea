"""The problem that a benchmark file describes, by node, and the model that it becomes."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.reading.numeric import Rows
from evaluator.model import limits
from evaluator.model.errors import InputError
from evaluator.model.fleet import (
    Battery,
    ClassAttribute,
    CostAttribute,
    ShiftStop,
    Vehicle,
    VehicleClass,
    VehicleCostClass,
)
from evaluator.model.model import Dimension, Dimensions, Model, load_ids
from evaluator.model.network import Location, TransitGenerator
from evaluator.model.tasks import Attribute, Group, Job, Relation, Task, Window
from evaluator.model.ties import Lag, Together

Column = NDArray[np.float64] | None
LEGS = "legs"  # the id of an instance's one generator
EXACT_SCALE = 1000.0  # LKH's SCALE for EXACT_2D and EXACT_3D, if none is given


@dataclass(frozen=True, slots=True)
class VehicleKind:
    """Vehicles of one kind share their parts of the model."""

    capacity: tuple[float, ...] = ()
    depot: int = 0
    reload_depots: tuple[int, ...] = ()
    max_reloads: float | None = None
    max_duration: float | None = None
    max_distance: float | None = None
    fixed_cost: float = 0.0
    unit_cost: float = 1.0
    end_depot: int | None = None  # None is where it started


@dataclass(slots=True)
class Instance:
    """Nodes are numbered from 0. Amounts have one column for each load dimension."""

    size: int
    generator: TransitGenerator
    vehicles: Sequence[VehicleKind]
    depots: Sequence[int] = (0,)  # in ascending order
    coordinates: Column = None
    windows: Column = None
    service: Column = None
    deliveries: Column = None
    pickups: Column = None
    carried: Column = None  # from a pickup node to its sibling
    releases: Column = None
    prizes: Column = None
    siblings: dict[int, int] = field(default_factory=dict)  # pickup node to delivery node
    groups: list[list[int]] = field(default_factory=list)
    allowed: list[list[int]] | None = None  # by vehicle, its clients
    backhauls: Collection[int] = ()  # the clients that only such clients may follow
    backhaul_only_trips: bool = False
    service_is_distance: bool = False
    open_routes: bool = False
    names: Sequence[str] = ()  # by node, unless they are its number
    speed: float = 1.0
    max_ride: float | None = None  # from the end of a pickup to the start of its sibling
    precedences: Sequence[tuple[int, int]] = ()
    stations: Sequence[int] = ()
    battery: Battery | None = None

    def clients(self) -> list[int]:
        others = {*self.depots, *self.stations}
        return [node for node in range(self.size) if node not in others]


def set_nodes(instance: Instance, rows: Rows, point: int, window: int | None, service: int) -> None:
    """From a row for each node, and the columns at which its x and y, its window and its service time stand."""
    instance.coordinates, instance.service = rows.values[:, point : point + 2], rows.values[:, service]
    if window is not None:
        instance.windows = rows.values[:, window : window + 2]
        rows.require(instance.windows[:, 0] <= instance.windows[:, 1], "the window ends before it starts")
    rows.require(instance.service >= 0, "a service time may not be negative")


def require_numbered(rows: Rows, first: int) -> None:
    numbers = np.arange(first, first + len(rows.lines))
    rows.require(rows.values[:, 0] == numbers, f"nodes are numbered {first}, {first + 1}, {first + 2}, ... in order")


def is_instance(model: Model) -> bool:
    """Whether the model was made from an instance, so that its locations are the nodes, in order."""
    return [generator.id for generator in model.transit_generators] == [LEGS]


def pair_by_columns(instance: Instance, rows: Rows) -> None:
    """Li and Lim's way: the load change is the fourth column, and the last two name the siblings, or are 0."""
    siblings = rows.values[:, -2:]
    known = (siblings >= 0) & (siblings < instance.size) & (siblings % 1 == 0)
    rows.require(known, "no node has this sibling's number")
    instance.carried = rows.values[:, 3:4]
    pair_siblings(instance, siblings, rows.lines)


def pair_siblings(instance: Instance, siblings: NDArray[np.float64], lines: Sequence[int]) -> None:
    """Each client names its pickup sibling or its delivery sibling, with -1 for the other, and they must agree."""
    pickups, deliveries = siblings.astype(int).T.tolist()
    clients = dict.fromkeys(instance.clients())
    for node in clients:
        pickup, delivery = pickups[node], deliveries[node]
        other, answers = (pickup, deliveries) if pickup in clients else (delivery, pickups)
        if (pickup in clients) == (delivery in clients) or answers[other] != node or other == node:
            raise InputError(f"line {lines[node]}: its pickup or delivery sibling is missing, or does not name it back")
        if delivery in clients:
            instance.siblings[node] = delivery


def instance_model(instance: Instance, warnings: list[str]) -> Model:
    limits.check_count("vehicles", len(instance.vehicles))
    amounts = [each for each in (instance.deliveries, instance.pickups, instance.carried) if each is not None]
    widths = {each.shape[1] for each in amounts} | {len(kind.capacity) for kind in set(instance.vehicles)} - {0}
    if len(widths) > 1:
        raise InputError(f"demands and capacities have different numbers of dimensions: {sorted(widths)}")
    width = max(widths, default=0)
    limits.check_count("dimensions", width, limits.DIMENSIONS)
    loads = load_ids(width)
    if any(each is not None and each[list(instance.depots)].any() for each in (*amounts, instance.service)):
        warnings.append("a depot has a demand or a service time; by this format's convention it is not applied")

    names = list(instance.names) or [str(node) for node in range(instance.size)]
    points = instance.coordinates.tolist() if instance.coordinates is not None else [()] * instance.size
    locations = [Location(name, coordinates=point) for name, point in zip(names, points, strict=True)]
    depots = {depot: _timing(instance, depot) for depot in instance.depots}
    vehicles, cost_classes = _fleet(
        instance, names, loads, {depot: ShiftStop(names[depot], each) for depot, each in depots.items()}
    )
    pace = None if instance.speed == 1 else 1 / instance.speed
    travels = [ClassAttribute("time", LEGS, transit_coef=pace), ClassAttribute("distance", LEGS)]
    rides = instance.siblings.items() if instance.max_ride is not None else ()
    return Model(
        vehicles=vehicles,
        jobs=_jobs(instance, _tasks(instance, names, loads)),
        dimensions=Dimensions(
            Dimension("time", slack_max=math.inf), Dimension("distance"), list(map(Dimension, loads))
        ),
        locations=locations,
        vehicle_classes=[VehicleClass("vehicle", travels)],
        vehicle_cost_classes=cost_classes,
        transit_generators=[instance.generator],
        reloads=[Task(names[depot], names[depot], each) for depot, each in depots.items()],
        groups=[Group(str(k), [names[node] for node in group]) for k, group in enumerate(instance.groups, 1)],
        lags=[Lag(names[pickup], names[dropoff], most=instance.max_ride, from_end=True) for pickup, dropoff in rides],
        together=[
            Together(f"{names[first]} before {names[then]}", sequence=[names[first], names[then]])
            for first, then in instance.precedences
        ],
        stations=[Task(names[node], names[node], _timing(instance, node, serves=True)) for node in instance.stations],
    )


def _timing(instance: Instance, node: int, serves: bool = False) -> list[Attribute]:
    """Of a depot or a station."""
    service = instance.service[node].item() if serves and instance.service is not None else 0.0
    windows = [] if instance.windows is None else [Window(*instance.windows[node].tolist())]
    return [Attribute("time", service or None, windows)] if service or windows else []


def _tasks(instance: Instance, names: list[str], loads: list[str]) -> dict[int, Task]:
    def rows(column: Column, width: int) -> list[tuple[float, ...]]:
        if column is None:
            return [(0.0,) * width] * instance.size
        return list(zip(*column.reshape(-1, width).T.tolist(), strict=True))

    @cache
    def timing(service: float, window: tuple[float, ...]) -> list[Attribute]:
        windows = [] if instance.windows is None else [Window(*window)]
        attributes = [Attribute("time", service, windows)] if service or windows else []
        return attributes + [Attribute("distance", service)] * bool(service and instance.service_is_distance)

    @cache
    def goods(*amounts: tuple[float, ...]) -> list[Attribute]:
        columns = zip(loads, *amounts, strict=False)
        return [Attribute(load, carried or None, delivery=out, pickup=back) for load, out, back, carried in columns]

    service, windows, releases = rows(instance.service, 1), rows(instance.windows, 2), rows(instance.releases, 1)
    deliveries, pickups, carried = (
        rows(column, len(loads) or 1) for column in (instance.deliveries, instance.pickups, instance.carried)
    )
    return {
        node: Task(
            names[node],
            names[node],
            timing(service[node][0], windows[node]) + goods(deliveries[node], pickups[node], carried[node]),
            release_time=releases[node][0] or None,
            backhaul=node in instance.backhauls,
        )
        for node in instance.clients()
    }


def _jobs(instance: Instance, tasks: dict[int, Task]) -> list[Job]:
    if not instance.allowed and not instance.siblings and instance.prizes is None:
        return [Job(task.id, task) for task in tasks.values()]
    fleet = [str(number + 1) for number in range(len(instance.allowed or ()))]
    open_to: dict[int, set[int]] = defaultdict(set)
    for vehicle, clients in enumerate(instance.allowed or ()):
        for client in clients:
            open_to[client].add(vehicle)

    def relation(nodes: tuple[int, ...]) -> Relation | None:
        vehicles = [fleet[vehicle] for vehicle in sorted(open_to[nodes[0]] & open_to[nodes[-1]])] if fleet else []
        if len(vehicles) == len(fleet):
            return None
        return Relation("inclusive", vehicles) if vehicles else Relation("exclusive", fleet)

    prizes = [0.0] * instance.size if instance.prizes is None else instance.prizes.ravel().tolist()
    delivered = set(instance.siblings.values())
    jobs = []
    for node, task in tasks.items():
        if node not in delivered:
            nodes = (node, instance.siblings[node]) if node in instance.siblings else (node,)
            penalty = sum(prizes[each] for each in nodes) or None
            jobs.append(Job(task.id, *map(tasks.get, nodes), penalty=penalty, vehicle_relation=relation(nodes)))
    return jobs


def _fleet(
    instance: Instance, names: list[str], loads: list[str], depots: dict[int, ShiftStop]
) -> tuple[list[Vehicle], list[VehicleCostClass]]:
    costs: dict[tuple[float, float], VehicleCostClass] = {}
    vehicles: list[Vehicle] = []
    last = None
    for number, kind in enumerate(instance.vehicles, 1):
        if kind is not last:
            last = kind
            prices = [CostAttribute("distance", transit_cost_coef=kind.unit_cost)]
            cost_class = VehicleCostClass(f"cost {len(costs) + 1}", kind.fixed_cost, prices)
            cost_class = costs.setdefault((kind.fixed_cost, kind.unit_cost), cost_class)
            capacities = dict(zip(loads, kind.capacity, strict=False))
            end = kind.depot if kind.end_depot is None else kind.end_depot
            # With no reloads, its own depot inside a route is one trip too many, and any other is not allowed.
            reload_ids = [names[depot] for depot in kind.reload_depots or dict.fromkeys((kind.depot, end))]
            reloads = kind.max_reloads if kind.reload_depots else 0
        vehicles.append(
            Vehicle(
                str(number),
                capacities,
                start=depots[kind.depot],
                end=None if instance.open_routes else depots[end],
                class_id="vehicle",
                cost_class_id=cost_class.id,
                reload_ids=reload_ids,
                max_duration=kind.max_duration,
                max_distance=kind.max_distance,
                max_trips=None if reloads is None else int(reloads) + 1,
                backhaul_only_trips=instance.backhaul_only_trips,
                battery=instance.battery,
            )
        )
    return vehicles, list(costs.values())
