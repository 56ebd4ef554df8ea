"""The schema's messages, in a pool of our own so that they never clash with Icepack's generated modules."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.descriptor import FieldDescriptor

from evaluator.formats.reading.json_data import folded
from evaluator.model.errors import InputError, shown

Tree = dict[str, Any]
FORMAT_VERSION = 1
TRANSIT_VALUE = "TransitSet.TransitValue"

_FIRST_EXTENSION = 100
_PACKAGE = "schedule_evaluator."
_KINDS = {
    FieldDescriptor.TYPE_MESSAGE: "message",
    FieldDescriptor.TYPE_STRING: "string",
    FieldDescriptor.TYPE_BYTES: "bytes",
    FieldDescriptor.TYPE_FLOAT: "float",
    FieldDescriptor.TYPE_DOUBLE: "double",
    FieldDescriptor.TYPE_INT32: "int32",
    FieldDescriptor.TYPE_INT64: "int64",
    FieldDescriptor.TYPE_BOOL: "bool",
    FieldDescriptor.TYPE_ENUM: "enum",
}
_CONTENTS = {"SolverResponse": ("SolutionResponse", "MatrixResponse"), "CachedModel": ("Model",)}
_UPLOADS = ("CachedTransitSet", "CachedModel")  # in this order, since any bytes pass for a CachedModel's

_pool = descriptor_pool.DescriptorPool()
for _file in descriptor_pb2.FileDescriptorSet.FromString((Path(__file__).parent / "schema.desc").read_bytes()).file:
    _pool.AddSerializedFile(_file.SerializeToString())


class Field(NamedTuple):
    name: str
    number: int
    kind: str
    repeated: bool
    message: str  # for a message field
    values: Mapping[int, str]  # for an enum field


def message_class(name: str) -> Any:
    return message_factory.GetMessageClass(_pool.FindMessageTypeByName(_PACKAGE + name))


@cache
def fields_of(message: str) -> dict[str, Field]:
    """By name, in the order of their numbers."""
    fields = {}
    described: Any = _pool.FindMessageTypeByName(_PACKAGE + message)
    for each in sorted(described.fields, key=lambda field: field.number):
        repeated = each.is_repeated if hasattr(each, "is_repeated") else each.label == each.LABEL_REPEATED
        inner = each.message_type.full_name.removeprefix(_PACKAGE) if each.message_type else ""
        values = {value.number: value.name for value in each.enum_type.values} if each.enum_type else {}
        fields[each.name] = Field(each.name, each.number, _KINDS[each.type], repeated, inner, values)
    return fields


@cache
def fields_by_spelling(message: str) -> dict[str, Field]:
    return {folded(name): field for name, field in fields_of(message).items()}


def contents_of(message: str, tree: Tree) -> tuple[str, ...]:
    """The messages that a bytes field may hold. An envelope of a schema that is not read is refused."""
    if message in _CONTENTS:
        return _CONTENTS[message]
    schema, is_output = tree.get("type", "ivr7").lower(), tree.get("subType") == "OUTPUT"
    if not schema.startswith(("ivr7", "ivr8", "ivrdata", "matrix")):
        raise InputError(f"is an envelope of type {shown(tree['type'])}; only IVR7 and IVR8 are read")
    if schema.startswith("matrix") and not is_output:
        raise InputError(f"is an envelope of type {shown(tree['type'])} that asks for a matrix; give the answer to it")
    return ("SolverResponse",) if is_output else _UPLOADS if schema.startswith("ivrdata") else ("SolveRequest",)


def content_of(message: str, tree: Tree) -> str:
    """The message inside a bytes field. In a tree it stands decoded."""
    inner = next(tree.get(name, {}) for name, field in fields_of(message).items() if field.kind == "bytes")
    return likest(contents_of(message, tree), inner)


def likest(messages: Sequence[str], names: Iterable[object]) -> str:
    """The first of the messages that have the most of these fields."""
    spellings = set(map(folded, names))
    return max(messages, key=lambda message: len(spellings & fields_by_spelling(message).keys()))


def uses_extensions(tree: Tree, message: str) -> bool:
    """Whether the tree has a field that Icepack's schema does not."""
    for name, value in tree.items():
        field = fields_of(message)[name]
        inner = [] if not field.message else value if isinstance(value, list) else [value] * isinstance(value, dict)
        if field.number >= _FIRST_EXTENSION or any(uses_extensions(each, field.message) for each in inner):
            return True
    return False


class Place(NamedTuple):
    """Where in a file something is, spelt out only if a message needs it."""

    parent: "Place | None"
    name: str
    number: int | None = None  # in a repeated field
    label: object = None  # the id of the thing there
    line: int = 0

    def __str__(self) -> str:
        steps, place = [], self
        while place.parent is not None:
            index = "" if place.number is None else f"[{place.number}]"
            steps.append(place.name[:80] + index + ("" if place.label is None else f" ({shown(place.label)})"))
            place = place.parent
        return f"line {self.line}: " * bool(self.line) + (".".join(reversed(steps)) or "the top level")


TOP = Place(None, "")


def label_of(tree: Mapping[str, Any]) -> object:
    return tree.get("taskId") if isinstance(tree.get("taskId"), str) else tree.get("id")
