"""Read a JSON object field by field, so that every fault names its place and no field goes unread."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.reading.json_data import folded, to_finite, to_id, to_number
from evaluator.formats.reading.moments import instant_of
from evaluator.model import limits
from evaluator.model.errors import InputError, shown, suggestion


class Fields:
    """Names match in any case and with or without underscores, and null is absent. Faults go to ``problems``."""

    def __init__(self, data: Any, place: str, problems: list[str]) -> None:
        self.place, self.problems = place, problems
        self._fields: dict[str, tuple[object, Any]] = {}
        self._asked: set[str] = set()
        if not isinstance(data, Mapping):
            problems.append(f"{place or 'the top level'}: expected an object, found {shown(data)}")
            return
        for key, value in data.items():
            if value is not None and self._fields.setdefault(folded(key), (key, value))[0] != key:
                self._spelt_twice(key, value)

    def _spelt_twice(self, key: object, _: Any) -> None:
        self.fault(str(key), "is given twice, in two spellings")

    def at(self, name: str) -> str:
        return f"{self.place}.{name}" if self.place else name

    def fault(self, name: str, cause: str) -> None:
        self.problems.append(f"{self.at(name)}: {cause}")

    def has(self, name: str) -> bool:
        return folded(name) in self._fields

    def names(self) -> list[str]:
        """The keys as written, for an object whose keys are data."""
        return [str(key) for key, _ in self._fields.values()]

    def raw(self, name: str) -> Any:
        self._asked.add(name)
        return self._fields.get(folded(name), (None, None))[1]

    def id(self, name: str, default: str | None = None) -> str:
        value = self.raw(name)
        text = default if value is None else to_id(value)
        if text is None:
            self.fault(
                name, "is missing" if value is None else f"expected a string or an integer, found {shown(value)}"
            )
        return text or ""

    def number(self, name: str) -> float | None:
        """A number that is not negative."""
        value = self.raw(name)
        return None if value is None else self.amount(name, value)

    def amount(self, name: str, value: Any) -> float:
        amount = to_finite(value)
        if amount is None or amount < 0:
            self.fault(name, f"expected a finite number from 0, found {shown(value)}")
            return 0.0
        return amount

    def instant(self, name: str) -> float | None:
        """An RFC 3339 time, in seconds from 1970."""
        value = self.raw(name)
        return None if value is None else self.to_instant(name, value)

    def to_instant(self, name: str, value: Any) -> float:
        seconds = instant_of(value) if isinstance(value, str) else None
        if seconds is None:
            self.fault(name, f"expected a date and time with a zone, as in 2030-05-17T08:30:00Z, found {shown(value)}")
        return seconds or 0.0

    def items(self, name: str) -> list[Any]:
        value = self.raw(name)
        if value is not None and not isinstance(value, list | tuple):
            self.fault(name, f"expected a list, found {shown(value)}")
            return []
        limits.check_count(f"entries in {self.at(name)}", len(value or ()))
        return list(value or ())

    def numbers(self, name: str) -> list[float]:
        return [self.amount(name, value) for value in self.items(name)]

    def pair(self, name: str, value: Any) -> tuple[float, float]:
        figures = [to_finite(each) for each in value] if isinstance(value, list | tuple) else []
        if len(figures) != 2 or figures[0] is None or figures[1] is None:
            self.fault(name, f"expected two finite numbers, found {shown(value)}")
            return 0.0, 0.0
        return figures[0], figures[1]

    def _inner(self, data: Any, place: str) -> Self:
        return type(self)(data, place, self.problems)

    def object(self, name: str) -> Self:
        value = self.raw(name)
        return self._inner({} if value is None else value, self.at(name))

    def objects(self, name: str) -> list[Self]:
        found = []
        for index, value in enumerate(self.items(name)):
            label = f" (id {shown(value['id'])})" if isinstance(value, Mapping) and "id" in value else ""
            found.append(self._inner(value, f"{self.at(name)}[{index}]{label}"))
        return found

    def finish(self, *notes: str) -> None:
        """Refuse every field that was not asked for, except ``notes``, which constrain nothing."""
        known = self._asked | set(notes)
        for key in sorted(self._fields.keys() - set(map(folded, known))):
            name = str(self._fields[key][0])
            hint = suggestion(name, known) if len(self.problems) < 100 else ""
            self.fault(name[:80], f"unknown field, which cannot be checked{hint}")

    def raise_problems(self) -> None:
        """Refuse the whole document if it has faults, and name each once."""
        if self.problems:
            raise InputError(dict.fromkeys(self.problems))


def square_matrix(rows: Any, place: str, gaps: bool = False) -> NDArray[np.float64]:
    """A list of equally long lists of travel. With ``gaps``, null is a leg with no value."""
    if not isinstance(rows, list | tuple | np.ndarray) or not len(rows):
        raise InputError(f"{place}: expected a list of rows, found {shown(rows)}")
    limits.check_count(f"rows in {place}", len(rows), limits.MATRIX_SIDE)
    for index, row in enumerate(rows):
        if not isinstance(row, list | tuple | np.ndarray) or len(row) != len(rows):
            found = f"has {len(row)} entries" if isinstance(row, list | tuple | np.ndarray) else f"is {shown(row)}"
            raise InputError(f"{place}[{index}]: {found}, but a square matrix of {len(rows)} rows needs {len(rows)}")
    matrix = np.zeros((len(rows), len(rows)))
    missing = np.zeros(matrix.shape, bool)
    for index, row in enumerate(rows):
        plain = set(map(type, row)) <= {int, float} and max(map(abs, row)) <= limits.MAGNITUDE
        matrix[index] = row if plain else [np.nan if (value := to_number(each)) is None else value for each in row]
        if gaps and not plain:
            missing[index] = [each is None for each in row]
        wrong = ~((matrix[index] >= 0) & (matrix[index] <= limits.MAGNITUDE) | missing[index])
        if wrong.any():
            column = int(wrong.argmax())
            cause = "is negative" if matrix[index, column] < 0 else "is not a finite number"
            raise InputError(f"{place}[{index}][{column}]: {shown(row[column])} {cause}")
    return np.ma.masked_array(matrix, missing) if missing.any() else matrix
