"""Write a tree as binary, text format or JSON."""

import json
import math
import os
from collections.abc import Iterator
from typing import Any

import numpy as np
from google.protobuf import text_encoding

from evaluator.formats.ivr.schema import TOP, Field, Place, Tree, content_of, fields_of, label_of, message_class
from evaluator.model.errors import InputError, shown
from evaluator.model.floats import widened
from evaluator.model.network import Transits

ENCODINGS = ("binary", "text", "json")
_EXTENSIONS = {
    **dict.fromkeys((".pb", ".bin", ".binpb"), "binary"),
    **dict.fromkeys((".textproto", ".txtpb", ".pbtxt", ".prototxt", ".txt"), "text"),
    ".json": "json",
}


def encoding_for(path: str) -> str:
    encoding = _EXTENSIONS.get(os.path.splitext(path)[1].lower())
    if encoding is None:
        raise InputError(f"{path}: its extension does not say which encoding to write; use .pb, .textproto or .json")
    return encoding


def write_tree(tree: Tree, message: str, encoding: str) -> bytes:
    if encoding == "binary":
        return _binary(tree, message)
    if encoding == "json":
        return (json.dumps(json_data(tree, message), indent=2, ensure_ascii=False) + "\n").encode()
    if encoding == "text":
        return "".join(_text(tree, message, "")).encode()
    raise InputError(f"encoding: expected one of {', '.join(ENCODINGS)}, found {shown(encoding)}")


def _fields(tree: Tree, message: str) -> Iterator[tuple[Field, list[Any], str]]:
    """Each field that is set, with its values as a list, and the message that they are trees of, if any."""
    for name, field in fields_of(message).items():
        if name in tree:
            value = tree[name]
            if isinstance(value, Transits):
                columns = zip(value.from_ids, value.to_ids, value.values.tolist(), strict=True)
                value = [{"fromId": origin, "toId": target, "value": figure} for origin, target, figure in columns]
            values = value.tolist() if isinstance(value, np.ndarray) else value if field.repeated else [value]
            yield field, values, content_of(message, tree) if field.kind == "bytes" else field.message


def _binary(tree: Tree, message: str) -> bytes:
    def arguments(tree: Tree, message: str) -> Tree:
        found = {}
        for field, values, inner in _fields(tree, message):
            if inner:
                values = [(_binary if field.kind == "bytes" else arguments)(each, inner) for each in values]
            found[field.name] = values if field.repeated else values[0]
        return found

    return bytes(message_class(message)(**arguments(tree, message)).SerializePartialToString())


def _figure(value: float) -> float | str:
    if not math.isfinite(value):
        return json.dumps(value)
    return int(value) if float(value).is_integer() and abs(value) < 1e15 else value


def json_data(tree: Tree, message: str) -> Tree:
    data = {}
    for field, values, inner in _fields(tree, message):
        if inner:
            values = [json_data(each, inner) for each in values]
        elif field.kind in ("float", "double"):
            values = list(map(_figure, values))
        data[field.name] = values if field.repeated else values[0]
    return data


def _text(tree: Tree, message: str, indent: str) -> Iterator[str]:
    """A message in a bytes field is written nested, which keeps its numbers whole and is how it is read back."""
    for field, values, inner in _fields(tree, message):
        for value in values:
            if inner:
                yield f"{indent}{field.name} {{\n"
                yield from _text(value, inner, indent + "  ")
                yield f"{indent}}}\n"
                continue
            if field.kind == "string":
                value = f'"{text_encoding.CEscape(value, as_utf8=True)}"'
            elif field.kind == "bool":
                value = str(value).lower()
            elif field.kind in ("float", "double"):
                value = _figure(value) if math.isfinite(value) else value
            yield f"{indent}{field.name}: {value}\n"


def binary_losses(tree: Tree, message: str) -> list[str]:
    """One line for each number that would read back differently from 32 bits."""
    found: list[tuple[Place, str, float]] = []

    def visit(tree: Tree, message: str, place: Place) -> None:
        for field, values, inner in _fields(tree, message):
            if field.kind == "float":
                found.extend((place, field.name, value) for value in values)
            for at, value in enumerate(values if inner else ()):
                visit(value, inner, Place(place, field.name, at if field.repeated else None, label_of(value)))

    visit(tree, message, TOP)
    stored = widened([value for _, _, value in found]).tolist()
    return [
        f"{Place(place, name)}: {_figure(value)} would become {_figure(kept)}"
        for (place, name, value), kept in zip(found, stored, strict=True)
        if kept != value and not math.isnan(value) and not (math.isfinite(kept) and value > 1e38)
    ]
