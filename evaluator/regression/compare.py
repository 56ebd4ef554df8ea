"""Whether one result is worse than another. Suites, ``diff``, ``batch`` and ``assert_no_worse`` all ask here.

The order is: feasibility and violations; then the jobs left out, by priority and then by number; then cost.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from evaluator.formats.reading.json_data import to_finite
from evaluator.model.errors import InputError, number, shown
from evaluator.regression.standing import Key, Standing

_JOBS_NAMED = 5


@dataclass(frozen=True, slots=True)
class Tolerance:
    absolute: float = 0.0
    relative: float = 0.0

    @classmethod
    def of(cls, stated: float | str, name: str) -> "Tolerance":
        """From an amount, or a text such as "0.5%"."""
        is_share = isinstance(stated, str) and stated.endswith("%")
        value = to_finite(str(stated)[:-1] if is_share else stated)
        if value is None or value < 0:
            raise InputError(f"{name} tolerance: expected an amount or a share such as 0.5%, found {shown(stated)}")
        return cls(relative=value / 100) if is_share else cls(absolute=value)

    def around(self, figure: float) -> float:
        """With room for the rounding error of a long sum."""
        return self.absolute + 1e-9 + (self.relative + 1e-12) * abs(figure)


EXACT = Tolerance()


class Tolerances(NamedTuple):
    """How much the cost may rise, and how much a violation may grow: any amount, if that is None."""

    cost: Tolerance
    excess: Tolerance | None

    @classmethod
    def of(cls, cost: float | str, excess: float | str | None) -> "Tolerances":
        return cls(Tolerance.of(cost, "cost"), None if excess is None else Tolerance.of(excess, "excess"))


@dataclass(slots=True)
class Changes:
    """A result is a regression if anything is ``worse``. ``notes`` are the changes that decide nothing.

    ``grown`` repeats the notes on violations that grew within their tolerance.
    """

    worse: list[str] = field(default_factory=list)
    better: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    grown: list[str] = field(default_factory=list)
    improved: bool = False


def rank(left_out_priority: float, left_out: int, objective: float = 0.0) -> tuple[float, int, float]:
    """Of results with the same violations, the best has the least."""
    return left_out_priority, left_out, objective


def changes(before: Standing, after: Standing, tolerances: Tolerances) -> Changes:
    """A gain in one step of the order excuses a loss in a later one, but a loss of work is never an improvement."""
    found = Changes()
    mended = _compare_violations(before, after, found)
    _compare_excesses(before, after, tolerances.excess, found)
    work = _compare_work(before, after, mended, found)
    rise = after.objective - before.objective
    if abs(rise) > tolerances.cost.around(before.objective):
        text = f"cost {_moved(before.objective, after.objective)}"
        if before.feasible and not after.feasible:
            found.worse.append(text)
        elif rise > 0:
            (found.notes if mended or work > 0 else found.worse).append(text)
        else:
            (found.notes if found.worse or work < 0 else found.better).append(text)
    if before.left_out is None and after.left_out and rise < -EXACT.around(before.objective):
        found.warnings.append(
            f"the cost fell with {jobs_text(len(after.left_out))} left out ({_named(after.left_out)}), and the "
            "baseline does not record how many it left out: the fall may come from dropping work"
        )
    found.improved = bool(found.better) and not found.worse and work >= 0 and (mended or not found.grown)
    return found


def _compare_violations(before: Standing, after: Standing, found: Changes) -> bool:
    """Whether so much was mended that the later steps do not count."""
    if before.feasible != after.feasible:
        (found.better if after.feasible else found.worse).append(f"became {'in' * before.feasible}feasible")
    found.worse += [f"new violation: {after.messages.get(key, key)} [{key.kind}]" for key in _more(after, before)]
    found.better += [f"cleared: {key}" for key in _more(before, after)]
    # Without a record of the jobs left out, a violation may have been cleared by dropping its job.
    return bool(found.better) and not found.worse and (after.feasible or before.left_out is not None)


def _more(one: Standing, other: Standing) -> list[Key]:
    return [key for key, excesses in one.violations.items() if len(excesses) > len(other.violations.get(key, ()))]


def changed_excesses(before: Standing, after: Standing) -> list[tuple[Key, float, float]]:
    """The violations that both have, by different amounts. Several of one key are matched greatest to greatest."""
    return [
        (key, old, new)
        for key, excesses in after.violations.items()
        for old, new in zip(before.violations.get(key, ()), excesses, strict=False)
        if old is not None and new is not None and abs(new - old) > EXACT.around(old)
    ]


def _compare_excesses(before: Standing, after: Standing, tolerance: Tolerance | None, found: Changes) -> None:
    for key, old, new in changed_excesses(before, after):
        fails = tolerance is not None and new - old > tolerance.around(old)
        side = found.worse if fails else found.grown if new > old else found.better
        side.append(f"{key}: excess {_moved(old, new)}")
    found.notes += found.grown


def _compare_work(before: Standing, after: Standing, excused: bool, found: Changes) -> int:
    """1 if more work is served, -1 if less, and 0 if as much or if that is not known."""
    if before.left_out is None or after.left_out is None:
        return 0
    old, new = rank(before.left_out_priority, len(before.left_out)), rank(after.left_out_priority, len(after.left_out))
    if old == new:
        return 0
    text = f"jobs left out went from {len(before.left_out):,} to {len(after.left_out):,}"
    if before.left_out_priority != after.left_out_priority:
        text += f", and their priority from {number(before.left_out_priority)} to {number(after.left_out_priority)}"
    if dropped := sorted(set(after.left_out).difference(before.left_out)):
        text += f" (dropped: {_named(dropped)})"
    (found.better if new < old else found.notes if excused else found.worse).append(text)
    if new > old and excused:
        found.warnings.append(f"violations were cleared, but less work is served: {text}")
    return 1 if new < old else -1


def _moved(old: float, new: float) -> str:
    share = f" ({100 * (new - old) / abs(old):+.3g}%)" if old else ""
    return f"{'rose' if new > old else 'fell'} from {number(old)} to {number(new)}{share}"


def _named(jobs: list[str]) -> str:
    return ", ".join(jobs[:_JOBS_NAMED]) + f" and {len(jobs) - _JOBS_NAMED:,} more" * (len(jobs) > _JOBS_NAMED)


def jobs_text(count: int) -> str:
    return f"{count:,} job{'s' * (count != 1)}"


def left_out_text(count: int | None) -> str:
    """What follows an objective, which means little without it."""
    return f", {jobs_text(count)} left out" if count else ""


def signed(change: float) -> str:
    return "+" * (change > 0) + number(change)
