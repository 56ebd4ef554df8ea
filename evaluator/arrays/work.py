"""The scratch space in which one thread judges."""

from typing import Any, NamedTuple

import numpy as np

from evaluator.arrays.extra_rows import Extra
from evaluator.arrays.graph import Allowed, Arc, Graph, Moment, Saved
from evaluator.arrays.job_rows import Sharing, Stay
from evaluator.arrays.layout import Arrays, Stop
from evaluator.arrays.placing import Arranged, Choice, Cut, Itinerary, Placing, Step
from evaluator.arrays.rows import Array, blank
from evaluator.arrays.work_rows import Extent, Item, KeptRoute, Move, Segment, Slot, Span, State, Tally

KEPT_TALLIES = 16  # a route with so many is walked every time


class Figures(NamedTuple):
    """What ``score_instances`` is told of nodes. Coordinates and windows are pairs."""

    coordinates: Array[float]
    demands: Array[float]
    windows: Array[float]
    service_times: Array[float]


class Work(NamedTuple):
    """Scratch space for one thread."""

    state: Array[State]
    seen: Array[int]  # by site: the tick of its first stop on the last route that had it
    passed: Array[int]  # by site: the sweep that last passed it
    driven: Array[int]  # by vehicle: the tick of its last route
    used: Array[int]  # the same, of one that served a task; empty if no rule asks
    sharing: Array[Sharing]  # by row of ``together``
    stays: Array[Stay]  # by job; empty if no rule asks
    counters: Array[int]  # for roles
    item_of: Array[int]  # by job
    stops: Array[Stop]
    legs: Array[float]  # to each stop, in the dimension being walked
    slots: Array[Slot]
    extras: Array[Extra]
    drawn: Array[float]  # by row of stocks
    has_drawn: Array[int]  # by vehicle, if there are stocks: the sweep that last met it
    spans: Array[Span]
    segments: Array[Segment]
    departures: Array[float]  # to try
    graph: Array[Graph]
    moments: Array[Moment]
    allowed: Array[Allowed]
    arcs: Array[Arc]
    saved: Array[Saved]
    plans: Array[float]  # plans[2 * moment] for routes that are tied to others, and the next for one that is not
    placing: Array[Placing]
    itineraries: Array[Itinerary]  # by vehicle; this and the next four are empty unless breaks are placed
    steps: Array[Step]  # by moment
    choices: Array[Choice]
    cuts: Array[Cut]
    arranged: Array[Arranged]  # like ``plans``
    moment_of: Array[int]  # by task, in a model with lags
    extents: Array[Extent]  # by dimension
    route_extents: Array[Extent]  # by kept route and dimension, under a global span
    kept_routes: Array[KeptRoute]  # two for each vehicle
    kept_tokens: Array[int]
    kept_tallies: Array[Tally]  # KEPT_TALLIES for each kept route, and a spare
    aboard: Array[int]
    items: Array[Item]
    moves: Array[Move]
    order: Array[int]
    points_before: Array[int]  # by stop: how many checkpoints come before it
    point_stops: Array[int]
    pool: Array[float]
    tour: Array[int]  # of the instance being judged, and then zeros
    figures: Figures  # of that instance; zeros where none are given


def new_work(arrays: Arrays, stops: int, room: int) -> Work:
    """Scratch space for routes of up to ``stops`` stops, with ``room`` bytes for each of the searches."""
    stowed = stops if len(arrays.compartment_sets) else 0
    priced = room if arrays.cheapest else 0
    moments = room // Moment.dtype.itemsize if len(arrays.lags) or arrays.places_breaks else 0
    steps = moments * arrays.places_breaks
    state = blank(State, 1)
    vehicles = len(arrays.vehicles)
    kept = 2 * vehicles
    profiles: Any = arrays.profiles
    roles: Any = arrays.roles
    counts_used = len(arrays.together) or arrays.max_vehicles < vehicles or profiles["must_be_used"].any()
    state["tick"] = 1
    state["tally"] = state["last_tally"] = kept * KEPT_TALLIES
    return Work(
        state=state,
        seen=np.zeros(len(arrays.sites), np.int64),
        passed=np.zeros(len(arrays.sites), np.int64),
        driven=np.zeros(len(arrays.vehicles), np.int64),
        used=np.zeros(vehicles if counts_used else 0, np.int64),
        sharing=blank(Sharing, len(arrays.together)),
        stays=blank(Stay, len(arrays.jobs) if len(arrays.parts) or profiles["unloading_order"].any() else 0),
        counters=np.zeros(1 + max(roles["rule"].max(), roles["own"].max()) if len(roles) else 0, np.int32),
        item_of=np.zeros(len(arrays.jobs) if stowed else 0, np.uint32),
        stops=blank(Stop, stops),
        legs=np.zeros(stops),
        slots=blank(Slot, stops),
        extras=blank(Extra, stops * arrays.has_extras),
        drawn=np.zeros(len(arrays.stocks)),
        has_drawn=np.zeros(vehicles if len(arrays.stocks) else 0, np.int64),
        spans=blank(Span, room // Span.dtype.itemsize),
        segments=blank(Segment, priced // Segment.dtype.itemsize),
        departures=np.zeros(priced // 32),
        graph=blank(Graph, 1),
        moments=blank(Moment, moments),
        allowed=blank(Allowed, 2 * moments),
        arcs=blank(Arc, 4 * moments),
        saved=blank(Saved, 4 * moments),
        plans=np.zeros(2 * moments),
        placing=blank(Placing, 1),
        itineraries=blank(Itinerary, vehicles * arrays.places_breaks),
        steps=blank(Step, steps),
        choices=blank(Choice, steps),
        cuts=blank(Cut, 4 * steps),
        arranged=blank(Arranged, 2 * steps),
        moment_of=np.zeros(len(arrays.lagged), np.int32),
        extents=blank(Extent, arrays.dimensions),
        route_extents=blank(Extent, kept * arrays.dimensions * arrays.global_spans),
        kept_routes=blank(KeptRoute, kept),
        kept_tokens=np.zeros(8 * (arrays.tasks + vehicles), np.uint32),
        kept_tallies=blank(Tally, kept * KEPT_TALLIES + 1),
        aboard=np.zeros(stops, np.int32),
        items=blank(Item, stowed),
        moves=blank(Move, 3 * stowed),
        order=np.zeros(stowed, np.uint32),
        points_before=np.zeros(stowed + 1, np.uint32),
        point_stops=np.zeros(stowed, np.uint32),
        pool=np.zeros(room // 8 if stowed else 0),
        tour=np.zeros(stops, np.int64),
        figures=Figures(np.zeros(2 * stops), np.zeros(stops), np.zeros(2 * stops), np.zeros(stops)),
    )
