"""Rows of numbers separated by white space, read with the line numbers that messages need."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.reading.json_data import to_finite
from evaluator.model import limits
from evaluator.model.errors import InputError, number, shown

Lines = list[tuple[int, list[str]]]  # the number of each line, and its words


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


def worded_lines(text: str, first_line: int) -> Lines:
    """The words of each line that has any. A "#" starts a comment."""
    lines = text.split("\n")
    if "#" in text:
        lines = [line.partition("#")[0] for line in lines]
    return [(line, words) for line, words in enumerate(map(str.split, lines), first_line) if words]


def numeric_lines(text: str, warnings: list[str]) -> Lines:
    """The lines of a file that begins with numbers, without any titles above them or an EOF below."""
    lines = worded_lines(text, 1)
    first = next((at for at, (_, words) in enumerate(lines) if are_numbers(words)), len(lines))
    warnings += [f"line {line}: {shown(' '.join(words))} is passed over as a title" for line, words in lines[:first]]
    return lines[first : len(lines) - (bool(lines) and lines[-1][1][0].upper() == "EOF")]


def are_numbers(words: list[str]) -> bool:
    return all(to_finite(word) is not None for word in words)


def numbers_of(words: list[str], line: int) -> NDArray[np.float64]:
    try:
        values = np.array(words, np.float64)
        if np.abs(values).max(initial=0.0) <= limits.MAGNITUDE:
            return values
    except ValueError:
        pass
    word = next(word for word in words if to_finite(word) is None)
    raise InputError(f"line {line}: {shown(word)} is not a finite number")


def rows_of(lines: Lines, what: str, width: int | None = None) -> Rows:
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


def amount_of(word: str, what: str, line: int) -> float:
    (value,) = numbers_of([word], line).tolist()
    if value < 0:
        raise InputError(f"line {line}: {what} may not be negative")
    return float(value)


def square_of(lines: Lines, size: int, what: str) -> NDArray[np.float64]:
    """A full matrix of travel, row by row, wherever its lines are broken."""
    limits.check_count(f"rows in {what}", size, limits.MATRIX_SIDE)
    values = travel_of(lines, what)
    if len(values) != size * size:
        counts = f"has {len(values):,} numbers, but {size:,} nodes need {size * size:,}"
        raise InputError(f"{what} {counts}" + "; the file may be cut short" * (len(values) < size * size))
    return values.reshape(size, size)


def travel_of(lines: Iterable[tuple[int, list[str]]], what: str, mark: float | None = None) -> NDArray[np.float64]:
    """All their numbers, of which none but the ``mark`` is negative."""
    chunks = [np.zeros(0)]
    for line, words in lines:
        chunks.append(numbers_of(words, line))
        if (least := chunks[-1].min(initial=0.0, where=chunks[-1] != mark)) < 0:
            raise InputError(f"line {line}: {what} holds a negative travel, {least:g}")
    return np.concatenate(chunks)


def count_of(word: str, what: str, line: int, least: int = 1) -> int:
    """A count, which is held to the limit before anything of that size is made."""
    value = to_finite(word)
    if value is None or value != math.floor(value) or value < least:
        raise InputError(f"line {line}: {what} must be a whole number from {least}, found {shown(word)}")
    if value > limits.COUNT:
        raise InputError(f"line {line}: {what} is {int(value):,}, more than the limit of {limits.COUNT:,}")
    return int(value)
