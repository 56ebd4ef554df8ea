"""A report as plain text."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from evaluator.model.errors import number, printable
from evaluator.output.timetable import Timetable
from evaluator.report.messages import told_apart
from evaluator.report.notebook import part_name
from evaluator.report.records import Violation
from evaluator.report.report import Report, headline
from evaluator.report.trace import vehicle_name


def to_text(report: Report, *, timetable: bool = False, warnings: bool = True) -> str:
    """The verdict, the cost and its parts, and the violations by vehicle, as ``evaluator check`` prints them."""
    blocks = [[headline(report)], list(_costs(report)), list(violation_lines(report.violations))]
    if timetable:
        table = Timetable(report)
        for route in report.routes:
            title = f"Timetable of {vehicle_name(route.vehicle)}, cost {number(route.cost)}"
            header, rows = table.shown(route)
            blocks.append([title, *aligned([header, *(cells for _, cells in rows)], table.text_columns)])
    if warnings:
        blocks.append([f"warning: {warning}" for warning in report.warnings])
    return paragraphs(blocks)


def paragraphs(blocks: Sequence[Sequence[str]]) -> str:
    return "\n\n".join("\n".join(map(printable, block)) for block in blocks if block) + "\n"


def aligned(rows: Sequence[Sequence[str]], text_columns: int = 1) -> list[str]:
    """Indented columns: the first few hold text and are set left, the rest hold numbers and are set right."""
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [min(40, max(1, *map(len, column))) for column in zip(*rows, strict=True)]
    aligns = "<" * text_columns + ">" * len(widths)
    template = "".join(f"  {{:{align}{width}}}" for align, width in zip(aligns, widths, strict=False))
    return [template.format(*row).rstrip() for row in rows]


def _objective(report: Report) -> str:
    if not report.claims or report.claims[0].subject != "objective":
        return f"Objective {number(report.objective)}"
    claim = report.claims[0]
    stated, ours = map(number, (claim.stated, claim.actual)) if claim.holds else told_apart(claim.stated, claim.actual)
    return f"Objective {ours} (the schedule states {stated})"


def _costs(report: Report) -> Iterator[str]:
    yield _objective(report)
    yield from aligned([(part_name(part), number(part.cost)) for part in report.costs])
    yield f"Vehicles used: {report.vehicles_used:,} of {len(report.model.vehicles):,}"
    if report.rounding:
        yield f"Rounding of legs: {report.rounding}"
    if report.unassigned:
        more = f" and {len(report.unassigned) - 10:,} more" * (len(report.unassigned) > 10)
        yield f"Unassigned jobs: {', '.join(report.unassigned[:10])}{more}"
    times = [claim.holds for claim in report.claims if claim.subject in ("start", "end")]
    others = [claim.holds for claim in report.claims if claim.subject not in ("objective", "start", "end")]
    for title, held in (("Stated times", times), ("Other stated figures", others)):
        if held:
            yield f"{title}: {sum(held):,} of {len(held):,} hold"


def violation_lines(violations: Sequence[Violation]) -> Iterator[str]:
    order = {vehicle: rank for rank, vehicle in enumerate(dict.fromkeys(each.vehicle for each in violations))}
    ranked = sorted(violations, key=lambda each: (each.vehicle is None, order[each.vehicle]))
    for vehicle, own in groupby(ranked, key=lambda each: each.vehicle):
        yield "The schedule as a whole" if vehicle is None else vehicle_name(vehicle)
        for each in own:
            yield f"  {'' if each.position is None else f'stop {each.position}: '}{each.message} [{each.kind}]"
