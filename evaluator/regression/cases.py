"""A suite's cases, and how a folder's are found: by pairing models with schedules by name."""

import os
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from evaluator.formats.registry import models_named_in, role_of
from evaluator.model.errors import InputError
from evaluator.regression.files import PassedOver, Sources, files_in
from evaluator.regression.ours import own_kind

_DATA = (".json", ".pb", ".textproto", ".vrp", ".tsp", ".sol", ".tour")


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


def cases_in(folder: str, skip: Mapping[str, str], sources: Sources, passed_over: list[PassedOver]) -> list[Case]:
    """Each file is part of a case, or is added to ``passed_over``. ``skip`` gives a reason for that, by path."""
    roles, named = {}, {}
    for path in files_in(folder, skip, passed_over):
        role, reason = _role(path, sources)
        if reason:
            passed_over.append(PassedOver(path, reason))
        else:
            roles[path] = role
            named[path] = models_named_in(sources.open(path)) if role == "schedule" else []
    return _pair(folder, roles, named, passed_over)


def _role(path: str, sources: Sources) -> tuple[str, str | None]:
    """A file's role, or else why it has none."""
    if path.lower().endswith(".log"):
        return "", "ends in .log"
    try:
        source = sources.open(path)
    except InputError:
        return "unreadable", None
    kind = own_kind(source)
    return "" if kind else role_of(source), kind


def _pair(
    folder: str, roles: Mapping[str, str], named: Mapping[str, list[str]], passed_over: list[PassedOver]
) -> list[Case]:
    def name(path: str) -> str:
        return Path(os.path.relpath(path, folder)).as_posix()

    def stems(*wanted: str) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for path in roles:
            if roles[path] in wanted:
                found.setdefault(_spelling(os.path.splitext(path)[0]), []).append(path)
        return found

    models, unreadable = stems("model", "model with routes"), stems("unreadable")
    cases = []
    for path in roles:
        if roles[path] not in ("schedule", "unreadable"):
            continue
        beside = [os.path.join(os.path.dirname(path), each) for each in dict.fromkeys(named[path])]
        if listed := [each for each in beside if roles.get(each) == "model"]:
            cases += [Case(f"{name(path)}: {os.path.basename(each)}", each, path) for each in listed]
            continue
        owners = _owners(path, models) or (_owners(path, unreadable) if roles[path] == "schedule" else [])
        if len(owners) > 1:
            raise InputError(f"{path}: could belong to {' or '.join(owners)}; rename one, or use a manifest")
        if owners:
            cases.append(Case(name(path), owners[0], path))
        elif roles[path] == "schedule":
            cases.append(Case(name(path), lacks="no model's name begins this schedule's"))
    used = {path for case in cases for path in (case.model, case.schedule)}
    for path, role in roles.items():
        if path in used:
            if role == "model with routes":
                passed_over.append(PassedOver(path, "its own routes only, since it has a schedule beside it"))
        elif role == "model":
            cases.append(Case(name(path), path, lacks="this model has no schedule"))
        elif role == "model with routes" or (role == "unreadable" and _should_be_readable(path)):
            cases.append(Case(name(path), path))
        elif role == "unreadable":
            passed_over.append(PassedOver(path, "is neither a model nor a schedule, and is named after no model"))
    return cases


def _should_be_readable(path: str) -> bool:
    """A broken link may have led to a whole folder of cases."""
    return path.lower().endswith(_DATA) or not os.access(path, os.R_OK)


def _spelling(path: str) -> str:
    """The same in either case, and whether or not an accent is stored apart from its letter, as macOS may."""
    return unicodedata.normalize("NFC", path.lower())


def _owners(path: str, stems: Mapping[str, list[str]]) -> list[str]:
    """The files with the longest stem that begins this one's name, up to anything but a letter or digit."""
    lowered = _spelling(path) + "."
    ends = [at for at in range(len(os.path.dirname(lowered)) + 1, len(lowered)) if not lowered[at].isalnum()]
    return next((stems[lowered[:end]] for end in reversed(ends) if lowered[:end] in stems), [])
