"""Tell requests and responses by their content, in JSON or as the client library's messages."""

import os
from collections.abc import Mapping
from contextlib import suppress
from itertools import islice
from typing import Any

from evaluator.formats.reading.json_data import folded, keys_of
from evaluator.formats.reading.source import Source, open_source
from evaluator.model.errors import InputError

_PACKAGES = ("google.maps.routeoptimization.", "google.cloud.optimization.")
_OF_A_MODEL = {"globalstarttime", "globalendtime", "durationdistancematrices"}
_OF_A_SHIPMENT = {"pickups", "deliveries"}
_OF_A_ROUTE = {"vehicleindex", "vehiclelabel", "vehiclestarttime", "transitions"}
_BESIDES = {
    "visits",
    "vehicleendtime",
    "breaks",
    "metrics",
    "routecosts",
    "routetotalcost",
    "hastrafficinfeasibilities",
}
_OF_A_VISIT = {"shipmentindex", "ispickup", "visitrequestindex", "shipmentlabel", "starttime"}
_OF_METRICS = {"aggregatedroutemetrics", "usedvehiclecount", "skippedmandatoryshipmentcount"}


def _protobuf(thing: Any) -> Any:
    """The client library wraps each message."""
    return type(thing).pb(thing) if hasattr(type(thing), "pb") and hasattr(type(thing), "meta") else thing


def is_message(thing: object, *names: str) -> bool:
    name = getattr(getattr(_protobuf(thing), "DESCRIPTOR", None), "full_name", "")
    return isinstance(name, str) and name.startswith(_PACKAGES) and name.rpartition(".")[2] in names


def content_of(source: Source) -> Any:
    if source.held is None:
        return source.json
    from google.protobuf.json_format import MessageToDict

    return MessageToDict(_protobuf(source.held))


def _fields(value: Any) -> dict[str, Any]:
    return {folded(key): each for key, each in value.items()} if isinstance(value, Mapping) else {}


def _list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else []


def is_request(source: Source) -> bool:
    model = _fields(source.top["model"]) if "model" in source.top else source.top
    is_wrapped = "model" in source.top and "shipments" in model
    return is_wrapped or bool(model.keys() & _OF_A_MODEL or keys_of(model.get("shipments")) & _OF_A_SHIPMENT)


def is_response(source: Source) -> bool:
    """Zeros are left out, so a route may be ``{}`` and a visit too."""
    top = source.top
    if top.keys() & {"skippedshipments", "validationerrors"} or keys_of(top.get("metrics")) & _OF_METRICS:
        return True
    objects = (each for each in _list(top.get("routes")) if isinstance(each, Mapping))
    routes = [_fields(each) for each in islice(objects, 1000)]
    visits = [visit for route in routes for visit in _list(route.get("visits"))[:1]]
    if not all(isinstance(each, Mapping) for each in visits):
        return False
    keys = {key for route in routes for key in route}
    is_marked = bool(keys & _OF_A_ROUTE) and (bool(visits) or keys <= _OF_A_ROUTE | _BESIDES)
    is_bare = bool(routes) and keys <= {"visits"} and not any(visits)
    return is_marked or is_bare or any(keys_of(each) & _OF_A_VISIT for each in visits)


def response_among(matrix: object) -> Source | None:
    """A response that is given as a matrix; None for any other matrix."""
    if is_message(matrix, "OptimizeToursResponse"):
        return Source("the response", held=matrix)
    with suppress(InputError):
        if isinstance(matrix, str | os.PathLike | bytes | Mapping):
            source = open_source(matrix, "response")
            return source if is_response(source) else None
    return None
