"""Parse JSON strictly, and read its scalars in the forms that people write them."""

import json
import math
import re
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from evaluator.model import limits
from evaluator.model.conform import as_id, is_number
from evaluator.model.errors import InputError, shown

_NUMBER = re.compile(r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf|infinity|nan)", re.IGNORECASE)


def _unrepeated(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        beside = next((f", in the object with {k} {shown(v)}" for k, v in pairs if k.lower().endswith("id")), "")
        raise InputError(f"the key {shown(key)} is repeated{beside}, so it is not clear which value holds")
    return found


_decode = json.JSONDecoder(object_pairs_hook=_unrepeated).decode


def parse_json(text: str) -> Any:
    try:
        return _decode(text)
    except json.JSONDecodeError as error:
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at").removesuffix(" starting")
        if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
            cause += "; the file may be cut short"
        elif text[: error.pos].rstrip().endswith(",") and text[error.pos] in "]}":
            cause = "a comma follows the last item"
        elif error.msg == "Extra data":
            cause = "a second value follows the first; judge JSON Lines with `evaluator batch`"
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError(f"is nested more than the limit of {limits.NESTING} levels deep") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("holds a number with thousands of digits") from None


@lru_cache(maxsize=4096)
def folded(name: object) -> str:
    """A keyword, field name or header without its case, spaces and separators."""
    return re.sub(r"[\s_\-]+", "", str(name)).lower()


def keys_of(value: Any) -> set[str]:
    """The folded keys of an object, or of the first object of a list."""
    value = value[0] if isinstance(value, list | tuple) and value else value
    return {folded(key) for key in value} if isinstance(value, Mapping) else set()


def to_number(value: Any) -> float | None:
    """The number that a value is or spells; None if it is neither."""
    if isinstance(value, str):
        return float(value) if _NUMBER.fullmatch(value.strip()) else None
    if not is_number(value):
        return None
    try:
        return float(value)
    except OverflowError:
        return math.inf


def to_finite(value: object) -> float | None:
    number = to_number(value)
    return number if number is not None and abs(number) <= limits.MAGNITUDE else None


def to_id(value: object) -> str | None:
    """A string as it is, and a whole number as its decimal string. A fraction has no one spelling, so it is no id."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 2**53 else None
    text = as_id(value)
    return text if text is None or text.isascii() or not re.search("[\ud800-\udfff]", text) else None


def half_last_digit(figure: str) -> float:
    """How far the true value may be from a figure that was rounded to the digits written."""
    mantissa, _, exponent = figure.lower().partition("e")
    return 0.5 * 10.0 ** max(-300, min(300, int(exponent[:6] or 0) - len(mantissa.partition(".")[2])))
