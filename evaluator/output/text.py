"""A report as plain text."""

from collections.abc import Iterator, Sequence

from evaluator.model.errors import number, printable
from evaluator.output.timetable import Timetable
from evaluator.report.explanation import Explanation, answer_blocks
from evaluator.report.lines import paragraphs, violation_lines
from evaluator.report.notebook import part_name
from evaluator.report.report import Report, headline
from evaluator.report.words import job_name, series, told_apart, vehicle_name


def to_text(report: Report | Explanation, *, timetable: bool = False, warnings: bool = True) -> str:
    """The verdict, the cost and its parts, and the violations by vehicle, as ``evaluator check`` prints them.

    An explanation gives its report's text, followed by the suggestions.
    """
    answers, doubts = list(answer_blocks(report)) if isinstance(report, Explanation) else [], report.warnings
    report = report.report if isinstance(report, Explanation) else report
    blocks = [
        report.reading,
        [headline(report)],
        list(_costs(report)),
        list(violation_lines(report.violations)),
        *answers,
    ]
    if timetable:
        table = Timetable(report)
        for route in report.routes:
            title = f"Timetable of {vehicle_name(route.vehicle)}, cost {number(route.cost)}"
            header, rows = table.shown(route)
            blocks.append([title, *aligned([header, *(cells for _, cells in rows)], table.text_columns)])
    if warnings:
        blocks.append([f"warning: {warning}" for warning in doubts])
    return paragraphs(blocks)


def aligned(rows: Sequence[Sequence[str]], text_columns: int = 1, widest: int = 40) -> list[str]:
    """Indented columns: the first few hold text and are set left, the rest hold numbers and are set right."""
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [min(widest, max(1, *map(len, column))) for column in zip(*rows, strict=True)]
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
        names = series([job_name(name) for name in report.unassigned], 10)
        yield f"Unassigned jobs: {len(report.unassigned):,} of {len(report.model.jobs):,} ({names})"
    times = [claim.holds for claim in report.claims if claim.subject in ("start", "end")]
    others = [claim.holds for claim in report.claims if claim.subject not in ("objective", "start", "end")]
    for title, held in (("Stated times", times), ("Other stated figures", others)):
        if held:
            yield f"{title}: {sum(held):,} of {len(held):,} hold"
    if costs := [claim for claim in report.claims if "." in claim.subject and claim.vehicle is None]:
        rows = [[each.subject, number(each.stated), number(each.actual), "false" * (not each.holds)] for each in costs]
        yield "Stated costs"
        yield from aligned([["key", "stated", "ours", ""], *rows], widest=100)
