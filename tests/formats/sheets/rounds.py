"""Small problems for plans to be read against. Every leg takes 10 minutes and costs 10."""

import evaluator as ev


def problem(tasks, vehicles, depot, windows=None, alike=True, **options):
    places = [depot, *(f"at {task}" for task in tasks)]
    legs = ev.Matrix([[10 * (a != b) for a in places] for b in places], places)
    shift = {"start": ev.ShiftStop(depot), "end": ev.ShiftStop(depot), "cost_class_id": "paid"}
    model = ev.Model(
        [
            ev.Task(
                task, f"at {task}", [ev.Attribute("time", 5, (windows or {}).get(task, ())), ev.Attribute("kg", 70)]
            )
            for task in tasks
        ],
        [ev.Vehicle(name, {"kg": 900 + at * (not alike)}, **shift) for at, name in enumerate(vehicles)],
        dimensions=ev.Dimensions(ev.Dimension("time", "minutes", slack_max=9999), None, [ev.Dimension("kg")]),
        vehicle_cost_classes=[ev.VehicleCostClass("paid", 0, [ev.CostAttribute("time", transit_cost_coef=1)])],
        transit_generators=[ev.TransitGenerator("time", legs)],
    )
    return ev.load(model, **options)


WORDS = problem(["mill", "farm", "inn", "quay"], ["red_1", "red_2"], "yard")
NUMBERS = problem(["1", "2", "3", "4"], ["1", "2"], "0")
BY_WORDS = {"red_1": ["inn", "mill", "farm"], "red_2": ["quay"]}
BY_NUMBERS = {"1": ["3", "1", "2"], "2": ["4"]}


def routes(report):
    return {route.vehicle: [stop.task for stop in route.stops if stop.task] for route in report.routes}


def judged(problem, text, **options):
    """Rows may be parted by " / "."""
    return problem.evaluate((text.replace(" / ", "\n") + "\n").encode(), **options)
