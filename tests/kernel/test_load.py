"""Capacity, negative load, and goods from the depot."""

from tests.kernel.examples import broken, drive, ends, kg, model, task, van


def test_only_a_stop_that_adds_is_over_capacity():
    """A stop that takes away is not blamed for a load that is still too high."""
    # The loads are 12 and 11, against 10.
    report = drive(model(task("x", "a", kg(12)), task("y", "b", kg(-1)), vehicles=[van(capacity=10)]), "x", "y")
    assert broken(report) == [("over_capacity", "x", 12, 10)]


def test_nothing_is_loaded_implicitly():
    """A negative quantity with nothing aboard is a negative load."""
    assert broken(drive(model(task("x", "a", kg(-3))), "x")) == [("negative_load", "x", -3, 0)]


def test_ten_tenths_fit_in_one():
    """Rounding error is no violation."""
    tasks = [task(f"t{number}", "a", kg(0.1)) for number in range(10)]
    assert drive(model(*tasks, vehicles=[van(capacity=1)]), *(each.id for each in tasks)).feasible


def test_a_reload_splits_the_goods_between_trips():
    """Each trip starts with its own deliveries and ends by unloading its pickups."""
    # One trip leaves with 6 + 7. With a reload: 6, then 2 after x, 7 after the reload, and 0.
    tasks = task("x", "a", kg(delivery=6, pickup=2)), task("y", "b", kg(delivery=7))
    problem = model(*tasks, vehicles=[van(capacity=10)], reloads=[task("reload", "depot")])
    assert broken(drive(problem, "x", "y")) == [("over_capacity", None, 13, 10)]
    report = drive(problem, "x", "reload", "y")
    assert (report.feasible, ends(report, "kg")) == (True, [6, 2, 7, 0, 0])


def test_deliveries_do_not_end_below_zero_by_rounding():
    """In float64, 0.3 + 0.6 - 0.3 - 0.6 is below 0."""
    tasks = task("x", "a", kg(delivery=0.3)), task("y", "b", kg(delivery=0.6))
    report = drive(model(*tasks, vehicles=[van(capacity=0.75)]), "x", "y", tolerance=0)
    assert [each.kind for each in report.violations] == ["over_capacity"]
