"""VROOM's entries in the registry."""

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.format import Format, Likeness, Role, likeness
from evaluator.formats.base.names import Names
from evaluator.formats.reading.fields import Fields
from evaluator.formats.reading.json_data import keys_of
from evaluator.formats.reading.source import Source
from evaluator.formats.solvers.vroom.bounds import refuse_unapplied
from evaluator.formats.solvers.vroom.keys import Keys
from evaluator.formats.solvers.vroom.reader import read_vroom
from evaluator.formats.solvers.vroom.solution import read_vroom_solution
from evaluator.formats.solvers.vroom.steps import read_plan
from evaluator.model.errors import InputError
from evaluator.model.schedule import Schedule

_OWN_KEYS = {"matrices", "matrix", "shipments"}
_SOLUTION_KEYS = {"summary", "error", "unassigned"}
_INNER_KEYS = {"locationindex", "location", "startindex", "endindex", "start", "end", "timewindow", "steps"}


def _problem_likeness(source: Source) -> Likeness:
    top = source.top
    inner = keys_of(top.get("vehicles")) | keys_of(top.get("jobs"))
    return likeness(sure=inner & _INNER_KEYS, likely=top.keys() & _OWN_KEYS)


def _solution_likeness(source: Source) -> Likeness:
    top = source.top
    return likeness(sure="steps" in keys_of(top.get("routes")) or ("code" in top and top.keys() & _SOLUTION_KEYS))


def _role(source: Source) -> Role:
    vehicles = Fields(source.json, "", []).objects("vehicles")
    return "model with routes" if any(vehicle.has("steps") for vehicle in vehicles) else "model"


def _read_steps(source: Source, names: Names, _: Choices) -> Schedule | None:
    problem = Keys(source.json, "", [])
    routes, bounds = read_plan(problem.objects("vehicles"), names.model)
    if problem.problems:
        raise InputError(problem.problems)
    refuse_unapplied(names.model, bounds)
    return Schedule(routes, warnings=problem.remarks.sentences()) if routes else None


VROOM = Format(
    "vroom",
    _problem_likeness,
    role=_role,
    read_model=lambda source, reading: read_vroom(source.json, reading.warnings),
    read_schedule=_read_steps,
)
VROOM_SOLUTION = Format(
    "VROOM solution",
    _solution_likeness,
    read_schedule=lambda source, names, _: read_vroom_solution(source.json, names),
)
