"""Spans of time, as people and programs write them: 0:36:00, 1 h 30 min, PT1H30M."""

import re

from evaluator.formats.reading.measures import measure_of

_AMOUNT = r"[0-9]{1,9}(?:[.,][0-9]{1,9})?"
_ISO = re.compile(rf"P(?=.)(?:({_AMOUNT})D)?(?:T(?=.)(?:({_AMOUNT})H)?(?:({_AMOUNT})M)?(?:({_AMOUNT})S)?)?")
_CLOCK = re.compile(
    r"(?:([0-9]{1,5})(?: days?,? |[.:](?=[0-9]{2}:[0-9]{2}:)))?"
    r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?\s*(am|pm|h|hrs?|std)?\.?",
    re.IGNORECASE,
)
_PAIR = re.compile(r"([0-9]{1,6}):([0-5][0-9](?:[.,][0-9]+)?)(?:\s*min\.?)?", re.IGNORECASE)
_PART = re.compile(rf"({_AMOUNT})\s*([^\W\d_]*+)\.?,?\s*")
_LAYOUT = re.compile(
    r"(?<![^\W\d_])(?:(h|hh|hrs?|hours?|std)\]?[:_.]?(?:mm|[:_]m|[:_.]?min)|(?:mm|m:|min:)\]?[:_.]?s(?:s|ec)?\b)"
)
_SECONDS = {"days": 86400.0, "hours": 3600.0, "minutes": 60.0, "seconds": 1.0}


def iso_seconds(cell: str) -> float | None:
    """Of a span in ISO 8601, such as PT25H30M."""
    found = _ISO.fullmatch(cell)
    return _total(found.groups()) if found else None


def span_seconds(cell: str) -> float | None:
    """Of a span in several parts that says itself what they are. "0:36" does not, and "36 min" has only one."""
    if found := _CLOCK.fullmatch(cell):
        days, hours, minutes, seconds, mark = found.groups()
        if (mark or "").lower() in ("am", "pm"):  # a sheet shows 0:36 as 12:36 AM
            hours = str(int(hours) % 12 + 12 * (mark.lower() == "pm"))
        return _total((days, hours, minutes, seconds)) if days or seconds or mark else None
    return iso_seconds(cell) if cell.startswith("P") else _worded(cell)


def pair_of(cell: str) -> float | None:
    """Of "1:30", which is 90 of its smaller unit: minutes, or else seconds."""
    found = _PAIR.fullmatch(cell)
    return int(found[1]) * 60 + float(found[2].replace(",", ".")) if found else None


def leading_unit(header: str) -> str | None:
    """That of the layout which a header gives: "hours" for hh:mm, and "minutes" for mm:ss."""
    found = _LAYOUT.search(header[:200].lower())
    return ("hours" if found[1] else "minutes") if found else None


def _total(amounts: tuple[str | None, ...]) -> float:
    return sum(
        float((each or "0").replace(",", ".")) * size for each, size in zip(amounts, _SECONDS.values(), strict=True)
    )


def _worded(cell: str) -> float | None:
    """Of "1 hour 5 mins", "1h30m" or "1h30". Its units fall, and the last may go unsaid."""
    parts = _PART.findall(cell) if len(cell) < 60 and not _PART.sub("", cell) else []
    order, amounts = list(_SECONDS), dict[str, str]()
    for at, (amount, word) in enumerate(parts):
        unit = {"d": "days", "m": "minutes"}.get(word.lower()) or measure_of(word).unit
        if not word and 0 < at == len(parts) - 1 and order and len(amount) == 2:
            unit = order[0]
        if unit is None or unit not in order:
            return None
        amounts[unit], order = amount, order[order.index(unit) + 1 :]
    return _total(tuple(map(amounts.get, _SECONDS))) if len(parts) > 1 else None
