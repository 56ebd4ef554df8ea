"""Stream candidates from files, folders, JSON Lines, arrays of tours and standard input."""

import io
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from evaluator.formats.reading.json_data import parse_json
from evaluator.formats.reading.npy import is_npy, read_npy
from evaluator.formats.reading.source import Source, marked_encoding, read_stream
from evaluator.model import limits
from evaluator.model.errors import InputError
from evaluator.regression.files import PassedOver, files_in
from evaluator.regression.ours import own_kind

Tour = NDArray[Any]
Candidate = tuple[str, Source | Tour | InputError]

_LINE_EXTENSIONS = (".jsonl", ".ndjson")


class _Rewindable(io.BufferedIOBase):
    """A stream that keeps what ``read1`` gives, so that even a pipe can be read from its start after a look."""

    def __init__(self, stream: Any) -> None:
        self._stream, self._kept, self.keeps = stream, io.BytesIO(), True

    def readable(self) -> bool:
        return True

    def read1(self, size: int = -1) -> bytes:
        data: bytes = self._stream.read1(size)
        if self.keeps:
            self._kept.write(data)
        return data

    def rewind(self) -> None:
        self._kept.seek(0)

    def read(self, size: int | None = -1) -> bytes:
        return self._kept.read(size) or self._stream.read(size)


def stream_candidates(
    paths: Sequence[str], skip: Mapping[str, str], passed_over: list[PassedOver]
) -> Iterator[Candidate]:
    """Each candidate's name, with its content or with why it cannot be read. ``skip`` is passed over in folders."""
    for path in paths:
        if path == "-":
            name, found = "stdin", _from_stream("stdin", sys.stdin.buffer)
        else:
            name, found = path, _from_folder(path, skip, passed_over) if os.path.isdir(path) else _from_file(path)
        yield from _at_least_one(name, found) if len(paths) > 1 else found


def _at_least_one(name: str, candidates: Iterator[Candidate]) -> Iterator[Candidate]:
    """A solver that wrote nothing must not go unnoticed among those that did."""
    yield next(candidates, None) or (name, InputError(f"{name}: holds no candidates"))
    yield from candidates


def _from_folder(folder: str, skip: Mapping[str, str], passed_over: list[PassedOver]) -> Iterator[Candidate]:
    for path in files_in(folder, skip, passed_over):
        candidates = _at_least_one(path, _from_file(path))
        name, first = next(candidates)
        if isinstance(first, Source) and (kind := own_kind(first)):
            passed_over.append(PassedOver(path, kind))
        else:
            yield name, first
            yield from candidates


def _from_file(path: str) -> Iterator[Candidate]:
    try:
        with open(path, "rb") as file:
            yield from _from_stream(path, file, os.fstat(file.fileno()).st_size)
    except OSError as error:
        yield path, InputError(f"{path}: cannot be read: {error.strerror}")


def _from_stream(name: str, stream: IO[bytes], size: int = 0) -> Iterator[Candidate]:
    """One candidate for each line of JSON Lines or row of an array, or else one for the whole."""
    head = stream.peek(200)[:200] if isinstance(stream, io.BufferedReader) else b""
    if is_npy(head):
        yield from _tours(name, stream, size)
        return
    encoding = marked_encoding(head)
    rewindable: Any = _Rewindable(stream)
    # Latin-1 keeps each byte as it is, so that every line can be decoded as any other file is.
    text = io.TextIOWrapper(rewindable, encoding or "latin-1", errors="replace", newline="")
    back = "utf-8" if encoding else "latin-1"
    lines = (line.encode(back) for line in iter(lambda: text.readline(limits.LINE_BYTES), ""))
    opening = list(islice(lines, 8))
    filled = [line for line in opening if line.strip()]
    if name.lower().endswith(_LINE_EXTENSIONS) or _is_json_lines(filled) or (not filled and len(opening) == 8):
        rewindable.keeps = False
        yield from _numbered(name, chain(opening, lines))
        return
    rewindable.rewind()
    try:
        yield name, Source(name, read_stream(rewindable, name, size))
    except InputError as error:
        yield name, error


def _tours(name: str, stream: IO[bytes], size: int) -> Iterator[Candidate]:
    try:
        tours = read_npy(read_stream(stream, name, size), alone=True)
        if not tours.size:
            raise InputError(f"holds no tours: its array has the shape {tours.shape}")
        if tours.ndim not in (1, 2):
            raise InputError(f"holds an array of shape {tours.shape}; expected a tour in each row")
    except InputError as error:
        yield name, InputError(f"{name}: {each.removeprefix(f'{name}: ')}" for each in error.problems)
    else:
        yield from ((f"{name}:{number}", tour) for number, tour in enumerate(np.atleast_2d(tours), 1))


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
