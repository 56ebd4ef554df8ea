"""The settings that change how a model is judged."""

import math
from dataclasses import dataclass, field
from typing import Any

from evaluator.model.conform import is_number
from evaluator.model.errors import InputError, shown

RELATION_SCOPES = ("direct", "route")
TIMINGS = ("earliest", "cheapest", "stated")
ENGINES = ("auto", "compiled", "python")


@dataclass(frozen=True, slots=True)
class Options:
    """``Problem`` explains each of these."""

    tolerance: float = 1e-6
    relation_scope: str = "direct"
    speed: float = 50.0
    detour: float = 1.3
    compartment_budget: int = 200_000_000
    timing: str = "earliest"
    engine: str = field(default="auto", compare=False, repr=False)  # it never changes a result

    def __post_init__(self) -> None:
        problems = []
        for name, least, most in (
            ("tolerance", 0, 1e15),
            ("speed", 1e-3, 1e15),
            ("detour", 1, 1e15),
            ("compartment_budget", 0, 1e18),
        ):
            value = getattr(self, name)
            figure: Any = value if is_number(value) else math.nan
            if not least <= figure <= most:
                problems.append(f"{name}: expected a number from {least:g} to {most:g}, found {shown(value)}")
        if self.relation_scope not in RELATION_SCOPES:
            problems.append(f"relation_scope: expected 'direct' or 'route', found {shown(self.relation_scope)}")
        if self.timing not in TIMINGS:
            problems.append(f"timing: expected 'earliest', 'cheapest' or 'stated', found {shown(self.timing)}")
        if self.engine not in ENGINES:
            problems.append(f"engine: expected 'auto', 'compiled' or 'python', found {shown(self.engine)}")
        if problems:
            raise InputError(problems)

    @property
    def seconds_per_metre(self) -> float:
        """Of a great circle, as travel by road is estimated."""
        return self.detour * (3.6 / self.speed)
