"""The cost that a solution file states, to as many digits as it is written with."""

from evaluator.formats.reading.json_data import half_last_digit
from evaluator.model.schedule import Schedule


def claiming(schedule: Schedule, cost: str | None) -> Schedule:
    if cost is not None:
        schedule.objective, schedule.objective_precision = float(cost), half_last_digit(cost)
    return schedule
