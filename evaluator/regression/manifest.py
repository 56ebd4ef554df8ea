"""Read the cases that a manifest lists."""

import os
from typing import Any

from evaluator.formats.reading.fields import Fields
from evaluator.formats.reading.json_data import folded, parse_json, to_finite
from evaluator.formats.reading.source import Source, opened
from evaluator.intake.mapping import TABLE_FILES
from evaluator.model.errors import InputError, shown
from evaluator.regression.cases import Case

MANIFEST_VERSION = 1

_TEXT_OPTIONS = ("format", "rounding", "relation_scope", "engine", "timing", "duration_unit")
_NUMBER_OPTIONS = ("tolerance", "speed", "detour", "compartment_budget")


def read_manifest(path: str, warnings: list[str]) -> list[Case]:
    problems: list[str] = []
    with opened(path, "manifest") as source:
        manifest = Fields(_manifest_data(source), "", problems)
        if not manifest.has("cases"):
            raise InputError("is neither a folder nor a manifest, which lists cases; judge one model with `check`")
        if (manifest.number("version") or 1) > MANIFEST_VERSION:
            raise InputError(f"is a manifest of version {manifest.raw('version')}, which needs a newer release")
        cases = [_case(entry, os.path.dirname(path)) for entry in manifest.objects("cases")]
        manifest.finish()
        names: set[str] = set()
        for case in cases:
            problems += [f"two cases are named {shown(case.name)}"] * (case.name in names)
            names.add(case.name)
        if problems:
            raise InputError(problems)
        if source.is_legacy:
            warnings.append(f"{path}: is not UTF-8, so its names and paths were read as Windows-1252")
    return cases


def _manifest_data(source: Source) -> Any:
    """An object with its cases, a list of cases, or one case on each line."""
    if not source.is_json:
        raise InputError("is neither a folder nor a manifest, which is JSON")
    lines = [line for line in source.require_text().split("\n") if line.strip()]
    if len(lines) > 1 and all(line.startswith("{") for line in lines):
        return {"cases": [parse_json(line) for line in lines]}
    data = source.json
    if isinstance(data, dict):
        return {"cases": [data]} if "model" in map(folded, data) else data
    return {"cases": data}


def _case(entry: Fields, folder: str) -> Case:
    def located(value: Any) -> Any:
        return os.path.join(folder, value.replace("\\", "/")) if isinstance(value, str) else value

    model, schedule, stated = entry.raw("model"), entry.raw("schedule"), entry.object("options")
    if model is None:
        entry.fault("model", "is missing")
    options: dict[str, Any] = {name: stated.id(name).lower() for name in _TEXT_OPTIONS if stated.has(name)}
    options.update({name: stated.number(name) for name in _NUMBER_OPTIONS if stated.has(name)})
    for name in ("matrices", "data", "matrix_units"):
        if stated.has(name):
            given = stated.object(name)
            options[name] = {
                key: given.id(key) if name == "matrix_units" else located(given.raw(key)) for key in given.names()
            }
    options.update({"sheet": stated.id("sheet")} if stated.has("sheet") else {})
    options.update({name: located(stated.raw(name)) for name in TABLE_FILES if stated.has(name)})
    for name in filter(stated.has, ("columns", "assume")):
        stated.object(name)  # refuses anything else; ``load`` checks what it holds
        options[name] = stated.raw(name)
    stated.finish(*_TEXT_OPTIONS, *_NUMBER_OPTIONS, *TABLE_FILES, "sheet", "columns", "assume")
    feasible, objective = entry.raw("feasible"), entry.raw("objective")
    if not isinstance(feasible, bool | None):
        entry.fault("feasible", f"expected true or false, found {shown(feasible)}")
    if objective is not None and to_finite(objective) is None:
        entry.fault("objective", f"expected a number, found {shown(objective)}")
    name = entry.id("name", next((each for each in (schedule, model) if isinstance(each, str)), None))
    entry.finish()
    return Case(name, located(model), located(schedule), options, feasible, to_finite(objective))
