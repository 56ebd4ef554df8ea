"""From the rows' tasks to jobs: which way the goods go, which rows make one shipment, and who may serve it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from evaluator.formats.sheets.models import amounts
from evaluator.formats.sheets.models.doubts import Doubts
from evaluator.formats.sheets.models.loads import Load
from evaluator.formats.sheets.models.orders import Orders
from evaluator.formats.sheets.models.skills import skills_in
from evaluator.formats.sheets.models.values import direction_in, flag_in
from evaluator.model.errors import number, shown
from evaluator.model.fleet import Vehicle
from evaluator.model.model import Model
from evaluator.model.tasks import Attribute, Job, Relation


class Jobs:
    """``paired`` holds the rows, the earlier first, that "precedes" makes a shipment of."""

    def __init__(self, orders: Orders, loads: Sequence[Load], vehicles: Sequence[Vehicle], doubts: Doubts) -> None:
        self._orders, self._sheet, self._loads, self._doubts = orders, orders.sheet, loads, doubts
        self._everyone = [each.id for each in vehicles]
        self._directions = self._sheet.read(self._sheet.one("direction"), direction_in)
        self._signs = self._row_signs()
        self._attributes: dict[tuple[str, float, float], Attribute] = {}
        self.paired: set[tuple[int, int]] = set()
        shipments = self._shipments()
        shipped = {at for rows in shipments.values() for at in rows}
        self._direct_by_signs([at for at in range(len(orders.ids)) if at not in shipped and at not in orders.pickups])
        groups = [(self._shipment(name, rows), rows) for name, rows in shipments.items()]
        groups += [(self._single(at), [at]) for at in range(len(orders.ids)) if at not in shipped]
        groups.sort(key=lambda group: min(group[1]))
        self.jobs = [job for job, _ in groups]
        self._price(groups)
        self._restrict(groups, vehicles)

    def _row_signs(self) -> list[int]:
        signs = [0] * len(self._orders.ids)
        for values in (each.amounts["load"] for each in self._loads if "load" in each.amounts):
            for at, value in enumerate(values):
                if value and signs[at] * value < 0:
                    self._refuse([at], "has loads of both signs; give deliveries and pickups columns of their own")
                signs[at] = int(math.copysign(1, value)) if value else signs[at]
        return signs

    def _refuse(self, rows: Sequence[int], text: str) -> None:
        self._sheet.refuse(f"{self._sheet.table.place(*(self._sheet.rows[at].line for at in rows))}: {text}")

    def _shipments(self) -> dict[str, list[int]]:
        """Rows that share a name, and pairs of which one takes aboard what the other, which it precedes, leaves."""
        named: dict[str, list[int]] = {}
        for at, name in enumerate(self._sheet.texts(self._sheet.one("shipment"))):
            named.setdefault(name, []).append(at)
        for name, rows in named.items():
            partner = self._orders.row_of.get(name)
            if (
                len(rows) == 1
                and partner not in (None, *rows)
                and self._directions[rows[0]] != self._directions[partner or 0]
            ):
                rows.append(partner or 0)  # the cell names its other half
        unique = {frozenset(rows): name for name, rows in reversed(named.items()) if name and len(rows) > 1}
        shipments = {name: named[name] for name in unique.values()}
        taken = {at for rows in shipments.values() for at in rows}
        for name, rows in named.items() if shipments else ():
            if name and rows[0] not in taken and self._directions[rows[0]] == "pickup":
                self._refuse(rows, f"the shipment {shown(name)} has a pickup and no delivery")
        links = [(at, other) for at, rows in self._orders.rows_in("precedes") for other in rows]
        links += [(other, at) for at, rows in self._orders.rows_in("succeeds") for other in rows]
        for first, second in links:
            is_directed = (self._directions[first], self._directions[second]) == ("pickup", "delivery")
            is_opposed = is_directed or self._signs[first] * self._signs[second] < 0
            if is_opposed and taken.isdisjoint((first, second)) and self._goods(first) == self._goods(second):
                self._directions[first], self._directions[second] = "pickup", "delivery"
                shipments[self._orders.ids[first]] = [first, second]
                taken |= {first, second}
                self.paired.add((first, second))
            elif (
                is_opposed
                and any(self._goods(first))
                and (first, second) not in self.paired
                and not {first, second} <= taken
            ):
                self._refuse(
                    [first, second], "one precedes the other, but their loads differ; give their shipment a column"
                )
        return shipments

    def _goods(self, at: int) -> list[float]:
        return [sum(abs(values[at] or 0.0) for values in each.amounts.values()) for each in self._loads]

    def _direct_by_signs(self, rows: list[int]) -> None:
        """Where some loads are negative, their signs give the rows that have no direction theirs."""
        open_rows = [at for at in rows if self._signs[at] and not self._directions[at]]
        if not open_rows or -1 not in self._signs:
            return
        known = {self._signs[at] * (1 if way == "pickup" else -1) for at, way in enumerate(self._directions) if way} - {
            0
        }
        sign = {"positive": 1, "negative": -1}.get(self._doubts.assume.get("pickups", "")) or (
            sum(known) if known else 0
        )
        if not sign:
            cause = f"{self._sheet.all('load')[0].name} has negative loads, which may be pickups or deliveries"
            self._sheet.refuse(f"{cause}; pass --assume pickups=negative or --assume pickups=positive")
        note = f"Pickups are the {'positive' if sign > 0 else 'negative'} loads"
        self._doubts.notes += [note] * (note not in self._doubts.notes)
        for at in open_rows:
            self._directions[at] = "pickup" if self._signs[at] == sign else "delivery"

    def _single(self, at: int) -> Job:
        task, direction = self._orders.tasks[at], self._directions[at]
        if at in self._orders.pickups:
            pickup = self._orders.pickups[at]
            pickup.attributes = [*pickup.attributes, *self._moved(self._goods(at), 1)]
            task.attributes = [*task.attributes, *self._moved(self._goods(at), -1)]
            return Job(task.id, pickup, task)
        attributes = list(task.attributes)
        for load in self._loads:
            moved = {"delivery": 0.0, "pickup": 0.0}
            for role, values in load.amounts.items():
                moved[role if role != "load" else "pickup" if direction == "pickup" else "delivery"] += abs(
                    values[at] or 0
                )
            key = load.dimension.id, moved["delivery"], moved["pickup"]
            if key[1] or key[2]:
                if key not in self._attributes:
                    self._attributes[key] = Attribute(key[0], delivery=key[1], pickup=key[2])
                attributes.append(self._attributes[key])
        if direction == "task" and self._signs[at]:
            self._refuse([at], "has a load, but is neither a delivery nor a pickup")
        task.attributes = attributes
        return Job(task.id, task) if direction == "pickup" else Job(task.id, dropoff=task)

    def _moved(self, goods: list[float], sign: int) -> list[Attribute]:
        return [
            Attribute(each.dimension.id, sign * amount)
            for each, amount in zip(self._loads, goods, strict=True)
            if amount
        ]

    def _shipment(self, name: str, rows: list[int]) -> Job:
        for at in rows:
            own = {role for each in self._loads for role, values in each.amounts.items() if values[at]} - {"load"}
            self._directions[at] = self._directions[at] or (own.pop() if len(own) == 1 else None)
        if self._doubts.assume.get("pickups") == "first" and not any(self._directions[at] for at in rows):
            for at in rows:
                self._directions[at] = "pickup" if at == rows[0] else "delivery"
        self._direct_by_signs(rows)
        sides = [[at for at in rows if self._directions[at] == way] for way in ("pickup", "delivery")]
        if not all(sides) or sum(map(len, sides)) < len(rows):
            remedy = f"say which is which with {self._sheet.flag('direction')}, or pass --assume pickups=first"
            self._refuse(rows, f"the shipment {shown(name)} needs a pickup and a delivery; {remedy}")
            return Job(name, self._orders.tasks[rows[0]])
        goods = {at: self._goods(at) for at in rows}
        for index, load in enumerate(self._loads):
            taken, left = (sum(goods[at][index] for at in side) for side in sides)
            if not (taken and left) and len(blank := sides[bool(taken)]) == 1:
                goods[blank[0]][index] = taken or left
            elif not math.isclose(taken, left):
                amounts_told = f"{number(taken)} of {load.dimension.id}, but delivers {number(left)}"
                self._refuse(rows, f"the shipment {shown(name)} picks up {amounts_told}")
        tasks = self._orders.tasks
        for side, sign in zip(sides, (1, -1), strict=True):
            for at in side:
                tasks[at].attributes = [*tasks[at].attributes, *self._moved(goods[at], sign)]
        pickups, dropoffs = ([tasks[at] for at in side] for side in sides)
        is_taken = name in self._orders.row_of and self._orders.row_of[name] not in rows
        job_id = f"shipment {name}" if is_taken else name
        return Job(job_id, pickups[0], dropoffs[0], extra_pickups=pickups[1:], extra_dropoffs=dropoffs[1:])

    def _price(self, groups: list[tuple[Job, list[int]]]) -> None:
        """A job is optional if a row says so, or has a penalty and does not say otherwise."""
        sheet = self._sheet
        if not sheet.all("penalty", "required", "optional"):
            return
        penalties = amounts.numbers(sheet, sheet.one("penalty"))
        needed, spared = (sheet.read(sheet.one(role), flag_in) for role in ("required", "optional"))
        for job, rows in groups:
            said = {needed[at] for at in rows} | {not spared[at] for at in rows if spared[at] is not None}
            stated = [penalty for at in rows if (penalty := penalties[at]) is not None]
            if True not in said and (stated or False in said):
                job.penalty = max(stated, default=0.0)

    def _restrict(self, groups: list[tuple[Job, list[int]]], vehicles: Sequence[Vehicle]) -> None:
        sheet = self._sheet
        only, never = (
            [self._orders.vehicles_in(sheet, each) for each in sheet.all(r)] for r in ("only_vehicles", "not_vehicles")
        )
        skills = skills_in(sheet)
        relations: dict[object, Relation | None] = {}
        for job, rows in groups if only or never or any(skills) else ():
            allowed = tuple(named for column in only for at in rows if (named := column[at]) is not None)
            barred = tuple(name for column in never for at in rows for name in column[at] or ())
            if (allowed, barred) not in relations:
                relations[allowed, barred] = self._relation(allowed, barred)
            job.vehicle_relation = relations[allowed, barred]
            job.skills = tuple(dict.fromkeys(skill for at in rows for skill in skills[at]))
        if any(len(job.skills) > 1 for job in self.jobs):
            self._any_or_all(vehicles)

    def _relation(self, allowed: Sequence[Sequence[str]], barred: Sequence[str]) -> Relation | None:
        if not allowed:
            return Relation("exclusive", list(dict.fromkeys(barred))) if barred else None
        common = set(allowed[0]).intersection(*allowed).difference(barred)
        names = [name for name in allowed[0] if name in common]
        return Relation("inclusive", names) if names else Relation("exclusive", self._everyone)

    def _any_or_all(self, vehicles: Sequence[Vehicle]) -> None:
        """Nextmv's compatibility_attributes ask for any one. Other headers ask for all."""
        is_doubted = any("compatibility" in each.heading.ideas for each in self._sheet.all("skills"))
        if self._doubts.answer("skills", "any" if is_doubted else "all") == "all":
            return
        wanted, relations = {job.id: job.skills for job in self.jobs}, dict[object, Relation | None]()
        for job in self.jobs:
            if len(job.skills) > 1:
                key = job.skills, id(own := job.vehicle_relation)
                if key not in relations:
                    able = [each.id for each in vehicles if not set(each.skills).isdisjoint(job.skills)]
                    lists = [able, own.ids] if own and own.type == "inclusive" else [able]
                    relations[key] = self._relation(lists, own.ids if own and own.type == "exclusive" else ())
                job.skills, job.vehicle_relation = (), relations[key]
        self._doubts.test("skills", "any", "all", partial(_with_skills, wanted))


def _with_skills(skills: Mapping[str, Sequence[str]], model: Model) -> Model:
    return replace(model, jobs=[replace(job, skills=skills[job.id]) for job in model.jobs])
