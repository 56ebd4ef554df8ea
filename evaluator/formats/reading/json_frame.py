"""JSON as it is pasted: in a Markdown fence, under comments, or under other text."""

import re
from typing import NamedTuple

_HEAD = 2**16
_OPENS = r"""(?:\{\s*+["}]|\[\s*+[\[{"])"""
_FENCE = r"(?:`{3,}+|~{3,}+)"
_COMMENT = r"(?:#|//).*+|/\*(?s:.*?)\*/"
_ABOVE = re.compile(rf"(?:\s*+(?>{_COMMENT}|{_FENCE}[^\S\n]*+\w*+))++\s*+(?={_OPENS})")
_LINE_OPENS = re.compile(rf"^(?={_OPENS})", re.MULTILINE)
_ROUTING_KEY = re.compile(r'"(?:routes|vehicles|jobs)"\s*+:\s*+\[')


class Framed(NamedTuple):
    """``comment`` is the first that was taken out of the ``text``."""

    text: str
    comment: str = ""


def unframed(text: str) -> Framed:
    """Without a fence around JSON and the comments above it. Lines keep their numbers, and other text is unchanged."""
    above = _ABOVE.match(text, 0, _HEAD)
    if above is None:
        return Framed(text)
    body = text[above.end() :]
    if re.search(_FENCE, above[0]):
        body = body.rstrip().rstrip("`~")
    comment = re.search(_COMMENT, above[0])
    return Framed("\n" * above[0].count("\n") + body, comment[0] if comment else "")


def buried_json(text: str) -> int:
    """Where a model or schedule in JSON begins under other text, such as a log; 0 if none does.

    That text may hold routes or claims, so it cannot be passed over as a comment is.
    """
    opening = _LINE_OPENS.search(text, 0, _HEAD)
    before = text[: opening.start()].strip() if opening else ""
    if opening is None or not before or re.match(rf"{_OPENS}|[{{\[]\Z", before):
        return 0
    is_fenced = re.fullmatch(rf"{_FENCE}\s*json", before.rpartition("\n")[2], re.IGNORECASE)
    return opening.start() if is_fenced or _ROUTING_KEY.search(text, opening.start(), _HEAD) else 0
