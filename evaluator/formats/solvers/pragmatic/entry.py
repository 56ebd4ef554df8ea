"""The pragmatic format's entries in the registry. Its readers are loaded when they are first needed."""

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.format import Format, Likeness, ModelReading, likeness
from evaluator.formats.base.names import Names
from evaluator.formats.reading.json_data import keys_of
from evaluator.formats.reading.source import Source
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule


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


def _read_model(source: Source, reading: ModelReading) -> Model:
    from evaluator.formats.solvers.pragmatic.reader import read_pragmatic

    return read_pragmatic(source.json, reading)


def _read_schedule(source: Source, names: Names, _: Choices) -> Schedule:
    from evaluator.formats.solvers.pragmatic.solution import read_pragmatic_solution

    return read_pragmatic_solution(source.json, names)


PRAGMATIC = Format("pragmatic", _problem_likeness, read_model=_read_model)
PRAGMATIC_SOLUTION = Format("pragmatic solution", _solution_likeness, read_schedule=_read_schedule)
