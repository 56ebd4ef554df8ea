"""IVR requests and models as a model, and requests and responses as a schedule."""

import math
from collections.abc import Mapping
from typing import Any

from evaluator.formats.ivr.document import TRANSIT_MESSAGES, Document, model_or_schedule, read_document, unwrapped
from evaluator.formats.ivr.mapping import from_tree, transits_of
from evaluator.formats.ivr.response import read_response
from evaluator.formats.ivr.schema import FORMAT_VERSION, TOP, Place, Tree
from evaluator.formats.reading.source import Source, opened
from evaluator.model.complete import all_tasks, shift_stops
from evaluator.model.errors import InputError, number, shown
from evaluator.model.fleet import ShiftStop
from evaluator.model.floats import WHOLE, resolution
from evaluator.model.model import Model
from evaluator.model.network import Transits
from evaluator.model.schedule import Route, Schedule
from evaluator.model.tasks import Task


def read_ivr_model(source: Source, data: Mapping[str, Any], warnings: list[str], problems: list[str]) -> Model:
    """``data`` maps the ids of uploads to their files. Faults that leave the rest readable go to ``problems``."""
    document = model_or_schedule(source, problems)
    request = document.tree if document.message == "SolveRequest" else {}
    if request.get("modelID") and "model" not in request:
        document = _uploaded_model(request["modelID"], data, problems)
    tree = _model_tree(document)
    if tree is None:
        raise InputError([*problems, "holds a schedule and no model; where both are wanted, give the model first"])
    if tree.get("formatVersion", 1) > FORMAT_VERSION:
        raise InputError(f"formatVersion {tree['formatVersion']} needs a newer release; this reads {FORMAT_VERSION}")
    model: Model = from_tree(tree, Model, Place(TOP, "model") if request else TOP, problems)
    model.routes = _routes(request, "routes", problems) or model.routes
    for generator in model.transit_generators:
        if generator.request_id in data and generator.transits is None:
            generator.transits = _uploaded_transits(data[generator.request_id or ""])
    wanted = {request.get("modelID"), *(generator.request_id for generator in model.transit_generators)}
    warnings += [
        f"data is supplied for {shown(name)}, which the model does not ask for" for name in data if name not in wanted
    ]
    if document.narrow:
        warnings += _coarse_times(model)
    return model


def read_ivr_schedule(source: Source, model: Model) -> Schedule | None:
    """None for a model or request with no routes."""
    problems: list[str] = []
    document = model_or_schedule(source, problems)
    routes = []
    if document.message != "SolutionResponse":
        routes = _routes(document.tree, "routes", problems) or _routes(
            _model_tree(document) or {}, "taskSequence", problems
        )
    if problems:
        raise InputError(problems)
    if document.message == "SolutionResponse":
        return read_response(document.tree, model, document.narrow)
    return Schedule(routes) if routes else None


def _model_tree(document: Document) -> Tree | None:
    return document.tree if document.message == "Model" else document.tree.get("model")


def _routes(tree: Tree, key: str, problems: list[str]) -> list[Route]:
    return [from_tree(route, Route, Place(TOP, key, at), problems) for at, route in enumerate(tree.get(key, []))]


def _uploaded_model(name: str, data: Mapping[str, Any], problems: list[str]) -> Document:
    if name not in data:
        how = f"pass --data {name}=FILE (in Python, data={{{name!r}: path}})"
        raise InputError([*problems, f"modelID: the model uploaded as {shown(name)} is not here: {how}"])
    with opened(data[name], f"model uploaded as {name}") as source:
        faults: list[str] = []
        document = model_or_schedule(source, faults)
        if faults or _model_tree(document) is None:
            raise InputError(faults or "holds no model")
    return document


def _uploaded_transits(thing: Any) -> Transits:
    with opened(thing, "uploaded transits") as source:
        problems: list[str] = []
        message, tree, _ = unwrapped(read_document(source, (*TRANSIT_MESSAGES, "ProblemEnvelope"), problems))
        if message not in TRANSIT_MESSAGES:
            raise InputError(f"holds a {message}, where a generator's requestId asks for a transit set")
        transits = transits_of(tree.get("transitSet", tree).get("transits", []), TOP, problems)
        if problems:
            raise InputError(problems)
    return transits


def _coarse_times(model: Model) -> list[str]:
    """A warning if 32 bits cannot tell the model's times apart. A huge, round end of a window only means "no end"."""
    time = model.dimensions.time.id if model.dimensions and model.dimensions.time else "time"
    stops: list[Task | ShiftStop] = [
        *model.tasks,
        *all_tasks(model),
        *(stop for vehicle in model.vehicles for stop in shift_stops(vehicle)),
    ]
    windows = [w for stop in stops for each in stop.attributes if each.dimension_id == time for w in each.windows]
    for attribute in (
        each for location in model.locations for each in location.attributes if each.dimension_id == time
    ):
        windows += [*attribute.arrival_windows, *attribute.departure_windows]
    times = [window.start for window in windows] + [t.value for rule in model.transit_rules for t in rule.triggers]
    times += [window.end for window in windows if WHOLE <= window.end < 2**31 and math.log10(window.end) % 1]
    largest = max((abs(each) for each in times if math.isfinite(each)), default=0.0)
    if largest < WHOLE:
        return []
    return [
        f"this binary file holds times as large as {number(largest)}, which float32 resolves only to steps of "
        f"{number(resolution(largest))}; use text or JSON, or count time from a nearer origin"
    ]
