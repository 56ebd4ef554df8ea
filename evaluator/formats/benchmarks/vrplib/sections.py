"""Split a file into its keywords and sections, and read those as numbers."""

import re
from collections.abc import Container
from typing import NamedTuple

import numpy as np

from evaluator.formats.reading.json_data import to_number
from evaluator.formats.reading.numeric import Rows, numbers_of, rows_of, worded_lines
from evaluator.model.errors import InputError, shown

_KEYWORD = re.compile(r"^[^\S\n]*(?!(?:nan|inf|infinity)\b)([a-z_]\w*)[^\S\n]*[:=]?(.*)$", re.IGNORECASE | re.MULTILINE)


class Part(NamedTuple):
    """A keyword's value, or a section's lines."""

    line: int
    text: str


class Sections:
    """Each part is taken once; ``left`` is what nobody has understood."""

    def __init__(self, text: str) -> None:
        self.left: dict[str, Part] = {}
        self.complete = False
        matches = _KEYWORD.finditer(text)
        match = next(matches, None)
        _require_blank(text[: match.start() if match else None], 1)
        line, counted = 1, 0
        while match:
            line, counted = line + text.count("\n", counted, match.start()), match.start()
            name, following = match[1].upper(), next(matches, None)
            body = text[match.end() : following.start() if following else None]
            if self.complete:
                raise InputError(f"line {line}: {shown(match[1])} follows EOF")
            if name in self.left and name != "COMMENT":
                raise InputError(f"line {line}: {name} is given again, after line {self.left[name].line}")
            if name.endswith("_SECTION"):
                self.left[name] = Part(line, match[2] + body)
            else:
                _require_blank(body, line)
                self.left[name] = Part(line, match[2].partition("#")[0].strip().strip('"'))
            self.complete = self.left.pop("EOF", None) is not None
            match = following
        self.names = set(self.left)

    def take(self, name: str) -> Part | None:
        return self.left.pop(name, None)

    def word(self, name: str) -> tuple[int, str]:
        """A keyword's line and its value in upper case; (0, "") if it is absent."""
        part = self.take(name)
        return (part.line, part.text.upper()) if part else (0, "")

    def table(self, name: str, count: int, of: str, width: int | None = None) -> Rows | None:
        """A section with a row for each of ``count`` things, sorted, less their numbers. ``of`` names the count."""
        part = self.take(name)
        if part is None:
            return None
        rows = rows_of(worded_lines(part.text, part.line), name, width and width + 1)
        order = self._order(name, part, rows, count, of)
        if rows.values.shape[1] < 2:
            raise InputError(f"line {rows.lines[0]}: each line of {name} needs its number and a value")
        if isinstance(order, range):
            return Rows(rows.values[:, 1:].copy(), rows.lines)
        return Rows(rows.values[order, 1:], [rows.lines[row] for row in order])

    def lists(self, name: str, count: int | None, nodes: Container[int], kind: str) -> list[list[int]] | None:
        """A section whose lines each list some nodes, after their own number. The nodes come back numbered from 0."""
        part = self.take(name)
        if part is None:
            return None
        lines = worded_lines(part.text, part.line)
        heads = rows_of([(line, words[:1]) for line, words in lines], name)
        lists = []
        for row in self._order(name, part, heads, len(lines) if count is None else count, "VEHICLES"):
            line, words = lines[row]
            lists.append(_nodes(name, line, words[1:], nodes, kind))
        return lists

    def nodes(self, name: str, nodes: Container[int], kind: str) -> list[int] | None:
        """A section that is one list of nodes, which -1 may end. The nodes come back numbered from 0."""
        part = self.take(name)
        if part is None:
            return None
        lines = worded_lines(part.text, part.line)
        if lines and lines[-1][1][-1] == "-1":
            lines[-1][1].pop()
        return [node for line, words in lines for node in _nodes(name, line, words, nodes, kind)]

    @staticmethod
    def _order(name: str, part: Part, rows: Rows, count: int, of: str) -> list[int] | range:
        if len(rows.lines) != count:
            raise InputError(f"line {part.line}: {name} has {len(rows.lines):,} rows, but {of} is {count:,}")
        if (rows.values[:, 0] == np.arange(1, count + 1)).all():
            return range(count)
        order = np.argsort(rows.values[:, 0], kind="stable")
        expected = np.empty(count)
        expected[order] = np.arange(1, count + 1)
        rows.require(rows.values[:, 0] == expected, f"the rows of {name} are numbered 1 to {count}, each once")
        return list(order.tolist())


def without_bare_name(text: str, warnings: list[str]) -> str:
    """Some published files begin with their name alone, with no keyword before it."""
    start = len(text) - len(text.lstrip())
    first = text[start : start + 200].partition("\n")[0]
    word, *others = first.split() or [""]
    is_keyword = word.upper() in ("", "NAME", "COMMENT", "TYPE", "EOF") or word.upper().endswith("_SECTION")
    has_value = others and (word.isupper() or "_" in word or to_number(others[0]) is not None)
    if is_keyword or has_value or len(first) == 200 or set(first) & set(":=#"):
        return text
    line = text.count("\n", 0, start) + 1
    warnings.append(f"line {line}: {shown(first.strip())} has no keyword, and is taken as the instance's name")
    return text[:start] + text[start + len(first) :]


def _nodes(name: str, line: int, words: list[str], nodes: Container[int], kind: str) -> list[int]:
    listed = (numbers_of(words, line) - 1).tolist()
    for word, node in zip(words, listed, strict=True):
        if node % 1 or int(node) not in nodes:
            raise InputError(f"line {line}: {name} lists {word[:40]}, which is not a {kind}")
    return list(map(int, listed))


def _require_blank(text: str, first_line: int) -> None:
    if text and not text.isspace():
        for line, words in worded_lines(text[:65536], first_line)[:1]:
            raise InputError(f"line {line}: expected a keyword, found {shown(' '.join(words[:10]))}")
