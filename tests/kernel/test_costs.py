"""The objective."""

from evaluator import CostAttribute, LocationAttribute, Problem, VehicleCostClass, Window
from evaluator.kernel.engine.runner import Runner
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


def logged(monkeypatch):
    """Which routes each log timetables."""
    masks, log = [], Runner.log
    monkeypatch.setattr(Runner, "log", lambda *given: masks.append(given[-1].tolist()) or log(*given))
    return masks


def test_a_feasible_report_makes_its_timetable_only_when_that_is_read(monkeypatch):
    """Its verdict, costs and vehicles come from a summary."""
    masks = logged(monkeypatch)
    report = drive(priced(task("x", "a"), transit_cost_coef=1), "x")
    assert (report.violations, sum(part.cost for part in report.costs), report.vehicles_used) == ([], 120, 1)
    assert masks == []
    assert (len(report.routes[0].stops), masks) == (3, [[True]])


def test_violations_and_their_causes_need_only_the_broken_routes_timetables(monkeypatch):
    """y waits at a until 30, so z, at the same place, is 25 late. The other van's route is the longer."""
    masks = logged(monkeypatch)
    tasks = [task(name, "a") for name in "uvw"]
    tasks += [task("y", "a", minutes(None, (30, 40))), task("z", "a", minutes(None, (0, 5)))]
    report = Problem(model(*tasks, vehicles=[van(), van("other")])).evaluate([list("uvw"), list("yz")])
    assert [(each.task, each.value, each.limit) for each in report.violations] == [("z", 25, 0)]
    assert "y cannot start until its window opens at 30" in report.violations[0].cause
    assert masks == [[False, True]]
    assert [len(route.stops) for route in report.routes] == [5, 4]
    assert masks == [[False, True], [True, True]]
