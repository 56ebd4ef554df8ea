"""Faults that make a schedule unreadable. Wrong ids are not among them: those are judged."""

from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.schedule import Schedule
from evaluator.model.validation.checker import Checker


def check_schedule(schedule: Schedule) -> None:
    limits.check_count("routes", len(schedule.routes))
    limits.check_count("stops in one schedule", sum(len(route.task_ids) for route in schedule.routes))
    check = Checker()
    check.owner = ("schedule", "claims")
    check.finite("objective", schedule.objective)
    check.amount("objective_precision", schedule.objective_precision)
    if not 1e-15 <= schedule.objective_scale <= 1e15:
        check.fault("objective_scale", f"expected a number from 1e-15 to 1e15, found {shown(schedule.objective_scale)}")
    check.amount("time_precision", schedule.time_precision)
    for route in schedule.routes:
        check.owner = ("route of vehicle", route.vehicle_id)
        tasks = len(route.task_ids)
        if len(route.compartment_ids) not in (0, tasks):
            check.fault("compartmentId", f"has {len(route.compartment_ids)} entries for {tasks} tasks")
        if len(route.stated) not in (0, tasks + 2):
            check.fault("stated", f"has {len(route.stated)} entries for {tasks} tasks and two shift stops")
        for index, stop in enumerate(route.stated):
            check.finite(f"start of stop {index}", stop.start)
            check.finite(f"end of stop {index}", stop.end)
            for travel in stop.travel.values():
                check.amount(f"travel to stop {index}", travel)
    if check.problems:
        raise InputError(check.problems)
