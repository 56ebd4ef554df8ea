"""From a request to a model."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from evaluator.formats.base.format import EVERY_ROAD, ModelReading, is_unnamed
from evaluator.formats.base.names import Names
from evaluator.formats.base.rivals import Rival
from evaluator.formats.base.tabular import Account
from evaluator.formats.reading.source import Source, opened
from evaluator.formats.solvers.google import rules
from evaluator.formats.solvers.google.content import content_of, response_among
from evaluator.formats.solvers.google.detours import Detours
from evaluator.formats.solvers.google.ids import DISTANCE, TIME
from evaluator.formats.solvers.google.injected import Injected
from evaluator.formats.solvers.google.legs import with_estimates_beneath
from evaluator.formats.solvers.google.message import Message
from evaluator.formats.solvers.google.response import read_response
from evaluator.formats.solvers.google.shipments import Shipments
from evaluator.formats.solvers.google.travel import Travel, on_another_globe
from evaluator.formats.solvers.google.vehicles import RETIRED, Fleet, with_start_loads_raised
from evaluator.formats.solvers.google.windows import HOUR, Horizon
from evaluator.model.complete import all_tasks, shift_stops
from evaluator.model.errors import shown
from evaluator.model.fleet import ShiftStop
from evaluator.model.model import Dimension, Dimensions, Model
from evaluator.model.tasks import Task

# They steer Google's search or its output, and no verdict depends on them.
_OF_THE_SEARCH = (
    *("parent", "timeout", "searchMode", "solvingMode", "injectedFirstSolutionRoutes", "refreshDetailsRoutes"),
    *("populatePolylines", "populateTransitionPolylines", "populateTravelStepPolylines", "considerRoadTraffic"),
    *("allowLargeDeadlineDespiteInterruptionRisk", "maxValidationErrors", "label"),
)
_Edit = Callable[[Model], Model]


def read_request(data: Any, reading: ModelReading) -> Model:
    """``data`` may also be the request's model alone."""
    request = Message(data, "", [])
    fields = request.object("model") if request.has("model") or not request.has("shipments") else request
    horizon, travel = Horizon.of(fields), Travel(request, fields)
    fleet = Fleet(fields.objects("vehicles"), horizon, travel)
    shipments = Shipments(fields.objects("shipments"), horizon, travel.places, fleet.extras)
    if not fleet.vehicles:
        fields.fault("vehicles", "is missing")
    classes, generators = travel.laid_out()
    sequences = Injected(request, shipments, fleet, horizon.start).sequences
    per_second, counted = fields.price("globalDurationCostPerHour", HOUR), sorted(shipments.costs)
    loads = [Dimension(name, preloaded=True) for name in shipments.loads | fleet.loads]
    stops: list[Task | ShiftStop] = [*all_tasks(Model(jobs=shipments.jobs))]
    stops += [stop for each in fleet.vehicles for stop in shift_stops(each)]
    model = Model(
        vehicles=fleet.vehicles,
        jobs=shipments.jobs,
        dimensions=Dimensions(
            Dimension(TIME, "seconds", slack_max=math.inf, global_span_cost_coef=per_second),
            Dimension(DISTANCE, "metres"),
            [*loads, *map(Dimension, counted)],
        ),
        locations=travel.places.locations(),
        vehicle_classes=classes,
        vehicle_cost_classes=fleet.cost_classes(counted),
        transit_generators=generators,
        lags=list(rules.lags(fields, shipments.jobs, shipments.ride_limits)),
        together=sequences,
        incompatibilities=list(rules.incompatibilities(fields)),
        requirements=list(rules.requirements(fields)),
        leg_rules=list(rules.leg_rules(fields, travel, {tag for each in stops for tag in each.tags})),
        max_vehicles=fields.whole("maxActiveVehicles"),
    )
    fields.pass_over("objectives", "passed over, since Google turns them into costs that it does not show")
    fields.pass_over("vehicleOperators", RETIRED)
    request.finish(*_OF_THE_SEARCH)
    fields.finish(*_OF_THE_SEARCH * (fields is request))
    request.raise_problems()
    reading.warnings += request.remarks.sentences()
    reading.rivals += _choices(model, travel)
    detours = Detours(shipments.detours, reading.seconds_per_metre)
    reading.finish = partial(_finished, detours, _responses(reading, travel), reading.warnings)
    reading.account = Account(
        has_clock_times=True,
        timing="cheapest",
        takes_indices=True,
        with_legs=detours.with_legs if travel.is_by_road else None,
    )
    return model


def _responses(reading: ModelReading, travel: Travel) -> list[Source]:
    """Take out of the matrices those that are responses. Where the request has its own travel, none is of use."""
    matrices = reading.matrices
    responses = {key: source for key, each in matrices.items() if (source := response_among(each))}
    unused = list(responses if travel.places.has_matrices else () if travel.is_by_road else matrices)
    for key in unused:
        name = "with no id" if is_unnamed(key) else f"for {shown(key)}"
        reading.warnings.append(f"the matrix given {name} is NOT USED: the request states its own travel")
    for key in {*unused, *responses}:
        del matrices[key]
    if EVERY_ROAD not in matrices and (unnamed := list(filter(is_unnamed, matrices))):
        matrices[EVERY_ROAD] = matrices.pop(unnamed[0])
    return list(responses.values()) if travel.is_by_road else []


def _finished(detours: Detours, responses: list[Source], warnings: list[str], model: Model) -> Model:
    model = with_estimates_beneath(model)
    names, schedules = Names(model), []
    for each in responses:
        with opened(each, "response") as source:
            schedules.append(read_response(content_of(source), names, False))
        warnings.append(f"the legs that {source.name} drove are taken on trust")
    known = detours.with_legs(model, schedules)
    return detours.applied(model) if known is model else known


def _choices(model: Model, travel: Travel) -> list[Rival[_Edit]]:
    """Where Google does not say what it does, and the plain reading is taken."""
    found: list[tuple[_Edit, str, str, str]] = []
    if travel.speed:
        doubt = "Google does not say how it measures and rounds a great circle"
        taken = "on a globe of 6,371 km with legs to the nearest second"
        found.append(
            (partial(on_another_globe, 6378.2 / 6371, "ceil"), doubt, taken, "with the longest that it may use")
        )
        found.append((partial(on_another_globe, 6356.7 / 6371, "trunc"), doubt, taken, "with the shortest"))
    if any(each.min_start_load for each in model.vehicles):
        doubt = "Google does not say what the min of a startLoadInterval does"
        found.append((with_start_loads_raised, doubt, "if it rules out a lighter start", "if it adds to the load"))
    return [Rival(*each, "only Google can settle it", is_chosen=True) for each in found]
