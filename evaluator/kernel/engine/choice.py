"""Choose between the two ways to run the kernel. They give the same results, so only time is at stake.

Plain Python starts at once, and is about a thousand times slower. A process uses it until it has spent, or is about to
spend, what the compiled core would cost to get. From then on it uses that core for everything.
"""

import functools
import os
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from evaluator.arrays.options import ENGINES
from evaluator.arrays.run import Run
from evaluator.kernel.engine import sources  # noqa: F401  (read now, before an upgrade can change them)
from evaluator.model.errors import InputError, shown

Entry = Callable[[Run, int, int, bool, bool, bool], int]

_SECONDS_TO_LOAD = 0.5  # of processor time in plain Python, when the cache is filled
_SECONDS_TO_COMPILE = 4.0  # when it is not. Compiling takes longer, but later processes gain from it too
_SECONDS_PER_STOP = 4e-6  # in one dimension
_SECONDS_PER_JOB = 5e-7  # to look for those left out

_getting_core = threading.RLock()


class Core(NamedTuple):
    """The compiled core, if it could be had, and its place in the cache, if it could be kept."""

    entry: Entry | None
    path: Path | None = None
    owner: Any = None  # keeps the machine code alive


def engine_in_force(asked: str) -> str:
    """The argument if it forces an engine, else EVALUATOR_ENGINE. NUMBA_DISABLE_JIT overrules both."""
    engine = asked if asked != "auto" else os.environ.get("EVALUATOR_ENGINE") or "auto"
    if engine not in ENGINES:
        raise InputError(f"EVALUATOR_ENGINE: expected 'auto', 'compiled' or 'python', found {shown(engine)}")
    return "python" if _jit_is_disabled() else engine


def _jit_is_disabled() -> bool:
    """As numba reads it: a whole number other than 0. Numba warns of any other text, and compiles."""
    try:
        return int(os.environ.get("NUMBA_DISABLE_JIT", "0")) != 0
    except ValueError:
        return False


class Engines:
    """What one process has spent in plain Python, and its compiled core once it has one."""

    def __init__(self) -> None:
        self.core: Core | None = None
        self._spent = 0.0
        self._budget: float | None = None

    def entry(self, engine: str, run: Run) -> Entry:
        """What to call with this run. In plain Python the call may end early, with the status OVERDUE."""
        if engine != "python":
            if self.core is None and engine == "auto" and self._affords(_likely_seconds(run)):
                return self._within_budget
            if compiled := (self.core or self.compiled(run)).entry:
                return compiled
        from evaluator.kernel.engine import plain

        return plain.judge

    def compiled(self, run: Run) -> Core:
        _make_forks_wait()
        with _getting_core:
            self.core = self.core or _get_core(run)
        return self.core

    def _affords(self, seconds: float) -> bool:
        if self._spent + seconds <= _SECONDS_TO_LOAD:
            return True
        if self._budget is None:
            from evaluator.kernel.engine import cache

            self._budget = _SECONDS_TO_LOAD if cache.seems_filled() else _SECONDS_TO_COMPILE
        return self._spent + seconds <= self._budget

    def _within_budget(
        self, run: Run, first: int, last: int, recording: bool, stop_early: bool, room_is_final: bool
    ) -> int:
        from evaluator.kernel.engine import plain

        began = time.thread_time()

        def is_overdue() -> bool:
            return not self._affords(time.thread_time() - began)

        try:
            return plain.judge(run, first, last, recording, stop_early, room_is_final, is_overdue)
        finally:
            self._spent += time.thread_time() - began


engines = Engines()


@functools.cache
def _make_forks_wait() -> None:
    """A child forked while another thread gets the core would wait for ever on that thread's locks."""
    # The last to register is the first to run, and the thread that we wait for needs the lock that logging takes.
    import logging  # noqa: F401

    if hasattr(os, "register_at_fork"):
        release = _getting_core.release
        os.register_at_fork(before=_getting_core.acquire, after_in_parent=release, after_in_child=release)


def _likely_seconds(run: Run) -> float:
    """For the whole batch in plain Python. Searches come on top, and are watched as they go."""
    candidates, arrays = run.candidates, run.arrays
    stops = len(candidates.tokens) + 2 * len(candidates.vehicles)
    jobs = 0 if arrays.routes_only else (len(candidates.offsets) - 1) * len(arrays.jobs)
    stops += len(run.instances.tours)
    return stops * arrays.dimensions * _SECONDS_PER_STOP + jobs * _SECONDS_PER_JOB


def _get_core(run: Run) -> Core:
    """The compiler leans on parts of numba that may move. If they have, the verdict is still to be had."""
    try:
        from evaluator.kernel.engine.compiled import load_or_compile

        result, path = load_or_compile(run)
        return Core(result.entry_point, path, owner=result)
    except Exception as error:
        import logging

        failure = f"{type(error).__name__}: {error}".split("\n")[0]
        logging.getLogger("evaluator").warning(
            "The core cannot be compiled (%s), so schedules are judged in plain Python: the same results, more slowly.",
            failure,
        )
        return Core(None)
