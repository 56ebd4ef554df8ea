"""Rows of numbers separated by white space, read with the line numbers that messages need."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.reading.json_data import to_finite
from evaluator.model import limits
from evaluator.model.errors import InputError, number, shown


class Rows(NamedTuple):
    """A table of numbers, and the line that each of its rows came from."""

    values: NDArray[np.float64]
    lines: list[int]

    def require(self, holds: NDArray[np.bool_], cause: str) -> None:
        """Refuse the first row for which ``holds`` is not true throughout."""
        if not holds.all():
            row = int(np.argwhere(~holds)[0, 0])
            found = " ".join(map(number, self.values[row][:10]))
            raise InputError(f"line {self.lines[row]}: {cause} (found {found})")


def worded_lines(text: str, first_line: int) -> list[tuple[int, list[str]]]:
    """The words of each line that has any. A "#" starts a comment."""
    lines = text.split("\n")
    if "#" in text:
        lines = [line.partition("#")[0] for line in lines]
    return [(line, words) for line, words in enumerate(map(str.split, lines), first_line) if words]


def numbers_of(words: list[str], line: int) -> NDArray[np.float64]:
    try:
        values = np.array(words, np.float64)
        if np.abs(values).max(initial=0.0) <= limits.MAGNITUDE:
            return values
    except ValueError:
        pass
    word = next(word for word in words if to_finite(word) is None)
    raise InputError(f"line {line}: {shown(word)} is not a finite number")


def rows_of(lines: list[tuple[int, list[str]]], what: str, width: int | None = None) -> Rows:
    """Every line has ``width`` numbers, or as many as the first."""
    limits.check_count(f"rows in {what}", len(lines))
    width = width or (len(lines[0][1]) if lines else 1)
    for line, words in lines:
        if len(words) != width:
            raise InputError(f"line {line}: {what} has {width} numbers on a line, but this has {len(words)}")
    try:
        values = numbers_of([word for _, words in lines for word in words], 0)
    except InputError:
        values = np.array([numbers_of(words, line) for line, words in lines])
    return Rows(values.reshape(-1, width), [line for line, _ in lines])


def count_of(word: str, what: str, line: int, least: int = 1) -> int:
    """A count, which is held to the limit before anything of that size is made."""
    value = to_finite(word)
    if value is None or value != math.floor(value) or value < least:
        raise InputError(f"line {line}: {what} must be a whole number from {least}, found {shown(word)}")
    if value > limits.COUNT:
        raise InputError(f"line {line}: {what} is {int(value):,}, more than the limit of {limits.COUNT:,}")
    return int(value)
