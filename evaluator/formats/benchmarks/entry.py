"""The benchmark libraries' entries in the registry. Each is sure of a heading that numbers follow."""

import re
from collections.abc import Callable

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.format import Format, Likeness, ModelReading, likeness
from evaluator.formats.base.names import Names
from evaluator.formats.benchmarks.solomon import read_lilim, read_solomon
from evaluator.formats.benchmarks.tours import SALESMEN, read_salesmen, read_tour
from evaluator.formats.benchmarks.vrplib.reader import read_vrplib
from evaluator.formats.reading.source import Source
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule

_SPACE = r"[^\S\n]"
_NUMBER = r"[-+]?\.?[0-9][0-9.e+-]*+"
_THEN_NUMBERS = rf"{_SPACE}*:?(?:\s|#.*)*+{_NUMBER}(?:{_SPACE}+{_NUMBER})*+{_SPACE}*(?:#.*|eof)?$"


def _by_lines(sure: str, marked: str) -> Callable[[Source], Likeness]:
    def judged(source: Source) -> Likeness:
        def found(pattern: str) -> object:
            return re.search(rf"^{_SPACE}*(?:{pattern})", source.head, re.IGNORECASE | re.MULTILINE)

        return Likeness.SURE if found(sure) else likeness(marked=found(marked))

    return judged


def _from_text(read: Callable[[str, list[str]], Model]) -> Callable[[Source, ModelReading], Model]:
    return lambda source, reading: read(source.require_text(), reading.warnings)


def _read_tour(source: Source, names: Names, _: Choices) -> Schedule:
    read = read_salesmen if re.search(SALESMEN, source.head, re.IGNORECASE) else read_tour
    return read(source.require_text(), names.model)


TOUR = Format(
    "tour",
    _by_lines(rf"tour_section{_THEN_NUMBERS}|{SALESMEN}", rf"tour_section\b|type{_SPACE}*:{_SPACE}*tour\b"),
    read_schedule=_read_tour,
)
VRPLIB = Format(
    "vrplib",
    _by_lines(
        rf"(?!tour_)\w+_section{_THEN_NUMBERS}",
        rf"dimension{_SPACE}*[:\s]{_SPACE}*[-+0-9]|edge_weight_type\b|\w+_section\b|type{_SPACE}*:{_SPACE}*\w*(vrp|tsp)",
    ),
    read_model=_from_text(read_vrplib),
)
SOLOMON = Format(
    "solomon",
    _by_lines(rf"number{_SPACE}+capacity{_THEN_NUMBERS}", rf"number{_SPACE}+capacity\b|cust{_SPACE}+no\b"),
    read_model=_from_text(read_solomon),
)
_FLEET = rf"{_NUMBER}(?:{_SPACE}+{_NUMBER}){{1,2}}{_SPACE}*(?:#.*)?\n(?:\s|#.*)*+0"
LILIM = Format(
    "lilim",
    _by_lines(
        rf"\A(?:(?!{_SPACE}*{_NUMBER}\s+{_NUMBER}\s).*\n)*+{_SPACE}*{_FLEET}(?:{_SPACE}+{_NUMBER}){{8}}",
        rf"\A{_FLEET}(?:{_SPACE}+{_NUMBER}){{5}}",
    ),
    read_model=_from_text(read_lilim),
)
