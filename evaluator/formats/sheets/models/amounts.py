"""Columns of numbers, in the model's units: minutes, kilometres and km/h."""

from collections.abc import Mapping

from evaluator.formats.base.tabular import TableOptions
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.spans import leading_unit, pair_of, span_seconds
from evaluator.formats.sheets.models.sheet import Column, Sheet
from evaluator.formats.sheets.models.values import figure_and_word
from evaluator.formats.sheets.models.words import heading_of
from evaluator.model import limits, units
from evaluator.model.errors import shown

MINUTES = {unit: units.factor(unit, "minutes") or 1.0 for unit in units.TIME_UNITS}
KILOMETRES = {unit: units.factor(unit, "kilometres") or 1.0 for unit in units.DISTANCE_UNITS}
_SPEEDS = {"km/h": 1.0, "mph": KILOMETRES["miles"], "m/s": 3.6}
_LONGEST_STOP = 240  # minutes; "10:00" for a stop or a break is sooner ten minutes than ten hours


def figure_in(sheet: Sheet, cell: str, signed: bool = False) -> float:
    value = sheet.decimals.read(cell, 0)
    if abs(value) > limits.MAGNITUDE or (value < 0 and not signed):
        raise ValueError("a number of 0 or more" if value < 0 else "a smaller number")
    return value


def numbers(sheet: Sheet, column: Column | None, signed: bool = False) -> list[float | None]:
    def parse(cell: str) -> float:
        figure, word = figure_and_word(cell)
        if word and word.lower() not in ("eur", "usd", "gbp", "chf"):
            raise ValueError("a number")
        return figure_in(sheet, figure, signed)

    return sheet.read(column, parse)


def counts(sheet: Sheet, column: Column | None) -> list[int | None]:
    def parse(cell: str) -> int:
        if not is_figure(cell) or (value := figure_in(sheet, cell)) % 1 or value > limits.COUNT * 1e3:
            raise ValueError("a whole number")
        return int(value)

    return sheet.read(column, parse)


def distances(sheet: Sheet, column: Column | None, options: TableOptions) -> list[float | None]:
    remedy = "--assume distances=kilometres, miles or metres"
    return _Measured(sheet, column, KILOMETRES, options.assume.get("distances"), remedy).values()


def speeds(sheet: Sheet, column: Column | None, options: TableOptions) -> list[float | None]:
    return _Measured(sheet, column, _SPEEDS, options.assume.get("speeds"), "--assume speeds=km/h, mph or m/s").values()


def durations(sheet: Sheet, column: Column | None, options: TableOptions) -> list[float | None]:
    return _Durations(
        sheet, column, MINUTES, options.duration_unit, "--duration-unit minutes, seconds or hours"
    ).values()


class _Measured:
    """A cell's unit is its own, else its header's, else the one that the user has ``assumed``."""

    def __init__(
        self, sheet: Sheet, column: Column | None, sizes: Mapping[str, float], assumed: str | None, remedy: str
    ) -> None:
        self._sheet, self._column, self._sizes, self._remedy = sheet, column, sizes, remedy
        self._unit = self._known(column.heading.unit if column else None) or assumed
        self._used: dict[str, None] = {}
        self._bare: list[str] = []

    def values(self) -> list[float | None]:
        values = self._sheet.read(self._column, self._parse)
        if self._column:
            self._column.told = "in " + " and ".join(self._used) if self._used else ""
            if self._bare:
                held = ", ".join(map(shown, self._bare[:3]))
                cause = f"{self._column.name} holds {held} with no unit"
                self._sheet.refuse(f"{cause}; put one in its header, or pass {self._remedy}")
        return values

    def _known(self, unit: str | None) -> str | None:
        unit = "minutes" if unit == "metres" and self._sizes is MINUTES else unit
        return unit if unit in self._sizes else None

    def _parse(self, cell: str) -> float:
        figure, word = figure_and_word(cell)
        value, unit = figure_in(self._sheet, figure), self._known(heading_of(word).unit) if word else self._unit
        if unit is None:
            if word:
                raise ValueError(f"a number in {', '.join(self._sizes)}")
            self._bare += [cell] * bool(value)
            return value
        self._used[unit] = None
        return value / 60 if unit == "seconds" else value * self._sizes[unit]


class _Durations(_Measured):
    def _parse(self, cell: str) -> float:
        assert self._column is not None
        if is_figure(cell):
            return super()._parse(cell)
        layout, is_short = leading_unit(self._column.header), not self._column.role.startswith("max")
        seconds, count = span_seconds(cell), pair_of(cell)
        if seconds is None and count is None:
            try:
                return super()._parse(cell)
            except ValueError as error:
                raise error if type(error) is not ValueError else ValueError("a duration, such as 15 min") from None
        if seconds is None and count is not None:
            seconds = count if layout == "minutes" else count * 60
        assert seconds is not None
        if is_short and layout != "hours" and seconds > _LONGEST_STOP * 60 and ":" in cell:
            raise ValueError("a unit, or h:mm or mm:ss in the header, since it may be hours or minutes")
        self._used["minutes and seconds" if layout == "minutes" else "hours and minutes"] = None
        return seconds / 60
