"""Trips, relations and backhauls."""

from evaluator import Problem, Relation
from tests.kernel.examples import broken, drive, model, task, van


def test_first_at_the_depot_is_the_first_thing_loaded():
    """At a depot, the stop before has to be somewhere else."""
    problem = model(task("first", "depot", first_on_trip=True), task("load", "depot"), task("x", "a"))
    assert broken(drive(problem, "load", "first", "x")) == [("first_on_trip", "first")]
    assert broken(drive(problem, "load", "x", "first")) == []


def test_a_reloads_location_is_a_depot():
    """A task that is last on its trip may be followed by any stop there."""
    tasks = task("last", "a", last_on_trip=True), task("x", "b")
    assert broken(drive(model(*tasks), "last", "x")) == [("last_on_trip", "last")]
    assert broken(drive(model(*tasks, reloads=[task("reload", "b")]), "last", "x")) == []


def test_route_scope_reaches_past_the_neighbour():
    """By default only the task directly before counts."""
    problem = model(task("x", "a"), task("y", "a"), task("z", "a", predecessors=Relation("exclusive", ["x"])))
    assert drive(problem, "x", "y", "z").feasible
    (violation,) = drive(problem, "x", "y", "z", relation_scope="route").violations
    assert (violation.kind, violation.task, violation.related) == ("predecessor", "z", ["x"])


def test_a_backhaul_neither_opens_a_trip_nor_precedes_a_linehaul():
    """Each is reported as a predecessor violation."""
    problem = model(task("out", "a"), task("back", "b", backhaul=True))
    assert broken(drive(problem, "out", "back")) == []
    assert broken(drive(problem, "back", "out")) == [("predecessor", "back"), ("predecessor", "out")]


def test_a_vehicle_may_be_allowed_trips_of_backhauls_only():
    """A linehaul still may not follow one, and the vehicle beside it keeps the usual rule."""
    tasks = task("out", "a"), task("back", "b", backhaul=True)
    problem = Problem(model(*tasks, vehicles=[van(backhaul_only_trips=True), van("usual")]))
    assert broken(problem.evaluate([["back"], ["out"]])) == []
    assert broken(problem.evaluate([["out"], ["back"]])) == [("predecessor", "back")]
    assert broken(problem.evaluate([["back", "out"]])) == [("predecessor", "out")]


def test_among_hundreds_of_tasks_only_the_one_named_is_refused_as_a_neighbour():
    """Tasks are more than a sieve has bits for."""
    names = [str(number) for number in range(600)]
    picky = task("picky", "a", predecessors=Relation("exclusive", ["70"]), successors=Relation("exclusive", ["451"]))
    scores = Problem(model(*(task(name, "a") for name in names), picky)).score([[[n, "picky", n]] for n in names])
    assert [scores.count[kind].nonzero()[0].tolist() for kind in ("predecessor", "successor")] == [[70], [451]]
