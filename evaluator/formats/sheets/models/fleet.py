"""The vehicles of a table: shifts, depots, capacities, skills, limits, costs and breaks."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from operator import itemgetter

from evaluator.formats.base.tabular import TableOptions
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.sheets.models import amounts
from evaluator.formats.sheets.models.doubts import DISTANCE, TIME, Doubts
from evaluator.formats.sheets.models.loads import Load
from evaluator.formats.sheets.models.places import Places, points_in
from evaluator.formats.sheets.models.sheet import Sheet
from evaluator.formats.sheets.models.skills import skills_in
from evaluator.formats.sheets.models.times import DAY, Span, Timeline
from evaluator.formats.sheets.models.values import HAS_SHAPE, flag_in
from evaluator.model import limits
from evaluator.model.errors import shown
from evaluator.model.fleet import Break, CostAttribute, ShiftStop, SoftLimit, Vehicle, VehicleCostClass
from evaluator.model.model import Model
from evaluator.model.tasks import Attribute, Window

_ALWAYS = (-math.inf, math.inf)
_COSTS = ("fixed_cost", "time_cost", "distance_cost")


class Fleet:
    """``ids`` has the vehicles of each row. ``named`` gives those that an id, a type or a driver stands for."""

    def __init__(self, sheet: Sheet, options: TableOptions, timeline: Timeline, warnings: list[str]) -> None:
        self.sheet, self._options, self._timeline, self._warnings = sheet, options, timeline, warnings
        self.notes: list[str] = []
        self.ids = self._ids()
        self.named: dict[str, list[str]] = {name.casefold(): [name] for own in self.ids for name in own}
        for column in (*sheet.all("id"), *sheet.all("type")):
            groups: dict[str, list[str]] = {}
            for name, own in zip(sheet.texts(column), self.ids, strict=True):
                groups.setdefault(name.casefold(), []).extend(own)
            self.named = groups | self.named
        self._shifts = [self._one_shift(at, *each) for at, each in enumerate(self._shift_spans())]
        ends = [end for start, end in self._shifts if start < DAY < end < math.inf]
        if ends and max(start for start, _ in self._shifts) < DAY:
            timeline.night = max(0.0, min(start for start, _ in self._shifts)), max(ends)

    def _ids(self) -> list[list[str]]:
        sheet, column = self.sheet, self.sheet.one("count")
        counts: Sequence[int | None] = (
            amounts.counts(sheet, column) if _is_counted(sheet) else sheet.read(column, flag_in)
        )
        limits.check_count("vehicles", sum(count or 0 for count in counts))
        ids = []
        for name, count in zip(
            sheet.texts(sheet.one("id")) if sheet.one("id") else _numbers(sheet), counts, strict=True
        ):
            ids.append([name] if count in (None, 1) else [f"{name} {at + 1}" for at in range(count or 0)])
            if len(ids[-1]) != 1:
                which = f"the vehicles {shown(ids[-1][0])} to {shown(ids[-1][-1])}" if count else "no vehicle"
                self.notes.append(f"{shown(name)} stands for {which}")
        return ids

    def _shift_spans(self) -> Iterator[tuple[list[Span], Span | None]]:
        spans = self._timeline.spans(self.sheet, ("shift", "shift_start", "shift_end"))
        return zip(spans, self._timeline.whole_days(self.sheet), strict=True)

    def _one_shift(self, at: int, spans: list[Span], day: Span | None) -> Span:
        if len(spans) > 1:
            self.sheet.fault(self.sheet.all("shift")[0], at, "expected one shift; give each its own row and id")
        return spans[0] if spans else day or _ALWAYS

    def vehicles(
        self, loads: Sequence[Load], places: Places, depots: Mapping[str, list[Span]], doubts: Doubts
    ) -> list[Vehicle]:
        sheet, options = self.sheet, self._options
        longest, driving = (
            amounts.durations(sheet, sheet.one(r), options) for r in ("max_duration", "max_travel_time")
        )
        farthest = amounts.distances(sheet, sheet.one("max_distance"), options)
        most, skills = amounts.counts(sheet, sheet.one("max_orders")), skills_in(sheet)
        leaving = self._timeline.spans(sheet, ("", "", "latest_start"))
        breaks = self._breaks(doubts)
        homes, ends = self._starts(places, depots), self._stops("end", "end_", places)
        goes_back = sheet.read(sheet.one("returns"), flag_in)
        unsaid = [at for at, home in enumerate(homes) if home and not ends[at] and goes_back[at] is None]
        if any(homes) and (nowhere := [own[0] for own, home in zip(self.ids, homes, strict=True) if own and not home]):
            which = shown(nowhere[0]) + f" and {len(nowhere) - 1:,} more" * bool(nowhere[1:])
            self._warnings.append(
                f"{sheet.title}: no start is given for {which}, so the route begins at its first order"
            )
        by_depot = sheet.texts(sheet.one("depot"))
        open_ended = {at for at in unsaid if not by_depot[at] and (sheet.one("start") or sheet.one("latitude"))}
        returns = doubts.answer("return", "no" if any(ends) else "yes") if unsaid else "yes"
        vehicles, other_ends = [], {}
        for at, (opens, closes) in enumerate(self._shifts):
            last_start = min(closes, leaving[at][0][1]) if leaving[at] else closes
            hours = partial(self._stop, at, depots)
            is_open = returns == "no" and (at in open_ended or "return" in doubts.assume)
            is_open = is_open if goes_back[at] is None else not goes_back[at]
            end = ends[at] or (None if is_open else (by_depot[at] and places.add(by_depot[at])) or homes[at])
            vehicle = Vehicle(
                "",
                {each.dimension.id: held for each in loads if (held := each.capacities[at]) is not None},
                start=hours(homes[at], (opens, last_start)),
                end=hours(end, (-math.inf, closes)),
                class_id=str(at),
                skills=skills[at],
                max_duration=longest[at],
                max_travel_time=driving[at],
                max_distance=farthest[at],
                max_tasks=most[at],
            )
            for name in self.ids[at]:
                vehicles.append(replace(vehicle, id=name, breaks=breaks[at]))
                if at in open_ended:
                    other_ends[name] = hours(None if end else homes[at], (-math.inf, closes))
        if other_ends:
            doubts.test("return", returns, "no" if returns == "yes" else "yes", partial(_changed, "end", other_ends))
        return vehicles

    def _stops(self, role: str, prefix: str, places: Places) -> list[str | None]:
        names = self.sheet.texts(self.sheet.one(role))
        if role == "start":
            names = [
                name or depot for name, depot in zip(names, self.sheet.texts(self.sheet.one("depot")), strict=True)
            ]
        return [
            places.add(name, point, "vehicle")
            if name
            else places.add_point(point, f"{role} of {(own or [''])[0]}")
            if point
            else None
            for name, point, own in zip(names, points_in(self.sheet, prefix), self.ids, strict=True)
        ]

    def _starts(self, places: Places, depots: Mapping[str, list[Span]]) -> list[str | None]:
        sheet = self.sheet
        if sheet.all("start", "depot") or (sheet.all("latitude") and not (places.labels and len(depots) == 1)):
            return self._stops("start", "", places)
        if sheet.chosen.get("start", "").lower() == "none":
            return [None] * len(self.ids)
        if len(depots) == 1:
            self.notes.append(f"Every vehicle starts at {shown(next(iter(depots)))}, the only depot")
            return [places.add(next(iter(depots)), point) for point in points_in(sheet)]
        remedy = f"name it with {sheet.flag('start')}, or with vehicles.start=none start at the first order"
        sheet.refuse(f"no column says where the vehicles start; {remedy}")
        return [None] * len(self.ids)

    def _stop(self, at: int, depots: Mapping[str, list[Span]], place: str | None, span: Span) -> ShiftStop:
        """Within the hours of the depot, if it has any."""
        spans = [(max(span[0], opens), min(span[1], closes)) for opens, closes in depots.get(place or "") or [_ALWAYS]]
        windows = [Window(max(opens, 0.0), closes) for opens, closes in spans if max(opens, 0.0) <= closes]
        if not windows:
            self.sheet.refuse(
                f"{self.sheet.table.place(self.sheet.rows[at].line)}: the shift and the depot's hours leave no time"
            )
        return ShiftStop(place, [Attribute(TIME, windows=windows)] if spans != [_ALWAYS] else ())

    def _breaks(self, doubts: Doubts) -> list[list[Break]]:
        sheet, roles = self.sheet, ("break_window", "break_start", "break_end")
        stated: list[list[tuple[str, Span, float | None]]] = [[] for _ in self.ids]
        for key in sorted({each.key for each in sheet.all(*roles, "break_duration")}):
            lengths = amounts.durations(sheet, sheet.one("break_duration", key), self._options)
            for at, (spans, length) in enumerate(zip(self._timeline.spans(sheet, roles, key), lengths, strict=True)):
                for span in spans if length != 0 else ():
                    if length is None and span[1] - span[0] == math.inf:
                        sheet.fault(sheet.all(*roles)[0], at, "a break needs a duration, or both a start and an end")
                    else:
                        stated[at].append((f"break {len(stated[at]) + 1}" if stated[at] else "break", span, length))
                if length and not spans:
                    sheet.fault(sheet.all("break_duration")[0], at, "a break needs times between which it is taken")
        stated = [sorted(own, key=itemgetter(1)) for own in stated]
        loose = [(span, length) for own in stated for _, span, length in own if length and span[1] - span[0] != length]
        says_start = any("start" in each.heading.ideas for each in sheet.all("break_end"))
        is_settled = says_start or any(span[1] - span[0] < length for span, length in loose)
        reading = "whole" if not loose else "start" if is_settled else "inside"
        reading = doubts.answer("breaks", reading) if any(stated) else reading
        if loose and not is_settled:
            others = {
                name: [_break(*each, "start") for each in own]
                for own, ids in zip(stated, self.ids, strict=True)
                for name in ids
            }
            doubts.test("breaks", "inside", "start", partial(_changed, "breaks", others))
        return [[_break(*each, reading) for each in own] for own in stated]

    def priced(self, vehicles: list[Vehicle]) -> list[VehicleCostClass]:
        """Gives each vehicle its cost class. With no costs stated, a plan costs its minutes of travel."""
        sheet = self.sheet
        rates = [amounts.numbers(sheet, sheet.one(role)) for role in _COSTS]
        minute = self._per("time_cost", amounts.MINUTES, self._options.duration_unit, "minutes", "--duration-unit")
        assumed = self._options.assume.get("distances")
        kilometre = self._per("distance_cost", amounts.KILOMETRES, assumed, "kilometres", "--assume distances=UNIT")
        is_free = not sheet.all(*_COSTS)
        self.notes += ["No costs are given, so the objective is the minutes of travel, and any penalties"] * is_free
        classes: dict[tuple[float, float], VehicleCostClass] = {}
        for vehicle in vehicles:
            fixed, timed, driven = (column[int(vehicle.class_id or 0)] or 0.0 for column in rates)
            prices = [CostAttribute(DISTANCE, transit_cost_coef=driven / kilometre)] if driven else []
            prices += [CostAttribute(TIME, transit_cost_coef=1.0)] * is_free
            vehicle.cost_class_id = classes.setdefault((fixed, driven), VehicleCostClass(vehicle.id, fixed, prices)).id
            vehicle.soft_limits = [SoftLimit("duration", cost_coef=timed / minute)] if timed else ()
        return list(classes.values())

    def _per(self, role: str, sizes: Mapping[str, float], assumed: str | None, usual: str, flag: str) -> float:
        """The size of the unit that a rate is for. No verdict depends on it, so a guess is only warned of."""
        if (column := self.sheet.one(role)) is None:
            return 1.0
        unit = column.heading.unit if column.heading.unit in sizes else assumed
        column.told = f"per {(unit or usual)[:-1]}"
        if unit is None:
            self._warnings.append(
                f"{self.sheet.title}: {column.name} is taken to be {column.told}; {flag} states another"
            )
        return sizes[unit or usual]


def _is_counted(sheet: Sheet) -> bool:
    column = sheet.one("count")
    return column is None or any(map(is_figure, column.sample)) or not any(map(HAS_SHAPE["flag"], column.sample))


def _numbers(sheet: Sheet) -> list[str]:
    return [str(at + 1) for at in range(len(sheet.rows))]


def _break(name: str, span: Span, length: float | None, reading: str) -> Break:
    """It is not due on a route that is over before it must begin, or that begins after it could be over."""
    opens, closes = max(span[0], 0.0), span[1]
    if length is None or (reading == "whole" and closes < math.inf):
        length = closes - opens
    is_fixed = reading != "start" or length == closes - opens
    latest = max(opens, closes - length) if is_fixed else closes
    return Break(
        name,
        length,
        [Window(opens, latest)],
        floating=True,
        waived_if_start_from=opens + length if span[0] > -math.inf else None,
        waived_if_end_by=latest if latest < math.inf else opens,
    )


def _changed(field: str, values: Mapping[str, object], model: Model) -> Model:
    vehicles = [replace(each, **{field: values[each.id]}) if each.id in values else each for each in model.vehicles]  # type: ignore[arg-type]
    return replace(model, vehicles=vehicles)
