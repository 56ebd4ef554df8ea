"""Judge one route: its stops, each dimension, and then the families of rules that its stops bring."""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Profile, Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import hot, inlined, rule
from evaluator.kernel.findings import can_stop, is_timetabled
from evaluator.kernel.rules.breaks import check_breaks_listed
from evaluator.kernel.rules.compartments import check_compartments, check_without_compartments
from evaluator.kernel.rules.global_span import note_extent
from evaluator.kernel.rules.jobs import check_jobs_on_route
from evaluator.kernel.rules.limits import check_counts, check_totals
from evaluator.kernel.rules.load import check_load, trip_deliveries
from evaluator.kernel.rules.objective import Cost, add_cost, record_costs, record_timetable, route_cost
from evaluator.kernel.rules.relations import check_relations
from evaluator.kernel.rules.trips import check_trips
from evaluator.kernel.rules.unloading import check_unloading
from evaluator.kernel.stages import FINAL, FIRST
from evaluator.kernel.stops import lay_out_stops
from evaluator.kernel.timing.base import breaks_a_limit
from evaluator.kernel.timing.cheapest import settle_cheapest
from evaluator.kernel.timing.choice import settle_timing
from evaluator.kernel.walk import Totals, full_walk, walk

# The copies of the walk that are compiled with the rest left out, besides the plain ones.
_SUMS = bits.QUANTITIES | bits.LOAD
_LOADS = _SUMS | bits.OVERRIDES | bits.GOODS
_TIMES = bits.PLAIN_USES | bits.PLANAR | bits.OVERRIDES | bits.WINDOWS


@inlined
def judge_route(run: Run, first: int, last: int) -> float:
    """Flag the violations of the state's vehicle on tokens ``first`` to ``last``, and return its cost."""
    state = run.work.state[0]
    profile = run.arrays.profiles[state.profile]
    lay_out_stops(run, profile, first, last)
    if state.tasks == 0 or can_stop(run):
        return 0.0
    if state.recording:
        _record_stops(run)

    cost = Cost(0.0, 0.0, 0.0)
    legs = 0.0  # of the dimension before
    timetabled, settings = is_timetabled(run), state.profile * run.arrays.dimensions
    dimension = 0
    while dimension < run.arrays.dimensions:
        setting = run.arrays.settings[settings + dimension]
        dimension += 1
        shortcut = bits.WALK if timetabled else setting.shortcut
        if shortcut == bits.PLAIN_PLANAR:
            totals = walk(run, setting, bits.PLAIN_USES | bits.PLANAR, FIRST)
            cost, legs = _close(run, profile, setting, totals, bits.PLAIN_USES, cost), totals.travel
        elif shortcut == bits.PLAIN:
            totals = walk(run, setting, bits.PLAIN_USES, FIRST)
            cost, legs = _close(run, profile, setting, totals, bits.PLAIN_USES, cost), totals.travel
        elif shortcut == bits.SAME_LEGS:
            totals = Totals(0.0, legs, legs, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, False, False)
            cost = _close(run, profile, setting, totals, bits.DIRECT, cost)
        elif shortcut == bits.ONLY_FALLS and not state.flags & bits.RELOAD:
            check_load(run, setting, 0, True, False, trip_deliveries(run, setting, 0, 0))
        elif shortcut != bits.IDLE:
            totals = _judge_dimension(run, setting)
            cost, legs = _close(run, profile, setting, totals, _TIMES, cost), totals.travel
        if can_stop(run):
            return 0.0

    check_counts(run, profile)
    _check_other_rules(run, profile)
    return route_cost(profile, cost)


@inlined
def _close(run: Run, profile: Profile, setting: Setting, totals: Totals, uses: int, cost: Cost) -> Cost:
    if setting.has_limits:
        check_totals(run, setting, totals)
        note_extent(run, setting, totals)
    if run.work.state[0].recording:
        record_costs(run, setting, totals)
    return add_cost(cost, profile, setting, totals, uses)


@hot
def _judge_dimension(run: Run, setting: Setting) -> Totals:
    uses, timetabled = setting.uses, is_timetabled(run)
    run.work.state[0].effort = 0
    if not timetabled and not setting.is_time and uses == _SUMS:
        return walk(run, setting, _SUMS, FIRST | FINAL)
    if not timetabled and not setting.is_time and uses & ~_LOADS == 0:
        return walk(run, setting, uses & _LOADS, FIRST | FINAL)
    if not timetabled and setting.is_time and uses & ~_TIMES == 0 and not setting.timing_matters:
        totals = walk(run, setting, uses & _TIMES | bits.WINDOWS, FIRST)
    else:
        totals = full_walk(run, setting, FIRST if setting.is_time else FIRST | FINAL)
    if run.arrays.cheapest and setting.is_priced and not can_stop(run):
        totals = settle_cheapest(run, setting, totals)
    elif setting.is_time and not can_stop(run):
        moves_cost = setting.timing_matters and (totals.wait > 0 or uses & (bits.LOAD | bits.LISTED_BREAKS) != 0)
        doubtful = totals.late and uses & bits.TRIGGERS != 0
        may_move = totals.wait > 0 or uses & (bits.LOAD | bits.LISTED_BREAKS | bits.TRIGGERS) != 0
        if (timetabled and may_move) or moves_cost or doubtful or breaks_a_limit(run, setting, totals):
            totals = settle_timing(run, setting)
    if timetabled:
        record_timetable(run, setting)
    return totals


@inlined
def _check_other_rules(run: Run, profile: Profile) -> None:
    flags = run.work.state[0].flags
    if flags & (bits.FIRST | bits.LAST | bits.BACKHAUL):
        check_trips(run, profile)
    if flags & bits.RELATIONS:
        check_relations(run)
    if flags & (bits.PAIRED | bits.RESTRICTED):
        check_jobs_on_route(run)
        if profile.unloading_order:
            check_unloading(run, profile.unloading_order)
    if profile.breaks_hi > profile.breaks_lo:
        check_breaks_listed(run, profile)
    if profile.compartment_set != NONE:
        if not can_stop(run):
            check_compartments(run, run.arrays.compartment_sets[profile.compartment_set])
    elif flags & bits.STOWED or len(run.candidates.compartments):
        check_without_compartments(run)


@rule
def _record_stops(run: Run) -> None:
    state = run.work.state[0]
    for index in range(state.size):
        visit, stop = run.log.visits[state.visits + index], run.work.stops[index]
        visit.site, visit.entry, visit.compartment = stop.site, stop.entry, NONE
