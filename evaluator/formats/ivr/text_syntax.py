"""Parse protobuf's text format without a schema."""

import re
from collections.abc import Iterator
from typing import Any

from google.protobuf import text_encoding

from evaluator.model import limits
from evaluator.model.errors import InputError, shown

_TOKEN = re.compile(r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|#.*|[\w.+-]+|\S""")
_UNSIGNED = re.compile(r"[0-9.].*|inf|infinity|nan", re.IGNORECASE)  # space may part it from its sign
_CLOSERS = {"{": "}", "<": ">"}


class Word(str):
    """An unquoted value: a number, an enum name, or an id typed without quotes."""

    __slots__ = ()


class Block(list[tuple[str, Any, int]]):
    """A message's fields in order, as (name, value, line). A value is a Block, a Word, a string or bytes."""

    __slots__ = ()


def has_comments(text: str) -> bool:
    return any(token.startswith("#") for token in _TOKEN.findall(text))


def parse_text(text: str) -> Block:
    return _Parser(text).block("", 0)


def _unescaped(text: str) -> bytes:
    """Protobuf's Python library lacks one escape of the specification, that of the question mark."""
    return text_encoding.CUnescape(re.sub(r"\\.", lambda escape: "?" if escape[0] == r"\?" else escape[0], text))


class _Parser:
    def __init__(self, text: str) -> None:
        self._line = 0
        self._tokens = self._scan(text)
        self._token = next(self._tokens, "")

    def _scan(self, text: str) -> Iterator[str]:
        for self._line, line in enumerate(text.split("\n"), 1):
            yield from (token for match in _TOKEN.finditer(line) if (token := match[0])[0] != "#")

    def _take(self) -> str:
        token, self._token = self._token, next(self._tokens, "")
        return token

    def _skip(self, *optional: str) -> bool:
        return self._token in optional and bool(self._take())

    def _unexpected(self, wanted: str) -> InputError:
        found = shown(self._token) if self._token else "the end of the file, which may be cut short"
        return InputError(f"line {self._line}: expected {wanted}, found {found}")

    def block(self, closer: str, depth: int) -> Block:
        if depth > limits.NESTING:
            raise InputError(f"line {self._line}: is nested more than the limit of {limits.NESTING} levels deep")
        fields = Block()
        while self._token != closer:
            if not self._token.isidentifier():
                raise self._unexpected(f"a field name or {closer!r}" if closer else "a field name")
            line, name = self._line, self._take()
            if not self._skip(":") and self._token not in ("{", "<", "["):
                raise self._unexpected(f"':' or '{{' after {shown(name)}")
            if self._skip("["):
                while not self._skip("]"):
                    fields.append((name, self._value(depth), line))
                    if not self._skip(",") and self._token != "]":
                        raise self._unexpected("',' or ']'")
            else:
                fields.append((name, self._value(depth), line))
            self._skip(",", ";")
        self._take()
        return fields

    def _value(self, depth: int) -> Any:
        if self._token in _CLOSERS:
            return self.block(_CLOSERS[self._take()], depth + 1)
        if re.match(r"[\w.+-]", self._token):
            word = self._take()
            return Word(word + self._take() if word == "-" and _UNSIGNED.fullmatch(self._token) else word)
        if not self._is_quoted():
            raise self._unexpected("a value")
        parts = []
        line = self._line
        while self._is_quoted():
            parts.append(self._take()[1:-1])
        if not any("\\" in part for part in parts):
            return "".join(parts)
        try:
            return b"".join(map(_unescaped, parts))
        except (ValueError, DeprecationWarning):
            raise InputError(f"line {line}: {shown(parts[0])} has an invalid backslash escape") from None

    def _is_quoted(self) -> bool:
        return len(self._token) > 1 and self._token[0] in "\"'"
