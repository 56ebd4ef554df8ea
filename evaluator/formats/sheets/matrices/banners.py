"""Which way a grid's legs lead, by the words over it, beside it and in its corner."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from evaluator.formats.base.choices import MATRIX_ROLES
from evaluator.formats.reading.headers import is_headed, squashed, words_of
from evaluator.formats.reading.measures import measure_of
from evaluator.formats.reading.table import Row
from evaluator.model.errors import InputError, shown

_PLACE = "(?:location|loc|node|point|place|stop|city|site|ort)?(?:id|name|index|code)?"
_ENDS = (
    re.compile(f"(?:from|origin|orig|source|src|start|von|de|desde|origen|origine|da|van|depart|i){_PLACE}s?"),
    re.compile(
        f"(?:to|destination|dest|target|dst|end|nach|ziel|vers|hasta|destino|destinazione|naar|arrivee|j){_PLACE}s?"
    ),
)
_BEYOND_DOUBT = re.compile("from|to|ori|des|von|nach")  # "Van" or "Source" alone may be a title
_FROM, _TO = _SIDE, _TOP = 0, 1  # so a grid is turned where an end is not on the axis of its number
_AXES = (
    re.compile("rows?|side|left|down|zeilen?|lignes?|filas?|[\u2193\u2b07\u25bc]"),
    re.compile("columns?|cols?|top|across|spalten?|colonnes?|columnas?|[\u2192\u27a1\u25ba\u25b6]"),
)
_SHORT = 4  # words; a longer text is a title


class Direction(NamedTuple):
    """Legs that are ``turned`` lead from the top to the side. ``doubt`` and ``remedy`` are there if that is unsure."""

    turned: bool = False
    doubt: str | None = None
    remedy: str = ""
    is_asked: bool = False


class Banners(NamedTuple):
    """The texts around a grid. Those in its ``corner`` go from the outermost to the one above the ids down the side.

    ``is_corner_high`` says that the last of them stands above the row of ids. ``notes`` are titles and footers.
    """

    beside: list[str]
    over: list[str]
    corner: list[str]
    is_corner_high: bool
    notes: list[str]


def end_of(text: str) -> int | None:
    """0 for a header that says "from", and 1 for "to"."""
    return _which(_ENDS, squashed(text))


def _which(patterns: Sequence[re.Pattern[str]], word: str) -> int | None:
    return next((at for at, pattern in enumerate(patterns) if pattern.fullmatch(word)), None)


def banners_of(titles: list[Row], header: Row, body: list[Row], others: list[Row], first: int, side: int) -> Banners:
    """``body`` has the rows of values, and ``others`` the rest below the header. Values begin in column ``first``."""
    under = [row for row in others if row.line < body[0].line]
    over = [text for row in (*titles[-3:], *under) for text in _alone(row.cells[first:])]
    columns = ([row.at(column) for row in body] for column in range(first) if column != side)
    beside = [text for cells in columns for text in _alone(cells)]
    corner = [(row.line, cell) for row in (*titles[-2:], header, *under) for cell in row.cells[:first] if cell]
    corner = [(line, cell) for line, cell in corner if line >= header.line or not _is_title(cell)]
    ends = [line for line, cell in corner if end_of(cell) is not None]
    notes = [" ".join(row.cells) for row in (*titles, *others[-5:])]
    return Banners(beside, over, [cell for _, cell in corner], bool(ends) and ends[-1] < header.line, notes)


def _is_title(text: str) -> bool:
    return end_of(text) is None and len(_said(_ENDS, text)) != 2


def _alone(cells: list[str]) -> list[str]:
    """The one text of a row or column, once, repeated, or a letter to a cell. Many are the places' names."""
    texts = [cell for cell in dict.fromkeys(cells) if _may_be_banner(cell)]
    if len(texts) > 1 and all(len(cell) < 2 for cell in cells) and end_of("".join(cells)) is not None:
        return ["".join(cells)]
    if len(texts) > 1 and not all(cells):
        return [text for text in texts if end_of(text) is not None] if len(texts) < _SHORT else []
    return texts * (len(set(cells) - {""}) == 1 or not all(cells))


def _may_be_banner(text: str) -> bool:
    words = words_of(text)
    if not 0 < len(words) <= _SHORT or any(map(str.isdecimal, words)):
        return False
    return bool(_said(_ENDS, text)) or measure_of(text).kind not in ("time", "distance")


def _said(patterns: Sequence[re.Pattern[str]], text: str) -> list[int]:
    """Which of two things a text names, in its order. "From origin" names one."""
    parts = re.split(r"([^\w\s])", text[:300])
    found = (_which(patterns, word) for part in parts for word in words_of(part) or [part])
    return [each for each, _ in groupby(each for each in found if each is not None)]


def direction_of(banners: Banners, chosen: Mapping[str, str]) -> Direction:
    """With no banner, legs lead from the side to the top."""
    if asked := set(_asked(banners, chosen)):
        if len(asked) > 1:
            raise InputError("--column from and --column to name the same side of the grid")
        return Direction(asked.pop(), is_asked=True)
    read, unread = set[bool](), list[str]()
    for text, turned in _evidence(banners):
        if turned is None:
            unread.append(text)
        else:
            read.add(turned)
    if len(read) == 1 or not (read or unread):
        return Direction(True in read)
    placed = [(text, _SIDE) for text in banners.beside] + [(text, _TOP) for text in banners.over]
    placed += [(text, _SIDE) for text in banners.corner if text in unread]
    texts = list(dict.fromkeys([text for text, _ in placed] or unread or [text for text, _ in _evidence(banners)]))
    flags = ["from=rows", "from=columns"]
    if placed and [text for text, _ in placed].count(placed[0][0]) == 1:
        flags = [f"{MATRIX_ROLES[end]}={placed[0][0]}" for end in (placed[0][1], 1 - placed[0][1])]
    return Direction(
        False,
        f"it is not clear from {' and '.join(map(shown, texts[:2]))} which way its legs lead",
        f"pass --column {shown(flags[0])}, or for the other way, pass --column {shown(flags[1])}",
    )


def _asked(banners: Banners, chosen: Mapping[str, str]) -> Iterator[bool]:
    """A user names an end by its banner, or as "rows" or "columns". Any other name is meant for another table."""
    for end, role in enumerate(MATRIX_ROLES):
        if (name := chosen.get(role)) is not None:
            axes = ((_SIDE, [*banners.beside, "rows"]), (_TOP, [*banners.over, "columns"]), (_SIDE, banners.corner))
            yield from [axis != end for axis, texts in axes if any(is_headed(text, name) for text in texts)][:1]


def _evidence(banners: Banners) -> Iterator[tuple[str, bool | None]]:
    """Each text that speaks of direction or may do so, and whether it turns the grid: None if it cannot be read."""
    placed = [(text, _SIDE) for text in banners.beside] + [(text, _TOP) for text in banners.over]
    ends = [text for text in banners.corner if end_of(text) is not None and not _said(_AXES, text)]
    if len(set(map(end_of, ends))) > 1:  # the lower is nearer to the ids down the side
        lone, placed = [], [*placed, (ends[-1], _SIDE), (ends[0], _TOP)]
    else:
        lone = ends[-1:]
    known = [text for text, _ in placed if end_of(text) is not None]
    if lone and not any(end_of(text) is not None for text in banners.beside):
        is_plain = end_of(lone[0]) == _FROM and not banners.beside and not banners.is_corner_high
        yield lone[0], end_of(lone[0]) == _TO if known else False if is_plain else None
    for text, axis in placed:
        end = end_of(text)
        is_sure = end == axis or len({*map(end_of, known + lone)}) > 1 or _BEYOND_DOUBT.match(squashed(text))
        yield text, end != axis if end is not None and is_sure else None
    for text in dict.fromkeys(banners.corner + banners.notes):
        yield from ((text, turned) for turned in _stated(text, text in banners.corner and text not in ends))


def _stated(text: str, is_corner: bool) -> Iterator[bool | None]:
    """What "rows are destinations, columns origins" says, or a corner that is split, as in "From \\ To"."""
    ends, axes, count = _said(_ENDS, text), _said(_AXES, text), len(words_of(text))
    has_words = any(_which(_AXES, word) is not None for word in words_of(text))
    if ends and len(ends) == len(axes) and count < (30 if len(ends) == 2 else _SHORT) and (is_corner or has_words):
        yield ends[0] != axes[0]
    elif ends and has_words:
        yield None
    elif is_corner and ends == [_FROM, _TO]:
        yield from [False] * (count == 2)
    elif is_corner and ends == [_TO, _FROM] and count <= _SHORT + 1:
        yield True if "\\" in text else None
    elif is_corner and len(halves := re.split(r"[\\/]", text)) == 2:
        if all(_may_be_banner(half) and not re.fullmatch(_PLACE, squashed(half)) for half in halves):
            yield None
    elif is_corner and ends[:1] == [_TO] and count <= _SHORT:
        yield None
