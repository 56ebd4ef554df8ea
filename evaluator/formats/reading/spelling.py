"""Match ids between files that store the same letters differently."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

from evaluator.formats.reading.source import Source
from evaluator.model.cached import cached_property
from evaluator.model.errors import InputError, shown

_POINTED = re.compile(r"(-?(?:0|[1-9][0-9]*))[.,](?:0{1,2}|0{4,})")  # with three zeros it might be thousands
_POINT = re.compile(r"\(?(-?[0-9]{1,2}(?:\.[0-9]+)?), ?(-?[0-9]{1,3}(?:\.[0-9]+)?)\)?")
_MARKS = re.compile(r"[][()|,;/:#]|(?<!\S)[-\u2013\u2014]+(?!\S)")
_CODE = re.compile(r"[^\W\d][\s_-]?[0-9]|[0-9][\s_-]?[^\W\d]")
_UNSEEN = str.maketrans("\u00a0\u202f", "  ", "\u00ad\u200b\u200e\u200f\u202a\u202b\u202c\u2060\ufeff")


class Spellings:
    """A model's ids. An accent may be one character or two, and is the same letter either way.

    Marks that copying leaves and that cannot be seen, such as a zero-width space, are no part of an id.
    """

    def __init__(self, known: Iterable[str]) -> None:
        self._known = set(known)
        self._composed = {
            unicodedata.normalize("NFC", name): name for name in sorted(self._known) if not name.isascii()
        }

    def __contains__(self, name: str) -> bool:
        return self.of(name) in self._known

    def of(self, name: str) -> str:
        """The id as the model stores it; an unknown one as it is."""
        if name in self._known or name.isascii():
            return name
        composed = unicodedata.normalize("NFC", name)
        seen = composed.translate(_UNSEEN).strip()
        return self._composed.get(composed) or (seen if seen in self._known else self._composed.get(seen, name))

    def in_cell(self, cell: str) -> str | None:
        """The id that a table's cell or a printed word stands for, where 7 may have been written as 7.0."""
        if cell in self._known:
            return cell
        pointed = _POINTED.fullmatch(cell)
        name = pointed[1] if pointed else self.of(cell)
        if name not in self._known and "," in cell and (point := _POINT.fullmatch(cell)):
            name = point_name(float(point[1]), float(point[2]))
        return name if name in self._known else None

    def has_all(self, names: Iterable[str]) -> bool:
        return self._known.issuperset(names)

    def resembles(self, word: str) -> bool:
        """Whether a word is an id but for its digits, case and separators, as a mistaken one would be."""
        return bool(word) and _pattern(word) in self._patterns

    def spells_like(self, word: str) -> bool:
        """Whether it is made as some id is, of letters or digits in one word or several, or is a slip for one."""
        if not word or self.resembles(word) or _make(word) in self._makes:
            return bool(word)
        return bool(difflib.get_close_matches(_pattern(word[:80]), self._some_patterns, 1, 0.8))

    def set_off(self, cell: str) -> str | None:
        """The id in a cell, alone or with a remark that marks set off: "VAN-1 (early)"."""
        if name := self.in_cell(cell):
            return name
        found = [piece for piece in pieces_of(cell) if self.resembles(piece)]
        return found[0] if len(found) == 1 and found[0] in self and not found[0].isdecimal() else None

    def within(self, text: str) -> list[str]:
        """The ids among its words, and the codes that resemble one."""
        words, found = _MARKS.sub(" ", text[:300]).split(), []
        while words:
            runs = (" ".join(words[:size]) for size in range(min(len(words), self._most_words), 0, -1))
            name = next((run for run in runs if run in self or (_CODE.search(run) and self.resembles(run))), "")
            found += [name] * bool(name)
            del words[: name.count(" ") + 1]
        return found

    @cached_property
    def _makes(self) -> set[tuple[int, ...]]:
        return set(map(_make, self._known))

    @cached_property
    def _most_words(self) -> int:
        return max((name.count(" ") + 1 for name in self._known), default=1)

    @cached_property
    def _some_patterns(self) -> list[str]:
        return sorted(self._patterns)[:500]

    @cached_property
    def _patterns(self) -> set[str]:
        return set(map(_pattern, self._known))

    @cached_property
    def are_numbers(self) -> bool:
        return all(name.isdecimal() for name in self._known)

    def checked(self, name: str, source: Source) -> str:
        """Like ``of``, but an unknown id is refused if the fault may lie in our guess at the file's encoding."""
        if not name.isascii() and name not in self and source.is_legacy:
            raise InputError(
                f"is not UTF-8, and read as Windows-1252 it holds the unknown id {shown(name)}; save it as UTF-8"
            )
        return self.of(name)


def point_name(latitude: float, longitude: float) -> str:
    """The id of a location that has only its coordinates. A cell may spell them with more zeros."""
    return ",".join(repr(each).removesuffix(".0") for each in (latitude, longitude))


def pieces_of(cell: str) -> list[str]:
    """What stands between its brackets, dashes and other marks."""
    return [piece for each in _MARKS.split(cell[:300]) if (piece := each.strip())]


def _make(name: str) -> tuple[int, ...]:
    return min(len(re.findall(r"\d+", name)), 3), any(map(str.isalpha, name)), " " in name, name[:1].isupper()


def _pattern(name: str) -> str:
    return re.sub(r"[0-9]+", "0", re.sub(r"[\s_-]+", "", name.casefold()))
