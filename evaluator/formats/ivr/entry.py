"""IVR's entry in the registry. Protobuf takes a while to import, so that waits until a file is read."""

import re
from collections.abc import Mapping

from evaluator.formats.choices import Choices
from evaluator.formats.format import Format, Likeness, ModelReading, Role, likeness
from evaluator.formats.names import Names
from evaluator.formats.reading.json_data import keys_of
from evaluator.formats.reading.source import Source
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule

_GAP = r"(?:\s|#[^\n]*+)*+"
_SCALAR = rf"""(?:(?:"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'){_GAP})++|[\w.+-]++"""
_VALUE = rf"{_GAP}:{_GAP}(?:{_SCALAR}|\[[^][{{<]*+\]){_GAP}[,;]?{_GAP}"
_OPENS_BLOCK = rf"[a-z_]\w*+{_GAP}:?{_GAP}\[?{_GAP}[{{<]{_GAP}(?:[a-z_]\w*+{_GAP}[:{{<\[]|[}}>])"
_TOP_SCALARS = r"""(?:objective|(?:solve|sub)_?type|type(?=\s*:\s*["'])|model|format_?version|content|state|\w+id)"""
_BLOCKS = re.compile(rf"{_GAP}(?:(?!{_OPENS_BLOCK})[a-z_]\w*+{_VALUE})*+{_OPENS_BLOCK}", re.IGNORECASE)
_ONLY_SCALARS = re.compile(rf"{_GAP}(?:{_TOP_SCALARS}{_VALUE})++", re.IGNORECASE)
_MARK = re.compile(r"""^[^\S\n]*[a-z_]\w*\s*(?::?\s*\{|:\s*["'])""", re.IGNORECASE | re.MULTILINE)


def _likeness(source: Source) -> Likeness:
    if source.parsed is not None:
        return likeness(likely=isinstance(source.parsed, Mapping) or keys_of(source.parsed))
    if source.text is None:
        return likeness(likely=not source.is_table)
    marked = _MARK.search(source.head)
    return likeness(_BLOCKS.match(source.text), _ONLY_SCALARS.fullmatch(source.text), marked)


def _role(source: Source) -> Role:
    from evaluator.formats.ivr.document import MESSAGES, read_document, unwrapped

    message, tree, _ = unwrapped(read_document(source, MESSAGES, []))
    model = tree if message == "Model" else tree.get("model", {})
    if not tree.get("modelID") and model.keys() <= {"taskSequence"}:
        return "schedule"
    return "model with routes" if tree.get("routes") or model.get("taskSequence") else "model"


def _read_model(source: Source, reading: ModelReading) -> Model:
    from evaluator.formats.ivr.reader import read_ivr_model

    return read_ivr_model(source, reading.data, reading.warnings, reading.problems)


def _read_schedule(source: Source, names: Names, _: Choices) -> Schedule | None:
    from evaluator.formats.ivr.reader import read_ivr_schedule

    return read_ivr_schedule(source, names.model)


IVR = Format("ivr", _likeness, role=_role, read_model=_read_model, read_schedule=_read_schedule)
