"""What changed in a suite, as a short Markdown table for a CI page."""

import re
from statistics import fmean

from evaluator.model.errors import number, printable
from evaluator.regression.compare import EXACT, signed
from evaluator.regression.suite import Outcome, tally

_ROWS_SHOWN = 50
_LINES_SHOWN = 3  # for one case
_URGENCY = ("error", "failed", "accepted", "improved", "new", "ok")
_MARKUP = re.compile(r"[\\`*_\[\]<>|&~#!$@]|:(?! )|(?<=www)\.", re.IGNORECASE)


def markdown_text(name: str, outcomes: list[Outcome], passed_over: int) -> str:
    changed = sorted(filter(_is_changed, outcomes), key=lambda outcome: _URGENCY.index(outcome.status))
    table = ["| Case | Result | Baseline | Objective | Change | What changed |", "|---|---|--:|--:|--:|---|"]
    blocks = [
        f"### Suite {_escaped(name)}",
        tally(outcomes) + f"; {passed_over:,} passed over" * bool(passed_over),
        "\n".join([*table, *map(_row, changed[:_ROWS_SHOWN])]) if changed else "Nothing changed.",
        f"... and {len(changed) - _ROWS_SHOWN:,} more" * (len(changed) > _ROWS_SHOWN),
        _totals(outcomes),
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _change(outcome: Outcome) -> float:
    """0 where there is nothing to compare."""
    old, new = outcome.baseline_objective, outcome.objective
    return 0.0 if old is None or new is None or abs(new - old) <= EXACT.around(old) else new - old


def _is_changed(outcome: Outcome) -> bool:
    return outcome.status != "ok" or bool(outcome.notes or _change(outcome))


def _row(outcome: Outcome) -> str:
    said = [*outcome.reasons, *outcome.notes, *(f"warning: {warning}" for warning in outcome.warnings)]
    more = [f"and {len(said) - _LINES_SHOWN:,} more"] * (len(said) > _LINES_SHOWN)
    figures = ["" if each is None else number(each) for each in (outcome.baseline_objective, outcome.objective)]
    change = signed(_change(outcome)) if all(figures) else ""
    cells = [outcome.name, outcome.status, *figures, change, "; ".join(said[:_LINES_SHOWN] + more)]
    return f"| {' | '.join(map(_escaped, cells))} |"


def _totals(outcomes: list[Outcome]) -> str:
    """Over every case that has an objective both in the baseline and in this run."""
    pairs = [
        (each.baseline_objective, _change(each))
        for each in outcomes
        if each.baseline_objective is not None and each.objective is not None
    ]
    if not pairs:
        return ""
    before, total = map(sum, zip(*pairs, strict=True))
    shares = [change / abs(old) for old, change in pairs if old]
    return (
        f"Change in cost over {len(pairs):,} case{'s' * (len(pairs) != 1)}: "
        f"total {signed(total)}{f' ({total / abs(before):+.2%})' if before else ''}, "
        f"mean {signed(total / len(pairs))}{f' ({fmean(shares):+.2%})' if shares else ''}"
    )


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text))
