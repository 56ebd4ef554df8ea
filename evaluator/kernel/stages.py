"""The stages of one stop of the walk: what is done there, the arrival, the start and the end."""

from typing import NamedTuple

from evaluator.arrays import bits, kinds
from evaluator.arrays.layout import AttributeRow, Setting
from evaluator.arrays.run import Run
from evaluator.arrays.work_rows import Slot
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag_excess
from evaluator.kernel.purposes import Purpose
from evaluator.kernel.rules.attributes import attribute_at
from evaluator.kernel.rules.breaks import breaks_before, check_break_load, drive_with_breaks
from evaluator.kernel.rules.load import check_load, trip_deliveries, trip_release
from evaluator.kernel.rules.numbers import INF, exceeds_at
from evaluator.kernel.rules.stated import has_aims, held_to_aim
from evaluator.kernel.rules.windows import (
    Fit,
    Lists,
    Use,
    first_allowed,
    slack_max,
    use_windows,
    without_waiting,
)
from evaluator.kernel.stops import enters_location, is_shift_end, leaves_location

_NO_LISTS = Lists(0, 1, 0, 1, 0, 1, 0.0)
_NO_WINDOW = Use(0.0, 0.0, 0.0, INF, 0.0, False, 0.0)


class Service(NamedTuple):
    """What a stop adds to a dimension, and the windows that it must keep."""

    task: float
    location: float
    loaded: float  # for the trip that it opens
    collected: float  # so far, to unload at the trip's end
    quantity: float  # its end less its start
    lists: Lists


class Start(NamedTuple):
    """When a stop starts, and how that came about."""

    value: float
    arrival: float
    release: float
    wait: float
    driven: float  # of the leg, while waiting for listed breaks
    piece: int  # the one used, of the first list that has windows
    use: Use
    waits_too_long: bool


@inlined
def service_at(run: Run, setting: Setting, uses: int, index: int, collected: float) -> Service:
    """``collected`` is what the trip has picked up before this stop."""
    if not uses & ~bits.TRAVEL:
        return Service(0.0, 0.0, 0.0, 0.0, 0.0, _NO_LISTS)
    attribute = attribute_at(run, setting, run.work.stops[index].site)
    task, location = attribute.quantity * setting.task_coef, 0.0
    lists = Lists(attribute.pieces_lo, attribute.pieces_hi, 0, 1, 0, 1, task)
    if uses & bits.LISTED_BREAKS and _is(run, index, bits.ANY_BREAK):
        task = attribute.quantity + (run.work.slots[index].lengthened if has_aims(run, setting) else 0.0)
        lists = Lists(lists.own_lo, lists.own_hi, 0, 1, 0, 1, task)
    elif uses & bits.LOCATIONS and _is(run, index, bits.WORK):
        task, location, lists = _visit(run, setting, index, attribute)
    if uses & bits.EXTRAS:
        charging = run.arrays.profiles[run.work.state[0].profile].charge_time * run.work.extras[index].charged
        task, lists = task + charging, _lengthened(lists, charging)
    if uses & bits.PRELOADED and index == 0:
        lists = _lengthened(lists, run.work.state[0].preload)
    if not uses & bits.GOODS:
        return Service(task, location, 0.0, 0.0, lists.quantity, lists)
    loaded = unloaded = 0.0
    collected += attribute.pickup * setting.task_coef
    if _opens_trip(run, index) or is_shift_end(run, index):
        loaded, unloaded, collected = trip_deliveries(run, setting, index), collected, 0.0
    return Service(task, location, loaded, collected, lists.quantity + (loaded - unloaded), lists)


@inlined
def _lengthened(lists: Lists, more: float) -> Lists:
    own_lo, own_hi, arrival_lo, arrival_hi, departure_lo, departure_hi, quantity = lists
    return Lists(own_lo, own_hi, arrival_lo, arrival_hi, departure_lo, departure_hi, quantity + more)


@inlined
def arrival_at(
    run: Run, setting: Setting, uses: int, index: int, left_at: float, travel: float, driven: float, purpose: Purpose
) -> float:
    """The end of the stop before, plus the travel and the breaks taken on the way."""
    if uses & bits.TRIGGERS and index > 0:
        return drive_with_breaks(run, setting, index - 1, left_at, travel, purpose.is_final)
    return left_at + (max(0.0, travel - driven) if uses & bits.LISTED_BREAKS else travel)


@inlined
def start_at(
    run: Run, setting: Setting, uses: int, index: int, lists: Lists, arrival: float, driven: float, purpose: Purpose
) -> Start:
    """The first moment from the arrival on that the stop's release, its breaks and its windows allow."""
    if not uses & bits.WINDOWS and not purpose.fills_slots:
        return Start(arrival, arrival, -INF, 0.0, 0.0, 0, _NO_WINDOW, False)
    is_aimed = purpose.fills_slots and has_aims(run, setting)
    released = trip_release(run, index) if uses & bits.RELEASES and _opens_trip(run, index) else -INF
    release = floor = max(released, run.work.slots[index].aim) if is_aimed else released
    if purpose.has_floors:
        floor = max(release, run.work.slots[index].floor)
    free, on_breaks = arrival, 0.0
    if uses & bits.TRIGGERS and index > 0:
        free, on_breaks = breaks_before(run, setting, index, lists, arrival, floor, purpose.is_final)

    fit = first_allowed(run, lists, max(free, floor))
    if is_aimed:
        fit = held_to_aim(run, run.work.slots[index], lists, max(free, released), fit, purpose.has_floors)
    if uses & bits.NO_WAITING and index > 0:
        fit = _within_slack(run, setting, index, lists, free, fit, purpose.is_final)
    use = use_windows(run, setting, index, fit, lists.quantity, purpose.is_first and purpose.fills_slots)

    if index == 0 and purpose.fills_slots:
        arrival = fit.start
    wait = fit.start - arrival - on_breaks
    if uses & bits.LISTED_BREAKS and _is_at_or_after_break(run, index):
        use = Use(use.tardy, use.tardy_cost, use.early_cost, INF, use.slack_cost, use.late, use.excess)
        driven, wait = (driven + max(0.0, wait), 0.0) if _is(run, index, bits.BREAK) else (0.0, wait)
    too_long = setting.limits_waits and wait > use.slack_max and exceeds_at(run, wait, use.slack_max, fit.start)
    if too_long and purpose.is_final and wait > use.slack_max + run.work.state[0].wait_leeway:
        flag_excess(run, kinds.WINDOW_EARLY, index, setting.dimension, wait, use.slack_max, _main(fit))
    return Start(fit.start, arrival, release, wait, driven, _main(fit), use, too_long)


@inlined
def check_end(
    run: Run, setting: Setting, uses: int, index: int, service: Service, left_at: float, end: float, purpose: Purpose
) -> None:
    """Hold the value at which a stop ends to the vehicle's limits."""
    if not purpose.is_final:
        return
    if uses & bits.LOAD:
        adds = end > (left_at if index > 0 else 0.0) or service.loaded > 0
        check_load(run, setting, index, adds, service.quantity < 0, end)
    if uses & bits.LISTED_BREAKS and _is(run, index, bits.ANY_BREAK):
        check_break_load(run, setting, index, end)


@inlined
def fill_slot(slot: Slot, travel: float, service: Service, start: Start, end: float) -> None:
    """Leave a stop's figures in its slot, for the timing searches and the report."""
    slot.travel, slot.end = travel, end
    slot.task_quantity, slot.location_quantity, _, _, slot.quantity, lists = service
    slot.own_lo, slot.own_hi, slot.arrival_lo, slot.arrival_hi, slot.departure_lo, slot.departure_hi, _ = lists
    slot.start, slot.arrival, slot.release, slot.wait, _, slot.piece, use, _ = start
    slot.tardy, slot.tardy_cost, slot.early_cost, slot.slack_max, slack_cost, slot.late, _ = use
    slot.wait_cost = slack_cost * start.wait


@inlined
def _is(run: Run, index: int, flags: int) -> bool:
    return run.work.stops[index].flags & flags != 0


@inlined
def _is_at_or_after_break(run: Run, index: int) -> bool:
    return index > 0 and (_is(run, index, bits.BREAK) or _is(run, index - 1, bits.BREAK))


@inlined
def _opens_trip(run: Run, index: int) -> bool:
    return index == 0 or _is(run, index, bits.RELOAD)


@rule
def _visit(run: Run, setting: Setting, index: int, attribute: AttributeRow) -> tuple[float, float, Lists]:
    """A task's quantity with its setup, its location's quantity, and its three lists of windows."""
    arrives = enters_location(run, index)
    task = (attribute.quantity + (attribute.setup if arrives else 0.0)) * setting.task_coef
    location, arrival_lo, arrival_hi, departure_lo, departure_hi = 0.0, 0, 1, 0, 1
    site = run.arrays.locations[run.work.stops[index].location].site
    if site != bits.NONE and arrives:
        entering = attribute_at(run, setting, site)
        location, arrival_lo, arrival_hi = (
            entering.quantity * setting.location_coef,
            entering.pieces_lo,
            entering.pieces_hi,
        )
    if site != bits.NONE and leaves_location(run, index):
        leaving = attribute_at(run, setting, site + 1)
        departure_lo, departure_hi = leaving.pieces_lo, leaving.pieces_hi
    own_lo, own_hi = attribute.pieces_lo, attribute.pieces_hi
    return task, location, Lists(own_lo, own_hi, arrival_lo, arrival_hi, departure_lo, departure_hi, location + task)


@rule
def _within_slack(run: Run, setting: Setting, index: int, lists: Lists, arrival: float, fit: Fit, judge: bool) -> Fit:
    """A dimension other than time is raised to a window's opening only within slackMax."""
    wait, limit = fit.start - arrival, slack_max(run, setting, fit)
    if not exceeds_at(run, wait, limit, arrival):
        return fit
    unraised, early = without_waiting(run, lists, arrival)
    if early and judge:
        flag_excess(run, kinds.WINDOW_EARLY, index, setting.dimension, wait, limit, _main(fit))
    return unraised


@inlined
def _main(fit: Fit) -> int:
    return fit.own if fit.own else fit.arrival if fit.arrival else fit.departure
