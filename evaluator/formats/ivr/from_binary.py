"""From protobuf's wire format to a tree."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from google.protobuf import unknown_fields
from google.protobuf.message import DecodeError

from evaluator.formats.ivr.schema import TRANSIT_VALUE, Place, Tree, contents_of, fields_of, message_class
from evaluator.model.errors import InputError
from evaluator.model.floats import widened
from evaluator.model.network import Transits


def from_binary(data: bytes, messages: Sequence[str], place: Place, problems: list[str]) -> tuple[str, Tree]:
    """Read ``data`` as the first of ``messages`` that accounts for all of it, or else for the most of it."""
    best: tuple[int, str, Any] | None = None
    for name in messages:
        try:
            message = message_class(name).FromString(data)
        except (DecodeError, UnicodeDecodeError):
            continue
        if name == "ProblemEnvelope" and len(messages) > 1 and not _is_name(message.type):
            continue
        whole = len(message.SerializePartialToString())
        message.DiscardUnknownFields()
        unknown = whole - len(message.SerializePartialToString())
        if best is None or unknown < best[0]:
            best = unknown, name, message
        if not unknown:
            break
    if best is None or 2 * best[0] > len(data):
        where = f"{place}: " if place.parent else ""
        wanted = messages[0] if len(messages) == 1 else "IVR message"
        raise InputError(f"{where}is neither text nor a whole binary {wanted}; it may be cut short")
    unknown, name, message = best
    reader = _Reader(problems, bool(unknown))
    tree = reader.tree(message_class(name).FromString(data) if unknown else message, name, place)
    reader.widen()
    return name, tree


def is_task_sequence(data: bytes) -> bool:
    """Whether ``data`` is wholly one TaskSequence, which names a vehicle and a task."""
    try:
        route = message_class("TaskSequence").FromString(data)
    except (DecodeError, UnicodeDecodeError):
        return False
    if unknown_fields.UnknownFieldSet(route) or not route.taskId or bytes in map(type, route.compartmentId):
        return False
    return _is_name(route.vehicleId) and all(map(_is_name, route.taskId))


def _is_name(value: str | bytes) -> bool:
    """Other messages have the field numbers of an envelope or a TaskSequence, but nothing readable in them."""
    return isinstance(value, str) and value != "" and value.isprintable()


class _Reader:
    def __init__(self, problems: list[str], has_unknown: bool) -> None:
        self._problems, self._has_unknown = problems, has_unknown
        self._floats: list[tuple[Tree, str]] = []

    def widen(self) -> None:
        """All at once, which is far quicker than one by one."""
        for (tree, name), value in zip(self._floats, widened([t[n] for t, n in self._floats]).tolist(), strict=True):
            tree[name] = value

    def tree(self, message: Any, name: str, place: Place) -> Tree:
        fields = fields_of(name)
        tree: Tree = {}
        for described, value in message.ListFields():
            field = fields[described.name]
            kind, key = field.kind, field.name
            if kind == "message" and not field.repeated:
                value = self.tree(value, field.message, Place(place, key))
            elif kind == "message":
                value = (field.message == TRANSIT_VALUE and self._transits(value)) or [
                    self.tree(each, field.message, Place(place, key, index)) for index, each in enumerate(value)
                ]
            elif kind == "bytes":
                value = from_binary(value, contents_of(name, tree), Place(place, key), self._problems)[1]
            elif kind == "enum":
                value = [field.values[each] for each in value] if field.repeated else field.values[value]
            elif field.repeated:
                value = widened(value[:]).tolist() if kind == "float" else value[:]
            elif kind == "float":
                self._floats.append((tree, key))
            if kind == "string" and bytes in (map(type, value) if field.repeated else (type(value),)):
                raise InputError(f"{Place(place, key)}: is not valid UTF-8")
            tree[key] = value
        if self._has_unknown:
            unknown: Any = unknown_fields.UnknownFieldSet(message)
            for each in unknown:
                known = next((field for field in fields.values() if field.number == each.field_number), None)
                cause = (
                    f"{known.name} has a value of the wrong kind"
                    if known
                    else f"unknown field number {each.field_number}"
                )
                self._problems.append(f"{place}: {cause}, which cannot be checked")
        return tree

    def _transits(self, values: Any) -> Transits | None:
        """A short way for the one list that gets long. None if it needs the long way, to name a fault."""
        origins, targets, figures = [], [], []
        shared: dict[str, str] = {}
        once = shared.setdefault
        for each in values:
            origin, target, figure = each.fromId, each.toId, each.value
            if not figure and not each.HasField("value"):
                return None
            origins.append(once(origin, origin))
            targets.append(once(target, target))
            figures.append(figure)
        if self._has_unknown or "" in shared or set(map(type, shared)) != {str}:
            return None
        return Transits(origins, targets, widened(np.array(figures)))
