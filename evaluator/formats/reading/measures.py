"""What a header says that its column measures, and in which unit."""

import re
from typing import NamedTuple

from evaluator.formats.reading.headers import words_of
from evaluator.model import units

_UNITS = {
    "seconds": "s|secs?|seconds?|sek|sekunden?|secondes?|segundos?|secondi",
    "minutes": "mins?|minutes?|minuten?|minutos?|minuti|мин",
    "hours": "h|hrs?|hours?|std|stunden?|heures?|horas?|ore|uur|uren|godz(?:in[ay]?)?|timmar|часы",
    "days": "days?|tage?|jours?|dias?",
    "metres": "m|metres?|meters?|metros?|metri",
    "kilometres": "kms?|kilometres?|kilometers?|kilometros?|chilometri|км",
    "miles": "mi|miles?|meilen?",
}
_MEASURES = {
    "time": r"\w*(?:time|zeit|tijd)|times|durations?|dur|\w*dauer|temps|duree|tiempo|duracion|tempo|durata|czas|время",
    "distance": r"dist|distances?|distanz|entfernung|strecke|distancia|distanza|afstand|length|mileage|расстояние",
    "other": r"wait|waiting|speed|kph|kmh|mph|per|costs?|price|tolls?|eur|usd|gbp|"
    r"lat|lon|lng|latitude|longitude|index|id|unnamed",
}
_FOREIGN_UNITS = re.compile("ms|millis|milliseconds?|ft|feet|yd|yards?|nmi|weeks?|tenths|hundredths|quarters")
_MULTIPLE = re.compile(r"(?:units?|steps?|slots?|multiples?) of [0-9.,]+ ?\w+", re.IGNORECASE)
_STATED = re.compile(r"(?:^|[(\[:]|\b(?:in|en|em)\s)\s*([^\W\d_]+)\.?\s*(?:[)\]]|$)", re.IGNORECASE)
_WITH_UNIT = re.compile(r"([0-9][0-9.,' ]*+)\s*([^\W\d_]+)\.?")


class Measure(NamedTuple):
    """``kind`` is "time", "distance", "other", or None if the header does not say. ``foreign`` is a unit we lack."""

    kind: str | None = None
    unit: str | None = None
    foreign: str | None = None


def measure_of(header: str, expected: str | None = None) -> Measure:
    """An "m" is metres, unless the header speaks of time, or says nothing else and time is ``expected``."""
    words = words_of(header)
    kinds = [kind for kind, pattern in _MEASURES.items() if any(re.fullmatch(pattern, word) for word in words)]
    found = [unit for word in words for unit, pattern in _UNITS.items() if re.fullmatch(pattern, word)]
    if "m" in words and (kinds == ["time"] or (not kinds and len(words) > 1 and expected == "time")):
        found = ["minutes" if unit == "metres" else unit for unit in found]
    if kinds in (["time"], ["distance"]):
        found = [unit for unit in found if kind_of(unit) == kinds[0]]
    if "other" in kinds or len(set(map(kind_of, found))) > 1:
        return Measure("other")
    unit = found[-1] if found else None
    kind = kind_of(unit) if unit else kinds[0] if len(kinds) == 1 else None
    return Measure(kind, unit, next(iter([*filter(_FOREIGN_UNITS.fullmatch, words), *_MULTIPLE.findall(header)]), None))


def stated_unit(note: str) -> str | None:
    """The unit of "Times in seconds", "Distance (km)" or "Minutes". "Day" and "8 hours a shift" state none."""
    found = (measure_of(word).unit for word in _STATED.findall(note[:200]))
    return next((unit for unit in found if unit not in (None, "days")), None)


def loose_unit(name: str) -> str | None:
    """The unit that a name such as "Peak hours" or "Second shift" may state, or may only happen to hold."""
    unit, words = measure_of(name).unit, words_of(name)
    says_time = any(re.fullmatch(_MEASURES["time"], word) for word in words)
    return unit if unit in ("seconds", "hours", "days") and not says_time and unit != stated_unit(name) else None


def figure_and_unit(cell: str) -> tuple[str, str] | None:
    """Of "36 min"."""
    found = _WITH_UNIT.fullmatch(cell)
    unit = measure_of(found[2]).unit if found else None
    return (found[1].strip(), unit) if found and unit else None


def kind_of(unit: str) -> str:
    return "time" if unit in units.TIME_UNITS else "distance"
