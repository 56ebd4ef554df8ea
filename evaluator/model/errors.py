"""The one error that bad input raises, and the wording that its messages share."""

import difflib
import reprlib
import unicodedata
from collections.abc import Collection, Iterable

_SHOWN = 50


class InputError(ValueError):
    """Input that cannot be judged. ``problems`` holds every fault found, one sentence each."""

    problems: tuple[str, ...]

    def __init__(self, problems: str | Iterable[str]) -> None:
        self.problems = (problems,) if isinstance(problems, str) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [printable(problem) for problem in self.problems[:_SHOWN]]
        if len(self.problems) > _SHOWN:
            lines.append(f"... and {len(self.problems) - _SHOWN} more")
        return "\n".join(lines)


class Located(str):
    """A problem that already names its file."""

    __slots__ = ()


def in_file(name: str, error: InputError) -> InputError:
    """The same problems, each led by the file that holds it."""
    return InputError(each if isinstance(each, Located) else f"{name}: {each}" for each in error.problems)


def printable(text: str) -> str:
    """Spell out control characters, so that users' text cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def shown(value: object) -> str:
    """A value as a message quotes it, cut short when it is long or deeply nested."""
    if isinstance(value, str):
        return repr(str(value) if len(value) <= 80 else value[:77] + "...")
    if isinstance(value, int) and value.bit_length() > 256:
        return "an enormous integer"
    return reprlib.repr(value)


def suggestion(name: str, known: Collection[str], cutoff: float = 0.6) -> str:
    """A clause that offers the known name nearest to a misspelt one. It must be at least ``cutoff`` alike."""
    found = nearest(name, known, cutoff)
    return "" if found is None else f"; the nearest known is {shown(found)}"


def nearest(name: str, known: Collection[str], cutoff: float) -> str | None:
    folded = {unicodedata.normalize("NFKC", other[:80]).casefold(): other for other in sorted(known)}
    wanted = unicodedata.normalize("NFKC", name[:80]).casefold()
    return next((folded[each] for each in difflib.get_close_matches(wanted, folded, n=1, cutoff=cutoff)), None)


def number(value: float) -> str:
    """A number as people write it: no exponent at timestamp scale, and no float noise."""
    if abs(value) >= 1e15 or 0 < abs(value) < 1e-3:
        return f"{value:.6g}"
    return f"{value + 0.0:.4f}".rstrip("0").rstrip(".")
