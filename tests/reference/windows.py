"""What a stop's lists of windows make of one moment."""

from typing import NamedTuple

from evaluator import Window
from tests.reference.records import exceeds


class Use(NamedTuple):
    """The window used from one list; None before any has opened. ``over`` says that no later moment is allowed."""

    window: Window | None
    tardy: float = 0
    tardy_max: float = 0
    over: bool = False
    early: float = 0

    @property
    def allowed(self):
        return self.window is not None and not exceeds(self.tardy, self.tardy_max)


def uses(dimension, lists, start):
    return [_use(dimension, windows, start + offset) for windows, offset in lists]


def slack_max(dimension, used):
    stated = [use.window.slack_max for use in used if use.window and _is_stated(use.window.slack_max)]
    return min(stated, default=dimension.slack_max)


def tardiness(used):
    return max((use.tardy for use in used), default=0)


def opening_of(window):
    return window.start - window.early_max


def shift_opening(lists):
    """A soft opening does not take a dimension below 0."""
    windows = [window for each, _ in lists for window in each]
    return min((max(opening_of(window), min(0, window.start)) for window in windows), default=0)


def first_moment(dimension, lists, earliest):
    """The first moment that all lists allow or, failing that, that each allows or is over by."""
    openings = [at - offset for windows, offset in lists for each in windows for at in (each.start, opening_of(each))]
    moments = sorted({earliest, *(each for each in openings if each > earliest)})
    allowed = [each for each in moments if all(use.allowed for use in uses(dimension, lists, each))]
    if allowed:
        return allowed[0]
    return next(each for each in moments if all(use.allowed or use.over for use in uses(dimension, lists, each)))


def _use(dimension, windows, moment):
    """A soft opening serves only a moment that no other window allows."""
    use = _use_opened(dimension, windows, moment)
    soft = [window for window in windows if not exceeds(opening_of(window), moment) and exceeds(window.start, moment)]
    if use.allowed or not soft:
        return use
    window = min(soft, key=lambda each: each.start)
    return Use(window, early=window.start - moment)


def _use_opened(dimension, windows, moment):
    opened = [window for window in windows if not exceeds(window.start, moment)]
    if not opened:
        return Use(None)

    def limits(window):
        return (
            window.slack_max if _is_stated(window.slack_max) else dimension.slack_max,
            window.tardy_max if _is_stated(window.tardy_max) else dimension.tardy_max,
        )

    holding = [window for window in opened if not exceeds(moment, window.end)]
    last_end = max(window.end for window in opened)
    window = max(holding or [window for window in opened if window.end == last_end], key=limits)
    tardy, tardy_max = 0 if holding else moment - window.end, limits(window)[1]
    return Use(window, tardy, tardy_max, len(opened) == len(windows) and exceeds(tardy, tardy_max))


def _is_stated(limit):
    return limit is not None and limit >= 0
