"""Assertions for a solver's own tests. A failure reads like the output of ``evaluator check``."""

import math
import numbers
from typing import Any

from evaluator.loading import load
from evaluator.model.errors import InputError
from evaluator.output.text import paragraphs, to_text
from evaluator.problem.problem import Problem
from evaluator.regression.compare import CostTolerance, Standing, changes, standing_of
from evaluator.report.report import Report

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
    return report


def assert_no_worse(problem: Any, schedule: Any, baseline: Any, *, tolerance: float | str = 0.0) -> Report:
    """Fail if the schedule has a violation that the baseline lacks, or costs more; else return its report.

    Args:
        problem: A ``Problem``, or anything that ``load`` reads.
        schedule: Anything that ``Problem.evaluate`` takes, or a ``Report``.
        baseline: The same, or the objective of a feasible schedule.
        tolerance: How much more it may cost: an amount, or a share such as "0.5%".
    """
    __tracebackhide__ = True
    problem = _problem(problem)
    report = _report(problem, schedule)
    now = standing_of(report)
    if isinstance(baseline, numbers.Real):
        if not math.isfinite(baseline):
            raise InputError(f"baseline: {baseline} is not a finite objective")
        before = Standing(True, float(baseline), [])
    else:
        before = standing_of(_report(problem, baseline))
    worse, _ = changes(before, now, CostTolerance.of(tolerance))
    if worse:
        reasons = paragraphs([["The schedule is worse than the baseline:", *(f"  {reason}" for reason in worse)]])
        raise AssertionError(f"{reasons}\n{to_text(report)}")
    return report


def _problem(problem: Any) -> Problem:
    return problem if isinstance(problem, Problem) else load(problem)


def _report(problem: Problem, schedule: Any) -> Report:
    return schedule if isinstance(schedule, Report) else problem.evaluate(schedule)
