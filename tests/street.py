"""Small models on one straight street, where a minute's travel covers one house and costs 1."""

import math

import evaluator as ev


def task(name, house, minutes=0, window=None, **options):
    """Any of ``quantity``, ``delivery`` and ``pickup`` is in kg."""
    load = {each: options.pop(each) for each in ("quantity", "delivery", "pickup") if each in options}
    time = ev.Attribute("time", minutes, [ev.Window(*window)] if window else [])
    return ev.Task(name, str(house), [time, ev.Attribute("kg", **load)], **options)


def van(name, kg=100, opens=0, closes=math.inf, **options):
    """It begins and ends at house 0, and costs 100 to use."""
    shift = ev.ShiftStop("0", [ev.Attribute("time", windows=[ev.Window(opens, closes)])])
    return ev.Vehicle(name, {"kg": kg}, start=shift, end=shift, cost_class_id="van", **options)


def street(tasks, vehicles, unit="minutes", houses=(), **parts):
    """``houses`` are locations that take the place of the plain ones."""
    locations = {str(house): ev.Location(str(house), coordinates=(house, 0)) for house in range(100)}
    locations.update((each.id, each) for each in houses)
    model = ev.Model(
        tasks,
        vehicles,
        dimensions=ev.Dimensions(ev.Dimension("time", unit, slack_max=math.inf), loads=[ev.Dimension("kg", "kg")]),
        locations=list(locations.values()),
        vehicle_cost_classes=[ev.VehicleCostClass("van", 100, [ev.CostAttribute("time", transit_cost_coef=1)])],
        transit_generators=[ev.TransitGenerator("time", metric="euclidean")],
        **parts,
    )
    return ev.Problem(model)
