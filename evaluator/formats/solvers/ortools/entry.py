"""OR-Tools' objects as formats."""

from evaluator.formats.base.format import Format, ModelReading
from evaluator.formats.reading.source import Source
from evaluator.formats.solvers.ortools.routes import read_assignment
from evaluator.formats.solvers.ortools.view import Routing, is_ortools
from evaluator.model.model import Dimensions, Model
from evaluator.model.solver import Solver


def _read_model(source: Source, notes: ModelReading) -> Model:
    from evaluator.formats.solvers.ortools.reader import read_routing  # few callers need it

    return read_routing(source.held, notes.warnings)


def solver_of(given: Routing, model: Model) -> Solver:
    from evaluator.formats.solvers.ortools.live import LiveModel  # it imports OR-Tools

    return LiveModel(given, model)


ROUTING_MODEL = Format("OR-Tools RoutingModel", takes=lambda thing: isinstance(thing, Routing), read_model=_read_model)
ASSIGNMENT = Format(
    "OR-Tools Assignment",
    takes=lambda thing: is_ortools(thing, "Assignment"),
    read_schedule=lambda source, names, choices: read_assignment(
        source.held, choices.indexing, (names.model.dimensions or Dimensions()).time if choices.reads_times else None
    ),
)
