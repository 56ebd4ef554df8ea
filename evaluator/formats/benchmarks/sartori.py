"""Sartori and Buriol's pickup-and-delivery instances, on the roads of real cities."""

from evaluator.formats.benchmarks.instance import (
    LEGS,
    Instance,
    VehicleKind,
    instance_model,
    pair_by_columns,
    require_numbered,
    set_nodes,
)
from evaluator.formats.reading.numeric import Lines, amount_of, count_of, rows_of, square_of, worded_lines
from evaluator.model.errors import InputError, number, shown
from evaluator.model.model import Model
from evaluator.model.network import Matrix, TransitGenerator

_NOTES = ("NAME", "LOCATION", "COMMENT", "DISTRIBUTION", "DEPOT", "TIME-WINDOW")
_RULES = ("TYPE", "SIZE", "CAPACITY", "ROUTE-TIME")


def read_sartori(text: str, warnings: list[str]) -> Model:
    lines = worded_lines(text, 1)
    marks = {words[0].upper().rstrip(":"): at for at, (_, words) in enumerate(lines) if len(words) == 1}
    if not 0 <= marks.get("NODES", -1) < marks.get("EDGES", -1):
        raise InputError("has no NODES followed by EDGES; the file may be cut short")
    keys = _header(lines[: marks["NODES"]], warnings)
    size = count_of(keys["SIZE"][1], "SIZE", keys["SIZE"][0], least=2)
    rows = rows_of(lines[marks["NODES"] + 1 : marks["EDGES"]], "NODES", 9)
    if len(rows.lines) != size:
        raise InputError(f"line {keys['SIZE'][0]}: SIZE is {size:,}, but NODES has {len(rows.lines):,} rows")
    require_numbered(rows, 0)
    edges = lines[marks["EDGES"] + 1 : len(lines) - (marks.get("EOF") == len(lines) - 1)]

    capacity = amount_of(keys["CAPACITY"][1], "CAPACITY", keys["CAPACITY"][0])
    generator = TransitGenerator(LEGS, Matrix(square_of(edges, size, "EDGES")))
    instance = Instance(size, generator, [VehicleKind((capacity,))] * (size - 1))
    set_nodes(instance, rows, point=1, window=4, service=6)
    instance.coordinates = rows.values[:, [2, 1]]  # for maps, which have the longitude across
    pair_by_columns(instance, rows)
    if "ROUTE-TIME" in keys:
        (line, stated), closes = keys["ROUTE-TIME"], rows.values[0, 5]
        if amount_of(stated, "ROUTE-TIME", line) != closes:
            raise InputError(f"line {line}: ROUTE-TIME must repeat the depot's closing time, {number(closes)}")
    return instance_model(instance, warnings)


def _header(lines: Lines, warnings: list[str]) -> dict[str, tuple[int, str]]:
    """The line and the value of each key that states a rule."""
    keys: dict[str, tuple[int, str]] = {}
    for line, words in lines:
        name, colon, value = map(str.strip, " ".join(words).partition(":"))
        if not colon and line == lines[0][0]:
            warnings.append(f"line {line}: {shown(name)} is passed over as a title")
        elif name.upper() in keys:
            raise InputError(f"line {line}: {name} is given again, after line {keys[name.upper()][0]}")
        elif name.upper() in _RULES:
            keys[name.upper()] = line, value
        elif name.upper() not in _NOTES:
            raise InputError(f"line {line}: {shown(name)} may be a constraint, and it cannot be checked")
    line, kind = keys.get("TYPE", (0, "PDPTW"))
    if kind.upper() != "PDPTW":
        raise InputError(f"line {line}: TYPE {shown(kind)} may have rules that cannot be checked")
    for name in sorted({"SIZE", "CAPACITY"} - keys.keys()):
        raise InputError(f"has no {name}")
    return keys
