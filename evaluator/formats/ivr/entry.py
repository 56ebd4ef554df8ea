"""IVR's entry in the registry. Protobuf takes a while to import, so that waits until a file is read."""

import re
from collections.abc import Mapping

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.format import Format, Likeness, ModelReading, Role, WantedMatrix, likeness
from evaluator.formats.base.names import Names
from evaluator.formats.reading.json_data import folded, keys_of
from evaluator.formats.reading.source import Source
from evaluator.model.model import Model
from evaluator.model.network import Matrix
from evaluator.model.schedule import Schedule

_GAP = r"(?:\s|#[^\n]*+)*+"
_SCALAR = rf"""(?:(?:"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'){_GAP})++|(?:-\s++(?=[0-9.]|inf|nan))?[\w.+-]++"""
_VALUE = rf"{_GAP}:{_GAP}(?:{_SCALAR}|\[[^][{{<]*+\]){_GAP}[,;]?{_GAP}"
_OPENS_BLOCK = rf"[a-z_]\w*+{_GAP}:?{_GAP}\[?{_GAP}[{{<]{_GAP}(?:[a-z_]\w*+{_GAP}[:{{<\[]|[}}>])"
_TOP_SCALARS = (
    r"""(?:objective|(?:solve|sub)_?type|type(?=\s*:\s*["'])|model|format_?version|content|state|solution|\w+id"""
    r"|max_?vehicles|unstated)"
)
_BLOCKS = re.compile(rf"{_GAP}(?:(?!{_OPENS_BLOCK})[a-z_]\w*+{_VALUE})*+{_OPENS_BLOCK}", re.IGNORECASE)
_ONLY_SCALARS = re.compile(rf"{_GAP}(?:{_TOP_SCALARS}{_VALUE})++", re.IGNORECASE)
_MARK = re.compile(r"""^[^\S\n]*[a-z_]\w*\s*(?::?\s*\{|:\s*["'])""", re.IGNORECASE | re.MULTILINE)
_MATRIX_MARK = re.compile(r"""\belements[\s:\[]*+[{<]|\btype\s*:\s*["']matrix-|\bsolution\s*[:{<]""", re.IGNORECASE)


def _likeness(source: Source) -> Likeness:
    if source.parsed is not None:
        return likeness(likely=isinstance(source.parsed, Mapping) or keys_of(source.parsed))
    if source.text is None:
        return likeness(likely=not source.is_table)
    marked = _MARK.search(source.head)
    return likeness(_BLOCKS.match(source.text), _ONLY_SCALARS.fullmatch(source.text), marked)


def _is_task_sequences(data: object) -> bool:
    """Whether this is a TaskSequence or a list of them. In JSON, that of an idle vehicle has only its id."""
    listed = data if isinstance(data, list | tuple) else [data]
    first = next((each for each in listed if keys_of(each) != {"vehicleid"}), None)
    if isinstance(first, Mapping):
        fields = {folded(key): value for key, value in first.items()}
        return fields.keys() - {"compartmentid"} == {"vehicleid", "taskid"} and isinstance(fields["taskid"], list)
    return getattr(getattr(first, "DESCRIPTOR", None), "name", None) == "TaskSequence"


def _matrix_likeness(source: Source) -> Likeness:
    if source.parsed is not None:
        keys = source.top.keys()
        is_bare = not keys and keys_of(source.parsed) == {"fromid", "toid", "distance", "duration"}
        return likeness(sure=is_bare or keys & {"elements", "solution"} or {"type", "content"} <= keys)
    if source.text is None:
        # The tag of field 1, or of a SolverResponse's state where it has no logs.
        return likeness(sure=source.message or source.data[:1] in (b"\x0a", b"\x10"))
    return likeness(sure=_MATRIX_MARK.search(source.head) and _likeness(source) >= Likeness.LIKELY)


def _role(source: Source) -> Role:
    from evaluator.formats.ivr.document import model_or_schedule

    message, tree, _ = model_or_schedule(source, [])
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


def _read_matrix(source: Source, wanted: WantedMatrix, warnings: list[str]) -> Matrix:
    from evaluator.formats.ivr.matrix import read_matrix_response

    return read_matrix_response(source, wanted, warnings)


TASK_SEQUENCES = Format(
    "TaskSequence list", lambda source: likeness(sure=_is_task_sequences(source.parsed)), read_schedule=_read_schedule
)
MATRIX_RESPONSE = Format("MatrixResponse", _matrix_likeness, read_matrix=_read_matrix)
IVR = Format("ivr", _likeness, role=_role, read_model=_read_model, read_schedule=_read_schedule)
