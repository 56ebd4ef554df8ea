"""Explaining a schedule of 1,000 clients, with 20 left out and 5 routes broken."""

import numpy as np
import pytest

import evaluator
from benchmarks.instances import Routes


def damaged(problem: evaluator.Problem, routes: Routes, reverse: bool) -> Routes:
    """Five routes are broken, by reversing them or by putting their first client last. The others lose 20 clients."""
    random = np.random.default_rng(0)
    routes = [list(route) for route in routes]
    broken: list[int] = []
    for number in random.permutation(len(routes)).tolist():
        route = routes[number]
        changed = route[::-1] if reverse else [*route[1:], route[0]]
        if len(broken) < 5 and any(each.vehicle for each in problem.evaluate([changed]).violations):
            routes[number] = changed
            broken.append(number)
    others = [client for number, route in enumerate(routes) if number not in broken for client in route]
    gone = set(random.choice(others, 20, replace=False).tolist())
    return [[client for client in route if client not in gone] for route in routes]


@pytest.mark.parametrize("reverse", [False, True], ids=["one client misplaced", "reversed"])
def test_twenty_left_out_and_five_broken(race, table, record, reverse):
    problem = evaluator.load(record.instance, engine="compiled")
    routes = damaged(problem, record.routes, reverse)
    explanation = problem.explain(routes)
    assert (len(explanation.left_out), len(explanation.broken)) == (20, 5)
    (seconds,) = race(lambda: problem.explain(routes).to_dict())
    exact = sum(each.exact for each in explanation.broken)
    damage = "reversed" if reverse else "with a client misplaced"
    table.at_most(f"explain {record.instance.stem}, 5 routes {damage}", seconds, 1, " s", f"{exact} of 5 exact")
