"""Look through an .xls workbook for its size and its cells that hold errors.

Its stream is a series of records: a type, a length and that many bytes. The first ones describe the book, and say
where each sheet's begin.
"""

import io
import struct
from collections.abc import Iterator
from itertools import islice, takewhile

import olefile

from evaluator.formats.reading.survey import ERROR, Survey, check_size

_END, _PASSWORD, _SHEET, _STRINGS, _CONTINUED, _EXTENT = 0x0A, 0x2F, 0x85, 0xFC, 0x3C, 0x200
_FORMULA, _NUMBERS, _SHARED_STRING, _TRUTH_OR_ERROR = 0x06, 0xBD, 0xFD, 0x205
_CELLS = {_FORMULA, _NUMBERS, _SHARED_STRING, _TRUTH_OR_ERROR, 0xD6, 0x203, 0x204, 0x27E}


def survey_xls(data: bytes) -> list[Survey]:
    """In the order of its sheets. Raises InputError for a workbook beyond the limits."""
    with olefile.OleFileIO(io.BytesIO(data)) as container:
        stream = container.openstream("Workbook" if container.exists("Workbook") else "Book").read()
    book = list(_records(stream, 0))
    sizes: list[int] = []
    for at, (kind, body) in enumerate(book):
        if kind == _PASSWORD:
            raise ValueError("it has a password")
        if kind == _STRINGS:
            rest = takewhile(lambda record: record[0] == _CONTINUED, islice(book, at + 1, None))
            sizes = list(_string_sizes([body[8:], *(part for _, part in rest)]))
    starts = [int.from_bytes(body[:4], "little") for kind, body in book if kind == _SHEET]
    sheets = {start: _sheet(stream, start, sizes) for start in set(starts)}
    surveys = [sheets[start] for start in starts]
    check_size(surveys)
    return surveys


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _sheet(stream: bytes, start: int, sizes: list[int]) -> Survey:
    survey = Survey()
    for kind, body in _records(stream, start):
        if kind == _EXTENT:  # calamine sets memory aside for what this states
            top, bottom, left, right = struct.unpack_from("<IIHH" if len(body) >= 14 else "<HHHH", body)
            survey.reach(bottom - top, right - left)
        elif kind in _CELLS:
            row, column = struct.unpack_from("<HH", body)
            survey.reach(row + 1, column + ((len(body) - 6) // 6 if kind == _NUMBERS else 1))
            if kind == _SHARED_STRING and (index := int.from_bytes(body[6:10], "little")) < len(sizes):
                survey.text += sizes[index]
            elif _is_error(kind, body):
                survey.valueless[row, column] = ERROR
    return survey


def _is_error(kind: int, body: bytes) -> bool:
    if kind == _FORMULA:
        return body[6] == 2 and body[12:14] == b"\xff\xff"
    return kind == _TRUTH_OR_ERROR and body[7] == 1


def _string_sizes(parts: list[bytes]) -> Iterator[int]:
    """About how many bytes each shared string takes. One that runs on into the next part states its width again."""
    at = letters = extra = 0
    for part in parts:
        if letters:
            at, letters = _past_letters(part, 1, letters, part[0])
        while not letters:
            at, extra = at + extra, 0
            if at + 3 > len(part):
                break
            letters, flags = struct.unpack_from("<HB", part, at)
            yield letters * (3 if flags & 1 else 1)
            at += 3
            for flag, size, each in ((8, 2, 4), (4, 4, 1)):  # runs of formatting, and phonetic text
                if flags & flag:
                    extra += each * int.from_bytes(part[at : at + size], "little")
                    at += size
            at, letters = _past_letters(part, at, letters, flags)
        at = max(at - len(part), 0)


def _past_letters(part: bytes, at: int, letters: int, flags: int) -> tuple[int, int]:
    """The place after those that this part holds, and how many are still to come."""
    width = 1 + (flags & 1)
    taken = min(letters, max(len(part) - at, 0) // width)
    return at + taken * width, letters - taken
