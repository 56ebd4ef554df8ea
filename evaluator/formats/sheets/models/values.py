"""What one cell says. A reader raises ValueError with what it expected."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date

from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import words_of
from evaluator.formats.reading.moments import Moment, moment_of
from evaluator.formats.reading.spans import pair_of, span_seconds

BLANKS = frozenset(["", "-", "--", "\u2013", "\u2014", "n/a", "N/A", "NA", "null", "NULL", "None", "nan", "NaN", "[]"])

_UNLIMITED = re.compile("any|anytime|any time|all day|all|none|no limit|unlimited|open|flexible|ganztags|egal|inf")
_FLAGS = {
    True: "yes y true t 1 x ja j oui si sim tak wahr vrai required mandatory must mustbevisited",
    False: "no n false f 0 nein non nee nao nie falsch faux optional may maybevisited",
}
_DIRECTIONS = {
    "delivery": "d del delivery deliver drop dropoff unload lieferung zustellung anlieferung livraison entrega "
    "consegna levering",
    "pickup": "p pu pick pickup collection collect load return abholung enlevement collecte ramassage recogida ritiro "
    "coleta ophalen",
    "task": "t task service visit",
    "depot": "depot warehouse lager deposito",
}
_POSITIONS = {
    "first": "first anchorfirst firststop firstontrip erster premier primero",
    "last": "last anchorlast laststop lastontrip letzter dernier ultimo",
    "both": "both only firstandlast firstlast",
    "": "auto any override",
}
_AMOUNT = re.compile(r"[$€£]?\s*([-+]?[.,]?[0-9][0-9.,' \u00a0\u202f]*+)\s*([^\W\d_][\w/³]*\.?|[$€£])?")
_HOUR = re.compile(r"(?i)([0-9]{1,2})(?:\.([0-5][0-9]))?\s*([ap]\.?m\.?|h|uhr)?")
_DAY = re.compile(r"(?:[^\W\d_]+\.?,? )?([0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{1,4})(?:[T ]00:00(?::00)?)?")
_THROUGH = re.compile(r"(?i)\s*(?:[-\u2013\u2014~/]|\.\.|\s(?:to|until|bis|à|a|tot)\s)\s*")
_BETWEEN = re.compile(
    r"(?i)\s*(?:[;|\n&]|,(?!\s*[0-9:]+\s*(?:[ap]m\s*)?(?:$|-\s*[0-9]+[./]))|\s(?:and|or|und|et|/|\+)\s)\s*"
)
_PAIR = re.compile(r"[(\[]?\s*(-?[0-9]+\.[0-9]+)\s*[,; ]\s*(-?[0-9]+\.[0-9]+)\s*[)\]]?")


def is_unlimited(cell: str) -> bool:
    return _UNLIMITED.fullmatch(cell.lower()) is not None


def _word_among(words: dict[str, str], cell: str) -> str | None:
    word = "".join(words_of(cell))
    return next((meaning for meaning, spellings in words.items() if word in spellings.split()), None)


def flag_in(cell: str) -> bool:
    word = "x" if cell in ("\u2713", "\u2714") else "".join(words_of(cell))
    for meaning, spellings in _FLAGS.items():
        if word in spellings.split():
            return meaning
    raise ValueError("yes or no")


def direction_in(cell: str) -> str:
    if (found := _word_among(_DIRECTIONS, cell)) is None:
        raise ValueError("delivery, pickup or task")
    return found


def position_in(cell: str) -> str:
    if (found := _word_among(_POSITIONS, cell)) is None:
        raise ValueError("first, last or auto")
    return found


def pair_in(cell: str) -> tuple[float, float]:
    if (found := _PAIR.fullmatch(cell)) is None:
        raise ValueError("two coordinates, such as 52.52, 13.40")
    return float(found[1]), float(found[2])


def items_in(cell: str) -> list[str]:
    """Of "a; b", "a, b" or ["a", "b"]."""
    items = re.split(r"[;,|\n]| -> ", cell[1:-1] if cell[0] + cell[-1] == "[]" else cell)
    return [item for each in items if (item := each.strip().strip("\"'"))]


def figure_and_word(cell: str) -> tuple[str, str]:
    """Of "12.5 kg", or of a bare number."""
    if is_figure(cell):
        return cell, ""
    if (found := _AMOUNT.fullmatch(cell)) is None:
        raise ValueError("a number")
    return found[1].strip(), (found[2] or "").strip("$€£")


def moment_in(cell: str, day_first: bool, in_range: bool = False) -> Moment | None:
    """Besides what plans write: "8am", an hour unpadded before a zone, and in a range "8" or "8.30"."""
    if (found := _HOUR.fullmatch(cell)) and (found[3] or in_range) and int(found[1]) <= 24:
        cell = f"{found[1]}:{found[2] or '00'} {found[3] or ''}".strip()
    return moment_of(re.sub(r"(?<=[0-9][T ])(?=[0-9]:)", "0", cell), day_first)


def date_in(cell: str, day_first: bool) -> date | None:
    found = _DAY.fullmatch(cell)
    moment = moment_of(f"{found[1]} 0:00", day_first) if found else None
    return moment.day if moment else None


def ranges_in(cell: str) -> list[tuple[str, str]]:
    """The two ends of each range in "08:00-10:00; 14:00-16:00"."""
    return [_ends(part.strip("[]() ")) for part in _BETWEEN.split(cell) if part]


def _ends(text: str) -> tuple[str, str]:
    for mark in _THROUGH.finditer(text[:100]):
        start, end = text[: mark.start()], text[mark.end() :]
        opens, closes = (moment_in(each, True, True) or moment_in(each, False, True) for each in (start, end))
        if opens and closes:
            later = moment_in(f"{start} pm", True) if "p" in end.lower() else None  # as in "1-3pm"
            return f"{start} pm" if later and later.seconds <= closes.seconds else start, end
    raise ValueError("a range of times, such as 08:00-10:00")


def _reads(read: Callable[[str], object]) -> Callable[[str], bool]:
    def test(cell: str) -> bool:
        with suppress(ValueError):
            read(cell)
            return True
        return False

    return test


def is_date(cell: str) -> bool:
    return bool(date_in(cell, True) or date_in(cell, False))


def is_time(cell: str) -> bool:
    return bool(moment_in(cell, True) or moment_in(cell, False))


_is_amount = _reads(figure_and_word)
HAS_SHAPE: dict[str, Callable[[str], bool]] = {
    "text": bool,
    "list": lambda cell: not _reads(flag_in)(cell),
    "number": lambda cell: _is_amount(cell.split(";")[0].strip("[]")),
    "duration": lambda cell: _is_amount(cell) or span_seconds(cell) is not None or pair_of(cell) is not None,
    "moment": lambda cell: is_time(cell) or is_figure(cell) or is_date(cell),
    "date": is_date,
    "span": _reads(ranges_in),
    "answer": lambda cell: len(cell) > 1 and cell.isalpha() and HAS_SHAPE["flag"](cell),
    "flag": _reads(flag_in),
    "direction": _reads(direction_in),
    "position": _reads(position_in),
    "pair": _reads(pair_in),
}
