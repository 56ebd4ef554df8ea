"""Faults in lags."""

import math

from evaluator.model.complete import all_tasks
from evaluator.model.errors import number, shown
from evaluator.model.model import Dimensions, Model
from evaluator.model.ties import Lag
from evaluator.model.validation.checker import Checker


def check_lags(check: Checker, model: Model) -> None:
    if not model.lags:
        return
    if (model.dimensions or Dimensions()).time is None:
        check.problems.append("lags: the model has no time dimension")
    tasks = all_tasks(model)
    task_of = {task.id: task.id for task in tasks} | {form.id: task.id for task in tasks for form in task.alternatives}
    for lag in model.lags:
        check.owner = ("lag", f"{lag.from_task_id} to {lag.to_task_id}")
        for field, name in (("fromTaskId", lag.from_task_id), ("toTaskId", lag.to_task_id)):
            check.reference(field, "task", name)
            if name not in task_of and name in check.known["task"]:
                check.fault(field, f"{shown(name)} is no task of a job, and may be listed any number of times")
        if lag.from_task_id in task_of and task_of[lag.from_task_id] == task_of.get(lag.to_task_id):
            check.fault("toTaskId", "is the task that the lag runs from")
        check.references("vehicleIds", "vehicle", lag.vehicle_ids)
        _check_bounds(check, lag)


def _check_bounds(check: Checker, lag: Lag) -> None:
    least, most = None if lag.least == -math.inf else lag.least, None if lag.most == math.inf else lag.most
    check.finite("least", least)
    check.finite("most", most)
    if least is None and most is None and not lag.estimated:
        check.warn("least", "neither it nor most is a bound, so the lag restricts nothing")
    elif least is not None and most is not None and least > most:
        check.fault("least", f"{number(least)} is more than its most of {number(most)}")
