"""What the reference finds."""

from dataclasses import dataclass, field
from typing import NamedTuple

TOLERANCE = 1e-6


class Finding(NamedTuple):
    kind: str
    vehicle: str | None = None
    task: str | None = None
    position: int | None = None
    dimension: str | None = None
    value: float | None = None
    limit: float | None = None
    related: tuple = ()


@dataclass
class Verdict:
    """``starts`` holds the time at which each stop starts, by vehicle id, and ``extents`` each dimension's ends."""

    violations: list = field(default_factory=list)
    objective: float = 0.0
    unassigned: list = field(default_factory=list)
    left_out: list = field(default_factory=list)
    starts: dict = field(default_factory=dict)
    extents: dict = field(default_factory=dict)

    @property
    def feasible(self):
        return not self.violations


def exceeds(value, limit):
    return limit is not None and value > limit + TOLERANCE
