"""Faults that make a schedule unreadable. Wrong ids are not among them: those are judged."""

from collections.abc import Container, Sequence
from typing import get_args

from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.schedule import Schedule, Statement, StopSubject, TotalSubject
from evaluator.model.validation.checker import Checker

_OF_STOPS = frozenset(get_args(StopSubject))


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
    _check_statements(check, "", schedule.statements, (*get_args(TotalSubject), "routes", "unassigned"))
    for route in schedule.routes:
        check.owner = ("route of vehicle", route.vehicle_id)
        tasks = len(route.task_ids)
        if len(route.compartment_ids) not in (0, tasks):
            check.fault("compartmentId", f"has {len(route.compartment_ids)} entries for {tasks} tasks")
        if len(route.stated) not in (0, tasks + 2):
            check.fault("stated", f"has {len(route.stated)} entries for {tasks} tasks and two shift stops")
        _check_statements(check, "", route.statements, get_args(TotalSubject))
        for index, stop in enumerate(route.stated):
            _check_statements(check, f" of stop {index}", stop.statements, _OF_STOPS)
            check.finite(f"start of stop {index}", stop.start)
            check.finite(f"end of stop {index}", stop.end)
            for travel in stop.travel.values():
                check.amount(f"travel to stop {index}", travel)
    if check.problems:
        raise InputError(check.problems)


def _check_statements(check: Checker, whose: str, statements: Sequence[Statement], subjects: Container[str]) -> None:
    for each in statements:
        if each.subject not in subjects:
            check.fault(f"statements{whose}", f"{shown(each.subject)} cannot be stated here")
        elif not (abs(each.value) <= limits.MAGNITUDE and each.precision >= 0):
            check.finite(each.subject + whose, each.value)
            check.amount(f"precision of {each.subject}{whose}", each.precision)
