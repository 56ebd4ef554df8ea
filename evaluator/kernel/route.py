"""Judge one route by the general walk: its stops, each dimension, and then the families of rules that it brings."""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Profile, Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import hot, inlined, rule
from evaluator.kernel.extras import fill_extras
from evaluator.kernel.findings import can_stop, is_timetabled
from evaluator.kernel.placing.arranging import arrange
from evaluator.kernel.purposes import FINAL
from evaluator.kernel.rules.breaks import check_breaks
from evaluator.kernel.rules.compartments import check_compartments, check_without_compartments
from evaluator.kernel.rules.end_loads import check_end_loads, find_preload
from evaluator.kernel.rules.global_span import note_extent
from evaluator.kernel.rules.jobs import check_jobs_on_route
from evaluator.kernel.rules.lags import note_estimated_lags
from evaluator.kernel.rules.limits import check_counts, check_totals
from evaluator.kernel.rules.load import check_falling_load, only_falls
from evaluator.kernel.rules.neighbours import check_neighbours
from evaluator.kernel.rules.objective import Cost, add_cost, add_work, record_costs, record_timetable, route_cost
from evaluator.kernel.rules.parts import check_composite_jobs, note_stays
from evaluator.kernel.rules.relations import check_relations_on_route
from evaluator.kernel.rules.sequences import check_ranks, check_sequences
from evaluator.kernel.rules.stated import check_stated
from evaluator.kernel.rules.travel import measure_legs
from evaluator.kernel.rules.types import check_types
from evaluator.kernel.rules.unloading import check_unloading
from evaluator.kernel.stops import is_driven, lay_out_stops
from evaluator.kernel.timing.cheapest import settle_cheapest
from evaluator.kernel.timing.choice import needs_settling, settle_timing
from evaluator.kernel.timing.stated import aim_at_timetable, states_a_start
from evaluator.kernel.timing.sweeps import may_sweep, sweep
from evaluator.kernel.timing.with_lags import joins_graph, settle_with_lags
from evaluator.kernel.walk import NO_TOTALS, Totals, first_walk, quick_walk


@hot
def judge_route(run: Run, first: int, last: int, only_counts: bool) -> float:
    """Flag the violations of the state's vehicle on tokens ``first`` to ``last``, and return its cost."""
    state = run.work.state[0]
    profile = run.arrays.profiles[state.profile]
    lay_out_stops(run, profile, first, last)
    if not is_driven(run) or can_stop(run):
        return 0.0
    if run.arrays.places_breaks and not arrange(run, profile):
        return 0.0
    if state.recording:
        _record_stops(run)

    cost = Cost(0.0, 0.0, fill_extras(run, profile, True) if run.arrays.has_extras else 0.0)
    is_counted = only_counts and not state.flags & bits.LAGGED
    for dimension in range(run.arrays.dimensions):
        setting = run.arrays.settings[state.profile * run.arrays.dimensions + dimension]
        if only_falls(run, setting):
            check_falling_load(run, setting)
        else:
            measure_legs(run, setting, True)
            if is_counted and setting.is_quick and not setting.has_limits and not setting.prices_hi:
                cost = add_work(cost, profile, setting, _count_dimension(run, setting))
            else:
                cost = add_cost(run, cost, profile, setting, _judge_dimension(run, profile, setting))
        if can_stop(run):
            return 0.0

    check_counts(run, profile)
    _check_other_rules(run, profile)
    return route_cost(profile, cost)


@inlined
def _count_dimension(run: Run, setting: Setting) -> Totals:
    """All that is left of ``_judge_dimension`` for a score, where timing is free and the totals have no limits."""
    totals = quick_walk(run, setting)
    return settle_timing(run, setting, FINAL) if totals.waits_too_long and not can_stop(run) else totals


@inlined
def _judge_dimension(run: Run, profile: Profile, setting: Setting) -> Totals:
    """Walk the legs, choose the timing, and hold the totals to their limits."""
    if setting.uses & bits.PRELOADED:
        find_preload(run, setting)
    state = run.work.state[0]
    if setting.is_time and (state.arranged != NONE or (len(run.candidates.starts) and states_a_start(run))):
        aim_at_timetable(run, setting)
    is_timed, totals = sweep(run, setting) if may_sweep(run, setting) else (False, NO_TOTALS)
    if not is_timed:
        totals = first_walk(run, setting)
    if setting.uses & bits.END_LOADS:
        check_end_loads(run, setting)
    if setting.is_time and not is_timed and not can_stop(run):
        if joins_graph(run):
            totals = settle_with_lags(run, setting, totals)
        elif run.arrays.cheapest and setting.is_priced and not state.keeps_timing:
            totals = settle_cheapest(run, setting, totals, FINAL)
        elif needs_settling(run, setting, totals):
            totals = settle_timing(run, setting, FINAL)
    if state.has_aims:
        check_stated(run, setting)
    if setting.has_limits:
        check_totals(run, setting, totals)
        note_extent(run, setting, totals)
    if setting.is_time and (profile.breaks_hi > profile.breaks_lo or profile.needs_placing) and not can_stop(run):
        check_breaks(run, profile, totals.departure, totals.end)
    if run.work.state[0].recording:
        record_costs(run, setting, totals)
    if is_timetabled(run):
        record_timetable(run, setting)
    return totals


@inlined
def _check_other_rules(run: Run, profile: Profile) -> None:
    flags = run.work.state[0].flags
    relations = 0 if run.arrays.whole_route_relations else bits.RELATIONS
    if flags & (bits.TRIP_RULES | relations):
        check_neighbours(run, profile, relations)
    if run.arrays.estimates_lags:
        note_estimated_lags(run)
    if flags & bits.RELATIONS and run.arrays.whole_route_relations:
        check_relations_on_route(run)
    if flags & (bits.PAIRED | bits.RESTRICTED):
        check_jobs_on_route(run)
    if flags & (bits.COMPOSITE | bits.RANKED | bits.SEQUENCED | bits.TYPED) or profile.unloading_order:
        _check_between_jobs(run, profile)
    if profile.compartment_set != NONE:
        if not can_stop(run):
            check_compartments(run, run.arrays.compartment_sets[profile.compartment_set])
    elif flags & bits.STOWED or len(run.candidates.compartments):
        check_without_compartments(run)


@rule
def _check_between_jobs(run: Run, profile: Profile) -> None:
    flags = run.work.state[0].flags
    note_stays(run)
    if flags & bits.COMPOSITE:
        check_composite_jobs(run)
    if flags & bits.PAIRED and profile.unloading_order:
        check_unloading(run, profile.unloading_order)
    if flags & bits.RANKED:
        check_ranks(run)
    if flags & bits.SEQUENCED:
        check_sequences(run)
    if flags & bits.TYPED:
        check_types(run)


@rule
def _record_stops(run: Run) -> None:
    state = run.work.state[0]
    for index in range(state.size):
        visit, stop = run.log.visits[state.visits + index], run.work.stops[index]
        visit.site, visit.entry, visit.compartment = stop.site, stop.entry, NONE
