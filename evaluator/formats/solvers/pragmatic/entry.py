"""The pragmatic format's entries in the registry."""

from evaluator.formats.base.format import Format, Likeness, likeness
from evaluator.formats.reading.json_data import keys_of
from evaluator.formats.reading.source import Source
from evaluator.formats.solvers.pragmatic.reader import read_pragmatic
from evaluator.formats.solvers.pragmatic.solution import read_pragmatic_solution


def _problem_likeness(source: Source) -> Likeness:
    top = source.top
    return likeness(sure="jobs" in keys_of(top.get("plan")) or "profiles" in keys_of(top.get("fleet")))


def _solution_likeness(source: Source) -> Likeness:
    top = source.top
    stops = next(iter(tours), None) if isinstance(tours := top.get("tours"), list) else None
    has_activities = isinstance(stops, dict) and "activities" in keys_of(stops.get("stops"))
    return likeness(
        sure=has_activities or ("tours" in top and "statistic" in top) or (tours == [] and "unassigned" in top)
    )


PRAGMATIC = Format(
    "pragmatic", _problem_likeness, read_model=lambda source, reading: read_pragmatic(source.json, reading)
)
PRAGMATIC_SOLUTION = Format(
    "pragmatic solution",
    _solution_likeness,
    read_schedule=lambda source, names, _: read_pragmatic_solution(source.json, names),
)
