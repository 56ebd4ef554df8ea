"""Decide which vehicles and stops may take the plain lane, and lay out what it reads of them.

The lane is told what it knows, never what it does not. Any other field, column, flag or bit must be as in a bare
model, so a new rule sends the models that use it to the general walk with no change here.
"""

import math
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import bits
from evaluator.arrays.layout import Arrays, PlainProfile, PlainStop
from evaluator.arrays.rows import blank, by_column

_FLAGS = bits.TASK | bits.AT_DEPOT
_LEGS = bits.DIRECT | bits.PLANAR
_TIME = _LEGS | bits.QUANTITIES | bits.WINDOWS

# Fields of Arrays that the lane allows for, or that matter only through a flag, a bit or a column.
_FIELDS = """refused deliveries overrides values compact_values lookup breaks triggers groups id_sets members numbers
    compartment_sets compartments group_limits tasks reloads kinds dimensions nowhere tolerance whole_route_relations
    compartment_budget cheapest routes_only plain_stops plain_profiles lags lagged parts together roles max_vehicles
    prices stretches most_floating places_breaks overridden goes_abreast"""
# Likewise, of the fields that are held to the bare model column by column.
_COLUMNS = {
    "sites": "site location flags",
    "links": "release job partner partner_location predecessors successors vehicles",
    "attributes": "quantity pickup setup pieces_lo pieces_hi overrides_lo overrides_hi",
    "pieces": "open until close tardy_max window_start",
    "locations": "x y z longitude latitude site",
    "layers": """coef scale shift step step_rest model_scale per_metre values lookup targets side source rounds
        takes_rounding drives_diagonal""",
    "vehicles": "profile kind",
    "jobs": "penalty priority tasks_lo tasks_hi compartments required free",
    "profiles": """fixed_cost max_trips start end reloads unloading_order backhaul_only_trips must_be_used
        drives_when_empty""",
    "settings": """opening slack_max capacity minimum travel_cost task_cost location_cost attributes dimension uses
        layers_lo layers_hi triggers_lo triggers_hi is_time limits_waits only_falls is_quick""",
}
_BY_PROFILE = ("profiles", "settings")


def with_plain_lane(arrays: Any, bare: Arrays) -> Arrays:
    """``bare`` is of a model that uses no rule."""
    whole: Arrays = arrays
    others = set(Arrays._fields).difference(_FIELDS.split(), _BY_PROFILE)
    if any(_differs(name, arrays, bare).any() for name in others):
        return whole
    unknown = _differs("profiles", arrays, bare) | (arrays.profiles["max_trips"] < 1)
    unknown |= _differs("settings", arrays, bare).reshape(-1, arrays.dimensions).any(axis=1)
    profiles, stops = blank(PlainProfile, len(unknown)), None
    known: dict[tuple[Any, ...], tuple[Any, ...]] = {}
    for number in np.flatnonzero(~unknown).tolist():
        roles = _roles(arrays.settings[number * arrays.dimensions : (number + 1) * arrays.dimensions])
        if roles is None:
            continue
        read = tuple(None if each is None else each["attributes"] for each in (roles[0], roles[2]))
        if not known:
            known[read], stops = read, _stops(arrays, *read)
        if read in known and stops is not None:
            _fill(profiles[number], arrays.profiles[number], arrays.layers, stops, *roles)
    if stops is None:
        return whole
    goes_abreast = bool(profiles["is_planar"].any() and stops["is_plain"][: arrays.tasks].all())
    return whole._replace(plain_stops=stops, plain_profiles=profiles, goes_abreast=goes_abreast)


def _differs(field: str, arrays: Any, bare: Any) -> NDArray[np.bool_]:
    """By row: whether it holds anything that the lane does not know."""
    own, usual = np.atleast_1d(getattr(arrays, field)), np.atleast_1d(getattr(bare, field))
    differs = np.full(len(own), not len(usual))
    if len(usual):
        if own.dtype.names is None:
            return np.asarray(own != usual[0])
        for column in _unknown_columns(field, own.dtype):
            differs |= own[column] != usual[column][0]
    return differs


@cache
def _unknown_columns(field: str, dtype: np.dtype[Any]) -> set[str]:
    return set(dtype.names or ()).difference(_COLUMNS.get(field, "").split())


def _roles(settings: Any) -> tuple[Any, Any, Any] | None:
    """A profile's settings for time, for distance and for its load, each None if idle; or None if it has more."""
    roles: list[Any] = [None, None, None]
    for setting in settings:
        uses = int(setting["uses"])
        if not uses & ~bits.LOAD and (setting["only_falls"] or not uses):
            continue
        if setting["is_time"]:
            role, fits = 0, uses & bits.DIRECT and not uses & ~_TIME and not setting["limits_waits"]
        elif uses & bits.DIRECT:
            role, fits = 1, not uses & ~_LEGS
        else:
            role, fits = 2, uses == bits.LOAD | bits.GOODS and setting["only_falls"]
        if not fits or roles[role] is not None:
            return None
        roles[role] = setting
    time, distance, load = roles
    return None if time is None and distance is None else (time, distance, load)


def _stops(arrays: Any, time: int | None, load: int | None) -> Any:
    """``time`` and ``load`` are where those dimensions' attributes begin."""
    sites = arrays.sites
    x, y = (arrays.locations[axis][sites["location"]] for axis in "xy")
    stops = by_column(PlainStop, len(sites), x=x, y=y, location=sites["location"])
    stops["is_plain"] = sites["flags"] & ~_FLAGS == 0
    if time is None:
        stops["until"] = math.inf
    else:
        rows = arrays.attributes[time : time + len(sites)]
        pieces, used = arrays.pieces, rows["pieces_lo"]
        stops["open"], stops["until"], stops["service"] = pieces["open"][used], pieces["until"][used], rows["quantity"]
        stops["latest"] = (pieces["close"] + pieces["tardy_max"])[used]
    if load is not None:
        stops["delivery"][: arrays.tasks] = arrays.deliveries[load : load + arrays.tasks]
        stops["is_plain"][arrays.tasks :] &= arrays.deliveries[load + arrays.tasks : load + len(sites)] == 0
    return stops


def _fill(row: Any, profile: Any, layers: Any, stops: Any, time: Any, distance: Any, load: Any) -> None:
    start, end = row["start"], row["end"] = profile["start"], profile["end"]
    row["is_plain"] = stops["is_plain"][start] and (end == bits.NONE or stops["is_plain"][end])
    row["fixed_cost"] = profile["fixed_cost"]
    row["capacity"] = math.inf if load is None else load["capacity"]
    row["time_layer"] = (distance if time is None else time)["layers_lo"]
    row["distance_layer"] = (time if distance is None else distance)["layers_lo"]
    if time is not None:
        row["opening"], row["time_cost"], row["service_cost"] = time["opening"], time["travel_cost"], time["task_cost"]
    if distance is not None:
        row["distance_cost"] = distance["travel_cost"]
    layer = layers[row["time_layer"]]
    is_shared = row["time_layer"] == row["distance_layer"] and not row["service_cost"]
    row["is_planar"] = row["is_plain"] and is_shared and layer["source"] == bits.EUCLIDEAN and layer["coef"] == 1
