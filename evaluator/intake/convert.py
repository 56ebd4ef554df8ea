"""Rewrite a file in another of the schema's encodings."""

from evaluator.formats.ivr.document import MESSAGES, read_document
from evaluator.formats.ivr.mapping import to_tree
from evaluator.formats.ivr.schema import FORMAT_VERSION, Tree, uses_extensions
from evaluator.formats.ivr.text_syntax import has_comments
from evaluator.formats.ivr.writer import binary_losses, write_tree
from evaluator.formats.reading.source import Source, opened
from evaluator.formats.registry import format_of
from evaluator.intake.models import Reading, read_model
from evaluator.model.errors import InputError


def convert(thing: object, encoding: str, reading: Reading, allow_loss: bool) -> tuple[bytes, list[str]]:
    """The new content, and notes on what it has lost.

    An IVR file stays the message that it is. Any other model, and one with data supplied, becomes a Model.
    """
    with opened(thing, "input") as source:
        as_it_is = reading == Reading() and format_of(source).name == "ivr"
        if as_it_is:
            message, tree = _document(source)
    notes: list[str] = []
    if not as_it_is:
        model, notes, _, rivals, account = read_model(source, reading)
        rivals = [each for each in rivals if not each.is_chosen]
        if not allow_loss and (unusual := [each for each in rivals if not each.is_usual]):
            raise InputError(
                f"{each.doubt}, and the new file would hold only one reading; {each.remedy}" for each in unusual
            )
        single = [
            each for each in rivals if not any(other.doubt in each.doubt for other in rivals if other is not each)
        ]
        notes += [f"{each.doubt}: it is written {each.taken}; {each.remedy}" for each in single]
        if account.plan:
            notes.append("any plan in the workbook is not carried over; give the workbook as the schedule")
        message, tree = "Model", to_tree(model, "Model")
    model_tree = tree if message == "Model" else tree.get("model")
    if model_tree and uses_extensions(model_tree, "Model"):
        model_tree.setdefault("formatVersion", FORMAT_VERSION)
    if as_it_is and source.text and not source.is_json and has_comments(source.text):
        notes.append("comments are not carried over")
    losses = binary_losses(tree, message) if encoding == "binary" else []
    if losses and not allow_loss:
        advice = "binary holds 32-bit floats, so these numbers would change; write text or JSON, or pass --allow-loss"
        raise InputError([f"{source.name}: {line}" for line in (advice, *losses)])
    return write_tree(tree, message, encoding), notes + losses


def _document(source: Source) -> tuple[str, Tree]:
    problems: list[str] = []
    message, tree, _ = read_document(source, MESSAGES, problems)
    if problems:
        raise InputError(problems)
    return message, tree
