"""The objective."""

from evaluator import CostAttribute, LocationAttribute, Problem, VehicleCostClass, Window
from evaluator.problem.runner import Runner
from tests.kernel.examples import drive, minutes, model, task, van


def priced(*tasks, whole_numbers=False, sites=None, **prices):
    costs = VehicleCostClass("costs", 100, [CostAttribute("time", **prices)], whole_numbers=whole_numbers)
    vehicles = [van(name, leaves=[(0, 0)], cost_class_id="costs") for name in ("van", "spare")]
    return model(*tasks, vehicles=vehicles, vehicle_cost_classes=[costs], sites=sites)


def test_each_part_has_its_price_and_an_unused_vehicle_none():
    """Travel, task, location and wait are priced separately."""
    # 100 + 20 * 1 of travel + 3 * 10 of task + 2 * 100 of location + 5 * 1000 of wait.
    prices = {"transit_cost_coef": 1, "task_cost_coef": 10, "location_cost_coef": 100, "slack_cost_coef": 1000}
    problem = priced(task("x", "a", minutes(3, (15, 20))), sites={"a": [LocationAttribute("time", 2)]}, **prices)
    assert Problem(problem).evaluate([["x"], []]).objective == 5350


def test_a_windows_own_price_adds_to_the_classs():
    """The class prices the stop's largest tardiness, and nothing is added for the violation."""
    # At 10, x is 2 late and its location 4: 100 + 4 * 1 + 2 * 10.
    sites = {"a": [LocationAttribute("time", arrival_windows=[Window(0, 6)])]}
    x = task("x", "a", minutes(0, Window(0, 8, tardy_cost_coef=10)))
    report = drive(priced(x, sites=sites, tardy_cost_coef=1), "x")
    assert (report.feasible, report.objective) == (False, 124)


def test_whole_numbers_round_travel_to_nearest_and_tasks_down():
    """The two parts are rounded apart."""
    # Travel is 20 * 0.13 = 2.6, so 3. The task is 3 * 0.9 = 2.7, so 2.
    problem = priced(task("x", "a", minutes(3)), whole_numbers=True, transit_cost_coef=0.13, task_cost_coef=0.9)
    assert drive(problem, "x").objective == 105


def test_a_feasible_report_makes_its_timetable_only_when_that_is_read(monkeypatch):
    """Its verdict, costs and vehicles come from a summary."""
    summaries, log = [], Runner.log
    monkeypatch.setattr(Runner, "log", lambda *a, summary=False: summaries.append(summary) or log(*a, summary=summary))
    report = drive(priced(task("x", "a"), transit_cost_coef=1), "x")
    assert (report.violations, sum(part.cost for part in report.costs), report.vehicles_used) == ([], 120, 1)
    assert summaries == [True]
    assert (len(report.routes[0].stops), summaries) == (3, [True, False])
