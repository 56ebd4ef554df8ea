"""Between a tree and the model's dataclasses, in both directions.

A dataclass field is the schema's field of the same name in camelCase, except as ``_RENAMED`` says. The few messages
that are shaped differently are flattened on the way in and nested again on the way out.
"""

import dataclasses
import math
import re
import types
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

import numpy as np

from evaluator.formats.ivr.schema import Field, Place, Tree, fields_of, label_of
from evaluator.model import limits
from evaluator.model.errors import shown
from evaluator.model.fleet import GroupLimit, Vehicle
from evaluator.model.model import Dimension, Dimensions, Model
from evaluator.model.network import Matrix, TransitGenerator, Transits
from evaluator.model.schedule import Route
from evaluator.model.tasks import Job, Relation, Task, Window

_RENAMED: dict[type, dict[str, str]] = {
    Model: {"routes": "taskSequence"},
    Dimensions: {"time": "timeConfig", "distance": "distanceConfig", "loads": "capacityDimensions"},
    Job: {
        "pickup": "pickupTask",
        "dropoff": "dropoffTask",
        "vehicle_relation": "vehicleRelations",
        "compartment_relation": "compartmentRelations",
    },
    Task: {"id": "taskId"},
    Vehicle: {"start": "shiftStart", "end": "shiftEnd"},
    Route: {"task_ids": "taskId", "compartment_ids": "compartmentId"},
}
_REQUIRED = {(Window, "end"), (GroupLimit, "limit")}  # besides the fields with no default
_UNLIMITED = ("slack_max", "tardy_max", "early_max")  # the only fields in which a file may say infinity
_TRIPS = {"firstOnTrip": "FIRST", "lastOnTrip": "LAST"}
_ID_LISTS = {"reloadIds": "reloads", "stationIds": "stations"}  # in a message each, so that empty differs from absent


class _Member(NamedTuple):
    """A field of a dataclass. ``inner`` is the dataclass that it holds, alone or in a list."""

    name: str
    key: str
    shape: str  # "one", "list", "choice" or "capacities"
    inner: Any
    hint: Any
    default: Any
    required: bool


@cache
def _members(kind: Any) -> list[_Member]:
    members = []
    for field in dataclasses.fields(kind):
        hint = get_type_hints(kind)[field.name]
        hint = get_args(hint)[0] if get_origin(hint) in (Union, types.UnionType) else hint
        shape = {Sequence: "list", Mapping: "capacities", Literal: "choice"}.get(get_origin(hint), "one")
        hint = get_args(hint)[0] if shape == "list" else hint
        key = _RENAMED.get(kind, {}).get(field.name) or re.sub("_(.)", lambda match: match[1].upper(), field.name)
        inner = hint if dataclasses.is_dataclass(hint) and hint is not Transits else None
        required = field.default is field.default_factory is dataclasses.MISSING or (kind, field.name) in _REQUIRED
        members.append(_Member(field.name, key, shape, inner, hint, field.default, required))
    return members


@cache
def _by_key(kind: Any) -> tuple[dict[str, _Member], list[_Member]]:
    """A dataclass's members by the schema's names, and those that are required."""
    return {member.key: member for member in _members(kind)}, [member for member in _members(kind) if member.required]


def from_tree(tree: Tree, kind: Any, place: Place, problems: list[str]) -> Any:
    """A missing field is noted in ``problems`` and given a stand-in."""
    if kind in _FLATTEN:
        tree = _FLATTEN[kind](tree, place, problems)
    members, required = _by_key(kind)
    arguments = {}
    for member in required:
        if tree.get(member.key) is None:
            problems.append(f"{Place(place, member.key)}: is missing")
            arguments[member.name] = _stand_in(member)
    for key, value in tree.items():
        if key not in members or value is None:
            continue
        name, _, shape, inner, hint, default, _ = members[key]
        if default is None and value == "":
            continue
        if inner is None:
            if shape == "capacities":
                value = _capacities(value, Place(place, key), problems)
            elif shape == "choice":
                value = value.lower()
            elif hint is float and shape == "one" and value == math.inf and name not in _UNLIMITED:
                problems.append(f"{Place(place, key)}: inf is not a finite number")
                value = limits.MAGNITUDE
        elif shape == "list":
            value = [
                from_tree(each, inner, Place(place, key, at, label_of(each)), problems) for at, each in enumerate(value)
            ]
        else:
            value = from_tree(value, inner, Place(place, key, None, label_of(value)), problems)
        arguments[name] = value
    return kind(**arguments)


def _stand_in(member: _Member) -> Any:
    if member.default is not dataclasses.MISSING:
        return member.default
    return get_args(member.hint)[0] if member.shape == "choice" else "" if member.hint is str else 0.0


def _capacities(entries: list[Tree], place: Place, problems: list[str]) -> dict[str, float]:
    capacities: dict[str, float] = {}
    for entry in entries:
        if entry.keys() != {"dimensionId", "capacity"}:
            problems.append(f"{place}: each entry needs a dimensionId and a capacity")
        elif entry["dimensionId"] in capacities:
            problems.append(f"{place}: has two capacities for {shown(entry['dimensionId'])}")
        elif entry["capacity"] == math.inf:
            problems.append(f"{place}: inf is not a finite number; leave a capacity out to have none")
        else:
            capacities[entry["dimensionId"]] = entry["capacity"]
    return capacities


def transits_of(values: Any, place: Place, problems: list[str]) -> Transits:
    """The ``transits`` of a TransitSet's tree, which a reader may already have put into columns."""
    if isinstance(values, Transits):
        return values
    for at, each in enumerate(values):
        if len(each) < 3:
            problems.append(f"{Place(place, 'transits', at)}: needs a fromId, a toId and a value")
    whole = [each for each in values if len(each) == 3]
    origins, targets, figures = ([each[key] for each in whole] for key in ("fromId", "toId", "value"))
    return Transits(origins, targets, np.array(figures, np.float64))


def _flat_task(tree: Tree, *_: Any) -> Tree:
    trips = tree.get("tripConstraints")
    return {**tree, **{key: name in trips for key, name in _TRIPS.items()}} if trips else tree


def _flat_relation(tree: Tree, *_: Any) -> Tree:
    return {"type": tree.get("type"), "ids": next((ids for key, ids in tree.items() if key != "type"), None)}


def _flat_vehicle(tree: Tree, *_: Any) -> Tree:
    lists = {key: tree[name].get("ids", []) for key, name in _ID_LISTS.items() if name in tree}
    return {**tree, **tree.get("shift", {}), **lists}


def _flat_dimension(tree: Tree, *_: Any) -> Tree:
    return {**tree, "unit": tree.get("units") or tree.get("measurementUnit", "").lower()}


def _flat_generator(tree: Tree, place: Place, problems: list[str]) -> Tree:
    listed = tree.get("transitSet", {}).get("transits")
    return {**tree, "transits": transits_of(listed, Place(place, "transitSet"), problems)} if listed else tree


def _flat_matrix(tree: Tree, place: Place, problems: list[str]) -> Tree:
    values = np.array(tree.get("values", []), np.float64)
    side = math.isqrt(len(values))
    if side * side != len(values):
        problems.append(f"{Place(place, 'values')}: {len(values):,} numbers do not make a square matrix")
    square = values[: side * side].reshape(side, side)
    if (gaps := np.isnan(square)).any():
        square = np.ma.masked_array(square, gaps)
    return {**tree, "values": square, "unit": tree.get("unit", "").lower()}


_FLATTEN = {
    Task: _flat_task,
    Relation: _flat_relation,
    Vehicle: _flat_vehicle,
    Dimension: _flat_dimension,
    TransitGenerator: _flat_generator,
    Matrix: _flat_matrix,
}


def to_tree(thing: Any, message: str) -> Tree:
    """The tree of a model or of one of its parts. What has its default value is left out."""
    fields = fields_of(message)
    if isinstance(thing, Vehicle):
        fields = {**fields, **fields_of("Vehicle.Shift")}
    tree: Tree = {}
    for name, key, shape, inner, hint, default, required in _members(thing.__class__):
        value = getattr(thing, name)
        if value is None or (shape in ("list", "capacities") and not value and default is not None):
            continue
        if inner is not None:
            inside = fields[key].message if key in fields else ""
            if inside:
                tree[key] = [to_tree(each, inside) for each in value] if shape == "list" else to_tree(value, inside)
        elif shape == "capacities":
            tree[key] = [{"dimensionId": k, "capacity": float(v)} for k, v in value.items() if v < math.inf]
        elif shape == "list":
            tree[key] = list(value)
        elif hint not in (str, float, int, bool) and shape != "choice":
            tree[key] = value
        elif required or value != default:
            value = value.upper() if shape == "choice" else hint(value)
            tree[key] = limits.MAGNITUDE if value == math.inf and name not in _UNLIMITED else value
    return _nested(thing, tree, fields)


def _nested(thing: Any, tree: Tree, fields: dict[str, Field]) -> Tree:
    if isinstance(thing, Task) and (trips := [name for key, name in _TRIPS.items() if tree.pop(key, False)]):
        tree["tripConstraints"] = trips
    elif isinstance(thing, Relation) and "ids" in tree:
        tree[next(key for key in fields if key != "type")] = tree.pop("ids")
    elif isinstance(thing, Vehicle):
        if shift := {key: tree.pop(key) for key in ("shiftStart", "shiftEnd") if key in tree}:
            tree["shift"] = shift
        tree.update({name: {"ids": tree.pop(key)} for key, name in _ID_LISTS.items() if key in tree})
    elif isinstance(thing, Dimension) and (unit := tree.pop("unit", None)):
        tree.update({"units": unit} if "units" in fields else {"measurementUnit": unit.upper()})
    elif isinstance(thing, TransitGenerator) and "transits" in tree:
        tree["transitSet"] = {"transits": tree.pop("transits")}
    elif isinstance(thing, Matrix):
        tree.update(
            {"values": np.ma.filled(thing.values, math.nan).ravel()},
            **({"unit": thing.unit.upper()} if thing.unit else {}),
        )
    return tree
