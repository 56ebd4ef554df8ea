"""Names and lists, as sentences give them."""

from collections.abc import Sequence

from evaluator.model.errors import number


def task_name(name: str) -> str:
    """A bare number reads as a figure, so it gets a noun."""
    return f"task {name}" if name.isdigit() else name


def job_name(name: str) -> str:
    return f"job {name}" if name.isdigit() else name


def vehicle_name(name: str) -> str:
    return f"vehicle {name}" if name.isdigit() else name


def break_name(name: str) -> str:
    return name if name.lower().startswith("break") else f"break {name}"


def station_name(name: str) -> str:
    return name if name.lower().startswith("station") else f"station {name}"


def series(names: Sequence[str], most: int) -> str:
    """As in "a, b and c". Past ``most``, the rest are counted."""
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return " and ".join([", ".join(names[:-1]), names[-1]]) if len(names) > 1 else "".join(names)


def told_apart(one: float, other: float) -> tuple[str, str]:
    """Two figures, with as many decimals as it takes to show that they differ."""
    texts = number(one), number(other)
    for decimals in range(5, 18):
        if texts[0] != texts[1] or one == other:
            return texts
        texts = f"{one:.{decimals}f}".rstrip("0").rstrip("."), f"{other:.{decimals}f}".rstrip("0").rstrip(".")
    return repr(one), repr(other)
