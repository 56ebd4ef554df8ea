"""Files that no format reads, but that people hand over by mistake: what each is, and what to do about it."""

import re
from collections.abc import Mapping
from typing import Any

from evaluator.model.errors import shown

_EXPORT = "export its table as CSV, or pass a DataFrame from Python"
_BY_MARK = {
    b"\x1f\x8b": "is compressed with gzip; unpack it first",
    b"\xfd7zXZ\x00": "is compressed with xz; unpack it first",
    b"\x28\xb5\x2f\xfd": "is compressed with Zstandard; unpack it first",
    b"BZh91AY&SY": "is compressed with bzip2; unpack it first",
    b"7z\xbc\xaf\x27\x1c": "is a 7-Zip archive; unpack it first",
    b"PK\x03\x04": "is a zip archive that holds no workbook, or is cut short; unpack it first",
    b"%PDF-": "is a PDF document; export the data from the program that printed it",
    b"\x89PNG": "is an image",
    b"\xff\xd8\xff": "is an image",
    b"PAR1\x15": f"is a Parquet file; {_EXPORT}",
    b"ARROW1\x00": f"is an Arrow file; {_EXPORT}",
    b"SQLite format 3\x00": f"is an SQLite database; {_EXPORT}",
    b"\x80\x04\x95": "is a Python pickle, which is never opened; load it yourself, and pass the object",
    b"\x80\x05\x95": "is a Python pickle, which is never opened; load it yourself, and pass the object",
}
_BY_START = {
    r"version https://git-lfs": "is a Git LFS pointer, not the file itself; fetch that with `git lfs pull`",
    r"(?i)<(?:!doctype html|html|table)\b": (
        "is a web page; if it is a download, fetch the raw file, and if it shows a table, save that as CSV or .xlsx"
    ),
    r"<\?xml\b": "is XML, which is not read; export the data as CSV, .xlsx or JSON",
    r"[\[\s]*+\{\s*+'[^'\n]*+'\s*+:": "is Python's own print of a dict, with single quotes; write it with json.dump",
    r"(?:---\n|#.*\n)*+\w++:[ ]*+\n\s*+- \w++: ": "is YAML, which is not read; convert it to JSON",
    r"Traceback \(most recent call last\)": "is a Python traceback; the program that was to write it failed",
}


def foreign_binary(data: bytes) -> str | None:
    """What a file is, if its first bytes rule out every format."""
    return next((what for mark, what in _BY_MARK.items() if data.startswith(mark)), None)


def foreign_text(head: str, top: Mapping[str, Any]) -> str | None:
    """What a text is that could not be read, if that is plain from its start or from its JSON's folded keys."""
    if top.get("type") == "FeatureCollection":
        return "is GeoJSON, which draws routes but does not state a model or a schedule"
    if {"version", "feasible", "violations"} <= top.keys():
        return "is a report that this evaluator wrote; give the model and the schedule that it was made from"
    if top.keys() == {"error"}:
        error = top["error"]
        said = error.get("message", error) if isinstance(error, Mapping) else error
        return f"is a service's error in place of its answer: {shown(said)}"
    return next((what for start, what in _BY_START.items() if re.match(start, head)), None)
