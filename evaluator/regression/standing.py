"""What is remembered of a result, to compare it with another."""

from dataclasses import dataclass, field
from typing import NamedTuple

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
    """``violations`` has the excess of each violation of a key, the greatest first; None where there is no amount.

    ``left_out`` is None where it was not recorded: for a bare objective, and in a version 1 baseline.
    ``messages`` explains the violations, where they are known.
    """

    feasible: bool
    objective: float
    violations: dict[Key, list[float | None]]
    estimated: bool = False
    model: str = ""  # a digest
    left_out: list[str] | None = None
    left_out_priority: float = 0
    messages: dict[Key, str] = field(default_factory=dict)


def by_key(violations: list[tuple[Key, float | None]]) -> dict[Key, list[float | None]]:
    grouped: dict[Key, list[float | None]] = {}
    for key, excess in sorted(violations, key=lambda each: (each[0], -(each[1] or 0.0))):
        grouped.setdefault(key, []).append(excess)
    return grouped


def standing_of(report: Report, model: str = "") -> Standing:
    violations = by_key([(key_of(violation), _excess(violation)) for violation in report.violations])
    messages = {key_of(violation): violation.message for violation in report.violations}
    left_out = set(report.left_out)
    priority = sum(job.priority for job in report.model.jobs if job.id in left_out)
    return Standing(
        report.feasible, report.objective, violations, report.estimated, model, sorted(left_out), priority, messages
    )


def _excess(violation: Violation) -> float | None:
    return None if violation.value is None or violation.limit is None else abs(violation.value - violation.limit)
