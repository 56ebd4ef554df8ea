"""Hold objects built by callers to their dataclasses' annotations, and copy them so that later edits do no harm."""

import dataclasses
import datetime
import numbers
import types
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.floats import as_float, as_float64
from evaluator.model.frames import is_frame, labelled_matrix
from evaluator.model.network import Matrix

T = TypeVar("T")
_Copies = dict[tuple[int, object], tuple[object, object]]
_Converter = Callable[[Any, _Copies], Any]


def conform(value: T, kind: type[T]) -> T:
    """A copy of ``value`` with ids as strings and numbers as floats. Raises InputError for what does not fit."""
    try:
        return cast(T, _converter(cast(Any, kind))(value, {}))
    except InputError as error:
        raise InputError(kind.__name__ + problem for problem in error.problems) from None


def is_number(value: object) -> bool:
    """Python counts True as a number, and numpy a timedelta64, whose figure depends on a unit of its own."""
    return isinstance(value, float | int | numbers.Real) and not isinstance(value, bool | np.timedelta64)


def as_id(value: object) -> str | None:
    """The id that a string or an integer stands for; None for anything else."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, numbers.Integral) and is_number(value) and int(value).bit_length() <= 256:
        return str(int(value))
    return None


def _misfit(expected: str, value: object) -> InputError:
    return InputError(f": expected {expected}, found {shown(value)}")


def _text(value: Any, _: _Copies) -> str:
    text = as_id(value)
    if text is None:
        raise _misfit("a string or an integer", value)
    return text


def _real(value: Any, _: _Copies) -> float:
    if not is_number(value):
        timed = isinstance(value, np.timedelta64 | np.datetime64 | datetime.timedelta | datetime.date | datetime.time)
        raise _misfit("a number" + " in the dimension's unit" * timed, value)
    try:
        return as_float(value)
    except OverflowError:
        raise _misfit("a number", value) from None


def _whole(value: Any, _: _Copies) -> int:
    if not is_number(value) or not isinstance(value, numbers.Integral):
        raise _misfit("a whole number", value)
    return int(value)


def _truth(value: Any, _: _Copies) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise _misfit("True or False", value)
    return bool(value)


def _array(value: Any, _: _Copies) -> NDArray[np.float64]:
    try:
        if np.size(value) > limits.MATRIX_SIDE**2:
            raise _misfit(f"at most {limits.MATRIX_SIDE:,} rows", np.shape(value))
        plain = np.asarray(value)
        if plain.dtype.kind == "c":
            raise _misfit("real numbers", value)
        kinds = set(map(type, plain.flat)) if plain.dtype.kind == "O" else {plain.dtype.type}
        if kinds & {np.timedelta64, np.datetime64}:
            raise InputError(": holds numpy times; divide them by their unit, as in values / np.timedelta64(1, 'm')")
        if kinds & {np.float32, np.float16} and plain.dtype.kind == "O":
            plain = np.frompyfunc(lambda cell: as_float(cell) if is_number(cell) else cell, 1, 1)(plain)
        wide = as_float64(plain)
        return np.ma.array(wide, mask=value.mask, copy=True) if np.ma.isMaskedArray(value) else wide
    except (TypeError, ValueError, OverflowError) as error:
        raise error if isinstance(error, InputError) else _misfit("numbers, in rows of equal length", value) from None


def _each(parts: Iterable[tuple[object, _Converter, object]], place: str, copies: _Copies) -> list[Any]:
    """Convert every part, and raise the faults of all of them together."""
    done: list[Any] = []
    problems: list[str] = []
    for key, convert, value in parts:
        try:
            done.append(convert(value, copies))
        except InputError as error:
            problems += [place.format(key) + problem for problem in error.problems]
    if problems:
        raise InputError(problems)
    return done


def _sequence(item: _Converter) -> _Converter:
    def convert(value: Any, copies: _Copies) -> tuple[Any, ...]:
        if isinstance(value, str | bytes | Mapping) or not np.iterable(value):
            raise _misfit("a list", value)
        items = tuple(value)
        if item is _text and set(map(type, items)) <= {str}:
            return items
        return tuple(_each(((i, item, each) for i, each in enumerate(items)), "[{}]", copies))

    return convert


def _mapping(value: Any, copies: _Copies) -> dict[str, float]:
    if not isinstance(value, Mapping):
        raise _misfit("a dict", value)
    values = _each(((key, _real, each) for key, each in value.items()), "[{!r}]", copies)
    return dict(zip([_text(key, copies) for key in value], values, strict=True))


def _choice(options: tuple[str, ...]) -> _Converter:
    def convert(value: Any, _: _Copies) -> str:
        if not isinstance(value, str) or value.lower() not in options:
            raise _misfit("one of " + ", ".join(options), value)
        return value.lower()

    return convert


@cache
def _fields(kind: Any) -> dict[str, _Converter]:
    """Made on first use, since a class may hold others of its own kind."""
    hints = get_type_hints(kind)
    return {field.name: _converter(hints[field.name]) for field in dataclasses.fields(kind)}


def _record(kind: Any) -> _Converter:
    def convert(value: Any, copies: _Copies) -> Any:
        fields = _fields(kind)
        if kind is Matrix and (isinstance(value, np.ndarray | list | tuple) or is_frame(value)):
            value = Matrix(value)
        if isinstance(value, Matrix) and is_frame(value.values):
            rows, ids = labelled_matrix(value.values, _sequence(_text)(value.location_ids, copies))
            value = dataclasses.replace(value, values=rows, location_ids=ids)
        if not isinstance(value, kind):
            raise _misfit(kind.__name__, value)
        values = _each(((name, each, getattr(value, name)) for name, each in fields.items()), ".{}", copies)
        return kind(**dict(zip(fields, values, strict=True)))

    return convert


def _shared(convert: _Converter) -> _Converter:
    """Convert an object once, however many places hold it, so that the copy shares what the original shares."""

    def once(value: Any, copies: _Copies) -> Any:
        key = (id(value), convert)
        if key not in copies:
            copies[key] = (value, convert(value, copies))  # holding the original keeps its id unique
        return copies[key][1]

    return once


@cache
def _converter(hint: Any) -> _Converter:
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Union, types.UnionType):
        present = _converter(arguments[0])
        return lambda value, copies: None if value is None else present(value, copies)
    if origin is Literal:
        return _choice(arguments)
    if origin is Sequence:
        return _shared(_sequence(_converter(arguments[0])))
    if origin is Mapping:
        return _shared(_mapping)
    if dataclasses.is_dataclass(hint):
        return _shared(_record(hint))
    return {str: _text, float: _real, int: _whole, bool: _truth}.get(hint) or _shared(_array)
