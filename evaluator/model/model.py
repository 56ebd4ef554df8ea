"""The whole problem, and its dimensions."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from evaluator.model.fleet import Compartment, CompartmentSet, TransitRule, Vehicle, VehicleClass, VehicleCostClass
from evaluator.model.given import Id
from evaluator.model.network import Location, TransitGenerator
from evaluator.model.schedule import Route
from evaluator.model.tasks import Group, Job, Task
from evaluator.model.ties import Incompatibility, Lag, LegRule, Requirement, Stock, Together


@dataclass(slots=True)
class Dimension:
    """A quantity that accumulates along a route.

    ``slack_max`` is the longest wait before a stop and ``tardy_max`` the greatest lateness. Both default to 0, as
    in IVR; pass ``math.inf`` for no limit. Time is in seconds, minutes, hours or days, and distance in metres,
    kilometres or miles; a load's ``unit`` is any text. ``global_span_cost_coef`` prices a unit of the latest end
    of any route less the earliest start of any. In a ``preloaded`` load, each route starts with the least that keeps
    it from falling below 0.
    """

    id: Id
    unit: str | None = None
    _: KW_ONLY
    slack_max: float = 0.0
    tardy_max: float = 0.0
    global_span_cost_coef: float = 0.0
    preloaded: bool = False


@dataclass(slots=True)
class Dimensions:
    """The model's time, its distance and its loads."""

    time: Dimension | None = None
    distance: Dimension | None = None
    loads: Sequence[Dimension] = ()


@dataclass(slots=True)
class Model:
    """Everything that a schedule is judged against.

    Each of ``tasks`` is a required job of its own. ``reloads`` are stops that end one trip and begin the next, any
    number of times. ``routes`` is the candidate that ``Problem.evaluate()`` judges when given none.
    ``unstated`` names the rules that only the solver whose model this was can check. Without that solver, a schedule
    that keeps all other rules is ``inexact``.
    ``stations`` are stops that fill a vehicle's battery, any number of times. At most ``max_vehicles`` serve a task.

    Without ``locations``, any location that is named exists. Without ``dimensions``, "time" waits freely,
    "distance" is distance and every other dimension named is a load. Wherever an id is expected, an integer stands
    for its decimal string.
    """

    tasks: Sequence[Task] = ()
    vehicles: Sequence[Vehicle] = ()
    _: KW_ONLY
    jobs: Sequence[Job] = ()
    dimensions: Dimensions | None = None
    locations: Sequence[Location] = ()
    vehicle_classes: Sequence[VehicleClass] = ()
    vehicle_cost_classes: Sequence[VehicleCostClass] = ()
    transit_generators: Sequence[TransitGenerator] = ()
    transit_rules: Sequence[TransitRule] = ()
    compartments: Sequence[Compartment] = ()
    compartment_sets: Sequence[CompartmentSet] = ()
    reloads: Sequence[Task] = ()
    groups: Sequence[Group] = ()
    routes: Sequence[Route] = ()
    lags: Sequence[Lag] = ()
    together: Sequence[Together] = ()
    incompatibilities: Sequence[Incompatibility] = ()
    requirements: Sequence[Requirement] = ()
    stations: Sequence[Task] = ()
    stocks: Sequence[Stock] = ()
    leg_rules: Sequence[LegRule] = ()
    max_vehicles: int | None = None
    unstated: Sequence[str] = ()


def dimensions_of(model: Model) -> list[Dimension]:
    """Time and distance, where the model has them, and then its loads."""
    config = model.dimensions or Dimensions()
    return [dimension for dimension in (config.time, config.distance, *config.loads) if dimension is not None]


def load_ids(count: int) -> list[str]:
    """The ids of the load dimensions of a format that only counts them."""
    return ["load"] if count == 1 else [f"load_{number + 1}" for number in range(count)]
