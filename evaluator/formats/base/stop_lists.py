"""A route's stops on one line, as solvers print them: with arrows, commas or brackets, and remarks among them."""

import re

from evaluator.formats.base.depots import is_depot
from evaluator.formats.base.names import Names
from evaluator.formats.base.words import says_empty
from evaluator.model import limits

ARROW = re.compile(r"-+>|=+>|[→⟶➔➜⇒]|\s(?:>+|[-\u2013\u2014]+)(?=\s|$)")

_COMMENT = re.compile(r"(?:^|\s)(?:#|//|%\s|/\*)")
_GROUP = re.compile(r"(\w*)[(\[{]([^][(){}]*)[)\]}]")
_FIGURES = "cost|load|demand|dist|distance|length|time|duration|total|capacity|weight|value|objective"
_REMARK = re.compile(rf"(?<![^\s,;|])(?:[^\W\d]\w*\s*[:=]|(?:{_FIGURES})\b)", re.IGNORECASE)
_QUOTED = re.compile(r"""(["'])(.*)\1""")
_WRAPPED_NUMBER = re.compile(r"(?:np|numpy)\.u?int[0-9]*\(([0-9]+)\)")


def stops_in(text: str, names: Names) -> tuple[list[str], list[str]]:
    """The stops, unknown ones too, and the remarks that were passed over."""
    words = text.split(maxsplit=limits.COUNT)
    if names.tasks.has_all(words):
        return words, []
    if says_empty(text) and not any(word in names.tasks for word in re.findall(r"\w+", text)):
        return [], []
    remarks: list[str] = []
    text = _WRAPPED_NUMBER.sub(r"\1", text)
    for pieces in (ARROW.split(text), *map(text.split, ",;\n")):  # an id may hold another mark, or look like a remark
        if all(_known(piece.strip(), names) for piece in pieces):
            return [_known(piece.strip(), names) or "" for piece in pieces], []
    text = _without_groups(_cut(text, _COMMENT, names, remarks), names, remarks)
    pieces = [_cut(piece, _REMARK, names, remarks) for piece in ARROW.split(text)]
    parted = len(pieces) > 1
    return [stop for piece in pieces for stop in _split(piece.strip(" \t,;|"), names, parted)], remarks


def _known(word: str, names: Names) -> str | None:
    quoted = _QUOTED.fullmatch(word)
    bare = quoted[2] if quoted and word not in names.tasks else word
    return names.tasks.in_cell(bare) or (bare if bare and is_depot(bare, names) else None)


def _cut(text: str, begins: re.Pattern[str], names: Names, remarks: list[str]) -> str:
    """Up to the first remark that is not an id."""
    for found in begins.finditer(text):
        if not _known(re.split(r"[\s,;]", text[found.start() :].lstrip(), maxsplit=1)[0], names):
            remarks.append(text[found.start() :].strip())
            return text[: found.start()]
    return text


def _without_groups(text: str, names: Names, remarks: list[str]) -> str:
    """Brackets that open the text hold the route. Later ones, as in "3 Load(5)" or "3 (cost 40)", hold remarks."""

    def replaced(group: re.Match[str]) -> str:
        if not text[: group.start()].strip() and not group[1] and not _REMARK.match(group[2].strip()):
            alone = not ARROW.search(text[group.end() :]) or _known(group[2].strip(), names)
            if alone:
                return f" {group[2]} "
        remarks.append(group[2])
        return group[1] if _known(group[1], names) or group[1].isdecimal() else " "

    for _ in range(3):  # a route's brackets may hold remarks' own
        text = _GROUP.sub(replaced, text)
    return text


def _split(piece: str, names: Names, parted: bool = False) -> list[str]:
    """A piece that is ``parted`` from the others by a mark is one stop, unless it holds known ones."""
    if not piece:
        return []
    if known := _known(piece, names):
        return [known]
    if quoted := re.fullmatch(r"""(["'])([^"']*)\1""", piece):
        return [quoted[2]]
    if mark := next((mark for mark in "\n;," if mark in piece), None):
        return [stop for part in piece.split(mark) for stop in _split(part.strip(), names, True)]
    words = piece.split()
    if len(words) == 1:
        return re.split("[->]", piece) if re.fullmatch(r"[0-9]+(?:[->][0-9]+)+", piece) else words
    stops = []
    at = 0
    while at < len(words):  # an id may have spaces, as "break 1" does
        size = next((size for size in (4, 3, 2) if " ".join(words[at : at + size]) in names.tasks), 1)
        stops += _split(" ".join(words[at : at + size]), names)
        at += size
    return [piece] if parted and not any(stop.isdecimal() or _known(stop, names) for stop in stops) else stops
