"""Fill the page's template from a report or an explanation."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from evaluator.model.errors import number, printable
from evaluator.model.model import Dimensions
from evaluator.output.html.charts import Axis, Bar, LoadChart, battery_chart, load_chart
from evaluator.output.html.route_map import route_map
from evaluator.output.timetable import Timetable
from evaluator.report.explanation import Explanation, without_answers
from evaluator.report.notebook import part_name
from evaluator.report.records import RouteReport, Violation
from evaluator.report.report import Report, headline
from evaluator.report.words import job_name, vehicle_name

_FEW = 5  # up to this many vehicles, every timetable is open
_HUES = 8


@dataclass(slots=True)
class _Lane:
    """One vehicle's part of the page. ``marks`` holds its numbered violations by stop position, or under None."""

    anchor: str
    hue: int
    route: RouteReport
    bars: list[Bar]
    loads: list[LoadChart]
    table: tuple[list[str], list[tuple[int | None, list[str]]]]
    marks: dict[int | None, list[tuple[int, Violation]]] = field(default_factory=dict)


def to_html(report: Report | Explanation, title: str = "Schedule report") -> str:
    """One self-contained page: verdict, costs, violations, a map, and each vehicle's timeline, load and timetable.

    Broken vehicles come first. An explanation gives its report's page, with the suggestions added.
    """
    explanation, warnings = report if isinstance(report, Explanation) else None, report.warnings
    report = report.report if isinstance(report, Explanation) else report
    config = report.model.dimensions or Dimensions()
    vehicles = {vehicle.id: vehicle for vehicle in report.model.vehicles}
    table = Timetable(report)
    axis = Axis(report.routes, config.time, table.clock) if config.time else None
    broken = {each.vehicle for each in report.violations}
    overloaded = {(each.vehicle, each.dimension) for each in report.violations if each.kind == "over_capacity"}
    stranded = {each.vehicle for each in report.violations if each.kind == "out_of_charge"}
    lanes = {}
    for index, route in enumerate(sorted(report.routes, key=lambda route: route.vehicle not in broken)):
        vehicle = vehicles[route.vehicle]
        charts = (load_chart(route, vehicle, each, (vehicle.id, each.id) in overloaded) for each in config.loads)
        loads = [chart for chart in (*charts, battery_chart(route, vehicle, vehicle.id in stranded)) if chart]
        bars = axis.bars(route) if axis else []
        lanes[route.vehicle] = _Lane(f"v{index}", index % _HUES, route, bars, loads, table.shown(route))

    listed = []
    for count, violation in enumerate(report.violations, 1):
        lane, link = lanes.get(violation.vehicle or ""), None
        if lane is not None:
            lane.marks.setdefault(violation.position, []).append((count, violation))
            link = lane.anchor + ("" if violation.position is None else f"-s{violation.position}")
        listed.append((count, violation, link))

    page: str = _template().render(
        title=title,
        report=report,
        explanation=explanation,
        warnings=warnings,
        headline=headline(report),
        kinds=Counter(violation.kind for violation in report.violations).most_common(),
        listed=listed,
        lanes=list(lanes.values()),
        anchors={vehicle: lane.anchor for vehicle, lane in lanes.items()},
        all_open=len(lanes) <= _FEW,
        axis=axis,
        map=route_map(report),
        text_columns=table.text_columns,
    )
    return page


@cache
def _template() -> Any:
    import jinja2  # only this output needs it

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    templates.filters.update(
        number=number,
        part_name=part_name,
        job_name=job_name,
        vehicle_name=vehicle_name,
        without_answers=without_answers,
    )
    return templates.get_template("page.html")
