"""Read an object of a VROOM problem as VROOM does."""

from typing import Any

from evaluator.formats.reading import keys


class Keys(keys.Keys):
    solver = "VROOM"

    def pair(self, name: str, value: Any) -> tuple[float, float]:
        """VROOM reads the first two entries of a point or a window."""
        return super().pair(name, value[:2] if isinstance(value, list | tuple) else value)
