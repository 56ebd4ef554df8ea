"""From an instance's sections to a model."""

import numpy as np

from evaluator.formats.benchmarks.instance import Column, Instance, VehicleKind, instance_model, pair_siblings
from evaluator.formats.benchmarks.vrplib.backhauls import (
    depots_by_kind,
    listed_backhauls,
    mark_backhauls,
    type_by_kinds,
)
from evaluator.formats.benchmarks.vrplib.electric import take_electric
from evaluator.formats.benchmarks.vrplib.ordering import MARK, take_precedences
from evaluator.formats.benchmarks.vrplib.sections import Sections, without_bare_name
from evaluator.formats.benchmarks.vrplib.weights import read_travel
from evaluator.formats.reading.numeric import Rows, count_of, numbers_of
from evaluator.model.errors import InputError, number, shown
from evaluator.model.model import Model

_NOTES = ("NAME", "COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE")
_PAIRS = "PICKUP_AND_DELIVERY_SECTION"
_TOURS = ("TSP", "ATSP", "TSPTW", "PDTSP", "SOP")
_SIMULTANEOUS = ("VRPSPD", "VRPSPDTW", "VRPMPD", "VRPMPDTW", "MVRPB")
_LKH_IGNORES_DISTANCE = ("ACVRP", "CVRPTW", "PDPTW", "TSPTW", "VRPB", "VRPBTW")
# Each TYPE that is read, with the sections that it promises. A file with neither them nor EOF has been cut short.
_TYPES = {
    **dict.fromkeys(("", "TSP", "ATSP", "VRP", "CVRP", "ACVRP", "DCVRP", "OVRP", "SOP", "EVRP"), ()),
    **dict.fromkeys(("TSPTW", "VRPTW", "CVRPTW"), ("TIME_WINDOW",)),
    **dict.fromkeys(("PDTSP", "PDP", "PDPTW", *_SIMULTANEOUS), ("PICKUP_AND_DELIVERY",)),
    "MDVRP": ("VEHICLES_DEPOT", "DEPOT"),
    "MDVRPTW": ("TIME_WINDOW", "VEHICLES_DEPOT", "DEPOT"),
    "MTVRP": ("VEHICLES_RELOAD_DEPOT",),
    "MTVRPTW": ("TIME_WINDOW", "VEHICLES_RELOAD_DEPOT"),
    "MTVRPTWR": ("TIME_WINDOW", "RELEASE_TIME", "VEHICLES_RELOAD_DEPOT"),
    "PCVRP": ("PRIZE",),
    "PCVRPTW": ("TIME_WINDOW", "PRIZE"),
    "SDVRPTW": ("TIME_WINDOW", "VEHICLES_ALLOWED_CLIENTS"),
    "HFVRP": ("DEPOT",),
    "GVRP": ("MUTUALLY_EXCLUSIVE_GROUP", "DEPOT"),
    "VRPB": ("BACKHAUL",),
    "VRPBTW": ("BACKHAUL", "TIME_WINDOW"),
}


def read_vrplib(text: str, warnings: list[str]) -> Model:
    sections = Sections(without_bare_name(text, warnings))
    line, kind = sections.word("TYPE")
    kind = kind.partition(" ")[0]
    if kind not in _TYPES:
        raise InputError(f"line {line}: TYPE {shown(kind)} may have rules that cannot be checked")
    line, stated = sections.word("DIMENSION")
    if not line:
        raise InputError("has no DIMENSION")
    size = count_of(stated, "DIMENSION", line, least=2)
    electric = take_electric(sections, size) if kind == "EVRP" else None
    size = electric.size if electric else size
    generator, coordinates, node_kinds = read_travel(sections, size, MARK if kind == "SOP" else None)
    depots = _depots(sections, size)
    if node_kinds:
        kind, depots = type_by_kinds(node_kinds, kind), depots_by_kind(node_kinds, depots)
        sections.names |= {"BACKHAUL_SECTION", "DEPOT_SECTION"}  # the column stands for both
    instance = Instance(size, generator, (), depots or [0], coordinates, open_routes=kind == "OVRP")
    backhauls = listed_backhauls(sections, instance, node_kinds, kind)
    _read_nodes(sections, instance, kind, warnings)
    mark_backhauls(instance, backhauls, kind)
    if electric:
        _, instance.stations, instance.battery, instance.deliveries = electric
    elif kind == "SOP":
        take_precedences(instance)
    _read_fleet(sections, instance, kind)
    if instance.service_is_distance and kind in _SIMULTANEOUS:
        _count_waiting(instance, warnings)
    elif instance.service_is_distance and kind in _LKH_IGNORES_DISTANCE:
        warnings.append(f"DISTANCE is applied, though LKH ignores it for TYPE {kind}")

    unknown = [(part.line, name) for name, part in sections.left.items() if name not in _NOTES]
    if unknown:
        raise InputError(
            f"line {line}: {name[:80]} may be a constraint, and it cannot be checked" for line, name in unknown
        )
    has_demands = any(each is not None for each in (instance.deliveries, instance.pickups, instance.carried))
    _require_whole(sections, kind, text, has_demands, warnings)
    return instance_model(instance, warnings)


def _require_whole(sections: Sections, kind: str, text: str, has_demands: bool, warnings: list[str]) -> None:
    capacity = sections.names & {"CAPACITY", "CAPACITY_SECTION"}
    if capacity and not has_demands and kind not in _TOURS:
        ended = sections.complete or "DEPOT_SECTION" in sections.names
        cause = "there are no demands to hold to it" if ended else "the file may be cut short"
        raise InputError(f"has a CAPACITY but no DEMAND_SECTION; {cause}")
    if not capacity and ("CVRP" in kind or kind == "EVRP") and not kind.startswith("PC"):
        raise InputError(f"is of TYPE {kind}, but has no CAPACITY")
    promised = _TYPES[kind] + ("DEPOT",) * (kind not in (*_TOURS, "SDVRPTW") and not text.endswith("\n"))
    stated = sections.names | ({"TIME_WINDOW_SECTION"} if _PAIRS in sections.names else set())
    missing = [name for name in promised if not stated & {name, f"{name}_SECTION"}]
    if missing and not sections.complete:
        raise InputError(f"has neither a {missing[0]}_SECTION nor an EOF line; the file may be cut short")
    warnings += [f"TYPE {kind} has no {name}_SECTION, and is judged without one" for name in missing if name != "DEPOT"]


def _depots(sections: Sections, size: int) -> list[int] | None:
    part = sections.left.get("DEPOT_SECTION")
    depots = sections.nodes("DEPOT_SECTION", range(size), "node")
    if part and not (depots and len(set(depots)) == len(depots) < size):
        raise InputError(f"line {part.line}: DEPOT_SECTION must list one or more of the nodes, each once, but not all")
    return depots and sorted(depots)


def _values(sections: Sections, name: str, count: int, of: str, width: int | None = 1) -> Rows | None:
    """Amounts by node or by vehicle: from the section, or the same for all from the keyword."""
    rows = sections.table(f"{name}_SECTION", count, of, width)
    part = sections.take(name)
    if part is not None:
        if rows is not None:
            raise InputError(f"line {part.line}: both {name} and {name}_SECTION are given")
        values = numbers_of(part.text.split(), part.line)
        if not len(values) or (width and len(values) != width):
            raise InputError(f"line {part.line}: {name} needs one number, found {shown(part.text)}")
        rows = Rows(np.broadcast_to(values, (count, len(values))), [part.line] * count)
    if rows is not None:
        rows.require(rows.values >= 0, f"{name} may not be negative")
    return rows


def _read_nodes(sections: Sections, instance: Instance, kind: str, warnings: list[str]) -> None:
    def by_node(name: str, width: int | None = 1) -> Column:
        uniform = name in sections.left
        rows = _values(sections, name, instance.size, "DIMENSION", width)
        if rows is None or not uniform:
            return None if rows is None else rows.values
        values = rows.values.copy()
        values[list(instance.depots)] = 0.0
        return values

    pairs = sections.table(_PAIRS, instance.size, "DIMENSION", 6)
    if pairs is not None:
        _read_pairs(pairs, instance, kind)
        if "SERVICE_TIME" in sections.left and (service := by_node("SERVICE_TIME")) is not None and service.any():
            if instance.service is not None and instance.service.any():
                warnings.append(f"SERVICE_TIME replaces the service times of {_PAIRS}, as it does in LKH")
            instance.service = service
        if kind in _SIMULTANEOUS and sections.take("DEMAND_SECTION"):
            warnings.append(f"DEMAND_SECTION is passed over, as it is in LKH: the amounts are those of {_PAIRS}")
    else:
        windows = sections.table("TIME_WINDOW_SECTION", instance.size, "DIMENSION", 2)
        if windows is not None:
            windows.require(windows.values[:, 0] <= windows.values[:, 1], "the window ends before it starts")
            instance.windows = windows.values
        instance.deliveries = by_node("DEMAND" if "DEMAND_SECTION" in sections.left else "LINEHAUL", None)
        instance.pickups, instance.service = by_node("BACKHAUL", None), by_node("SERVICE_TIME")
    instance.releases, instance.prizes = by_node("RELEASE_TIME"), by_node("PRIZE")
    clients = set(instance.clients())
    instance.groups = sections.lists("MUTUALLY_EXCLUSIVE_GROUP_SECTION", None, clients, "client") or []


def _read_pairs(rows: Rows, instance: Instance, kind: str) -> None:
    """LKH's columns: demand, window, service, and two siblings or, for simultaneous service, two amounts."""
    values = rows.values
    rows.require(values[:, 1] <= values[:, 2], "the window ends before it starts")
    rows.require(values[:, 3:] >= 0, "a service time, sibling or amount may not be negative")
    instance.service = values[:, 3]
    instance.windows = values[:, 1:3] if values[:, 1:3].any() or "TW" in kind else None
    if kind in _SIMULTANEOUS:
        instance.pickups, instance.deliveries = values[:, 4:5], values[:, 5:6]
        return
    rows.require((values[:, 4:] <= instance.size) & (values[:, 4:] % 1 == 0), "no node has this sibling's number")
    instance.carried = values[:, :1]
    pair_siblings(instance, values[:, 4:] - 1, rows.lines)


def _count_waiting(instance: Instance, warnings: list[str]) -> None:
    """With pickups and deliveries LKH holds the clock to DISTANCE, which makes it the latest time of return."""
    limit = instance.vehicles[0].max_distance
    if limit is None or instance.windows is None or not instance.windows[:, 0].any():
        return
    for depot in instance.depots:
        opens, closes = instance.windows[depot]
        if limit < opens:
            raise InputError(f"DISTANCE is the latest time of return, but the depot opens later, at {number(opens)}")
        if limit < closes:
            instance.windows[depot, 1] = limit
            warnings.append(
                f"waiting counts against DISTANCE, so the depot's window is taken to end at {number(limit)}"
            )


def _read_fleet(sections: Sections, instance: Instance, kind: str) -> None:
    line, stated = sections.word("VEHICLES" if "VEHICLES" in sections.left else "SALESMEN")
    count = count_of(stated, "VEHICLES", line) if line else 1 if kind in _TOURS else len(instance.clients())
    alike = not any(name.endswith("_SECTION") and name.startswith(("VEHICLES_", "CAPACITY")) for name in sections.left)
    distinct = 1 if alike else count

    def by_vehicle(name: str, default: float | None) -> list[float | None]:
        rows = _values(sections, name, distinct, "VEHICLES")
        return [default] * distinct if rows is None else list(rows.values[:, 0].tolist())

    capacities = _values(sections, "CAPACITY", distinct, "VEHICLES", None)
    depots = set(instance.depots)
    homes = sections.lists("VEHICLES_DEPOT_SECTION", count, depots, "depot") or [[instance.depots[0]]] * distinct
    if any(len(home) != 1 for home in homes):
        raise InputError("VEHICLES_DEPOT_SECTION: each vehicle needs exactly one depot")
    reloads = sections.lists("VEHICLES_RELOAD_DEPOT_SECTION", count, depots, "depot") or [[]] * distinct
    if instance.siblings and any(reloads):
        raise InputError(f"VEHICLES_RELOAD_DEPOT_SECTION together with {_PAIRS} cannot be checked")
    instance.allowed = sections.lists("VEHICLES_ALLOWED_CLIENTS_SECTION", count, range(instance.size), "node")
    instance.service_is_distance = "DISTANCE" in sections.left
    lengths = by_vehicle("DISTANCE" if instance.service_is_distance else "VEHICLES_MAX_DISTANCE", None)
    if instance.service_is_distance and not any(lengths):  # LKH writes DISTANCE 0 for no limit
        instance.service_is_distance, lengths = False, [None] * distinct
    vehicles = map(
        VehicleKind,
        map(tuple, capacities.values.tolist()) if capacities else [()] * distinct,
        [home for (home,) in homes],
        map(tuple, reloads),
        by_vehicle("VEHICLES_MAX_RELOADS", None),
        by_vehicle("VEHICLES_MAX_DURATION", None),
        lengths,
        [cost or 0.0 for cost in by_vehicle("VEHICLES_FIXED_COST", 0.0)],
        [cost or 0.0 for cost in by_vehicle("VEHICLES_UNIT_DISTANCE_COST", 1.0)],
    )
    instance.vehicles = list(vehicles) * (count // distinct)
