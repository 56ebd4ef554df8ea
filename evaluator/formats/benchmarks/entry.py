"""The benchmark libraries' entries in the registry. Each is sure of a heading that numbers follow."""

import re
from collections.abc import Callable

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.format import Format, Likeness, ModelReading, likeness
from evaluator.formats.base.names import Names
from evaluator.formats.benchmarks.cordeau import read_cordeau
from evaluator.formats.benchmarks.darp import read_darp
from evaluator.formats.benchmarks.evrptw import read_evrptw
from evaluator.formats.benchmarks.results import ROUTE, read_results
from evaluator.formats.benchmarks.sartori import read_sartori
from evaluator.formats.benchmarks.solomon import read_lilim, read_solomon
from evaluator.formats.benchmarks.tours import SALESMEN, read_salesmen, read_tour
from evaluator.formats.benchmarks.tsptw import is_best_known, listed_instances, read_best_known, read_tsptw
from evaluator.formats.benchmarks.vrplib.reader import read_vrplib
from evaluator.formats.reading.numeric import are_numbers, numeric_lines, worded_lines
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


def _first_rows(source: Source, count: int) -> list[list[str]]:
    """The words of the first lines of a file that begins with numbers, perhaps under a short title."""
    opening = "\n".join(source.head.split("\n", 2 * count + 10)[: 2 * count + 10])
    return [words for _, words in numeric_lines(opening, [])][:count]


def _darp_likeness(source: Source) -> Likeness:
    """Five numbers, and then rows of seven from node 0."""
    rows = _first_rows(source, 3)
    begins = len(rows) == 3 and len(rows[0]) == 5 and (rows[1][0], rows[2][0]) == ("0", "1")
    return likeness(sure=begins and len(rows[1]) == len(rows[2]) == 7, marked=begins and len(rows[1]) > 7)


def _cordeau_likeness(source: Source) -> Likeness:
    """Four whole numbers, then rows of two, and then the nodes."""
    if [len(words) for words in _first_rows(source, 2)] != [4, 2]:
        return Likeness.NONE
    first, *rows = _first_rows(source, 400)
    node = next((words for words in rows if len(words) != 2), [])
    counts = all(map(str.isdecimal, first))
    return likeness(sure=counts and len(node) >= 5 and node[0] in ("0", "1") and are_numbers(node), marked=counts)


def _tsptw_likeness(source: Source) -> Likeness:
    """The number of nodes, and then just so many numbers as a matrix and the windows take."""
    rows = _first_rows(source, 3)
    if len(rows) < 2 or len(rows[0]) != 1 or not re.fullmatch("[0-9]{1,5}", rows[0][0]) or not are_numbers(rows[1]):
        return Likeness.NONE
    size, text = int(rows[0][0]), source.require_text()
    is_wide = size > 1 and len(rows[1]) == size
    if len(text) > 2 * len(source.head):
        return likeness(sure=is_wide, marked=len(rows[1]) > 1)
    is_whole = sum(len(words) for _, words in numeric_lines(text, [])) == (size + 1) ** 2
    return likeness(sure=is_whole and size > 1 and len(rows[1]) > 1, marked=is_wide)


def _results_likeness(source: Source) -> Likeness:
    rows = _first_rows(source, 2)
    return likeness(sure=len(rows) == 2 and len(rows[0]) == 1 and re.match(ROUTE, " ".join(rows[1]).lower()))


def _best_known_likeness(source: Source) -> Likeness:
    lines = worded_lines(source.head[:4000], 1)[:1]
    return likeness(sure=lines and is_best_known(lines[0][1]) and lines[0][1][2] == "0")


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
DARP = Format("darp", _darp_likeness, read_model=_from_text(read_darp))
CORDEAU = Format("cordeau", _cordeau_likeness, read_model=_from_text(read_cordeau))
TSPTW = Format("tsptw", _tsptw_likeness, read_model=_from_text(read_tsptw))
EVRPTW = Format(
    "evrptw",
    _by_lines(rf"stringid{_SPACE}+type{_SPACE}+x\b", rf"stringid{_SPACE}"),
    read_model=_from_text(read_evrptw),
)
SARTORI = Format(
    "sartori",
    _by_lines(rf"nodes{_SPACE}*:?\s*\n\s*0(?:{_SPACE}+{_NUMBER}){{8}}", rf"route-time{_SPACE}*:"),
    read_model=_from_text(read_sartori),
)
RESULTS = Format(
    "Cordeau's results",
    _results_likeness,
    read_schedule=lambda source, names, _: read_results(source.require_text(), names.model),
)
BEST_KNOWN = Format(
    "best known tours",
    _best_known_likeness,
    read_schedule=lambda source, names, choices: read_best_known(
        source.require_text(), names.model, choices.model_name
    ),
    models_named=lambda source: listed_instances(source.require_text()),
)
BENCHMARKS = (TOUR, VRPLIB, SOLOMON, LILIM, EVRPTW, SARTORI, DARP, CORDEAU, TSPTW, RESULTS, BEST_KNOWN)
