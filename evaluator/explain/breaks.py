"""Where a broken route's listed breaks would go, for it to break no rule with all its jobs."""

from evaluator.explain.places import Host, Places, place_count
from evaluator.explain.plan import Tokens
from evaluator.explain.relocation import Tools, charge_across


def has_too_many_places(tools: Tools, vehicle: int) -> bool:
    """Whether there are more ways to list the vehicle's breaks than the budget allows."""
    plan = tools.plan
    orders, stops = plan.empty_routes(vehicle), plan.without_breaks(plan.routes[vehicle])
    return any(orders) and sum(place_count(len(stops), len(order)) for order in orders) > tools.budget


def relisted(tools: Tools, vehicle: int, route: Tokens) -> tuple[float, Tokens] | None:
    """The change in cost of the cheapest way, and its route. The tasks and reloads keep their order."""
    plan, pricing = tools.plan, tools.pricing
    if not plan.model.vehicles[vehicle].breaks or has_too_many_places(tools, vehicle):
        return None
    hosts, routes = [Host(vehicle, plan.without_breaks(route), 0.0)], []
    for order in plan.empty_routes(vehicle):
        places = Places(plan, tools.trials, [order], hosts, stop_early=True)
        charge_across(tools, places, lambda vehicle, route: {vehicle: route}, {})
        routes += [places.route(place)[1] for place in places.fitting()[: 1 if pricing.is_sum else None]]
    return min(zip(pricing.cost_changes({vehicle: each} for each in routes), routes, strict=True), default=None)
