"""A problem's jobs, and the rules that their groups and classes make."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from evaluator.formats.reading.json_data import to_finite, to_id
from evaluator.formats.reading.keys import Keys
from evaluator.formats.solvers.pragmatic.ids import KINDS, MadeIds
from evaluator.formats.solvers.pragmatic.places import Places
from evaluator.model.errors import number, shown
from evaluator.model.fleet import Vehicle
from evaluator.model.tasks import Attribute, Job, Relation, Task, forms_of, tasks_of
from evaluator.model.ties import Incompatibility, Together


def words(holder: Keys, name: str) -> list[str]:
    found = [to_id(each) for each in holder.items(name)]
    if None in found:
        holder.fault(name, f"expected a list of strings, found {shown(holder.raw(name))}")
    return [each for each in found if each is not None]


def amounts(holder: Keys, name: str, loads: Sequence[str]) -> dict[str, float]:
    """A list that is short has 0 in the other dimensions."""
    return dict.fromkeys(loads, 0.0) | dict(zip(loads, holder.numbers(name), strict=False))


def only_prefers_order(objectives: Any) -> bool:
    """Whether ``tour-order`` is an objective, at any depth, which makes the tasks' order a wish and no rule."""
    waiting = [objectives]
    while waiting:
        each = waiting.pop()
        if isinstance(each, Mapping):
            if each.get("type") == "tour-order":
                return True
            waiting.append(each.get("objectives"))
        elif isinstance(each, list | tuple):
            waiting += each
    return False


class Jobs:
    """Reads jobs one by one. What concerns several of them, or the fleet, is given once all are read."""

    def __init__(self, places: Places, ids: MadeIds, loads: Sequence[str]) -> None:
        self._places, self._ids, self._loads = places, ids, loads
        self.jobs: list[Job] = []
        self._groups: dict[str, list[str]] = {}
        self._choosy: list[tuple[Job, frozenset[str], frozenset[str]]] = []  # with oneOf and noneOf

    def add(self, fields: Keys) -> None:
        name = fields.id("id")
        listed = {kind: fields.objects(key) for key, kind in KINDS.items()}
        is_carried = bool(listed["pickup"] and listed["delivery"])
        is_single = sum(map(len, listed.values())) == 1
        tasks: dict[str, list[Task]] = {kind: [] for kind in listed}
        for kind, entries in listed.items():
            for at, entry in enumerate(entries, 1):
                own = name if is_single else self._ids.of(f"{name}.{kind}{at if entries[1:] else ''}")
                tasks[kind].append(self._task(entry, own, kind, is_carried))
        if is_carried:
            self._check_balance(fields, listed)
        pickups, others = tasks.pop("pickup"), [task for each in tasks.values() for task in each]
        if not pickups and not others:
            fields.problems.append(f"{fields.place}: has no {', '.join(list(KINDS)[:-1])} or services")
        job = Job(name, next(iter(pickups), None), next(iter(others), None), penalty=0.0)
        job.extra_pickups, job.extra_dropoffs, job.priority = pickups[1:], others[1:], fields.number("value") or 0.0
        self._read_skills(fields.object("skills"), job)
        if fields.raw("group") is not None:
            self._groups.setdefault(fields.id("group"), []).append(name)
        if fields.raw("compatibility") is not None:
            job.types = [fields.id("compatibility")]
        fields.finish()
        self.jobs.append(job)

    def _task(self, fields: Keys, name: str, kind: str, is_carried: bool) -> Task:
        goods = [
            _goods(load, amount, kind, is_carried) for load, amount in amounts(fields, "demand", self._loads).items()
        ]
        if kind == "service" and any(fields.numbers("demand")):
            fields.fault("demand", "a service moves no goods")
        rank = to_finite(fields.raw("order"))
        if rank is None and fields.has("order"):
            fields.fault("order", f"expected a number, found {shown(fields.raw('order'))}")
        forms = []
        for at, place in enumerate(fields.objects("places")):
            form = self._places.task(place, self._ids.form(name, at), kind)
            form.attributes, form.rank = [*form.attributes, *goods], rank
            forms.append(form)
            place.finish()
        fields.finish()
        if not forms:
            fields.fault("places", "is missing or empty")
            return Task(name, "")
        forms[0].alternatives = forms[1:]
        return forms[0]

    def _check_balance(self, fields: Keys, listed: Mapping[str, list[Keys]]) -> None:
        sides = [[amounts(task, "demand", self._loads) for task in listed[kind]] for kind in ("pickup", "delivery")]
        for load in self._loads:
            taken, left = (math.fsum(each[load] for each in side) for side in sides)
            if not math.isclose(taken, left):
                fields.fault("deliveries", f"add up to {number(left)} ({load}), but the pickups to {number(taken)}")

    def _read_skills(self, skills: Keys, job: Job) -> None:
        job.skills = words(skills, "allOf")
        one_of, none_of = frozenset(words(skills, "oneOf")), frozenset(words(skills, "noneOf"))
        if one_of or none_of:
            self._choosy.append((job, one_of, none_of))
        skills.finish()

    def settle_ranks(self, is_rule: bool) -> None:
        """Tasks with no order come after all the others."""
        forms = [form for job in self.jobs for form in forms_of(*tasks_of(job))]
        ranks = [form.rank for form in forms if form.rank is not None]
        last = max(ranks) + 1 if ranks else None
        for form in forms:
            form.rank = None if not is_rule else last if form.rank is None else form.rank

    def rule_out_by_skills(self, vehicles: Sequence[Vehicle]) -> None:
        relations: dict[object, Relation | None] = {}
        for job, one_of, none_of in self._choosy:
            if (one_of, none_of) not in relations:
                lacking = [each.id for each in vehicles if one_of and one_of.isdisjoint(each.skills)]
                barred = [each.id for each in vehicles if not none_of.isdisjoint(each.skills)]
                unfit = list(dict.fromkeys(lacking + barred))
                relations[one_of, none_of] = Relation("exclusive", unfit) if unfit else None
            job.vehicle_relation = relations[one_of, none_of]

    def groups(self) -> list[Together]:
        return [Together(f"group {name}", jobs) for name, jobs in self._groups.items() if jobs[1:]]

    def settle_classes(self) -> list[Incompatibility]:
        """A class that is the only one clashes with none, and is taken off its jobs."""
        classes = sorted({name for job in self.jobs for name in job.types})
        if classes[1:]:
            return [Incompatibility(classes)]
        for job in self.jobs:
            job.types = ()
        return []


def _goods(load: str, amount: float, kind: str, is_carried: bool) -> Attribute:
    """The goods of a job with both pickups and deliveries pass between those. All others pass through a depot."""
    if is_carried and kind in ("pickup", "delivery"):
        return Attribute(load, amount if kind == "pickup" else -amount)
    return Attribute(load, delivery=amount * (kind != "pickup"), pickup=amount * (kind != "delivery"))
