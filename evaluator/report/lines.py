"""Violations as lines of text, and lines as paragraphs."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from evaluator.model.errors import printable
from evaluator.report.records import Violation
from evaluator.report.words import vehicle_name


def violation_lines(violations: Sequence[Violation]) -> Iterator[str]:
    order = {vehicle: rank for rank, vehicle in enumerate(dict.fromkeys(each.vehicle for each in violations))}
    ranked = sorted(violations, key=lambda each: (each.vehicle is None, order[each.vehicle]))
    for vehicle, own in groupby(ranked, key=lambda each: each.vehicle):
        yield "The schedule as a whole" if vehicle is None else vehicle_name(vehicle)
        for each in own:
            yield f"  {'' if each.position is None else f'stop {each.position}: '}{each.message} [{each.kind}]"
            if each.cause:
                yield f"    cause: {each.cause}"


def paragraphs(blocks: Iterable[Sequence[str]]) -> str:
    return "\n\n".join("\n".join(map(printable, block)) for block in blocks if block) + "\n"
