"""Where stations would go, for a route that runs out of charge to break no rule with all its jobs."""

import numpy as np

from evaluator.arrays import kinds
from evaluator.explain.places import Host, Places
from evaluator.explain.plan import Plan, Tokens
from evaluator.explain.relocation import Tools, charge_across

_EMPTY = 1 << kinds.OUT_OF_CHARGE


def with_stations(tools: Tools, vehicle: int, route: Tokens) -> tuple[float, Tokens, list[int]] | None:
    """The change in cost, the new route, and the positions in it of the stations that are added.

    Each station is tried in every place. Where no one is enough, the one that leaves least missing is kept, and so on.
    """
    plan, pricing, left = tools.plan, tools.pricing, tools.budget
    stations, missing, before = _stations_of(plan, vehicle), np.inf, route
    while stations and (left := left - len(stations) * (len(route) + 1)) >= 0:
        places = Places(plan, tools.trials, stations, [Host(vehicle, route, 0.0)])
        charge_across(tools, places, lambda vehicle, route: {vehicle: route}, {})
        if routes := [places.route(place)[1] for place in places.fitting()[: 1 if pricing.is_sum else None]]:
            cost_change, route = min(zip(pricing.cost_changes({vehicle: each} for each in routes), routes, strict=True))
            return cost_change, route, _added(before, route)
        excess = np.where(places.verdicts.kinds == _EMPTY, places.verdicts.excess, np.inf)
        best = int(np.lexsort((places.verdicts.cost, excess.round(9)))[0])
        if not excess[best] < missing - plan.arrays.tolerance:
            break
        missing, route = excess[best], places.route(best)[1]
    return None


def _stations_of(plan: Plan, vehicle: int) -> list[Tokens]:
    """Those that it may use, if it runs out of charge."""
    if all(found.kind != kinds.OUT_OF_CHARGE for found in plan.faults[vehicle]):
        return []
    allowed = plan.model.vehicles[vehicle].station_ids
    names = [each.id for each in plan.model.stations] if allowed is None else dict.fromkeys(allowed)
    return [(plan.details.built.ids.tokens[name],) for name in names]


def _added(before: Tokens, after: Tokens) -> list[int]:
    added: list[int] = []
    for at, token in enumerate(after):
        if before[at - len(added) : at - len(added) + 1] != (token,):
            added.append(at)
    return added
