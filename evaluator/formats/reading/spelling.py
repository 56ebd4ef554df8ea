"""Match ids between files that store the same letters differently."""

import re
import unicodedata
from collections.abc import Iterable

from evaluator.formats.reading.source import Source
from evaluator.model.cached import cached_property
from evaluator.model.errors import InputError, shown

_POINTED = re.compile(r"(-?(?:0|[1-9][0-9]*))[.,](?:0{1,2}|0{4,})")  # with three zeros it might be thousands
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
        return name if name in self._known else None

    def has_all(self, names: Iterable[str]) -> bool:
        return self._known.issuperset(names)

    def resembles(self, word: str) -> bool:
        """Whether a word is an id but for its digits, case and separators, as a mistaken one would be."""
        return bool(word) and _pattern(word) in self._patterns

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


def _pattern(name: str) -> str:
    return re.sub(r"[0-9]+", "0", re.sub(r"[\s_-]+", "", name.casefold()))
