"""Cordeau's instances with several depots."""

from evaluator.formats.benchmarks.instance import (
    LEGS,
    Instance,
    VehicleKind,
    instance_model,
    require_numbered,
    set_nodes,
)
from evaluator.formats.reading.numeric import Lines, Rows, count_of, numbers_of, numeric_lines, rows_of
from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.network import TransitGenerator

_HAS_WINDOWS = {2: False, 6: True}  # by the type that a file states
_OTHER_TYPES = {
    0: "VRP, with one depot",
    1: "PVRP, which is periodic",
    3: "SDVRP, which is site-dependent",
    4: "VRPTW, with one depot",
    5: "PVRPTW, which is periodic",
    7: "SDVRPTW, which is site-dependent",
}


def read_cordeau(text: str, warnings: list[str]) -> Model:
    lines = numeric_lines(text, warnings)
    if not lines or len(lines[0][1]) != 4:
        raise InputError("does not begin with its type and its numbers of vehicles, customers and depots")
    line, words = lines[0]
    kind = count_of(words[0], "the type", line, least=0)
    if kind not in _HAS_WINDOWS:
        name = f"Cordeau's type {kind} ({_OTHER_TYPES.get(kind, 'unknown')})"
        raise InputError(f"line {line}: {name} cannot be checked; types 2 (MDVRP) and 6 (MDVRPTW) can")
    counted = zip(words[1:], ("vehicles", "customers", "depots"), strict=True)
    fleet, customers, depots = (count_of(word, f"the number of {what}", line) for word, what in counted)
    limits.check_count("vehicles", fleet * depots)
    size, found = customers + depots, max(0, len(lines) - 1 - depots)
    if found != size:
        cause = "; the file may be cut short" * (found < size)
        raise InputError(f"line {line}: counts {customers} customers and {depots} depots, but has {found} nodes{cause}")

    bounds = rows_of(lines[1 : 1 + depots], "a depot's duration and capacity", 2)
    bounds.require(bounds.values >= 0, "a duration or capacity may not be negative")
    kinds = [
        VehicleKind((capacity,), depot, max_duration=duration or None)
        for depot, (duration, capacity) in enumerate(bounds.values.tolist(), customers)
    ]
    rows = _without_codes(lines[1 + depots :], depots, _HAS_WINDOWS[kind])
    require_numbered(rows, 1)
    rows.require(rows.values[:, 4] >= 0, "a demand may not be negative")
    vehicles = [each for each in kinds for _ in range(fleet)]
    instance = Instance(size, TransitGenerator(LEGS, metric="euclidean"), vehicles, range(customers, size))
    instance.names, instance.deliveries = [str(node + 1) for node in range(size)], rows.values[:, 4:5]
    set_nodes(instance, rows, point=1, window=5 if _HAS_WINDOWS[kind] else None, service=3)
    return instance_model(instance, warnings)


def _without_codes(lines: Lines, depots: int, has_windows: bool) -> Rows:
    """After its demand a row has its frequency, a count, and so many codes: a bit for each depot that may serve it."""
    kept = []
    for line, words in lines:
        end = max(5, len(words) - 2 * has_windows)
        frequency, count, *codes = numbers_of(words[5:end], line).tolist() if end > 6 else (1, 5 - end)
        if count != len(codes):
            raise InputError(
                f"line {line}: expected a frequency, a count and so many codes, found {shown(words[5:end])}"
            )
        if frequency > 1 or (codes and (count != depots or sorted(codes) != [2**bit for bit in range(depots)])):
            raise InputError(f"line {line}: repeated visits, and codes that rule out a depot, cannot be checked")
        kept.append((line, words[:5] + words[end:]))
    return rows_of(kept, "a node, less its codes,", 7 if has_windows else 5)
