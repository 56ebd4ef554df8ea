"""The arrays that describe a problem to the kernel, column by column.

A *site* is anything that has attributes. Sites are numbered: the tasks, the reloads, the stations, the distinct shift
stops, the distinct listed breaks, and then an arrival and a departure site for each location with attributes. A pair of
columns ``x_lo``, ``x_hi`` is a half-open range of rows in another table.
"""

from typing import NamedTuple

from evaluator.arrays.extra_rows import LegRuleRow, Price, StockRow, TagSet
from evaluator.arrays.job_rows import Part, Role, TogetherRow
from evaluator.arrays.rows import Array, Long, Row

SIEVE_WORDS = 4  # of 64 bits


class Stop(Row):
    """What the kernel reads of every site. A route's stops are copies of these."""

    site: int
    location: int  # Arrays.nowhere for a shift stop with no location
    flags: int
    entry: int  # on a route, counted from its first


class Link(Row):
    """What the kernel reads of a task only when its flags ask for it. Relations are rows of ``id_sets``."""

    release: float
    job: int
    partner: int  # the other task of a job that is PAIRED and not COMPOSITE
    partner_location: int
    predecessors: int
    successors: int
    vehicles: int


class AttributeRow(Row):
    """One resolved attribute. ``attributes[setting.attributes + site]`` is that of most vehicles."""

    quantity: float  # net: with the pickup, less the delivery
    pickup: float
    setup: float
    pieces_lo: int
    pieces_hi: int
    overrides_lo: int
    overrides_hi: int


class Override(Row):
    """The attribute that one kind of vehicle uses instead. An attribute's overrides are sorted by kind.

    One that has them for many kinds has a row for every kind, so that no search is needed.
    """

    kind: int
    attribute: int


class Piece(Row):
    """The stretch in which one window is the one used. A list's pieces are sorted and disjoint; piece 0 is "none"."""

    open: float
    until: float  # the last value allowed, tardyMax and tolerance included
    close: float  # tardiness counts from here
    tardy_max: float
    slack_max: float  # infinity when the window states none
    slack_cost: float
    tardy_cost: float
    window_start: float  # earliness counts up to here
    early_cost: float
    grace: float  # how long after it closes a vehicle may choose to leave


class LocationRow(Row):
    x: float
    y: float
    z: float
    longitude: float  # radians; NaN with no geocode
    latitude: float
    site: int  # its arrival site; the departure site is the next


class Layer(Row):
    """One generator as one dimension of a vehicle class uses it. A setting's layers run from the top one down."""

    coef: float
    scale: float  # a leg becomes floor(leg * scale + shift) / scale, if the layer rounds
    shift: float
    step: float  # 1 / scale, as a short head and the rest: two products then give the quotient, without dividing
    step_rest: float
    model_scale: float  # the generator's own part of ``scale``; the rest is its rounding rule's
    per_metre: float  # what the road estimate adds for a metre of great circle
    values: Long  # where its values begin
    lookup: Long  # a matrix: each location's row, or NONE when they are the same; sparse: each origin's range
    targets: Long  # sparse: where the sorted destinations begin, in ``lookup``
    side: int
    source: int
    rounds: bool
    takes_rounding: bool
    drives_diagonal: bool  # and the diagonal is not all zero


class Setting(Row):
    """How one profile treats one dimension: ``settings[profile * dimensions + dimension]``."""

    opening: float  # where the dimension begins
    task_coef: float
    location_coef: float
    slack_max: float
    capacity: float
    minimum: float  # 0 for a load, else minus infinity
    max_span: float  # on the duration, or the distance
    max_travel: float
    travel_cost: float
    task_cost: float
    location_cost: float
    wait_cost: float
    tardy_cost: float
    global_span_cost: float
    attributes: int
    dimension: int
    uses: int
    layers_lo: int
    layers_hi: int
    triggers_lo: int
    triggers_hi: int
    prices_lo: int
    prices_hi: int
    end_loads: int  # with END_LOADS, in ``numbers``: the least and the most at the start, and then at the end
    is_time: bool
    drives_diagonal: bool  # one of its layers does
    has_limits: bool  # max_span, max_travel or a global span
    only_falls: bool  # a load with nothing but deliveries, which costs nothing
    is_quick: bool  # a walk that fills no slots gives its totals
    limits_waits: bool  # it has a slack_max, or one of its windows has
    is_priced: bool  # in time: some timings cost more than others
    is_convex: bool  # no list has several windows
    timing_matters: bool  # leaving later can change the cost or the violations, even when no limit is broken


class Profile(Row):
    """What identical vehicles share."""

    fixed_cost: float
    max_tasks: float
    max_trips: float
    max_stops: float
    battery: float  # its capacity
    consumption: float
    charge_time: float
    start: int
    end: int
    reloads: int  # a row of id_sets
    stations: int
    compartment_set: int
    breaks_lo: int
    breaks_hi: int
    stretches_lo: int
    stretches_hi: int
    unloading_order: int
    whole_numbers: bool
    backhaul_only_trips: bool
    must_be_used: bool
    drives_when_empty: bool
    has_battery: bool
    needs_placing: bool  # its routes may leave something open about breaks
    needs_pins: bool  # and are then held to the timing that the search for those finds


class VehicleRow(Row):
    """Vehicles of one kind are named by exactly the same attributes."""

    profile: int
    kind: int


class ListedBreak(Row):
    """One form of a break. A break's forms are neighbours."""

    waived_from: float  # the start of a route that need not take it
    waived_by: float  # or its end
    token: int  # what stands for its id in a batch
    site: int
    max_loads: int  # where its limits begin in ``numbers``, one for each dimension
    whole: int  # the row of its first form, whose site marks it as taken
    forms: int
    is_optional: bool
    floats: bool


class StretchRow(Row):
    most: float
    least_break: float


class Trigger(Row):
    """A setting's triggers are sorted by value."""

    value: float
    quantity: float
    states: int
    rule: int


class JobRow(Row):
    penalty: float
    priority: float
    tasks_lo: int  # its sites
    tasks_hi: int
    compartments: int  # a row of id_sets
    required: bool
    free: bool  # it states a penalty of 0, and is in no group


class GroupRow(Row):
    penalty: float
    jobs: int  # a row of id_sets
    free_job: int  # the one that counts as left out when none is served, or NONE
    required: bool


class LagRow(Row):
    """A task is the site of its first form. A form is the only one that the lag binds, or NONE."""

    least: float
    most: float
    from_task: int
    to_task: int
    from_form: int
    to_form: int
    vehicles: int  # a row of id_sets
    basis: int  # what a verdict rests on where it binds
    from_end: bool
    is_ride: bool  # both tasks are of one job


class LaggedTask(Row):
    """By site, in a model with lags: those that run from its task, and how many run from it or to it."""

    task: int
    lags_lo: int
    lags_hi: int
    ends: int


class IdSet(Row):
    """A sorted range of ``members``, as a relation. Its first four are repeated here, padded with NONE."""

    members_lo: int
    members_hi: int
    first: int
    second: int
    third: int
    fourth: int
    inclusive: bool


class CompartmentSetRow(Row):
    """Its compartments are counted from 0. Its axes are the dimensions that any of its capacities or limits name."""

    first: int  # its first row of ``compartments``
    size: int
    axes_lo: int  # in ``members``
    axes: int
    limits_lo: int  # in ``group_limits``
    limits: int
    capacities: int  # numbers[capacities + compartment * axes + axis]


class CompartmentRow(Row):
    number: int  # among the model's compartments
    side: int  # the first compartment with the same coefficient in every group limit
    twin: int  # the first compartment with the same side and capacities


class GroupLimitRow(Row):
    limit: float
    least: float  # the smallest and the largest of its coefficients
    most: float
    coefficients: int  # numbers[coefficients + compartment]
    axis: int
    standing: bool


class PlainStop(Row):
    """All that the plain lane reads of a site, in one cache line."""

    x: float
    y: float
    open: float
    until: float
    latest: float  # the close, plus the tardiness allowed
    service: float
    delivery: float
    location: int
    is_plain: bool


class PlainProfile(Row):
    """All that the plain lane reads of a profile. Without time or distance, the other's layer stands in at no cost."""

    opening: float
    capacity: float
    fixed_cost: float
    time_cost: float
    distance_cost: float
    service_cost: float
    start: int
    end: int
    time_layer: int
    distance_layer: int
    is_plain: bool
    is_planar: bool  # and more: it is plain, time and distance share unscaled legs, and service is free


class Arrays(NamedTuple):
    """A whole problem. The kernel never writes to it."""

    sites: Array[Stop]
    links: Array[Link]
    refused: Array[int]  # two sieves by task, if there are relations: of the tasks refused before it, and after it
    attributes: Array[AttributeRow]
    deliveries: Array[float]  # by attribute: apart from the rows, since most loads read nothing else
    overrides: Array[Override]
    overridden: Array[int]  # a sieve by site and dimension, if there are overrides: of the kinds that they name
    pieces: Array[Piece]
    locations: Array[LocationRow]
    layers: Array[Layer]
    values: Array[float]
    compact_values: Array[float]  # 32-bit, for matrices that lose nothing by it
    lookup: Array[int]
    settings: Array[Setting]
    profiles: Array[Profile]
    vehicles: Array[VehicleRow]
    breaks: Array[ListedBreak]
    stretches: Array[StretchRow]
    triggers: Array[Trigger]
    jobs: Array[JobRow]
    groups: Array[GroupRow]
    lags: Array[LagRow]
    lagged: Array[LaggedTask]
    parts: Array[Part]
    together: Array[TogetherRow]
    roles: Array[Role]
    id_sets: Array[IdSet]
    members: Array[int]
    compartment_sets: Array[CompartmentSetRow]
    compartments: Array[CompartmentRow]
    group_limits: Array[GroupLimitRow]
    prices: Array[Price]
    leg_rules: Array[LegRuleRow]
    tag_sets: Array[TagSet]
    tag_set_of: Array[int]  # by site, if there are leg rules
    stocks: Array[StockRow]
    stocks_of: Array[int]  # by reload, and one more: where its rows of ``stocks`` are listed in ``members``
    numbers: Array[float]
    plain_stops: Array[PlainStop]  # by site; this and the next are empty if no vehicle is plain
    plain_profiles: Array[PlainProfile]
    tasks: int
    reloads: int  # and stations
    kinds: int
    dimensions: int
    nowhere: int
    max_vehicles: int
    most_floating: int  # breaks, of one vehicle
    tolerance: float
    whole_route_relations: bool
    compartment_budget: int
    places_breaks: bool  # some vehicle needs placing
    cheapest: bool  # the timing that is chosen
    global_spans: bool  # whether any is priced
    routes_only: bool  # skip what is judged of a candidate as a whole: jobs left out, groups, rules across routes
    has_extras: bool  # batteries or leg rules
    goes_abreast: bool  # every task is plain, and some profile is planar
    estimates_lags: bool
    prices_legs: bool  # whether a leg rule has a price by distance


def noise(value: float) -> float:
    """A bound on the rounding error that a few additions leave in ``value``."""
    return 1e-9 + 1e-15 * abs(value)
