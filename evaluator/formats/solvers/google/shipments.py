"""Shipments as jobs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from evaluator.formats.solvers.google.detours import Detour
from evaluator.formats.solvers.google.ids import TIME, VEHICLE_COST, VISIT_COST, ids_for, load_id, task_id
from evaluator.formats.solvers.google.message import Message
from evaluator.formats.solvers.google.places import Places
from evaluator.formats.solvers.google.windows import Horizon
from evaluator.model.tasks import Attribute, Job, Relation, Task


class Shipments:
    """``jobs`` are in the request's order. ``ride_limits`` and ``detours`` are by index, for those with both visits.

    ``extras`` has, by vehicle id, the seconds that each visit type adds.
    """

    def __init__(
        self, entries: list[Message], horizon: Horizon, places: Places, extras: Mapping[str, Mapping[str, float]]
    ) -> None:
        self._horizon, self._places, self._extras, self._vehicles = horizon, places, extras, list(extras)
        self._longer: dict[tuple[str, ...], dict[float, list[str]]] = {}
        self._relations: dict[tuple[int, ...], Relation] = {}
        self.nobody = Relation("exclusive", self._vehicles)
        self.loads: dict[str, None] = {}
        self.costs: set[str] = set()
        self.ignored: set[int] = set()
        self.ride_limits: dict[int, float] = {}
        self.detours: dict[int, Detour] = {}
        self.labels = [each.id("label", "") for each in entries]
        names = ids_for(self.labels, "shipment")
        self.jobs = [self._job(index, each, names[index]) for index, each in enumerate(entries)]

    def _job(self, index: int, fields: Message, name: str) -> Job:
        pickups, deliveries = fields.objects("pickups"), fields.objects("deliveries")
        if not pickups and not deliveries:
            fields.fault("deliveries", "is missing, and there are no pickups either")
        is_pair, demands, costs = bool(pickups and deliveries), self._demands(fields), self._costs(fields)
        tasks = []
        for visits, sign, once in ((pickups, 1, costs), (deliveries, -1, [] if pickups else costs)):
            ids = [task_id(name, is_pair, sign > 0, at) for at in range(len(visits))]
            forms = [self._task(each, own, sign, demands, once) for each, own in zip(visits, ids, strict=True)]
            tasks.append(replace(forms[0], alternatives=forms[1:]) if forms[1:] else next(iter(forms), None))
        self._limits(index, fields, is_pair)
        kind, penalty, relation = fields.id("shipmentType", ""), fields.number("penaltyCost"), self._allowed(fields)
        if fields.flag("ignore"):
            self.ignored.add(index)
            penalty, relation = 0.0, self.nobody
        fields.finish("displayName")
        return Job(name, *tasks, penalty=penalty, vehicle_relation=relation, types=[kind] * bool(kind))

    def _allowed(self, fields: Message) -> Relation | None:
        allowed = tuple(fields.indices("allowedVehicleIndices", len(self._vehicles), "vehicle"))
        if allowed and allowed not in self._relations:
            self._relations[allowed] = Relation("inclusive", [self._vehicles[at] for at in dict.fromkeys(allowed)])
        return self._relations.get(allowed)

    def _limits(self, index: int, fields: Message, is_pair: bool) -> None:
        names = [f"pickupToDelivery{each}Limit" for each in ("Time", "AbsoluteDetour", "RelativeDetour")]
        most, detour = fields.duration(names[0]), Detour(fields.duration(names[1]), fields.number(names[2]))
        for name in filter(fields.has, () if is_pair else names):
            fields.remark(name, "passed over, since the shipment lacks a pickup or a delivery")
        if is_pair and most is not None:
            self.ride_limits[index] = most
        if is_pair and detour != (None, None):
            self.detours[index] = detour

    def _demands(self, fields: Message) -> dict[str, float]:
        demands = {}
        for kind, load in fields.members("loadDemands").items():
            demands[load_id(kind)] = load.number("amount") or 0.0
            load.finish()
        self.loads.update(dict.fromkeys(demands))
        return demands

    def _costs(self, fields: Message) -> list[Attribute]:
        costs, count = fields.numbers("costsPerVehicle"), len(self._vehicles)
        stated = len(fields.items("costsPerVehicleIndices"))
        indices: Sequence[int] = fields.indices("costsPerVehicleIndices", count, "vehicle") if stated else range(count)
        if (costs or stated) and len(costs) != (stated or count):
            wanted = f"{stated} costsPerVehicleIndices" if stated else f"{count} vehicles"
            fields.fault("costsPerVehicle", f"has {len(costs)} entries, but there are {wanted}")
        if stated and len(set(indices)) < len(indices):
            fields.fault("costsPerVehicleIndices", "names a vehicle twice")
        vehicles = defaultdict(list)
        for index, cost in zip(indices, costs, strict=False):
            vehicles[cost].append(self._vehicles[index])
        attributes = [Attribute(VEHICLE_COST, cost, vehicle_ids=names) for cost, names in vehicles.items() if cost]
        self.costs.update([VEHICLE_COST] * bool(attributes))
        return attributes

    def _task(self, visit: Message, name: str, sign: int, demands: dict[str, float], costs: list[Attribute]) -> Task:
        tags, windows = visit.texts("tags"), self._horizon.windows(visit, "timeWindows")
        duration, own = visit.duration("duration") or 0.0, self._demands(visit)
        attributes = [Attribute(TIME, duration, windows)]
        for extra, vehicles in self._longer_for(tuple(visit.texts("visitTypes"))).items():
            attributes.append(Attribute(TIME, duration + extra, windows, vehicles))
        for load in demands | own:
            attributes.append(Attribute(load, sign * (demands.get(load, 0.0) + own.get(load, 0.0)) + 0.0))
        if cost := visit.price("cost"):
            attributes.append(Attribute(VISIT_COST, cost))
            self.costs.add(VISIT_COST)
        task = Task(name, self._places.of_visit(visit, tags), [*attributes, *costs], tags=list(dict.fromkeys(tags)))
        visit.finish("label", "avoidUTurns")
        return task

    def _longer_for(self, types: tuple[str, ...]) -> dict[float, list[str]]:
        """The vehicles that take longer over a visit of these types, by how much."""
        if types not in self._longer:
            found = self._longer[types] = {}
            for vehicle, extras in self._extras.items():
                if extra := sum(extras.get(kind, 0.0) for kind in dict.fromkeys(types)):
                    found.setdefault(extra, []).append(vehicle)
        return self._longer[types]
