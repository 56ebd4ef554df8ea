"""The table that a run prints: each figure beside its target."""


class Table:
    def __init__(self) -> None:
        self._rows = [("Work", "Measured", "Target", "Met")]

    def note(self, work: str, measured: str) -> None:
        self._rows.append((work, measured, "", ""))

    def at_least(self, work: str, figure: float, target: float, unit: str, detail: str = "") -> None:
        self._add(work, figure, f"at least {target:g}{unit}", figure >= target, unit, detail)

    def at_most(self, work: str, figure: float, target: float, unit: str, detail: str = "") -> None:
        self._add(work, figure, f"at most {target:g}{unit}", figure <= target, unit, detail)

    def _add(self, work: str, figure: float, target: str, met: bool, unit: str, detail: str) -> None:
        self._rows.append(
            (work, f"{figure:.3g}{unit}" + f" ({detail})" * bool(detail), target, "yes" if met else "MISSED")
        )

    def __str__(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self._rows, strict=True)]
        rows = [self._rows[0], ["-" * width for width in widths], *self._rows[1:]]
        return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows)


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:.3g} {unit}"
