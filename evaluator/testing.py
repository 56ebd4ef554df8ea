"""Assertions for a solver's own tests. A failure reads like the output of ``evaluator check``."""

import math
import numbers
import warnings
from typing import Any

from evaluator.loading import load
from evaluator.model.errors import InputError, printable
from evaluator.output.text import to_text
from evaluator.problem.problem import Problem
from evaluator.regression.compare import Tolerances, changes
from evaluator.regression.standing import Standing, standing_of
from evaluator.report.lines import paragraphs
from evaluator.report.report import Report, doubt_of

__all__ = ["assert_feasible", "assert_no_worse"]


def assert_feasible(problem: Any, schedule: Any = None) -> Report:
    """Fail unless the schedule is feasible, and return its report.

    Args:
        problem: A ``Problem``, anything that ``load`` reads, or a ``Report`` that is already made.
        schedule: Anything that ``Problem.evaluate`` takes.
    """
    __tracebackhide__ = True
    report = problem if isinstance(problem, Report) else _problem(problem).evaluate(schedule)
    if not report.feasible:
        raise AssertionError(to_text(report))
    if doubt := doubt_of(report):
        warnings.warn(printable(doubt), stacklevel=2)
    return report


def assert_no_worse(
    problem: Any,
    schedule: Any,
    baseline: Any,
    *,
    tolerance: float | str = 0.0,
    excess_tolerance: float | str | None = None,
) -> Report:
    """Fail if the schedule has a new violation, leaves more jobs out, or costs more; else return its report.

    They count in that order. A violation that grows without failing gives a ``UserWarning``, as does a fall in cost
    that may come from dropping work.

    Args:
        problem: A ``Problem``, or anything that ``load`` reads.
        schedule: Anything that ``Problem.evaluate`` takes, or a ``Report``.
        baseline: The same, or the objective of a feasible schedule.
        tolerance: How much more it may cost: an amount, or a share such as "0.5%".
        excess_tolerance: How much a violation may grow, likewise. None allows any amount.
    """
    __tracebackhide__ = True
    problem = _problem(problem)
    report = _report(problem, schedule)
    now = standing_of(report)
    if isinstance(baseline, numbers.Real):
        if not math.isfinite(baseline):
            raise InputError(f"baseline: {baseline} is not a finite objective")
        before = Standing(True, float(baseline), {})
    else:
        before = standing_of(_report(problem, baseline))
    found = changes(before, now, Tolerances.of(tolerance, excess_tolerance))
    if found.worse:
        reasons = paragraphs(
            [["The schedule is worse than the baseline:", *(f"  {reason}" for reason in found.worse + found.notes)]]
        )
        raise AssertionError(f"{reasons}\n{to_text(report)}")
    for warning in [*found.warnings, *found.grown, *filter(None, [doubt_of(report)])]:
        warnings.warn(printable(warning), stacklevel=2)
    return report


def _problem(problem: Any) -> Problem:
    return problem if isinstance(problem, Problem) else load(problem)


def _report(problem: Problem, schedule: Any) -> Report:
    return schedule if isinstance(schedule, Report) else problem.evaluate(schedule)
