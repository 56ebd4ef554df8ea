"""Google's entries in the registry. Its readers are loaded when they are first needed."""

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.format import Format, ModelReading, likeness
from evaluator.formats.base.names import Names
from evaluator.formats.reading.source import Source
from evaluator.formats.solvers.google.content import content_of, is_message, is_request, is_response
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule


def _read_model(source: Source, reading: ModelReading) -> Model:
    from evaluator.formats.solvers.google.reader import read_request

    return read_request(content_of(source), reading)


def _read_schedule(source: Source, names: Names, choices: Choices) -> Schedule:
    from evaluator.formats.solvers.google.response import read_response

    return read_response(content_of(source), names, choices.reads_times)


GOOGLE = Format("google", lambda source: likeness(sure=is_request(source)), read_model=_read_model)
GOOGLE_MESSAGE = Format(
    "google message",
    takes=lambda thing: is_message(thing, "OptimizeToursRequest", "ShipmentModel"),
    read_model=_read_model,
)
GOOGLE_RESPONSE = Format(
    "google response",
    lambda source: likeness(sure=is_response(source)),
    takes=lambda thing: is_message(thing, "OptimizeToursResponse"),
    read_schedule=_read_schedule,
)
