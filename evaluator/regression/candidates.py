"""Stream candidates from files, folders, JSON Lines and standard input."""

import io
import os
import sys
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice
from typing import IO

from evaluator.formats.reading.json_data import parse_json
from evaluator.formats.reading.source import Source, marked_encoding, read_file
from evaluator.model import limits
from evaluator.model.errors import InputError

Candidate = tuple[str, Source | InputError]

_LINE_EXTENSIONS = (".jsonl", ".ndjson")


def files_in(folder: str, skip: Iterable[str]) -> Iterator[str]:
    """Every file below a folder that is neither hidden nor one of ``skip``, in order of name."""
    skipped = {os.path.realpath(path) for path in skip}

    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}")

    for parent, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths = (os.path.join(parent, name) for name in sorted(files) if not name.startswith("."))
        yield from (path for path in paths if os.path.realpath(path) not in skipped)


def stream_candidates(paths: Iterable[str], skip: Collection[str] = ()) -> Iterator[Candidate]:
    """Each candidate's name, with its content or with why it cannot be read. ``skip`` is passed over in folders."""
    for path in paths:
        if path == "-":
            yield from _from_stream("stdin", sys.stdin.buffer)
        elif os.path.isdir(path):
            yield from stream_candidates(files_in(path, skip))
        else:
            try:
                with open(path, "rb") as file:
                    yield from _from_stream(path, file)
            except OSError as error:
                yield path, InputError(f"{path}: cannot be read: {error.strerror}")


def _from_stream(name: str, stream: IO[bytes]) -> Iterator[Candidate]:
    """One candidate for each line of JSON Lines, or else one for the whole."""
    head = stream.peek(200)[:200] if isinstance(stream, io.BufferedReader) else b""
    encoding = marked_encoding(head)
    # Latin-1 keeps each byte as it is, so that every line can be decoded as any other file is.
    text = io.TextIOWrapper(stream, encoding or "latin-1", errors="replace", newline="")
    back = "utf-8" if encoding else "latin-1"
    try:
        lines = (line.encode(back) for line in iter(lambda: text.readline(limits.LINE_BYTES), ""))
        opening = list(islice(lines, 8))
        filled = [line for line in opening if line.strip()]
        if name.lower().endswith(_LINE_EXTENSIONS) or _is_json_lines(filled) or (not filled and len(opening) == 8):
            yield from _numbered(name, chain(opening, lines))
        else:
            yield name, _whole(name, chain(opening, lines))
    finally:
        if not stream.closed:
            text.detach()


def _whole(name: str, lines: Iterable[bytes]) -> Source | InputError:
    try:
        if os.path.isfile(name) and name != "stdin":
            return Source(name, read_file(name))
        data = bytearray()
        for line in lines:
            data += line
            limits.check_count(f"or more bytes in {name}", len(data), limits.FILE_BYTES)
    except InputError as error:
        return error
    return Source(name, bytes(data))


def _numbered(name: str, lines: Iterator[bytes]) -> Iterator[Candidate]:
    for number, line in enumerate(lines, 1):
        place = f"{name}:{number}"
        if len(line) >= limits.LINE_BYTES:
            yield place, InputError(f"{place}: the line is longer than the limit of {limits.LINE_BYTES >> 20} MiB")
            while not line.endswith((b"\n", b"\r")):
                line = next(lines, b"\n")
        elif line.strip(b" \t\r\n\x1a"):
            yield place, Source(place, line.rstrip(b"\r\n"))


def _is_json_lines(lines: list[bytes]) -> bool:
    """Whether there are several lines and one of the first two is a whole JSON value, and not part of a larger one."""
    if len(lines) < 2 or lines[0].rstrip().endswith((b"[", b"{", b",", b":")):
        return False
    for line in lines[:2]:
        try:
            if isinstance(parse_json(line.decode("latin-1")), list | dict):
                return True
        except InputError:
            continue
    return False
