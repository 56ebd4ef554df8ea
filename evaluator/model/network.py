"""Locations, and the generators that give the travel between them."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from evaluator.model.given import Id, Values
from evaluator.model.tasks import Window

Metric = Literal["euclidean", "manhattan", "maximum", "att", "geo", "great_circle"]
Rounding = Literal["none", "round", "trunc", "ceil", "dimacs", "exact"]
# Those that a caller may choose. A generator that rounds up does so by definition.
ROUNDINGS: tuple[Rounding, ...] = ("none", "round", "trunc", "dimacs", "exact")

ROAD_TIME = "roadnetwork_time"
ROAD_DISTANCE = "roadnetwork_distance"
STATED_LEGS = "stated_legs"  # built in too: it covers the legs that a schedule states, and takes them as they are


@dataclass(slots=True)
class Geocode:
    """A point on the globe, in degrees."""

    longitude: float
    latitude: float


@dataclass(slots=True)
class LocationAttribute:
    """What a visit adds to one dimension, and when it may begin and end. With no ``vehicle_id`` it applies to all."""

    dimension_id: Id
    quantity: float | None = None
    _: KW_ONLY
    arrival_windows: Sequence[Window] = ()
    departure_windows: Sequence[Window] = ()
    vehicle_id: Id | None = None


@dataclass(slots=True)
class Location:
    """A place. ``coordinates`` are (x, y) or (x, y, z) for generators with a metric. A ``depot`` separates trips."""

    id: Id
    _: KW_ONLY
    geocode: Geocode | None = None
    coordinates: Sequence[float] = ()
    attributes: Sequence[LocationAttribute] = ()
    depot: bool = False


@dataclass(slots=True, eq=False)
class Matrix:
    """Travel from each row's location to each column's. A masked entry of a masked array is a leg with no value.

    Without ``location_ids`` the rows follow the model's locations, or are named "0", "1", ... if it lists none.
    With a ``unit`` the values are converted to the dimension's; without one they are already in it.
    ``values`` may be a DataFrame, which is read by its labels if it has any.
    With ``drives_diagonal``, consecutive stops at one location travel the diagonal's value instead of nothing.
    """

    values: Values
    location_ids: Sequence[Id] = ()
    _: KW_ONLY
    unit: str | None = None
    drives_diagonal: bool = False


if TYPE_CHECKING:
    GivenMatrix: TypeAlias = Matrix | Any  # or just its values
else:
    GivenMatrix = Matrix


@dataclass(slots=True, eq=False)
class Transits:
    """Travel for some legs only, as three columns of equal length."""

    from_ids: Sequence[Id]
    to_ids: Sequence[Id]
    values: Values


@dataclass(slots=True)
class TransitGenerator:
    """A source of travel: one of a ``matrix``, ``transits``, or a ``metric`` on the locations' coordinates.

    The metric "great_circle" is on their geocodes instead, and gives metres.
    ``rounding`` applies to each leg times ``scale``, and the result is divided by ``scale`` again. ``request_id``
    names transits uploaded to Icepack, which ``load`` can supply.
    """

    id: Id
    matrix: GivenMatrix | None = None
    _: KW_ONLY
    transits: Transits | None = None
    metric: Metric | None = None
    rounding: Rounding = "none"
    request_id: str | None = None
    scale: float = 1.0


def road_unit(generator_id: str) -> str | None:
    """The unit of a built-in road-network generator, whose id may end in ":profile"; None for any other id."""
    return {ROAD_TIME: "seconds", ROAD_DISTANCE: "metres"}.get(generator_id.partition(":")[0])


def is_hosted(generator: TransitGenerator) -> bool:
    """Whether this is a road-network generator for which nobody has supplied values."""
    supplied = generator.matrix or generator.transits or generator.metric
    return not supplied and road_unit(generator.id) is not None


def generator_unit(generator: TransitGenerator) -> str | None:
    """The unit of a generator's values, or None when they are in the unit of whichever dimension uses them."""
    if is_hosted(generator):
        return road_unit(generator.id)
    return generator.matrix.unit if generator.matrix else None


def takes_rounding(generator: TransitGenerator) -> bool:
    """Whether the rounding of this generator's legs is a matter of convention, which a caller may choose."""
    return generator.metric in ("euclidean", "manhattan", "maximum") and generator.rounding != "ceil"


def rounding_of(generators: Sequence[TransitGenerator]) -> str | None:
    """The name of the rule that legs are rounded by; None if there are no coordinates and nothing is rounded."""
    return ", ".join({each.rounding: None for each in generators if each.metric or each.rounding != "none"}) or None
