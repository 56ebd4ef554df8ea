"""From parsed JSON or text format to a tree, holding every field to the schema."""

import base64
import binascii
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from google.protobuf.message import Message

from evaluator.formats.ivr.from_binary import from_binary
from evaluator.formats.ivr.schema import (
    TRANSIT_VALUE,
    Field,
    Place,
    Tree,
    contents_of,
    fields_by_spelling,
    fields_of,
    likest,
)
from evaluator.formats.ivr.text_syntax import Block, Word
from evaluator.formats.reading.json_data import folded, to_id, to_number
from evaluator.model.errors import shown, suggestion
from evaluator.model.network import Transits

_TRUTHS = {"true": True, "t": True, "1": True, "false": False, "f": False, "0": False}
_SPELLINGS = {"kilometers": "kilometres", "meters": "metres", "optimize": "optimise", "reoptimize": "reoptimise"}
_EXPECTED = {"string": "a string or an integer", "bool": "true or false", "float": "a number", "double": "a number"}
_INTEGERS = {
    8: re.compile("[+-]?0[0-7]{0,40}"),
    10: re.compile("[+-]?[0-9]{1,41}"),  # after octal, so that of those with a leading 0 it takes only 08 and the like
    16: re.compile("[+-]?0[xX][0-9a-fA-F]{1,40}"),
}
_STAND_INS: dict[str, Any] = {"string": "?", "bool": False, "float": 0.0, "double": 0.0, "int32": 0, "int64": 0}


def entries_of(raw: Any) -> Iterable[tuple[Any, Any, int]]:
    """The (name, value, line) of each field of a Block or a JSON object."""
    return raw if isinstance(raw, Block) else ((name, value, 0) for name, value in raw.items())


class TreeBuilder:
    """A faulty value is noted in ``problems`` and given a stand-in, so that the other faults can still be found."""

    def __init__(self, problems: list[str]) -> None:
        self._problems = problems
        self.narrow = False  # whether some of the numbers were in binary

    def _fault(self, place: Place, cause: str) -> None:
        self._problems.append(f"{place}: {cause}")

    def tree(self, raw: Any, message: str, place: Place) -> Tree:
        if not isinstance(raw, Block | dict | Mapping):
            if isinstance(raw, Message) and raw.DESCRIPTOR.name == message:
                return from_binary(raw.SerializePartialToString(), [message], place, self._problems)[1]
            self._fault(place, f"expected an object with the fields of {message}, found {shown(raw)}")
            return {}
        exact, spelt, is_text = fields_of(message), fields_by_spelling(message), isinstance(raw, Block)
        tree: Tree = {}
        packed = []
        for name, value, line in entries_of(raw):
            field = exact.get(name) or spelt.get(folded(name))
            if field is None:
                hint = suggestion(str(name), exact) if len(self._problems) < 100 else ""
                self._fault(Place(place, str(name), line=line), f"unknown field{hint}")
            elif value is None:
                continue
            elif field.name in tree and not (field.repeated and is_text):
                self._fault(Place(place, field.name, line=line), "is given twice")
            elif field.kind == "bytes":
                tree[field.name] = {}
                packed.append((field, value, line))
            elif not field.repeated:
                tree[field.name] = self._value(value, field, place, None, line)
            elif field.message == TRANSIT_VALUE and (transits := _plain_transits(value)):
                tree[field.name] = transits
            else:
                values = tree.setdefault(field.name, [])
                for each in value if not is_text and isinstance(value, list | tuple | np.ndarray) else [value]:
                    values.append(self._value(each, field, place, len(values), line))
        for field, value, line in packed:
            tree[field.name] = self._content(
                value, contents_of(message, tree), Place(place, field.name, line=line), is_text
            )
        return tree

    def _value(self, value: Any, field: Field, parent: Place, index: int | None, line: int) -> Any:
        kind = field.kind
        if kind == "message":
            return self.tree(value, field.message, Place(parent, field.name, index, _label(value), line))
        if type(value) is str and kind == "string" and value.isascii():
            return value
        read = _scalar(value, field)
        if read is None:
            expected = (
                "one of " + ", ".join(field.values.values()) if field.values else _EXPECTED.get(kind, "a whole number")
            )
            self._fault(Place(parent, field.name, index, line=line), f"expected {expected}, found {shown(value)}")
            return _STAND_INS.get(kind, field.values.get(0))
        return read

    def _content(self, value: Any, messages: Sequence[str], place: Place, is_text: bool) -> Tree:
        """A message in a bytes field: nested as an object, escaped in text format, or base64 in JSON."""
        if not isinstance(value, str | bytes):
            names = [name for name, _, _ in entries_of(value)] if isinstance(value, Block | Mapping) else []
            return self.tree(value, likest(messages, names), place)
        try:
            if isinstance(value, str):
                value = (
                    value.encode() if is_text else base64.b64decode(value.replace("-", "+").replace("_", "/") + "==")
                )
        except (binascii.Error, ValueError):
            self._fault(place, "is not valid base64")
            return {}
        self.narrow = True
        return from_binary(value, messages, place, self._problems)[1]


def _label(raw: Any) -> object:
    if isinstance(raw, Block):
        return next((value for name, value, _ in raw[:2] if name in ("id", "taskId")), None)
    return raw.get("id", raw.get("taskId", raw.get("task_id"))) if isinstance(raw, dict) else None


def _scalar(value: Any, field: Field) -> Any:
    """None if the value is not of the field's kind."""
    if field.kind == "string":
        try:
            return value.decode() if isinstance(value, bytes) else to_id(value)
        except UnicodeDecodeError:
            return None
    if isinstance(value, str) and field.kind not in ("float", "double") and (exact := _integer(value)) is not None:
        value = exact
    if field.kind == "bool":
        return (
            _TRUTHS.get(str(value).lower())
            if isinstance(value, str | int | np.bool_) and value in (0, 1, str(value)[:9])
            else None
        )
    number = to_number(value)
    if number is None and isinstance(value, Word) and value[-1] in "fF":
        number = to_number(value[:-1])
    if field.kind in ("float", "double"):
        return number
    whole = int(number) if number is not None and number.is_integer() else None
    if whole is not None and isinstance(value, int | np.integer):
        whole = int(value)  # a float holds only 53 of its bits
    if field.kind != "enum":
        bound = 2 ** (int(field.kind[3:]) - 1)
        return whole if whole is not None and -bound <= whole < bound else None
    if whole is not None or not isinstance(value, str):
        return field.values.get(-1 if whole is None else whole)
    spelling = _SPELLINGS.get(folded(value), folded(value))
    return next((name for name in field.values.values() if folded(name) == spelling), None)


def _integer(text: str) -> int | None:
    """Octal and hexadecimal belong to the text format's unquoted numbers, and not to JSON's strings."""
    if not isinstance(text, Word):
        return int(text) if re.fullmatch("[+-]?[0-9]{1,40}", text) else None
    return next((int(text, base) for base, pattern in _INTEGERS.items() if pattern.fullmatch(text)), None)


def _plain_transits(values: Any) -> Transits | None:
    """A short way for the one list that gets long, when it is written plainly."""
    try:
        if type(values) is list and values and set(map(len, values)) == {3}:
            origins, targets, figures = ([each[key] for each in values] for key in ("fromId", "toId", "value"))
            if set(map(type, origins + targets)) == {str} and set(map(type, figures)) <= {int, float}:
                return Transits(origins, targets, np.array(figures, np.float64))
    except (KeyError, TypeError, OverflowError):
        pass
    return None
