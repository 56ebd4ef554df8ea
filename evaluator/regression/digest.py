"""A digest of a model and its options, by which a baseline tells that they changed.

Baselines outlive releases, so the digest of an unchanged file must stay what it is. Its first part covers the fields
that version 1 baselines know, and no other. A second part follows only if a further field is not at its default.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import MISSING, Field, fields, is_dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from evaluator.arrays.options import Options
from evaluator.model.model import Model
from evaluator.model.network import Transits

# Stored digests depend on this table: never add to it.
_VERSION_1_FIELDS = {
    "Attribute": "dimension_id quantity windows vehicle_ids setup delivery pickup",
    "Break": "id duration windows max_load",
    "ClassAttribute": "dimension_id transit_generator_id transit_coef task_coef location_coef",
    "Compartment": "id capacities",
    "CompartmentSet": "id compartment_ids group_limits",
    "CostAttribute": "dimension_id transit_cost_coef task_cost_coef location_cost_coef slack_cost_coef tardy_cost_coef",
    "Dimension": "id unit slack_max tardy_max",
    "Dimensions": "time distance loads",
    "Geocode": "longitude latitude",
    "Group": "id job_ids required",
    "GroupLimit": "dimension_id compartment_ids coefficients limit check_standing_state",
    "Job": "id pickup dropoff penalty vehicle_relation compartment_relation",
    "Location": "id geocode coordinates attributes depot",
    "LocationAttribute": "dimension_id quantity arrival_windows departure_windows vehicle_id",
    "Matrix": "values location_ids unit",
    "Model": "tasks vehicles jobs dimensions locations vehicle_classes vehicle_cost_classes transit_generators "
    "transit_rules compartments compartment_sets reloads groups routes",
    "Relation": "type ids",
    "ShiftStop": "location_id attributes",
    "Task": "id location_id attributes first_on_trip last_on_trip predecessors successors release_time backhaul",
    "TransitGenerator": "id matrix transits metric rounding request_id",
    "TransitRule": "id dimension_id triggers use_standing_state use_transit_state rule_id_prefix",
    "Transits": "from_ids to_ids values",
    "Trigger": "value quantity",
    "Vehicle": "id capacities start end class_id cost_class_id transit_rule_ids compartment_set_id breaks reload_ids "
    "max_duration max_travel_time max_distance max_tasks max_trips",
    "VehicleClass": "id attributes transit_rule_ids compartment_set_id",
    "VehicleCostClass": "id fixed_cost attributes whole_numbers",
    "Window": "start end slack_cost_coef tardy_cost_coef slack_max tardy_max",
}


def model_digest(model: Model, options: Mapping[str, Any]) -> str:
    """Changes with what the model says and with the options stated, but not with its routes or how it was saved."""
    from evaluator.formats.ivr.mapping import to_tree  # protobuf takes a while to import

    judging = {option.name for option in fields(Options) if option.compare}  # the others cannot change a result
    stated = {name: _canonical(value) for name, value in options.items() if name in judging}
    further: dict[str, Any] = {}
    first = _hashed([to_tree(_split(replace(model, routes=()), "", further), "Model"), stated])
    return f"{first}-{_hashed(further)}" if further else first


def version_1_digest(digest: str) -> str:
    """What a version 1 baseline holds for the same model."""
    return digest.partition("-")[0]


@cache
def _fields_of(kind: Any) -> tuple[list[str], list[Field[Any]]]:
    """The names of the fields that version 1 knows, and the further fields."""
    known = _VERSION_1_FIELDS[kind.__name__].split()
    return known, [field for field in fields(kind) if field.name not in known]


def _split(thing: Any, path: str, further: dict[str, Any]) -> Any:
    """A part of a model with None in its further fields. What those held is put in ``further``, by path."""
    known, others = _fields_of(thing.__class__)
    changed: dict[str, Any] = {field.name: None for field in others}
    if others:
        further.update((f"{path}.{name}", value) for name, value in _not_default(thing, others).items())
    for name in known:
        value = getattr(thing, name)
        if isinstance(value, list | tuple):
            if value and is_dataclass(value[0]):
                changed[name] = [_split(each, f"{path}.{name}.{at}", further) for at, each in enumerate(value)]
        elif hasattr(value, "__dataclass_fields__"):
            changed[name] = _split(value, f"{path}.{name}", further)
    return replace(thing, **changed) if changed else thing


def _not_default(thing: Any, among: Any) -> dict[str, Any]:
    found = {}
    for field in among:
        default = field.default if field.default_factory is MISSING else field.default_factory()
        if (value := _canonical(getattr(thing, field.name))) != _canonical(default):
            found[field.name] = value
    return found


def _canonical(value: Any) -> Any:
    """As JSON data, in which a list is a tuple and 1 is 1.0."""
    if value is None or value is MISSING or isinstance(value, str):
        return value
    if is_dataclass(value):
        return _not_default(value, fields(value))
    if isinstance(value, Mapping):
        return {str(key): _canonical(each) for key, each in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(map(_canonical, value), key=repr)
    if isinstance(value, list | tuple):
        return [_canonical(each) for each in value]
    return _bulk(value) if isinstance(value, np.ndarray) else float(value)


def _bulk(value: Any) -> Any:
    if isinstance(value, Transits):
        return [list(value.from_ids), list(value.to_ids), value.values]
    return hashlib.sha256(np.ascontiguousarray(value, "<f8").data).hexdigest()


def _hashed(data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True, default=_bulk).encode()).hexdigest()[:16]
