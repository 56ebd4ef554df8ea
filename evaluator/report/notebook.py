"""The compact form in which a notebook shows a report."""

import html

from evaluator.model.errors import number, printable
from evaluator.report.records import CostPart, Violation

_SHOWN = 20


def part_name(part: CostPart) -> str:
    return f"{part.part} ({part.dimension})" if part.dimension else part.part


def _text(text: str) -> str:
    return html.escape(printable(text))


def _said(violation: Violation) -> str:
    return violation.message + f" (cause: {violation.cause})" * bool(violation.cause)


def notebook_html(
    verdict: str, costs: list[CostPart], violations: list[Violation], warnings: list[str], reading: list[str]
) -> str:
    parts = ", ".join(f"{part_name(part)} {number(part.cost)}" for part in costs)
    cost = f"Objective {number(sum(part.cost for part in costs))}" + f": {parts}" * bool(parts)
    lines = ["<pre>" + "\n".join(map(_text, reading)) + "</pre>"] * bool(reading)
    lines += [f"<p><b>{_text(verdict)}</b><br>{_text(cost)}</p>"]
    if violations:
        rows = [
            ("Vehicle", "Kind", "What"),
            *((each.vehicle or "", each.kind, _said(each)) for each in violations[:_SHOWN]),
        ]
        tags = ["th"] + ["td"] * _SHOWN
        lines.append("<table>")
        for tag, row in zip(tags, rows, strict=False):
            lines.append(
                "<tr>" + "".join(f'<{tag} style="text-align:left">{_text(cell)}</{tag}>' for cell in row) + "</tr>"
            )
        lines.append("</table>")
    if len(violations) > _SHOWN:
        lines.append(f"<p>and {len(violations) - _SHOWN:,} more</p>")
    lines += [f"<p>Warning: {_text(warning)}</p>" for warning in warnings[:_SHOWN]]
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(lines)}</div>'
