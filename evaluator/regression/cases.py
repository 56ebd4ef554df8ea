"""Find a suite's cases: in a folder, by pairing models with schedules by name, or in a manifest."""

import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from evaluator.formats.reading.fields import Fields
from evaluator.formats.reading.json_data import folded, parse_json, to_finite
from evaluator.formats.reading.source import Source, open_source, opened
from evaluator.formats.registry import role_of
from evaluator.model.errors import InputError, shown
from evaluator.regression.candidates import files_in

MANIFEST_VERSION = 1

_NOT_DATA = (".md", ".rst", ".log", ".html", ".xml", ".png", ".jpg", ".svg", ".pdf", ".py", ".sh", ".npy", ".par")
_DATA = (".json", ".pb", ".textproto", ".vrp", ".tsp", ".sol", ".tour")
_TEXT_OPTIONS = ("format", "rounding", "relation_scope")
_NUMBER_OPTIONS = ("tolerance", "speed", "detour", "compartment_budget")


@dataclass(slots=True)
class Case:
    """``model`` and ``schedule`` are paths or JSON data. ``lacks`` says what a case that cannot be run is missing."""

    name: str
    model: Any = None
    schedule: Any = None
    options: dict[str, Any] = field(default_factory=dict)
    feasible: bool | None = None  # what a manifest expects
    objective: float | None = None
    lacks: str | None = None


def find_cases(path: str, skip: Collection[str]) -> list[Case]:
    """Sorted by name. ``skip`` are files of a folder that are no part of its cases."""
    cases = _pair(path, skip) if os.path.isdir(path) else _read_manifest(path)
    return sorted(cases, key=lambda case: case.name)


def _pair(folder: str, skip: Collection[str]) -> list[Case]:
    paths = [path for path in files_in(folder, skip) if not path.lower().endswith(_NOT_DATA)]
    roles = {path: _role(path) for path in paths}

    def name(path: str) -> str:
        return Path(os.path.relpath(path, folder)).as_posix()

    def stems(*wanted: str) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for path in paths:
            if roles[path] in wanted:
                found.setdefault(os.path.splitext(path)[0].lower(), []).append(path)
        return found

    models, unreadable = stems("model", "model with routes"), stems("unreadable")
    cases = []
    for path in paths:
        if roles[path] not in ("schedule", "unreadable"):
            continue
        owners = _owners(path, models) or (_owners(path, unreadable) if roles[path] == "schedule" else [])
        if len(owners) > 1:
            raise InputError(f"{path}: could belong to {' or '.join(owners)}; rename one, or use a manifest")
        if owners:
            cases.append(Case(name(path), owners[0], path))
        elif roles[path] == "schedule":
            cases.append(Case(name(path), lacks="no model's name begins this schedule's"))
    used = {path for case in cases for path in (case.model, case.schedule)}
    for path in paths:
        if path not in used and roles[path] == "model":
            cases.append(Case(name(path), path, lacks="this model has no schedule"))
        elif path not in used and (
            roles[path] == "model with routes" or (roles[path] == "unreadable" and path.lower().endswith(_DATA))
        ):
            cases.append(Case(name(path), path))
    return cases


def _role(path: str) -> str:
    try:
        source = open_source(path, "file")
        if "cases" in source.top or source.top.keys() >= {"version", "feasible"}:
            return "ours"
    except InputError:
        return "unreadable"
    return role_of(source)


def _owners(path: str, stems: Mapping[str, list[str]]) -> list[str]:
    """The files with the longest stem that begins this one's name, up to anything but a letter or digit."""
    lowered = path.lower() + "."
    ends = [at for at in range(len(os.path.dirname(path)) + 1, len(lowered)) if not lowered[at].isalnum()]
    return next((stems[lowered[:end]] for end in reversed(ends) if lowered[:end] in stems), [])


def _read_manifest(path: str) -> list[Case]:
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
    stated.finish(*_TEXT_OPTIONS, *_NUMBER_OPTIONS)
    feasible, objective = entry.raw("feasible"), entry.raw("objective")
    if not isinstance(feasible, bool | None):
        entry.fault("feasible", f"expected true or false, found {shown(feasible)}")
    if objective is not None and to_finite(objective) is None:
        entry.fault("objective", f"expected a number, found {shown(objective)}")
    name = entry.id("name", next((each for each in (schedule, model) if isinstance(each, str)), None))
    entry.finish()
    return Case(name, located(model), located(schedule), options, feasible, to_finite(objective))
