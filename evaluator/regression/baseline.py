"""The stored results that later runs of a suite are held to."""

import json

from evaluator.formats.reading.fields import Fields
from evaluator.formats.reading.json_data import to_finite
from evaluator.formats.reading.source import opened
from evaluator.model.errors import InputError, shown
from evaluator.regression.compare import Key, Standing

VERSION = 1


def baseline_text(standings: dict[str, Standing]) -> str:
    """JSON, sorted, with a line for each figure and each violation, so that a diff shows just what changed."""
    cases = []
    for name, each in sorted(standings.items()):
        figures = {"model": each.model, "feasible": each.feasible, "objective": each.objective}
        figures.update({"estimated": True} if each.estimated else {})
        lines = [f'      "{key}": {json.dumps(value)},' for key, value in figures.items()]
        keys = [{field: value for field, value in key._asdict().items() if value} for key in each.violations]
        listed = ",".join(f"\n        {_json(key)}" for key in keys) + "\n      " * bool(keys)
        cases.append("\n".join([f"    {_json(name)}: {{", *lines, f'      "violations": [{listed}]', "    }"]))
    return "\n".join(["{", f'  "version": {VERSION},', '  "cases": {', ",\n".join(cases), "  }", "}", ""])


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
        if version != VERSION:
            raise InputError(f"is a baseline of version {version:g}; this release reads version {VERSION}")
        standings = {name: _standing(Fields(case, f"case {shown(name)}", problems)) for name, case in cases.items()}
        if problems:
            raise InputError(problems)
    return standings


def _standing(case: Fields) -> Standing:
    feasible, objective = case.raw("feasible"), to_finite(case.raw("objective"))
    if not isinstance(feasible, bool) or objective is None:
        case.fault("feasible", "needs true or false, and a number as its objective")
    keys = [
        Key(each.id("kind"), *(each.id(name, "") for name in Key._fields[1:])) for each in case.objects("violations")
    ]
    return Standing(bool(feasible), objective or 0.0, keys, bool(case.raw("estimated")), case.id("model"))
