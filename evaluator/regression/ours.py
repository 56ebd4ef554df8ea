"""Tell our own reports, baselines and manifests from the models and schedules among which they lie.

A solver's answer may well have a version, a verdict and an objective, so each is known by all its keys.
"""

from collections.abc import Iterable
from typing import Any

from evaluator.formats.reading.json_data import folded
from evaluator.formats.reading.source import Source

# The keys of version 1, to which later releases only add.
_REPORTS = {
    "check": "version feasible objective unassigned warnings estimated rounding costs violations claims routes",
    "batch": "version candidate feasible objective violations estimated inexact error",
    "diff": "version a b worse moved cost_by_part cost_by_vehicle gained cleared",
}


def own_kind(source: Source) -> str | None:
    """What the file is, in words, or None if it is not one of ours."""
    data = source.parsed
    if not isinstance(data, dict):
        return None
    for command, keys in _REPORTS.items():
        if _all_have([data], keys) and isinstance(data["version"], int):
            return f"a report of `{command}`"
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
