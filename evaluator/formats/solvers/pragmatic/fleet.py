"""A problem's vehicles: one in the model for each shift of each id, with its breaks, reloads and stations."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from evaluator.formats.reading.json_data import to_finite
from evaluator.formats.reading.keys import Keys
from evaluator.formats.solvers.pragmatic.ids import MadeIds, tour_id
from evaluator.formats.solvers.pragmatic.jobs import amounts, words
from evaluator.formats.solvers.pragmatic.places import Places, needed, two, whole, window
from evaluator.formats.solvers.pragmatic.travel import generator_ids
from evaluator.model import limits
from evaluator.model.errors import shown, suggestion
from evaluator.model.fleet import (
    Battery,
    Break,
    ClassAttribute,
    CostAttribute,
    ShiftStop,
    SoftLimit,
    Vehicle,
    VehicleClass,
    VehicleCostClass,
)
from evaluator.model.tasks import Attribute, Task, Window
from evaluator.model.ties import Stock

_SPEED = 10.0  # metres a second


class Fleet:
    def __init__(self, fields: Keys, places: Places, ids: MadeIds, loads: Sequence[str]) -> None:
        self._places, self._ids, self._loads = places, ids, loads
        self.vehicles: list[Vehicle] = []
        self.classes: dict[tuple[str, float], VehicleClass] = {}  # by profile and scale
        self.cost_classes: dict[tuple[float, float], VehicleCostClass] = {}
        self.refills: dict[str, dict[object, Task]] = {"reload": {}, "recharge": {}}
        self.speeds: dict[str, float] = {}
        self._stocks: dict[str, Stock] = {}
        for profile in fields.objects("profiles"):
            self._add_profile(profile)
        for resource in fields.objects("resources"):
            self._add_resource(resource)
        for kind in fields.objects("vehicles"):
            self._add_type(kind)
        if not self.vehicles:
            fields.fault("vehicles", "lists no vehicle with a shift")
        fields.finish()

    @property
    def stocks(self) -> list[Stock]:
        return [each for each in self._stocks.values() if each.reload_ids]

    def _add_profile(self, fields: Keys) -> None:
        name = fields.id("name")
        if name in self.speeds:
            fields.fault("name", f"{shown(name)} is the name of an earlier profile")
        self.speeds[name] = _positive(fields, "speed") or _SPEED
        fields.finish()

    def _add_resource(self, fields: Keys) -> None:
        name = fields.id("id")
        if fields.id("type", "reload") != "reload":
            fields.fault("type", f"a resource of the type {shown(fields.raw('type'))} cannot be checked")
        if name in self._stocks:
            fields.fault("id", "is that of an earlier resource")
        self._stocks[name] = Stock(name, [], self._capacity(fields))
        fields.finish()

    def _capacity(self, fields: Keys) -> dict[str, float]:
        if not fields.has("capacity"):
            fields.fault("capacity", "is missing")
        return amounts(fields, "capacity", self._loads)

    def _add_type(self, fields: Keys) -> None:
        common = Vehicle("", self._capacity(fields), skills=words(fields, "skills"))
        common.class_id = self._class_id(fields.object("profile"))
        self._read_costs(fields.object("costs"), common)
        _read_limits(fields.object("limits"), common)
        shifts = [self._shift(each, common) for each in fields.objects("shifts")]
        names = words(fields, "vehicleIds")
        limits.check_count("shifts of vehicles", len(self.vehicles) + len(names) * len(shifts))
        self.vehicles += [replace(shift, id=tour_id(name, at)) for name in names for at, shift in enumerate(shifts)]
        fields.finish("typeId")

    def _class_id(self, fields: Keys) -> str:
        profile, scale = fields.id("matrix"), _positive(fields, "scale") or 1.0
        if fields.has("matrix") and profile not in self.speeds:
            fields.fault("matrix", f"{shown(profile)} is not in fleet.profiles{suggestion(profile, self.speeds)}")
        fields.finish()
        time, distance = generator_ids(profile)
        travels = [ClassAttribute("time", time, transit_coef=scale), ClassAttribute("distance", distance)]
        return self.classes.setdefault((profile, scale), VehicleClass(f"{profile} {len(self.classes) + 1}", travels)).id

    def _read_costs(self, fields: Keys, vehicle: Vehicle) -> None:
        fixed = fields.number("fixed") or 0.0
        per_metre, per_second = (needed(fields, name, fields.number(name)) for name in ("distance", "time"))
        fields.finish()
        prices = [CostAttribute("distance", transit_cost_coef=per_metre)]
        made = VehicleCostClass(f"cost {len(self.cost_classes) + 1}", fixed, prices)
        vehicle.cost_class_id = self.cost_classes.setdefault((fixed, per_metre), made).id
        vehicle.soft_limits = [SoftLimit("duration", cost_coef=per_second)] * bool(per_second)

    def _shift(self, fields: Keys, common: Vehicle) -> Vehicle:
        """Its locations are read in the order that numbers them."""
        start, end, recharges = fields.object("start"), fields.object("end"), fields.object("recharges")
        earliest, latest = needed(start, "earliest", start.instant("earliest")), start.instant("latest")
        leaves = window(start, "latest", earliest, math.inf if latest is None else latest)
        shift = replace(common, start=self._shift_stop(start, leaves))
        if fields.has("end"):
            end.instant("earliest")  # it is no rule
            returns = window(end, "latest", earliest, needed(end, "latest", end.instant("latest")))
            shift.end = self._shift_stop(end, returns)
        shift.breaks = [self._break(each, at, leaves) for at, each in enumerate(fields.objects("breaks"), 1)]
        shift.reload_ids = self._refill_ids("reload", fields.objects("reloads"))
        shift.station_ids = self._refill_ids("recharge", recharges.objects("stations"))
        if fields.has("recharges"):
            shift.battery = Battery(needed(recharges, "maxDistance", recharges.number("maxDistance")))
        recharges.finish()
        fields.finish()
        return shift

    def _shift_stop(self, fields: Keys, when: Window) -> ShiftStop:
        stop = ShiftStop(self._places.location(fields), [Attribute("time", None, [when])])
        fields.finish()
        return stop

    def _refill_ids(self, kind: str, entries: list[Keys]) -> list[str]:
        """Shifts that list the same place share its id. One that lists it twice has two."""
        known, listed, names = self.refills[kind], Counter[str](), []
        for entry in entries:
            stop = self._places.task(entry, "", kind)
            resource = entry.id("resourceId", "") if kind == "reload" else ""
            entry.finish()
            if resource and resource not in self._stocks:
                hint = suggestion(resource, self._stocks)
                entry.fault("resourceId", f"{shown(resource)} is not in fleet.resources{hint}")
            content = repr((stop, resource))
            listed[content] += 1
            if (key := (content, listed[content])) not in known:
                known[key] = replace(stop, id=self._ids.of(f"{kind}{len(known) + 1}"), once_per_route=True)
                if stock := self._stocks.get(resource):
                    stock.reload_ids = [*stock.reload_ids, known[key].id]
            names.append(known[key].id)
        return names

    def _break(self, fields: Keys, number: int, leaves: Window) -> Break:
        name, when = self._ids.of(f"break{number}"), _break_window(fields, leaves)
        if not fields.has("places"):
            length = needed(fields, "duration", fields.number("duration"))
            fields.finish("policy")
            required = Break(name, length, [when], pauses_tasks=True)
            return replace(required, waived_if_start_from=when.end, waived_if_end_by=when.end + length)
        forms = []
        for at, place in enumerate(fields.objects("places")):
            form = Break(self._ids.form(name, at), needed(place, "duration", place.number("duration")), [when])
            form.location_id = None if place.raw("location") is None else self._places.location(place)
            form.standing = form.location_id is None
            forms.append(form)
            place.finish("tag")
        fields.finish("policy")
        if not forms:
            fields.fault("places", "is empty")
            return Break(name)
        return replace(forms[0], alternatives=forms[1:], optional=True)


def _positive(fields: Keys, name: str) -> float | None:
    value = fields.number(name)
    if value is not None and value < 1e-6 and to_finite(fields.raw(name)) == value:
        fields.fault(name, f"expected more than 0, found {shown(fields.raw(name))}")
    return value


def _read_limits(fields: Keys, vehicle: Vehicle) -> None:
    older = fields.has("shiftTime") and not fields.has("maxDuration")
    vehicle.max_duration = fields.number("shiftTime" if older else "maxDuration")
    vehicle.max_distance, vehicle.max_stops = fields.number("maxDistance"), whole(fields, "tourSize")
    fields.finish()


def _break_window(fields: Keys, leaves: Window) -> Window:
    """When it may start. Numbers count from the departure."""
    stated = fields.raw("time")
    if isinstance(stated, Mapping):
        bounds = fields.object("time")
        stated = [bounds.raw("earliest"), bounds.raw("latest")]
        bounds.finish()
    times = two(fields, "time", stated)
    if not times:
        return Window(0.0)
    if all(to_finite(each) is None for each in times):
        return window(fields, "time", *(fields.to_instant("time", each) for each in times))
    if leaves.start != leaves.end:
        fields.fault("time", "counts from the departure, so the shift's start.latest must equal its start.earliest")
    return window(fields, "time", *(leaves.start + fields.amount("time", each) for each in times))
