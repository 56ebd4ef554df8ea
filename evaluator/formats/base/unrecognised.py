"""Why a file has the marks of no format."""

import re

from evaluator.formats.reading.numeric import are_numbers
from evaluator.formats.reading.source import Source
from evaluator.model.errors import shown

_LINES = 20


def likeliest_cause(source: Source) -> str:
    """One cause and its remedy, told from the shape of the first lines."""
    text = source.text
    if text is None:
        return "is binary, and not in a format that can be read; export it as CSV or JSON"
    lines = [line.strip() for line in source.head.split("\n", _LINES)[:_LINES] if line.strip()] or [text.strip()]
    line = text.count("\n", 0, len(text) - len(text.lstrip())) + 1
    return f"line {line}: {shown(lines[0])} does not begin a format that can be read; {_cause(lines)}"


def _cause(lines: list[str]) -> str:
    if all(are_numbers(line.split()) for line in lines):
        return "it is bare numbers, so its heading may be lost; --format names a model's format, --matrix takes travel"
    if re.match(r"[A-Z_]{3,}\s*:", lines[0]):
        return "it looks like a VRPLIB heading, but its keywords are misspelt, or its sections are missing"
    if len(lines) > 1 and all(len(line.split()) == 1 for line in lines):
        return "it has one column, and a table needs a header with commas, semicolons or tabs between its columns"
    if len(lines) > 1 and len({len(line.split()) for line in lines}) == 1:
        return "its columns are parted by spaces, and a table needs commas, semicolons or tabs"
    return "it looks like a note or a log, so it may be the wrong file; if data follows, delete the text above it"
