"""Collect faults and warnings, each named by the id and the field that it concerns."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol

from evaluator.model.errors import number, shown, suggestion
from evaluator.model.limits import MAGNITUDE
from evaluator.model.tasks import Relation, Window

_FEW = 20  # among this many ids, even a distant one is worth naming
_SUGGESTION_BUDGET = 500_000  # known ids compared, over all of a model's faults


class _Identified(Protocol):
    id: str


class Checker:
    """The ids that a model declares, and what is wrong with it so far. ``owner`` is the thing being checked."""

    def __init__(self) -> None:
        self.problems: list[str] = []
        self.warnings: list[str] = []
        self.known: dict[str, set[str]] = {}
        self.owner = ("model", "")
        self._seen: dict[tuple[str, int], object] = {}
        self._compared = 0

    def declare(self, kind: str, things: Sequence[_Identified]) -> None:
        """Note the ids of one kind, which must be distinct and not empty."""
        ids = [thing.id for thing in things]
        self.known[kind] = set(ids)
        if "" in self.known[kind]:
            self.problems.append(f"{kind} number {ids.index('') + 1}, id: is missing or empty")
        if len(self.known[kind]) < len(ids):
            repeats = [(name, count) for name, count in Counter(ids).items() if count > 1 and name]
            self.problems += [f"{kind} {shown(name)}, id: is used {count} times" for name, count in repeats]

    def first_time(self, kind: str, shared: object) -> bool:
        """Whether an object that many things may share has yet to be checked as ``kind``."""
        key = (kind, id(shared))
        if key in self._seen:
            return False
        self._seen[key] = shared
        return True

    def fault(self, field: str, cause: str) -> None:
        self.problems.append(self._sentence(field, cause))

    def warn(self, field: str, cause: str) -> None:
        self.warnings.append(self._sentence(field, cause))

    def _sentence(self, field: str, cause: str) -> str:
        return f"{self.owner[0]} {shown(self.owner[1])}, {field}: {cause}"

    def reference(self, field: str, kind: str, name: str | None) -> None:
        """``name`` is None or a declared id of ``kind``."""
        known = self.known[kind]
        if name is None or name in known:
            return
        self._compared += len(known)
        hint = (
            suggestion(name, known, 0.0 if len(known) <= _FEW else 0.6) if self._compared <= _SUGGESTION_BUDGET else ""
        )
        self.fault(field, f"unknown {kind} {shown(name)}{hint}")

    def references(self, field: str, kind: str, names: Iterable[str]) -> None:
        if names and self.first_time(kind, names) and not self.known[kind].issuperset(names):
            for name in dict.fromkeys(names):
                self.reference(field, kind, name)

    def relation(self, field: str, kind: str, relation: Relation | None) -> None:
        if relation is None:
            return
        if not relation.ids:
            self.warn(field, "lists no ids, so it restricts nothing")
        self.references(field, kind, relation.ids)

    def finite(self, field: str, value: float | None) -> None:
        if value is not None and not -MAGNITUDE <= value <= MAGNITUDE:
            self.fault(field, f"{value} is {'too large' if math.isfinite(value) else 'not a finite number'}")

    def amount(self, field: str, value: float | None) -> None:
        """``value`` is None, or finite and not negative."""
        if value is not None and value < 0:
            self.fault(field, f"{number(value)} is negative")
        else:
            self.finite(field, value)

    def limit(self, field: str, value: float | None) -> None:
        """``value`` is an amount, or infinity for no limit."""
        if value != math.inf:
            self.amount(field, value)

    def capacities(self, field: str, capacities: Mapping[str, float]) -> None:
        for name, capacity in capacities.items():
            self.reference(field, "dimension", name)
            self.limit(f"{field} for {shown(name)}", capacity)

    def windows(self, field: str, windows: Sequence[Window]) -> None:
        for index, window in enumerate(windows):
            extras = window.slack_cost_coef, window.tardy_cost_coef, window.slack_max, window.tardy_max
            soft = window.early_max or window.early_cost_coef
            if -MAGNITUDE <= window.start <= window.end <= MAGNITUDE and not any(extras) and not soft:
                continue
            place = f"{field}[{index}]"
            self.finite(f"{place}.start", window.start)
            self.finite(f"{place}.end", None if window.end == math.inf else window.end)
            if window.end < window.start and not (window.crossed and len(windows) == 1):
                self.fault(place, f"starts at {number(window.start)}, after its end at {number(window.end)}")
            for name, value in (("slackCostCoef", window.slack_cost_coef), ("tardyCostCoef", window.tardy_cost_coef)):
                if value:
                    self.finite(f"{place}.{name}", value)
            self.limit(f"{place}.earlyMax", window.early_max)
            self.amount(f"{place}.earlyCostCoef", window.early_cost_coef)
            if window.early_cost_coef and not window.early_max:
                self.warn(f"{place}.earlyCostCoef", "is not used, since earlyMax is 0")
            for name, most in (("slackMax", window.slack_max), ("tardyMax", window.tardy_max)):
                if most is not None and not most < 0:
                    self.limit(f"{place}.{name}", most)

    def unused(self, targets: Sequence[tuple[str, Sequence[str]]]) -> None:
        """Warn of each attribute, given as (dimension, vehicles), that later ones replace for all its vehicles."""
        everyone = self.known["vehicle"]
        covered: dict[str, set[str]] = {}
        for index in reversed(range(len(targets))):
            dimension, vehicles = targets[index]
            later = covered.setdefault(dimension, set())
            if later is everyone or (later.issuperset(vehicles) if vehicles else len(later) >= len(everyone)):
                self.warn(f"attributes[{index}]", f"is never used: later attributes for {shown(dimension)} replace it")
            elif vehicles:
                later.update(vehicles)
            else:
                covered[dimension] = everyone
