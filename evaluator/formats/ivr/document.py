"""Read any of the schema's top-level messages, in any encoding, telling them apart by content."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from evaluator.formats.ivr.from_binary import from_binary, is_task_sequence
from evaluator.formats.ivr.from_text import TreeBuilder, entries_of
from evaluator.formats.ivr.schema import TOP, Tree, content_of, contents_of, fields_by_spelling
from evaluator.formats.ivr.text_syntax import Block, parse_text
from evaluator.formats.reading.json_data import folded
from evaluator.formats.reading.source import Source
from evaluator.model.errors import InputError, shown

TRANSIT_MESSAGES = ("CachedTransitSet", "TransitSet")
# Binary is tried as each in turn. CachedModel is last, since any bytes pass for its one field.
MESSAGES = (
    *("SolveRequest", "Model", "SolutionResponse", "ProblemEnvelope", "SolverResponse"),
    *(*TRANSIT_MESSAGES, "MatrixResponse", "CachedModel"),
)
_TRAVEL_FLAGS = {"MatrixResponse": "--matrix FILE", **dict.fromkeys(TRANSIT_MESSAGES, "--data ID=FILE")}
_BARE_LISTS = {"SolveRequest": "routes", "TransitSet": "transits", "MatrixResponse": "elements"}
_WRAPPED = {"ProblemEnvelope": "content", "SolverResponse": "solution", "CachedModel": "model"}


class Document(NamedTuple):
    """``narrow`` says that its numbers have been through 32 bits."""

    message: str
    tree: Tree
    narrow: bool


def read_document(source: Source, messages: Sequence[str], problems: list[str]) -> Document:
    """Faults that leave the rest readable go to ``problems``."""
    if source.message is not None and source.message not in messages:
        raise InputError(f"is a {source.message} message; expected one of {', '.join(messages)}")
    if not source.is_json and source.text is None:
        if not source.message and "SolveRequest" in messages and is_task_sequence(source.data):
            _, route = from_binary(source.data, ["TaskSequence"], TOP, problems)
            return Document("SolveRequest", {"routes": [route]}, narrow=False)
        return Document(
            *from_binary(source.data, [source.message] if source.message else messages, TOP, problems), True
        )
    raw = source.json if source.is_json else parse_text(source.require_text())
    if isinstance(raw, list | tuple) and not isinstance(raw, Block):
        raw = {next(field for message, field in _BARE_LISTS.items() if message in messages): raw}
    if {folded(name) for name, _, _ in entries_of(raw)} - {"compartmentid"} == {"vehicleid", "taskid"}:
        raw = {"routes": [raw]}
    if isinstance(raw, Block) and any(folded(name) == "taskid" for name, _, _ in raw):
        raw = _with_task_nested(raw)
    entries = {folded(name): value for name, value, _ in entries_of(raw)}
    message = max(messages, key=lambda name: _likeness(entries, name))
    if _likeness(entries, message) == 0:
        names = shown([name for name, _, _ in entries_of(raw)])
        raise InputError(f"its top-level fields {names} are those of no format; {_likeliest_cause(entries)}")
    builder = TreeBuilder(problems)
    tree = builder.tree(raw, message, TOP)
    return Document(message, tree, builder.narrow)


def _likeliest_cause(entries: Mapping[str, object]) -> str:
    """Any JSON object that no other format claims ends up here."""
    wrappers = [name for name, value in entries.items() if isinstance(value, Mapping) and len(value) > 1]
    if len(wrappers) == 1:
        return f"if {shown(wrappers[0])} holds the data, save that alone"
    return "if the layout is your own, write it as tables (see `evaluator template`), or build a Model in Python"


def _with_task_nested(raw: Block) -> Block:
    """A task's fields typed at the top level, as Icepack's documents show them, are a model's one bare task."""
    own = fields_by_spelling("Job.Task")
    task = Block(entry for entry in raw if folded(entry[0]) in own)
    return Block([("tasks", task, task[0][2]), *(entry for entry in raw if folded(entry[0]) not in own)])


def _likeness(entries: dict[str, Any], message: str) -> int:
    """How many of the fields are this message's, counting those of the first route, which two messages have."""
    fields = fields_by_spelling(message)
    score = len(entries.keys() & fields.keys())
    route = entries.get("routes")
    route = route[0] if isinstance(route, list | tuple) and route and not isinstance(route, Block) else route
    if "routes" in fields and isinstance(route, Block | dict):
        score += sum(folded(name) in fields_by_spelling(fields["routes"].message) for name, _, _ in entries_of(route))
    return score + (message == "CachedModel" and isinstance(entries.get("model"), str | bytes))


def model_or_schedule(source: Source, problems: list[str]) -> Document:
    """The request, model or response that a source holds, however it is wrapped."""
    document = unwrapped(read_document(source, MESSAGES, problems))
    if flag := _TRAVEL_FLAGS.get(document.message):
        raise InputError(f"holds travel, a {document.message}, and no model or schedule; pass it with {flag}")
    return document


def unwrapped(document: Document) -> Document:
    """The message inside an envelope, a solver's response or an upload."""
    message, tree, narrow = document
    while field := _WRAPPED.get(message):
        contents_of(message, tree)  # names a foreign schema, even if its envelope is empty
        if not tree.get(field):
            last = [f"; its last log line is {shown(log.get('infoMessage'))}" for log in tree.get("logs", [])[-1:]]
            raise InputError(f"is a {message} with no {field}{''.join(last)}")
        message, tree = content_of(message, tree), tree[field]
    return Document(message, tree, narrow)
