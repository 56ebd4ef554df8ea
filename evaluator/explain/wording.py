"""The sentences of an explanation."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from evaluator.arrays import kinds
from evaluator.explain.arranging import has_one_arrangement
from evaluator.explain.plan import Plan, Tokens, flaw
from evaluator.explain.relocation import Offer
from evaluator.explain.removal import Removal
from evaluator.model.errors import number
from evaluator.report.details import Details
from evaluator.report.explanation import Reason
from evaluator.report.trace import Found
from evaluator.report.words import break_name, job_name, series, vehicle_name


def _vehicle(plan: Plan, vehicle: int) -> str:
    return vehicle_name(plan.model.vehicles[vehicle].id)


def _cost(change: float) -> str:
    amount = number(round(abs(change), 9))
    return "the cost stays the same" if amount == "0" else f"the cost {'rises' if change > 0 else 'falls'} by {amount}"


def _stop(plan: Plan, token: int) -> str:
    if plan.is_break(token):
        return break_name(plan.name(token))
    return plan.details.site_name(token)


def _position(plan: Plan, route: Tokens, token: int) -> str:
    return _position_at(plan, route, route.index(token))


def _position_at(plan: Plan, route: Tokens, at: int) -> str:
    """A reload or a station may come several times, so the stop before it tells which is meant."""
    if not at:
        return "first"
    before = f"after {_stop(plan, route[at - 1])}"
    if route.count(route[at - 1]) == 1:
        return before
    return f"{before} that follows {_stop(plan, route[at - 2])}" if at > 1 else f"{before} that comes first"


def _breaks(plan: Plan, route: Tokens) -> str:
    breaks = [f"{_stop(plan, token)} {_position(plan, route, token)}" for token in route if plan.is_break(token)]
    return series(breaks, len(breaks)) if breaks else "no break listed"


def _strays(names: list[str]) -> list[str]:
    return [f"the stray id {name}" for name in names]


def place(plan: Plan, job: int, route: Tokens) -> str:
    """Where the job's tasks are in a route, and in which forms."""
    stops = [at for at, token in enumerate(route) if plan.job_of(token) == job]
    if len(stops) == len(route):
        return _only_job(plan, job, route)
    places = ["next" if at - 1 in stops else _position(plan, route, route[at]) for at in stops]
    if len(stops) == 1 and has_one_arrangement(plan, job):
        return places[0] if stops[0] else "as its first stop"
    return "with " + series(
        [f"{_stop(plan, route[at])} {where}" for at, where in zip(stops, places, strict=True)], len(stops)
    )


def _only_job(plan: Plan, job: int, route: Tokens) -> str:
    order = ", then ".join(_stop(plan, token) for token in route if plan.job_of(token) == job)
    return "as its only job" + f" ({order})" * (not has_one_arrangement(plan, job))


def _offer(plan: Plan, offer: Offer) -> str:
    """It names all that changes, so that it can be followed without the routes."""
    route = offer.change.get(offer.vehicle) or plan.routes[offer.vehicle]
    if offer.vehicle in plan.used:
        steps = [place(plan, offer.job, route)]
    else:
        steps = [_only_job(plan, offer.job, route), *[f"with {_breaks(plan, route)}"] * any(map(plan.is_break, route))]
    steps += ["and nowhere else"] * plan.is_repeated(offer.job)
    for vehicle, left in offer.change.items():
        if not left and any(found.kind == kinds.UNKNOWN_TASK for found in plan.faults.get(vehicle, ())):
            steps.append(f"and empty {_vehicle(plan, vehicle)}'s route")
    return f"{_vehicle(plan, offer.vehicle)}, {', '.join(steps)}; {_cost(offer.cost_change)}"


def insertion(plan: Plan, offer: Offer) -> str:
    return f"{job_name(plan.model.jobs[offer.job].id)} fits on {_offer(plan, offer)}"


def move(plan: Plan, offer: Offer) -> str:
    job = job_name(plan.model.jobs[offer.job].id)
    if offer.vehicle not in offer.change:
        return f"leave {job} to {_vehicle(plan, offer.vehicle)}, which serves it already; {_cost(offer.cost_change)}"
    return f"move {job} {'within' if len(offer.change) == 1 else 'to'} {_offer(plan, offer)}"


def removal(plan: Plan, vehicle: int, found: Removal, strays: list[str], cost_change: float) -> str:
    jobs = [job_name(plan.model.jobs[job].id) for job in found.jobs]
    gone = series([*jobs, *_strays(strays)], 10)
    if found.fails:
        tried = "no jobs can be left out to mend it" if found.exact else "no jobs were found whose going mends it"
        return f"{tried}: it is driven even when empty, and breaks a rule then too"
    if not gone:
        before = plan.details.candidates
        stated: dict[str, Any] = {"compartments": before.compartments, "legs": before.legs, "times": before.starts}
        parts = " or ".join(name for name, figures in stated.items() if len(figures))
        return f"it breaks no rule without the {parts} that the schedule states; {_cost(cost_change)}"
    doubt = " (none of them can be put back, but fewer may do)" * (not found.exact)
    required = [
        name
        for name, job in zip(jobs, found.jobs, strict=True)
        if plan.arrays.jobs["required"][job] and not plan.is_served_without(job, vehicle)
    ]
    required += [f"group {name}" for name in plan.groups_lost(vehicle, found.jobs)]
    missing = f", but {series(required, 3)} must be served" if required else ""
    if plan.model.vehicles[vehicle].must_be_used and not plan.has_tasks(found.route):
        missing += f", {'and' if required else 'but'} {_vehicle(plan, vehicle)} must be used"
    return f"without {gone} it breaks no rule{doubt}; {_cost(cost_change)}{missing}"


def no_removal(plan: Plan, found: Removal, refusal: str) -> str:
    gone = series([job_name(plan.model.jobs[job].id) for job in found.jobs], 10)
    return f"no jobs were found whose going would clear it: {f'without {gone}' if gone else 'as it is'}, {refusal}"


def relisting(plan: Plan, route: Tokens, strays: list[str], cost_change: float) -> str:
    return _mended(_breaks(plan, route), strays, cost_change)


def spelling(written: str, meant: str, violations: int, cost_change: float) -> str:
    left = f"has {violations:,} violation{'s' * (violations > 1)}" if violations else "breaks no rule"
    return f"with {meant} in place of {written} the schedule {left}; {_cost(cost_change)}"


def charging(plan: Plan, route: Tokens, added: list[int], strays: list[str], cost_change: float) -> str:
    stations = series([f"{_stop(plan, route[at])} {_position_at(plan, route, at)}" for at in added], len(added))
    return _mended(stations, strays, cost_change)


def _mended(how: str, strays: list[str], cost_change: float) -> str:
    gone = f", and without {series(_strays(strays), 10)}," * bool(strays)
    return f"with {how}{gone} it breaks no rule; {_cost(cost_change)}"


def no_place(job: str, reasons: Sequence[Reason], vehicles: int, cut_short: bool = False) -> str:
    if cut_short:
        return f"{job_name(job)} fits in none of the places that were tried"
    hopeless = sum(len(reason.vehicles) for reason in reasons if reason.even_empty) == vehicles
    return f"{job_name(job)} fits nowhere" + ", not even on an empty vehicle" * hopeless


def refused_too(solver: str, vehicles: list[str], already: bool) -> str:
    where = f"on vehicles {series(vehicles, 3)}" if len(vehicles) > 1 else f"on {vehicle_name(vehicles[0])}"
    if already:
        return f"{solver} still refuses the schedule with it {where}; it may fit once that is mended"
    return f"{solver} refuses it {where} too"


def served_group(group: str, served: str) -> str:
    return f"no vehicle can take it: its group {group} is already served, by {job_name(served)}"


def held_by(vehicle: str) -> str:
    return f"no other vehicle can take it: {vehicle_name(vehicle)} has part of it, and would break a rule without that"


def worst_violations(details: Details, known: list[set[object]]) -> dict[int, list[str]]:
    """By route, the message of the largest violation of each kind, but for those that it is ``known`` to have.

    The routes share a job, which is no fault.
    """
    worst: dict[tuple[int, int], tuple[float, int]] = {}
    for row, found in enumerate(details.findings):
        counts = found.kind < kinds.COUNT and found.kind not in (kinds.DUPLICATE_TASK, kinds.UNKNOWN_TASK)
        if counts and flaw(details, found) not in known[found.route]:
            key, size = (found.route, found.kind), (abs(found.value - found.limit), -row)
            worst[key] = max(size, worst.get(key, size))
    messages = defaultdict(list)
    for (route, _), (_, row) in worst.items():
        messages[route].append(details.violation(-row).message)
    return messages


def new_violations(plan: Plan, changed: Details, mask: int) -> list[str]:
    """For each of these kinds, the message of a violation of the changed schedule: a new one, where there is one."""
    known = {_in_schedule(plan.details, found) for found in plan.details.findings if mask >> found.kind & 1}
    rows: dict[int, int] = {}
    for row, found in enumerate(changed.findings):
        if mask >> found.kind & 1 and (found.kind not in rows or _in_schedule(changed, found) not in known):
            rows[found.kind] = row
    return [changed.violation(row).message for row in rows.values()]


def _in_schedule(details: Details, found: Found) -> object:
    return flaw(details, found), details.vehicle(found.route) if found.route >= 0 else None


def refusal(plan: Plan, nearest: int, names: list[str], where: str | None, even_empty: bool, misses: list[str]) -> str:
    """``where`` is the place of the nearest miss, or None if that is on an empty route."""
    several = len(names) > 1
    who = f"vehicles {series(names, 3)}" if several else vehicle_name(names[0])
    miss = "; and ".join(misses)
    if where is None:
        return f"{who} could not take it even when empty: {miss}"
    text = f"{who} cannot take it" + ", and could not even when empty" * even_empty
    if nearest in plan.faults:
        text += f"; {'their routes are' if several else 'its route is'} already broken"
    on = f"on {_vehicle(plan, nearest)}, " * several
    if not miss:
        return f"{text}; {on}{where}, the job would add no violation"
    return f"{text}; the nearest miss is {on}{where}: {miss}"
