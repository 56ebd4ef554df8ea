"""A mapping: what a user has settled about a model's tables, in a file that serves the next export too."""

import json
import os
from collections.abc import Mapping
from typing import Any

from evaluator.formats.base.choices import checked_columns
from evaluator.formats.base.tabular import TOPICS, TableOptions
from evaluator.formats.reading.source import opened
from evaluator.model import units
from evaluator.model.errors import InputError, Located, shown, suggestion

MAPPING_VERSION = 1
USUAL_NAME = "evaluator-mapping.json"
TABLE_FILES = ("vehicles", "depots", "mapping")  # the options of ``load`` that name a file beside a table of orders

_KEYS = ("version", "columns", "duration_unit", "assume")


def mapping_beside(model: str) -> str | None:
    """The path of the one that serves every table in the model's folder."""
    path = os.path.join(os.path.dirname(model), USUAL_NAME)
    return path if os.path.isfile(model) and os.path.lexists(path) else None


def with_mapping(options: TableOptions, mapping: Any) -> tuple[TableOptions, str]:
    """The options laid over the mapping's, and the name of its file."""
    try:
        with opened(mapping, "mapping") as source:
            saved = _options_in(source.json)
    except InputError as error:
        raise InputError(map(Located, error.problems)) from None
    named = {each.strip().casefold() for header in options.columns.values() for each in header.split(",")} - {"none"}
    columns = {role: header for role, header in saved.columns.items() if header.casefold() not in named}
    ignored = (role for role in columns.keys() & options.columns.keys() if role.endswith("ignore"))
    both = {role: f"{columns[role]},{options.columns[role]}" for role in ignored}
    return options._replace(
        columns={**columns, **options.columns, **both},
        duration_unit=options.duration_unit or saved.duration_unit,
        assume={**saved.assume, **options.assume},
    ), source.name


def mapping_text(model: str, given: Mapping[str, Any]) -> str:
    """Of these options of ``load``, over the mapping in use. The day chosen is left out: it will not be tomorrow's."""
    options = checked_options(*map(given.get, _KEYS[1:]))
    if mapping := given.get("mapping") or mapping_beside(model):
        options, _ = with_mapping(options, mapping)
    assume = {topic: answer for topic, answer in options.assume.items() if topic != "day" or answer == "all"}
    values = MAPPING_VERSION, dict(options.columns), options.duration_unit, assume
    return json.dumps(dict(zip(_KEYS, values, strict=True)), indent=2, ensure_ascii=False) + "\n"


def checked_options(columns: Any, duration_unit: Any, assume: Any) -> TableOptions:
    if duration_unit not in (None, *units.TIME_UNITS):
        raise InputError(f"duration_unit: expected one of {', '.join(units.TIME_UNITS)}, found {shown(duration_unit)}")
    if not isinstance(assume, Mapping | None):
        raise InputError(f"assume: expected a dict from topic to answer, found {shown(assume)}")
    answers = {}
    for topic, given in (assume or {}).items():
        if topic not in TOPICS:
            raise InputError(f"--assume: the topic {shown(topic)} is not one of {', '.join(TOPICS)}")
        answer = ("yes" if given else "no") if isinstance(given, bool) else str(given)
        answers[topic] = answer if topic == "zone" else answer.lower()
        if TOPICS[topic] and answers[topic] not in TOPICS[topic]:
            raise InputError(f"--assume {topic}: expected one of {', '.join(TOPICS[topic])}, found {shown(given)}")
    return TableOptions(columns=checked_columns(columns), duration_unit=duration_unit, assume=answers)


def _options_in(data: Any) -> TableOptions:
    if not isinstance(data, Mapping) or type(data.get("version")) is not int:
        raise InputError("is no mapping, which is a JSON object with a version; --save-mapping writes one")
    if data["version"] > MAPPING_VERSION:
        raise InputError(f"is a mapping of version {data['version']}, which needs a newer release")
    if unknown := [str(key) for key in data if key not in _KEYS]:
        raise InputError(f"the key {shown(key)} is unknown{suggestion(key, _KEYS)}" for key in unknown)
    return checked_options(*map(data.get, _KEYS[1:]))
