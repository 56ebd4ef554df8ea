"""Match ids between files that store the same letters differently."""

import unicodedata
from collections.abc import Iterable

from evaluator.formats.reading.source import Source
from evaluator.model.errors import InputError, shown


class Spellings:
    """A model's ids. An accent may be one character or two, and is the same letter either way."""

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
        return self._composed.get(unicodedata.normalize("NFC", name), name)

    def checked(self, name: str, source: Source) -> str:
        """Like ``of``, but an unknown id is refused if the fault may lie in our guess at the file's encoding."""
        if not name.isascii() and name not in self and source.is_legacy:
            raise InputError(
                f"is not UTF-8, and read as Windows-1252 it holds the unknown id {shown(name)}; save it as UTF-8"
            )
        return self.of(name)
