"""What would mend a broken route: leaving jobs out, moving one, listing its breaks anew, or adding stations."""

from collections.abc import Callable

from evaluator.explain import wording
from evaluator.explain.arranging import has_one_arrangement
from evaluator.explain.breaks import relisted
from evaluator.explain.places import place_count
from evaluator.explain.relocation import Offer, Relocation, Tools
from evaluator.explain.removal import Removal, fewest_jobs
from evaluator.explain.stations import with_stations
from evaluator.report.explanation import BrokenRoute, Insertion, Move

_MOVES = 3


def explain_route(tools: Tools, vehicle: int, job_done: Callable[[], None]) -> BrokenRoute:
    """``job_done`` is called once for each job of the route."""
    plan = tools.plan
    removal = fewest_jobs(tools, vehicle)
    change = {vehicle: removal.route}
    (cost_change,) = tools.vetting.cost_changes([change])
    offers: list[Offer] = []
    too_long = is_too_long(tools, vehicle)
    for job in plan.jobs_on(plan.routes[vehicle]):
        offers += _moves(tools, vehicle, job, too_long) if removal.jobs or removal.fails or cost_change is None else []
        job_done()
    moves = [
        Move(plan.model.jobs[each.job].id, plan.named(each.change), each.cost_change, wording.move(plan, each))
        for each in _distinct(offers)[:_MOVES]
    ]
    if cost_change is None:
        message = wording.no_removal(plan, removal, tools.vetting.refusal(change).message)
        return BrokenRoute(plan.model.vehicles[vehicle].id, [], False, [], {}, 0.0, message, moves, None)
    strays = [plan.written(vehicle)[at] for at in removal.strays]
    return BrokenRoute(
        vehicle=plan.model.vehicles[vehicle].id,
        without=[plan.model.jobs[job].id for job in removal.jobs],
        exact=removal.exact,
        strays=strays,
        routes=plan.named(change),
        cost_change=cost_change,
        message=wording.removal(plan, vehicle, removal, strays, cost_change),
        moves=moves,
        breaks=_breaks(tools, vehicle, removal, strays),
        stations=_stations(tools, vehicle, removal, strays),
    )


def _breaks(tools: Tools, vehicle: int, removal: Removal, strays: list[str]) -> Insertion | None:
    found = relisted(tools, vehicle, removal.whole) if removal.jobs or removal.fails else None
    if found is None:
        return None
    plan, (cost_change, route) = tools.plan, found
    return Insertion(plan.named({vehicle: route}), cost_change, wording.relisting(plan, route, strays, cost_change))


def _stations(tools: Tools, vehicle: int, removal: Removal, strays: list[str]) -> Insertion | None:
    found = with_stations(tools, vehicle, removal.whole) if removal.jobs or removal.fails else None
    if found is None:
        return None
    plan, (cost_change, route, added) = tools.plan, found
    message = wording.charging(plan, route, added, strays, cost_change)
    return Insertion(plan.named({vehicle: route}), cost_change, message)


def is_too_long(tools: Tools, vehicle: int) -> bool:
    """Whether there are more moves within the route than the budget allows."""
    plan, route = tools.plan, tools.plan.routes[vehicle]
    sizes = (len(plan.tasks_of(job)) for job in plan.jobs_on(route) if has_one_arrangement(plan, job))
    return sum(place_count(max(0, len(route) - size), size) for size in sizes) > tools.budget


def _moves(tools: Tools, vehicle: int, job: int, too_long: bool) -> list[Offer]:
    relocation = Relocation(tools, job, mend=vehicle)
    hosts = relocation.hosts()
    if not hosts or tools.plan.rival(job) or (too_long and vehicle in relocation.must_keep):
        return []
    return relocation.cheapest(relocation.places(hosts, stop_early=True), _MOVES)


def _distinct(offers: list[Offer]) -> list[Offer]:
    """The cheapest first. Moving either of two neighbours past the other is one move."""
    first: dict[object, Offer] = {}
    for offer in sorted(offers, key=lambda each: each.cost_change):
        first.setdefault(frozenset(offer.change.items()), offer)
    return list(first.values())
