"""Tell formats apart by their content."""

import re
from collections.abc import Mapping
from typing import Any

from evaluator.formats.plans.csv_schedule import has_schedule_header
from evaluator.formats.reading.json_data import folded
from evaluator.formats.reading.source import Source
from evaluator.model.errors import InputError, shown

MODEL_FORMATS = ("ivr", "vroom", "vrplib", "solomon", "lilim")

_NUMBER = r"[-+]?[0-9][0-9.]*"
_TEXT_PATTERNS = {
    "tour": r"^[^\S\n]*(tour_section\b|type[^\S\n]*:[^\S\n]*tour\b)",
    "sol": r"^[^\S\n]*route[^\S\n]*#?[^\S\n]*[0-9]+[^\S\n]*:",
    "vrplib": r"^[^\S\n]*(dimension[^\S\n]*[:\s][^\S\n]*[-+0-9]|edge_weight_type\b|node_coord_section\b)",
    "solomon": r"^[^\S\n]*number[^\S\n]+capacity[^\S\n]*$",
    "lilim": rf"\A\s*{_NUMBER}([^\S\n]+{_NUMBER}){{1,2}}[^\S\n]*\n\s*0([^\S\n]+{_NUMBER}){{8}}",
}
_TEXT_FORMAT = r"\A(\s|#[^\n]*\n)*+[a-z_]\w*\s*(:?\s*[{<]|:\s*[\"'\[])|\A(\s|#[^\n]*\n)*+(objective|solve_?type)\s*:"
_HEAD = 2**16
_VROOM_KEYS = {"matrices", "matrix", "shipments"}
_VROOM_INNER_KEYS = {"locationindex", "location", "startindex", "endindex", "start", "end", "timewindow", "steps"}


def detect(source: Source) -> str:
    """One of MODEL_FORMATS, or a format that holds only schedules: routes, vroom-solution, sol, tour or csv."""
    if source.is_json:
        return _json_format(source.json)
    if source.text is None:
        return "ivr"
    head = source.text[:_HEAD] if len(source.text) <= _HEAD else source.text.lstrip()[:_HEAD]
    for name, pattern in _TEXT_PATTERNS.items():
        if re.search(pattern, head, re.IGNORECASE | re.MULTILINE):
            return name
    if re.match(_TEXT_FORMAT, source.text, re.IGNORECASE):
        return "ivr"
    if has_schedule_header(head):
        return "csv"
    raise InputError(
        f"line 1: {shown(head.lstrip().partition(chr(10))[0])} does not begin a format that can be read: IVR, VROOM, "
        "VRPLIB, TSPLIB, Solomon, Li-Lim, a solution or tour file, or CSV with a vehicle and a task column"
    )


def _keys(value: Any) -> set[str]:
    """The folded keys of an object, or of the first object of a list."""
    value = value[0] if isinstance(value, list | tuple) and value else value
    return {folded(key) for key in value} if isinstance(value, Mapping) else set()


def _json_format(data: Any) -> str:
    if not isinstance(data, Mapping):
        return "routes"
    fields = {folded(key): value for key, value in data.items()}
    if "steps" in _keys(fields.get("routes")) or ("code" in fields and fields.keys() & {"summary", "error"}):
        return "vroom-solution"
    if not any(_keys(value) for value in data.values()) and not fields.keys() & {"subtype", "modelid", "content"}:
        return "routes"
    inner = _keys(fields.get("vehicles")) | _keys(fields.get("jobs"))
    return "vroom" if fields.keys() & _VROOM_KEYS or inner & _VROOM_INNER_KEYS else "ivr"
