"""Whether one result is worse than another. Suites, ``diff`` and ``assert_no_worse`` all ask here."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from evaluator.formats.reading.json_data import to_finite
from evaluator.model.errors import InputError, number, shown
from evaluator.report.records import Violation
from evaluator.report.report import Report


class Key(NamedTuple):
    """What makes two violations the same one. A task's violation stays the same when it moves to another vehicle."""

    kind: str
    task: str
    vehicle: str
    dimension: str

    def __str__(self) -> str:
        where = [f"{noun} {name}" for noun, name in zip(("at", "on", "in"), self[1:], strict=True) if name]
        return " ".join([self.kind, *where])


def key_of(violation: Violation) -> Key:
    task = violation.task or (" ".join(violation.related) if violation.kind == "group" else "")
    vehicle = "" if task and violation.kind != "missing_break" else violation.vehicle or ""
    return Key(violation.kind, task, vehicle, violation.dimension or "")


@dataclass(slots=True)
class Standing:
    """What is remembered of a result. ``messages`` explains the violations, where they are known."""

    feasible: bool
    objective: float
    violations: list[Key]
    estimated: bool = False
    model: str = ""  # a digest
    messages: dict[Key, str] = field(default_factory=dict)


def standing_of(report: Report, model: str = "") -> Standing:
    keys = [key_of(violation) for violation in report.violations]
    messages = {key: violation.message for key, violation in zip(keys, report.violations, strict=True)}
    return Standing(report.feasible, report.objective, sorted(keys), report.estimated, model, messages)


@dataclass(frozen=True, slots=True)
class CostTolerance:
    absolute: float = 0.0
    relative: float = 0.0

    @classmethod
    def of(cls, stated: float | str) -> "CostTolerance":
        """From an amount, or a text such as "0.5%"."""
        is_share = isinstance(stated, str) and stated.endswith("%")
        value = to_finite(str(stated)[:-1] if is_share else stated)
        if value is None or value < 0:
            raise InputError(f"cost tolerance: expected an amount or a share such as 0.5%, found {shown(stated)}")
        return cls(relative=value / 100) if is_share else cls(absolute=value)

    def around(self, objective: float) -> float:
        """With room for the rounding error of a long sum."""
        return self.absolute + 1e-9 + (self.relative + 1e-12) * abs(objective)


def changes(before: Standing, after: Standing, tolerance: CostTolerance) -> tuple[list[str], list[str]]:
    """The ways in which ``after`` is worse, and those in which it is better. Becoming feasible is worth any cost."""
    worse: list[str] = []
    better: list[str] = []
    if before.feasible != after.feasible:
        (better if after.feasible else worse).append(f"became {'feasible' if after.feasible else 'infeasible'}")
    old, new = Counter(before.violations), Counter(after.violations)
    worse += [f"new violation: {after.messages.get(key, key)} [{key.kind}]" for key in new - old]
    better += [f"cleared: {key}" for key in old - new]
    rise = after.objective - before.objective
    if abs(rise) > tolerance.around(before.objective):
        share = f" ({100 * rise / abs(before.objective):+.3g}%)" if before.objective else ""
        text = (
            f"cost {'rose' if rise > 0 else 'fell'} from {number(before.objective)} to {number(after.objective)}{share}"
        )
        if before.feasible != after.feasible:
            (better if after.feasible else worse).append(text)
        else:
            (worse if rise > 0 else better).append(text)
    return worse, better
