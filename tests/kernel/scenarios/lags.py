"""Lags for any scenario: most of them ask for a little more or less than the timing without them gives."""

import random

from evaluator import Lag
from tests.kernel.scenarios import grow
from tests.reference import judge
from tests.reference.lags import Timings
from tests.reference.lookup import jobs_of, tasks_of


def grow_with_lags(seed, theme):
    scenario, dice = grow(seed, theme), random.Random(seed)
    model, routes = scenario.model, scenario.candidates[0]
    starts, timings = judge(model, routes).starts, Timings(model, routes)
    served = [
        (_name(dice, model, tour.stops[at].id), starts[tour.vehicle.id][at], track.points[at].quantity)
        for tour, track in zip(timings.tours, timings.tracks, strict=True)
        for at in tour.task_positions()
    ]
    served = list({_name(None, model, each[0]): each for each in served}.values())
    model.lags = [_lag(dice, model, *dice.sample(served, 2)) for _ in range(dice.randint(1, 3) * (len(served) > 1))]
    return scenario


def _name(dice, model, form):
    """The id of the form's task, or by chance its own."""
    tasks = (task for job in jobs_of(model) for task in tasks_of(job))
    owner = next((task.id for task in tasks if any(each.id == form for each in task.alternatives)), form)
    return form if dice and dice.random() < 0.3 else owner


def _lag(dice, model, first, second):
    from_end = dice.random() < 0.4
    wanted = round(second[1] - first[1] - first[2] * from_end) + dice.choice((0, 0, 1, -1, 1, -1, 2, -2, 5, -5))
    least, most = dice.choice(((wanted, None), (None, wanted), (wanted, wanted), (wanted - 1, wanted + 2)))
    vehicles = [dice.choice(model.vehicles).id] if dice.random() < 0.15 else ()
    only = dice.random() < 0.2
    return Lag(
        first[0], second[0], least=least, most=most, from_end=from_end, vehicle_ids=vehicles, these_forms_only=only
    )
