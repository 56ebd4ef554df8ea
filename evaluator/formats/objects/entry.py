"""Our own Model and Schedule, as callers build them."""

from evaluator.formats.base.format import Format
from evaluator.model.conform import conform
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule

MODEL = Format(
    "Model",
    takes=lambda thing: isinstance(thing, Model),
    read_model=lambda source, _: conform(source.held, Model),
)
SCHEDULE = Format(
    "Schedule",
    takes=lambda thing: isinstance(thing, Schedule),
    read_schedule=lambda source, *_: conform(source.held, Schedule),
)
