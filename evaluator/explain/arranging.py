"""The forms and orders in which a job's tasks may be listed, and a search for where there are too many."""

import math
from itertools import permutations, product

from evaluator.explain.places import Host, Places, place_count
from evaluator.explain.plan import Plan, Tokens
from evaluator.explain.trials import Trials

_ROUNDS = 2


def arrangements(plan: Plan, job: int) -> list[Tokens]:
    """Each choice of forms, in each order that has the pickups first."""
    pickups, dropoffs = plan.sides(job)
    orders = product(permutations(pickups), permutations(dropoffs))
    return [tokens for first, then in orders for tokens in product(*first, *then)]


def has_one_arrangement(plan: Plan, job: int) -> bool:
    return all(sum(map(len, side)) <= 1 for side in plan.sides(job))


def way_count(plan: Plan, job: int, hosts: list[Host]) -> int:
    pickups, dropoffs = plan.sides(job)
    count = math.factorial(len(pickups)) * math.factorial(len(dropoffs)) * math.prod(map(len, pickups + dropoffs))
    return count * sum(place_count(len(host.route), len(pickups + dropoffs)) for host in hosts)


def promising(plan: Plan, trials: Trials, job: int, hosts: list[Host], budget: int) -> list[Host]:
    """One route for each vehicle, with the whole job on it.

    Its tasks go in side by side, where that misses by least. Then each in turn takes its best form and place.
    """
    tasks = plan.tasks_of(job)
    run = tuple(forms[0] for forms in tasks)
    starts = [
        host._replace(route=host.route[:at] + run + host.route[at:])
        for host in hosts
        for at in range(len(host.route) + 1)
    ]
    best, left = Places(plan, trials, [()], starts, job=job).best(), budget - len(starts)
    for forms in tasks * _ROUNDS:
        left -= len(forms) * sum(len(host.route) for host in best)
        if left < 0:
            break
        rest = [host._replace(route=tuple(each for each in host.route if each not in forms)) for host in best]
        best = Places(plan, trials, [(form,) for form in forms], rest, job=job).best()
    return best
