"""Where a job that was left out would fit, and why the other vehicles cannot take it."""

from collections import defaultdict
from typing import NamedTuple

from evaluator.explain import wording
from evaluator.explain.places import Miss, Places
from evaluator.explain.plan import Plan, Tokens
from evaluator.explain.relocation import Relocation, Tools
from evaluator.explain.trials import kind_names
from evaluator.report.explanation import Insertion, LeftOutJob, Reason

_CAUSES = 3


class _Refusal(NamedTuple):
    """One vehicle's nearest miss, among ``places``. If it is judged ``alone``, those are on its empty route."""

    miss: Miss
    vehicle: int
    places: Places
    alone: bool
    even_empty: bool


def explain_job(tools: Tools, job: int) -> LeftOutJob:
    plan = tools.plan
    name, fleet = plan.model.jobs[job].id, [vehicle.id for vehicle in plan.model.vehicles]
    if rival := plan.rival(job):
        reasons = [Reason(fleet[0], fleet, ["group"], False, wording.served_group(*rival))]
        return LeftOutJob(name, None, reasons, wording.no_place(name, reasons, len(fleet)))
    relocation = Relocation(tools, job)
    hosts, best, reasons = relocation.hosts(), None, []
    if hosts:
        places = relocation.places(hosts)
        for offer in relocation.cheapest(places, 1):
            best = Insertion(plan.named(offer.change), offer.cost_change, wording.insertion(plan, offer))
        reasons = _refused_by_solver(tools, relocation) + _reasons(
            tools, relocation, _refusals(tools, relocation, places)
        )
    reasons += _held_elsewhere(tools, relocation)
    message = best.message if best else wording.no_place(name, reasons, len(fleet), job in tools.trials.cut_short)
    return LeftOutJob(name, best, reasons, message)


def _refused_by_solver(tools: Tools, relocation: Relocation) -> list[Reason]:
    """For the vehicles that could take the job by our rules alone. A cause takes long to find, so few get one."""
    plan, vetting, reasons = tools.plan, tools.vetting, []
    refused = [(plan.model.vehicles[vehicle].id, vehicle, change) for vehicle, change in relocation.refused.items()]
    with_cause = 0 if plan.is_refused else _CAUSES
    for name, vehicle, change in refused[:with_cause]:
        where = wording.place(plan, relocation.job, change.get(vehicle) or plan.routes[vehicle])
        message = wording.refusal(plan, vehicle, [name], where, False, [vetting.refusal(change).message])
        reasons.append(Reason(name, [name], ["refused_by_solver"], not plan.used, message))
    if vetting.solver and (names := [name for name, _, _ in refused[with_cause:]]):
        message = wording.refused_too(vetting.solver.name, names, plan.is_refused)
        reasons.append(Reason(names[0], names, ["refused_by_solver"], not plan.used, message))
    return reasons


def _refusals(tools: Tools, relocation: Relocation, places: Places) -> list[_Refusal]:
    """For each vehicle that cannot take the job. What would stop it even when empty is the reason to give."""
    misses = {vehicle: miss for vehicle, miss in places.nearest().items() if miss.kinds}
    stand_ins, likenesses = relocation.stand_ins, tools.plan.likenesses(relocation.job)
    refusals = [_of_unused(misses[like], each, places) for each, like in stand_ins.items() if like in misses]
    used = [vehicle for vehicle in misses if vehicle not in stand_ins]
    if used:
        empty = relocation.places_alone(relocation.empty_hosts(likenesses[vehicle] for vehicle in used))
        empty_misses = empty.nearest()
        for vehicle in used:
            miss, alone = misses[vehicle], empty_misses[likenesses[vehicle]]
            if alone.kinds and not alone.kinds & ~miss.kinds:
                refusals.append(_Refusal(alone, vehicle, empty, True, True))
            else:
                refusals.append(_Refusal(miss, vehicle, places, False, bool(alone.kinds)))
    return refusals


def _of_unused(miss: Miss, vehicle: int, places: Places) -> _Refusal:
    alone = miss.kinds != miss.across
    return _Refusal(
        miss._replace(kinds=miss.kinds & ~miss.across, across=0) if alone else miss, vehicle, places, alone, alone
    )


def _reasons(tools: Tools, relocation: Relocation, refusals: list[_Refusal]) -> list[Reason]:
    """Like vehicles that the same kinds of rule stop share a reason."""
    plan, job, likenesses = tools.plan, relocation.job, tools.plan.likenesses(relocation.job)
    alike: dict[object, list[_Refusal]] = defaultdict(list)
    for each in sorted(refusals, key=lambda each: (each.miss.distance, each.vehicle)):
        broken = not each.alone and each.vehicle in plan.faults
        alike[likenesses[each.vehicle], each.miss.kinds, each.alone, broken].append(each)
    if not alike:
        return []
    routes = {first.vehicle: _route(plan, first) for first, *_ in alike.values()}
    known = [set() if first.alone else plan.flaws(first.vehicle) for first, *_ in alike.values()]
    worst = wording.worst_violations(tools.trials.record(routes), known)
    reasons = []
    for route, group in enumerate(alike.values()):
        first, names = group[0], [plan.model.vehicles[each].id for each in sorted(each.vehicle for each in group)]
        place = None if first.alone else wording.place(plan, job, routes[first.vehicle])
        if first.miss.across:
            whole = tools.pricing.record(relocation.change(first.vehicle, routes[first.vehicle]))
            worst[route] += wording.new_violations(plan, whole, first.miss.across)
        message = wording.refusal(plan, first.vehicle, names, place, first.even_empty, worst[route])
        vehicle = plan.model.vehicles[first.vehicle].id
        reasons.append(Reason(vehicle, names, kind_names(first.miss.kinds), first.even_empty, message))
    return reasons


def _route(plan: Plan, refusal: _Refusal) -> Tokens:
    """That of the nearest miss, which may have been found on a like vehicle."""
    tried, route = refusal.places.route(refusal.miss.place)
    return plan.handed_over(route, tried, refusal.vehicle)


def _held_elsewhere(tools: Tools, relocation: Relocation) -> list[Reason]:
    """Half of the job may be on a route that would gain a violation by losing it. No other vehicle can have it then."""
    keepers, vehicles = relocation.must_keep, tools.plan.model.vehicles
    others = [each.id for number, each in enumerate(vehicles) if [number] != keepers]
    if not keepers or not others:
        return []
    return [Reason(others[0], others, ["split_job"], False, wording.held_by(vehicles[keepers[0]].id))]
