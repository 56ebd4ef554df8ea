"""The stored results that later runs of a suite are held to."""

import json
from collections.abc import Sequence

from evaluator.formats.reading.fields import Fields
from evaluator.formats.reading.json_data import to_finite, to_id
from evaluator.formats.reading.source import opened
from evaluator.model.errors import InputError, shown
from evaluator.regression.standing import Key, Standing, by_key

VERSION = 2


def baseline_text(standings: dict[str, Standing]) -> str:
    """JSON, sorted, with a line for each figure, job left out and violation, so that a diff shows just what changed."""
    cases = []
    for name, each in sorted(standings.items()):
        figures = {"model": each.model, "feasible": each.feasible, "objective": each.objective}
        figures.update({"estimated": True} if each.estimated else {})
        figures.update({"left_out_priority": each.left_out_priority} if each.left_out_priority else {})
        violations = [
            {field: value for field, value in {**key._asdict(), "excess": excess}.items() if value not in ("", None)}
            for key, excesses in each.violations.items()
            for excess in excesses
        ]
        lines = [f'      "{key}": {json.dumps(value)},' for key, value in figures.items()]
        lines += [f'      "left_out": {_listed(each.left_out or [])},', f'      "violations": {_listed(violations)}']
        cases.append("\n".join([f"    {_json(name)}: {{", *lines, "    }"]))
    return "\n".join(["{", f'  "version": {VERSION},', '  "cases": {', ",\n".join(cases), "  }", "}", ""])


def _listed(entries: Sequence[object]) -> str:
    return "[" + ",".join(f"\n        {_json(entry)}" for entry in entries) + "\n      " * bool(entries) + "]"


def _json(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return text if text.isprintable() else json.dumps(value)


def read_baseline(path: str) -> dict[str, Standing]:
    problems: list[str] = []
    with opened(path, "baseline") as source:
        baseline = Fields(source.json, "", problems)
        version, cases = baseline.number("version"), baseline.raw("cases")
        if version is None or not isinstance(cases, dict):
            raise InputError("is not a baseline: it has no version, or no cases by name")
        if version not in (1, VERSION):
            raise InputError(f"is a baseline of version {version:g}; this release reads versions 1 and {VERSION}")
        standings = {
            name: _standing(Fields(case, f"case {shown(name)}", problems), version) for name, case in cases.items()
        }
        if problems:
            raise InputError(problems)
    return standings


def _standing(case: Fields, version: float) -> Standing:
    feasible, objective = case.raw("feasible"), to_finite(case.raw("objective"))
    if not isinstance(feasible, bool):
        case.fault("feasible", f"expected true or false, found {shown(feasible)}")
    if objective is None:
        case.fault("objective", f"expected a number, found {shown(case.raw('objective'))}")
    violations = [
        (Key(each.id("kind"), *(each.id(name, "") for name in Key._fields[1:])), each.number("excess"))
        for each in case.objects("violations")
    ]
    standing = Standing(
        bool(feasible), objective or 0.0, by_key(violations), bool(case.raw("estimated")), case.id("model")
    )
    if version > 1:
        ids = [to_id(job) for job in case.items("left_out")]
        if None in ids or not case.has("left_out"):
            case.fault("left_out", "expected a list of the ids of jobs")
        standing.left_out = [job or "" for job in ids]
        standing.left_out_priority = case.number("left_out_priority") or 0
    return standing
