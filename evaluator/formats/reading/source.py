"""Open an input and decode its text, however it was saved. Every format reads through here."""

import codecs
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import IO, Any

from evaluator.formats.reading.json_data import folded, parse_json
from evaluator.formats.reading.json_frame import Framed, buried_json, unframed
from evaluator.formats.reading.strangers import foreign_binary, foreign_text
from evaluator.formats.reading.table import Table
from evaluator.model import limits
from evaluator.model.cached import cached_property
from evaluator.model.errors import InputError, in_file, shown
from evaluator.model.frames import is_frame

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1f]")
# As Windows reads it: the five bytes that it leaves undefined stay what they are in Latin-1.
_WINDOWS_1252 = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)}
_CHUNK = 2**16
_HEAD = 2**16
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


class Source:
    """The content of a file, or data that a caller holds, with the name that messages give it.

    ``message`` is the type of the protobuf message that the bytes came from, where that is known. In place of
    bytes there may be a DataFrame, ``frame``, or an object that one format takes, ``held``. ``sheets`` are those of a
    workbook, once it has been read.
    """

    sheets: list[Table] | None = None

    def __init__(
        self, name: str, data: bytes = b"", message: str | None = None, frame: Any = None, held: Any = None
    ) -> None:
        self.name, self.data, self.message, self.frame, self.held = name, data, message, frame, held

    @cached_property
    def is_table(self) -> bool:
        """Whether this is a DataFrame or a workbook."""
        zipped = self.data.startswith(b"PK\x03\x04") and (b"xl/" in self.data or b"opendocument.spread" in self.data)
        return self.frame is not None or bool(self.sheets) or zipped or self.data.startswith(_OLD_WORKBOOK)

    @cached_property
    def _content(self) -> Framed | None:
        text = None if self.message or self.is_table else decode(self.data)
        return None if text is None else unframed(text)

    @cached_property
    def text(self) -> str | None:
        """The content with "\\n" line ends, less any fence around JSON or comment above it; None if it is binary."""
        return self._content.text if self._content else None

    @property
    def json_comment(self) -> str:
        """The first comment above JSON."""
        return self._content.comment if self.data and self._content else ""

    @cached_property
    def head(self) -> str:
        """Enough of the text to recognise its format by; nothing of JSON."""
        if self.parsed is not None or self.text is None:
            return ""
        return self.text[self._json_start :].lstrip()[:_HEAD]

    @cached_property
    def _json_start(self) -> int:
        return buried_json(self.text or "")

    @cached_property
    def is_json(self) -> bool:
        return bool(self._json_start or re.match(r"\s*[{\[]", self.text or ""))

    @cached_property
    def json(self) -> Any:
        text = self.require_text()
        if self._json_start:
            line = text.count("\n", 0, self._json_start) + 1
            raise InputError(f"not valid JSON: other text stands before line {line}, where it begins; delete that text")
        return parse_json(text)

    @cached_property
    def parsed(self) -> Any:
        """The content if it is valid JSON, else None."""
        try:
            return self.json if self.is_json else None
        except InputError:
            return None

    @cached_property
    def top(self) -> dict[str, Any]:
        """The fields of a JSON object, by their folded names."""
        return {folded(key): value for key, value in self.parsed.items()} if isinstance(self.parsed, Mapping) else {}

    @cached_property
    def is_legacy(self) -> bool:
        """Whether the text had to be read as Windows-1252."""
        is_guess = bool(self.data) and self.text is not None and marked_encoding(self.data[:200]) is None
        return is_guess and self.data.decode("utf-8", "ignore").encode() != self.data

    def require_text(self) -> str:
        if self.text is None:
            raise InputError("is binary, where text was expected")
        return self.text


@contextmanager
def opened(thing: object, role: str) -> Iterator[Source]:
    """A Source for a path, bytes, a dict or list, a DataFrame or a message. Errors in the block get its name.

    Where it turns out to be something else altogether, the error says what, in place of a reader's complaints.
    """
    source = open_source(thing, role)
    try:
        yield source
    except InputError as error:
        what = None
        with suppress(InputError):
            what = source.data and foreign_text(source.head, source.top)
        raise in_file(source.name, InputError(what) if what else error) from None


def open_source(thing: Any, role: str) -> Source:
    if isinstance(thing, Source):
        return thing
    if isinstance(thing, str | os.PathLike):
        return Source(os.fsdecode(thing), read_file(thing))
    if isinstance(thing, bytes | bytearray | memoryview):
        return Source(f"the {role}", bytes(thing))
    if is_frame(thing):
        return Source(f"the {role}", frame=thing)
    if hasattr(thing, "SerializePartialToString"):
        return Source(f"the {role}", thing.SerializePartialToString(), thing.DESCRIPTOR.name)
    if isinstance(thing, Mapping | list | tuple):
        source = Source(f"the {role}")
        source.is_json, source.json = True, thing
        return source
    raise InputError(f"expected the {role} as a path, bytes, a dict or a message, found {shown(thing)}")


def read_file(path: str | os.PathLike[str]) -> bytes:
    name = os.fsdecode(path)
    try:
        with open(path, "rb") as file:
            return read_stream(file, name, os.fstat(file.fileno()).st_size)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(
            f"{name if len(name) < 300 else shown(name)}: cannot be read: {getattr(error, 'strerror', None) or error}"
        ) from None


def read_stream(stream: IO[bytes], name: str, size: int = 0) -> bytes:
    """All of a stream, which is expected to hold ``size`` bytes, but may hold more."""
    chunks = []
    total = 0
    while max(size, total) <= limits.FILE_BYTES and (chunk := stream.read(max(size - total, 0) or _CHUNK)):
        chunks.append(chunk)
        total += len(chunk)
    if max(size, total) > limits.FILE_BYTES:
        raise InputError(f"{name}: is larger than the limit of {limits.FILE_BYTES >> 20:,} MiB")
    return b"".join(chunks)


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark declares, or that the zero bytes of unmarked UTF-16 give away."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:200:2], head[1:200:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and not letters.count(0) and len(head) % 2 == 0:
            return encoding
    return None


def decode(data: bytes) -> str | None:
    """Text by its byte-order mark, else UTF-8, else Windows-1252. None for binary data."""
    if what := foreign_binary(data):
        raise InputError(what)
    encoding = marked_encoding(data[:200])
    if encoding is None:
        data = data.removesuffix(b"\x1a")  # the end-of-file mark of old Windows tools
        if _CONTROL.search(data):
            return None
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        text = _legacy(data, error, encoding)
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if not text or text.isspace():
        raise InputError("is empty")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _legacy(data: bytes, error: UnicodeDecodeError, encoding: str | None) -> str:
    line = data.count(b"\n", 0, error.start) + 1
    if encoding is not None:
        raise InputError(f"line {line}: is not valid {encoding.removesuffix('-sig').upper()}, or is cut short")
    valid = len(data.decode("utf-8", "ignore").encode()) - len(data.decode("ascii", "ignore"))
    # A few Windows-1252 pairs happen to be valid UTF-8, but never most of a file's.
    if 2 * valid <= len(data) - len(data.decode("ascii", "ignore")):
        return data.decode("latin-1").translate(_WINDOWS_1252)
    raise InputError(f"line {line}: is neither UTF-8 nor Windows-1252 throughout; save the file as UTF-8")
