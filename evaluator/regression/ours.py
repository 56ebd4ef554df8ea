"""Tell our own reports, baselines and manifests from the models and schedules among which they lie.

A solver's answer may well have a version, a verdict and an objective, so each is known by all its keys.
"""

import re
from collections.abc import Iterable
from typing import Any

from evaluator.formats.reading.json_data import folded, parse_json
from evaluator.formats.reading.source import Source
from evaluator.model.errors import InputError

# The keys of version 1, to which later releases only add.
_REPORTS = {
    "check": "version feasible objective unassigned warnings estimated rounding costs violations claims routes",
    "batch": "version candidate feasible objective violations estimated inexact error",
    "diff": "version a b worse moved cost_by_part cost_by_vehicle gained cleared",
}
# How our outputs begin that are not JSON.
_OPENINGS = {
    "check": re.compile(rb"kind,vehicle,task,position,dimension,value,limit,cost,related,message\b"),
    "batch": re.compile(rb"candidate,feasible,objective,violations,estimated,inexact,error\b"),
    "suite": re.compile(rb"### Suite |<\?xml [^>]*>\s*<testsuites tests="),
}
_CASE_KEYS = {"name", "model", "schedule", "options", "feasible", "objective"}


def own_kind(source: Source) -> str | None:
    """What the file is, in words, or None if it is not one of ours."""
    for command, opening in _OPENINGS.items():
        if opening.match(source.data):
            return f"a report of `{command}`"
    lowered = source.data.lower()
    # Most files are told without parsing them. A NUL is a sign of UTF-16 or UTF-32.
    entries = _entries(source) if b"version" in lowered or b"model" in lowered or b"\0" in lowered else []
    if not entries:
        return None
    for command, keys in _REPORTS.items():
        if _all_have(entries, keys) and isinstance(entries[0]["version"], int):
            return f"a report of `{command}`"
    if _all_have(entries, "version columns duration_unit assume"):
        return "a mapping"
    return "a manifest" if all(map(_is_bare_case, entries)) else _kind_with_cases(source)


def _entries(source: Source) -> list[Any]:
    """The items of a JSON list, the lines of JSON Lines, or else the one value."""
    if source.parsed is not None:
        return source.parsed if isinstance(source.parsed, list) else [source.parsed]
    try:
        return [parse_json(line) for line in source.require_text().split("\n") if line] if source.is_json else []
    except InputError:
        return []


def _is_bare_case(entry: Any) -> bool:
    """With nothing around it to tell by, it must name both files: an answer may name its model too."""
    is_case = isinstance(entry, dict) and entry.keys() <= _CASE_KEYS
    return is_case and all(isinstance(entry.get(key), str) for key in ("model", "schedule"))


def _kind_with_cases(source: Source) -> str | None:
    cases = source.top.get("cases")
    if not cases or not source.top.keys() <= {"version", "cases", folded("passed_over")}:
        return None
    if isinstance(cases, dict):
        return "a baseline" if _all_have(cases.values(), "model feasible objective violations") else None
    if not isinstance(cases, list):
        return None
    if _all_have(cases, "name status reasons notes"):
        return "a report of `suite`"
    return "a manifest" if all(isinstance(case, dict) and "model" in map(folded, case) for case in cases) else None


def _all_have(objects: Iterable[Any], keys: str) -> bool:
    return all(isinstance(each, dict) and each.keys() >= set(keys.split()) for each in objects)
