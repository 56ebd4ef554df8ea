"""Which of a stop's attributes a vehicle uses."""

from evaluator import Attribute, Problem, ShiftStop, Window
from tests.kernel.examples import kg, minutes, model, task, van


def test_each_of_many_vehicles_finds_its_own_attribute_or_the_general_one():
    """Few of the fleet are named at x, so its exceptions are searched and not looked up."""
    fleet = [f"v{at}" for at in range(20)]
    others = task("y", "a", *(minutes(at, vehicle_ids=[name]) for at, name in enumerate(fleet)))
    few = task("x", "depot", minutes(1), *(minutes(at, vehicle_ids=[f"v{at}"]) for at in (3, 9, 17)))
    problem = Problem(model(few, others, vehicles=[van(name) for name in fleet]))
    ends = [problem.evaluate({name: ["x"]}).routes[0].stops[1].dimensions["time"].end for name in fleet]
    assert ends == [at if at in (3, 9, 17) else 1 for at in range(20)]


def test_a_dimension_opens_with_the_attribute_that_the_vehicle_uses():
    """Like vehicles share a shift start, whose last attribute that applies sets where distance begins."""
    windows = [Attribute("distance", None, [Window(5, 9)]), Attribute("distance", None, [Window(70, 90)], ["late"])]
    fleet = [van(name, start=ShiftStop("depot", windows)) for name in ("early", "late")]
    report = Problem(model(task("x", "a"), task("y", "a"), vehicles=fleet)).evaluate([["x"], ["y"]])
    assert [route.stops[1].dimensions["distance"].start for route in report.routes] == [15, 80]


def test_an_override_that_a_later_attribute_replaces_is_not_used():
    replaced = task("x", "a", minutes(50, vehicle_ids=["van"]), minutes(5))
    assert Problem(model(replaced)).evaluate([["x"]]).routes[0].stops[1].dimensions["time"].end == 10 + 5


def test_among_hundreds_of_kinds_of_vehicle_only_the_one_named_gets_the_override():
    """Each vehicle alone has more to load at one task. Kinds are more than a sieve has bits for."""
    names = [str(number) for number in range(300)]
    tasks = [task(name, "a", kg(1), kg(2, vehicle_ids=[name])) for name in names]
    problem = Problem(model(*tasks, vehicles=[van(name, capacity=1) for name in names]))
    for chosen in ("7", "100", "263"):
        scores = problem.score([{name: [chosen]} for name in names])
        assert [names[at] for at in scores.count["over_capacity"].nonzero()[0]] == [chosen]
