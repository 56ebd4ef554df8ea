"""A suggestion can be followed from its sentence alone, and a reason says what the job itself would break."""

import pytest

import evaluator as ev
from evaluator.output import to_html
from tests.street import street, task, van
from tests.support import EXAMPLES


def rest(name, opens, closes):
    return ev.Break(name, 5, [ev.Window(opens, closes)])


def with_lunch():
    """Lunch must start from 40 to 45. Before a it makes a late, and b is not done until 60."""
    tasks = [task("a", 10, window=(0, 20)), task("b", 20, 10, (50, 60))]
    return street(tasks, [van("van", breaks=[rest("lunch", 40, 45)])])


@pytest.mark.parametrize("route", [["a", "b"], ["lunch", "a", "b"], ["a", "b", "lunch"]])
def test_a_break_that_is_missing_or_misplaced_is_put_where_it_works(route):
    explanation = with_lunch().explain([route])
    message = "with break lunch after a it breaks no rule; the cost stays the same"
    routes = {"van": ["a", "lunch", "b"]}
    assert explanation.to_dict()["broken"][0]["breaks"] == {"routes": routes, "cost_change": 0, "message": message}
    assert str(explanation).splitlines()[1] == f"  {message}"
    assert message in to_html(explanation)


def test_three_breaks_are_placed_together_and_a_stray_goes():
    tasks = [task("a", 1, window=(20, 25)), task("b", 2, window=(60, 65))]
    problem = street(tasks, [van("van", breaks=[rest("z", 80, 85), rest("y", 40, 45), rest("x", 0, 5)])])
    found = problem.explain([["a", "typo", "b"]]).broken[0].breaks
    assert found.routes == {"van": ["x", "a", "y", "b", "z"]}
    assert found.message.startswith(
        "with break x first, break y after a and break z after b, and without the stray id typo, it breaks no rule"
    )


@pytest.mark.parametrize("budget", [2, 3])
def test_breaks_are_placed_within_the_budget(budget):
    """There are three places for lunch."""
    explanation = with_lunch().explain([["a", "b"]], budget=budget)
    assert (explanation.broken[0].breaks is None) == (budget == 2)
    assert any("more ways to list its breaks" in each for each in explanation.warnings) == (budget == 2)


def test_an_unused_vehicle_is_told_where_its_breaks_go():
    assert with_lunch().explain([]).left_out[0].message == (
        "a fits on van, as its only job, with break lunch after a; the cost rises by 120"
    )


def test_vehicles_whose_breaks_differ_only_in_id_are_alike():
    fleet = [van("one", 10, breaks=[rest("b1", 0, 5)]), van("two", 10, breaks=[rest("b2", 0, 5)])]
    fleet.append(van("late", 10, breaks=[rest("b3", 0, 6)]))
    problem = street([task("a", 1), task("heavy", 2, delivery=11)], fleet)
    (job,) = problem.explain({"two": ["b2", "a"]}).left_out
    assert [each.vehicles for each in job.reasons] == [["one", "two"], ["late"]]


def test_another_vehicles_break_is_called_so():
    problem = street([task("a", 1)], [van("one"), van("two", breaks=[rest("lunch", 0, 5)])])
    (violation,) = problem.evaluate([["a", "lunch"]]).violations
    assert violation.message == "break lunch is another vehicle's, not one's, so it is skipped"


def test_a_move_says_that_a_repeat_goes_and_a_removal_that_the_job_is_then_missing():
    (route,) = street([task("a", 9)], [van("van")]).explain([["a", "a"]]).broken
    assert route.moves[0].message == "move a within van, as its only job, and nowhere else; the cost stays the same"
    assert route.message == "without a it breaks no rule; the cost falls by 118, but a must be served"


def test_a_job_that_another_vehicle_serves_too_is_not_missed():
    explanation = street([task("a", 9, delivery=5)], [van("one", 1), van("two")]).explain([["a"], ["a"]])
    assert explanation.broken[0].message == "without a it breaks no rule; the cost falls by 118"


@pytest.mark.parametrize(("required", "ending"), [(True, ", but group either must be served"), (False, "")])
def test_a_removal_names_the_required_group_that_it_leaves_unserved(required, ending):
    groups = [ev.Group("either", ["a", "b"], required=required)]
    problem = street([task("a", 9, delivery=5), task("b", 1)], [van("van", 1)], groups=groups)
    assert problem.explain([["a"]]).broken[0].message == f"without a it breaks no rule; the cost falls by 118{ending}"


def test_a_move_that_drops_an_unknown_id_with_its_route_says_so():
    problem = street([task("a", 9, delivery=5)], [van("one", 1), van("two")])
    assert problem.explain([["a", "typo"]]).broken[0].moves[0].message == (
        "move a to two, as its only job, and empty one's route; the cost stays the same"
    )


def test_of_two_visits_to_a_reload_the_sentence_tells_which():
    """Only the last trip has room, and new must come before c."""
    tasks = [task("a", 1, delivery=10), task("b", 1, delivery=10), task("c", 1, 0, (50, 60), delivery=5)]
    problem = street([*tasks, task("new", 1, 0, (0, 40), delivery=5)], [van("van", 10)], reloads=[ev.Task("r", "0")])
    assert problem.explain([["a", "r", "b", "r", "c"]]).left_out[0].message == (
        "new fits on van, after the reload at r that follows b; the cost stays the same"
    )


def test_a_reason_leaves_out_what_the_route_breaks_already():
    """A is late wherever the others go."""
    tasks = [task("a", 9, window=(0, 5), delivery=8), task("heavy", 9, delivery=5), task("light", 9, delivery=1)]
    heavy, light = (job.reasons[0].message for job in street(tasks, [van("van", 10)]).explain([["a"]]).left_out)
    broken = "van cannot take it; its route is already broken; "
    assert heavy == broken + "the nearest miss is as its first stop: van leaves with 13 kg, 3 over its capacity of 10"
    assert light == broken + "as its first stop, the job would add no violation"


def test_a_vehicle_is_not_blamed_for_the_breaks_of_the_like_one_that_was_tried_empty():
    """Only one has the 5 kg aboard that drop unloads."""
    fleet = [van("one", breaks=[rest("b1", 0, 99)]), van("two", breaks=[rest("b2", 0, 99)])]
    problem = street([task("a", 1, quantity=5), task("b", 1), task("drop", 2, quantity=-5)], fleet)
    (reason,) = problem.explain([["a", "b1"], ["b", "b2"]]).left_out[0].reasons
    assert reason.message.startswith("two could not take it even when empty: after drop the load is -5 kg")
    assert "break" not in reason.message


@pytest.mark.parametrize("named", [["top", "top"], []])
def test_a_warning_says_that_the_compartments_that_a_schedule_names_are_given_up(named):
    schedule = ev.Schedule([ev.Route("lorry", ["load_tiles", "tiles"], compartment_ids=named)])
    warnings = ev.load(EXAMPLES / "two_racks.textproto").explain(schedule).warnings
    assert any("compartments are chosen anew" in each for each in warnings) == bool(named)
