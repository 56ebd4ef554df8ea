"""Pair what orders weigh or count with what vehicles can hold, in the vehicles' units."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.sheets.models.amounts import figure_in
from evaluator.formats.sheets.models.roles import is_harmless
from evaluator.formats.sheets.models.sheet import Column, Sheet
from evaluator.formats.sheets.models.values import figure_and_word
from evaluator.formats.sheets.models.words import LOAD_UNITS, heading_of, load_unit
from evaluator.model.model import Dimension

ROLES = ("load", "delivery", "pickup")


class _Amounts(NamedTuple):
    """One quantity for each row. A column whose cells hold several gives several of these."""

    column: Column
    key: str
    unit: str | None
    values: list[float | None]


class Load(NamedTuple):
    """``amounts`` are the orders', by the role of their column."""

    dimension: Dimension
    capacities: list[float | None]
    amounts: dict[str, list[float | None]]


def loads_of(orders: Sheet, vehicles: Sheet, warnings: list[str]) -> list[Load]:
    _adopt_namesakes(orders, vehicles)
    carried = [each for column in orders.all(*ROLES) for each in _amounts(orders, column)]
    held = [each for column in vehicles.all("capacity") for each in _amounts(vehicles, column)]
    pairs = _pairs(carried, held)
    loose = [each for each in carried if each.key not in pairs and any(each.values)]
    idle = [each for each in held if each.key not in pairs.values()]
    if loose and idle:
        first, options = loose[0], " or ".join(dict.fromkeys(each.column.name for each in idle))
        flag = orders.flag(f"{first.column.role}.{idle[0].key or 'NAME'}", first.column)
        both = f" with {vehicles.flag('capacity.NAME', idle[0].column)}" * (not idle[0].key)
        orders.refuse(f"{first.column.name} may be the load that {options} limits; say which, as in {flag}{both}")
    else:
        _unpaired(loose, orders, vehicles, "capacity", warnings)
        _unpaired(idle, vehicles, orders, "load", warnings)
    loads = []
    for capacity in (each for each in held if each.key in pairs.values()):
        own = [each for each in carried if pairs.get(each.key) == capacity.key]
        unit = capacity.unit or own[0].unit
        name = capacity.key or own[0].key or "load"
        name = f"load {name}" if name.isdecimal() or name in ("time", "distance") else name
        for each in (capacity, *own):
            told = name + (f" in {each.unit or unit}" if unit else "")
            each.column.told = ", ".join(filter(None, (each.column.told, told)))
        amounts = {each.column.role: _converted(each, unit, orders) for each in own}
        loads.append(Load(Dimension(name, unit), capacity.values, amounts))
    return loads


def _adopt_namesakes(orders: Sheet, vehicles: Sheet) -> None:
    """Goods that we have no word for, as in "Kegs" and "Max kegs"."""
    for capacity in (*vehicles.all("capacity"), *vehicles.spare()):
        goods, ideas = capacity.heading.goods, capacity.heading.ideas
        if capacity.heading.unknown and ideas <= {"capacity", "max", "number"} and _is_numeric(capacity):
            for load in orders.spare():
                is_named = load.heading.goods == goods and load.heading.ideas <= {"number", "count", "total"}
                if is_named and _is_numeric(load) and ideas:
                    load.role, load.key, capacity.role, capacity.key = "load", goods, "capacity", goods


def _is_numeric(column: Column) -> bool:
    return all(map(is_figure, column.sample))


def _pairs(carried: list[_Amounts], held: list[_Amounts]) -> dict[str, str]:
    """The capacity for each load: that of its name, or the only one if one of the two says nothing of its goods."""
    loads, capacities = (list(dict.fromkeys(each.key for each in side)) for side in (carried, held))
    pairs = {key: key for key in loads if key in capacities}
    if len(loads) == len(capacities) == 1 and {loads[0], capacities[0]} & {"", "1"}:
        return {loads[0]: capacities[0]}
    for one, other in (("", "1"), ("1", "")):
        if one in loads and other in capacities and not {one, other} & pairs.keys():
            pairs[one] = other
    return pairs


def _unpaired(found: list[_Amounts], sheet: Sheet, other: Sheet, lacking: str, warnings: list[str]) -> None:
    """It is refused if the other table has a column of numbers that may be its partner."""
    unknown = [each for each in other.spare() if each.heading.unknown and _is_numeric(each)]
    unknown = [each for each in unknown if not is_harmless(each.heading)]
    for each in found:
        role, is_whole = f"{lacking}.{each.key}".rstrip("."), not each.key.isdecimal()
        cause = f"{each.column.name}{f', part {each.key},' * (not is_whole)} has no {lacking} among the {other.kind}"
        if unknown:
            remedy = f"pass {other.flag(role, unknown[0])}, or else {other.flag('ignore', unknown[0])}"
            sheet.refuse(f"{cause}, unless that is {unknown[0].name}; {remedy}")
        else:
            each.column.told = f"not checked, having no {lacking}"
            warnings.append(f"{sheet.title}: {cause}, so it limits nothing; {other.flag(role)} names one")


def _amounts(sheet: Sheet, column: Column) -> Iterator[_Amounts]:
    headed = column.heading.unit if column.heading.unit in LOAD_UNITS else None
    written = (load_unit(re.sub(r"^[-+0-9.,' ]+", "", cell)) for cell in column.sample if not is_figure(cell))
    unit = headed or next(filter(None, written), None)
    key = column.key or (LOAD_UNITS[unit][0] if unit else "")
    is_listed = not key and any(re.search(r"[0-9][ ;|]+[0-9]|^\[", cell) for cell in column.sample)
    if is_listed and all(re.fullmatch(r"[0-9]{1,3}(?: [0-9]{3})*(?:[.,][0-9]+)?", cell) for cell in column.sample):
        is_listed = not any(" 0" in cell for cell in column.sample)  # "1 000" has its thousands apart

    def amount(cell: str) -> float:
        figure, word = figure_and_word(cell)
        value, own = figure_in(sheet, figure, signed=column.role != "capacity"), load_unit(word)
        if own and unit and LOAD_UNITS[own][0] == LOAD_UNITS[unit][0]:
            return value * LOAD_UNITS[own][1] / LOAD_UNITS[unit][1]
        if word and (own or heading_of(word).goods != key):
            raise ValueError(f"a number{f' in {unit}' if unit else ''}")
        return value

    def parts(cell: str) -> list[float]:
        return [amount(each) for each in re.split(r",? +|[;|] *", cell.strip("[] "))] if is_listed else [amount(cell)]

    rows = [each or [] for each in sheet.read(column, parts)]
    width = max(map(len, rows), default=0)
    for at in range(width):
        values = [row[at] if at < len(row) else None for row in rows]
        yield _Amounts(column, str(at + 1) if width > 1 else key, unit, values)


def _converted(amounts: _Amounts, unit: str | None, orders: Sheet) -> list[float | None]:
    if not unit or amounts.unit in (None, unit):
        return amounts.values
    (kind, size), (wanted_kind, wanted_size) = LOAD_UNITS[amounts.unit or unit], LOAD_UNITS[unit]
    if kind != wanted_kind:
        orders.refuse(f"{amounts.column.name} is in {amounts.unit}, but its capacity is in {unit}")
    return [value and value * size / wanted_size for value in amounts.values]
