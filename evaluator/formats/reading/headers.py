"""Headers without their case, accents, punctuation and units."""

import re
import unicodedata
from functools import lru_cache

from evaluator.formats.reading.table import Row
from evaluator.model.errors import InputError, shown

_WORD = re.compile(r"[^\W\d_]+|[0-9]+")


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[str, ...]:
    """Those of "startTime (min)" are start, time and min."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:200])
    letters = unicodedata.normalize("NFKD", spaced).casefold()
    return tuple(_WORD.findall(unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))))


def squashed(header: str) -> str:
    """Its words run together, less what is in brackets after them."""
    return "".join(words_of(re.sub(r"(?<=.)[(\[].*", "", header[:200])))


def is_headed(cell: str, header: str) -> bool:
    """Whether a cell is the header that a user has named."""
    return cell == header or (bool(words_of(header)) and words_of(cell) == words_of(header))


def named_column(header: Row | None, width: int, role: str, wanted: str) -> int:
    """The column that ``--column ROLE=WANTED`` means: the one so headed or, failing that, so numbered from 1."""
    cells = header.cells if header else []
    found = [at for at, cell in enumerate(cells) if cell == wanted]
    found = found or [at for at, cell in enumerate(cells) if is_headed(cell, wanted)]
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            f"two columns are headed {shown(wanted)}; give its number, as in --column {role}={found[0] + 1}"
        )
    if re.fullmatch("[1-9][0-9]{0,5}", wanted) and int(wanted) <= width:
        return int(wanted) - 1
    known = f"the headers are {', '.join(map(shown, cells[:30]))}" if cells else f"give its number, from 1 to {width}"
    raise InputError(f"--column {role}: no column is headed {shown(wanted)}; {known}")


def column_name(header: Row | None, column: int) -> str:
    """A column as messages name it."""
    cell = header.at(column) if header else ""
    return shown(cell) if cell and header and header.cells.count(cell) == 1 else f"column {column + 1}"
