"""Call the kernel: scratch space, threads, and a second try with more room or on the compiled core."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import bits, kinds
from evaluator.arrays.empty_routes import driving_when_empty, with_empty_routes
from evaluator.arrays.layout import Arrays
from evaluator.arrays.rows import Array
from evaluator.arrays.run import (
    NO_INDICES,
    NO_INSTANCES,
    NO_NUMBERS,
    Candidates,
    Instances,
    Log,
    Results,
    Run,
    TakenBreak,
    new_log,
    new_results,
)
from evaluator.arrays.work import Work, new_work
from evaluator.arrays.work_rows import Slot
from evaluator.kernel.engine import choice
from evaluator.model import limits
from evaluator.model.cached import cached_property
from evaluator.model.errors import InputError

_NO_LOG = new_log(0, 0, np.zeros(0, bool), 0, None)
_NO_OFFSETS = np.zeros(1, np.int64)
_NO_CANDIDATES = Candidates(_NO_OFFSETS, _NO_OFFSETS, NO_INDICES, NO_INDICES, NO_INDICES, NO_NUMBERS, NO_NUMBERS)
_ROOM_PER_STOP = 256  # bytes, to begin with
_TOKENS_PER_CALL = 500_000  # few enough that threads share the work evenly, and that Ctrl-C is heard
_SUMMARISED_AT_ONCE = range(2_000, 1_000_000)  # stops times dimensions; fewer are quick, and more are compiled


class Recording:
    """The parts of a ``Log``. Where that timetables only some routes, ``in_full`` is called when others are read."""

    def __init__(self, log: Log, in_full: Callable[[], tuple[Results, Log]] | None = None) -> None:
        self._log, self._in_full = log, in_full
        self.findings, self.routes, self.costs, self.visits = log.findings, log.routes, log.costs, log.visits
        self.unassigned, self.left_out, self.global_spans = log.unassigned, log.left_out, log.global_spans
        self.soft_costs, self.extras = log.soft_costs, log.extras
        self.breaks_on_broken_routes = log.breaks_taken

    @cached_property
    def _full(self) -> Log:
        return self._in_full()[1] if self._in_full else self._log

    @property
    def timetable(self) -> Array[Slot]:
        return self._full.timetable

    def timetable_with(self, route: int) -> Array[Slot]:
        """One in which this route's part is filled."""
        return self._log.timetable if np.asarray(self.routes)["is_timetabled"][route] else self.timetable

    @property
    def breaks_taken(self) -> Array[TakenBreak]:
        return self._full.breaks_taken


class Runner:
    """Runs one problem's arrays. Each call borrows its own scratch space, so any number of threads may share it."""

    def __init__(self, arrays: Arrays, engine: str = "auto") -> None:
        self.arrays, self.engine = arrays, choice.engine_in_force(engine)
        self._spare: list[tuple[Work, int]] = []
        self._latest_summary: tuple[Candidates, Results, Log] | None = None
        self._always_driving = driving_when_empty(arrays)

    def completed(self, candidates: Candidates) -> Candidates:
        """With the routes that are driven though they are not listed. ``record`` takes only such candidates."""
        if not len(self._always_driving) or self.arrays.routes_only:
            return candidates
        return with_empty_routes(candidates, self._always_driving)

    def judge(self, candidates: Candidates, longest: int, threads: int = 1, stop_early: bool = False) -> Results:
        candidates = self.completed(candidates)
        count = len(candidates.offsets) - 1
        if count == 1 and choice.engines.core is None:
            # In plain Python a second pass is dear, so make the one that a report will want.
            sizeable = _visits(candidates) * self.arrays.dimensions in _SUMMARISED_AT_ONCE
            if sizeable and not stop_early:
                return self._summary(candidates, longest)[0]
        results = new_results(count)
        if count == 1:
            self._call(candidates, longest, results, _NO_LOG, 0, 1, stop_early)
            return results
        call = partial(self._call, candidates, longest, results, _NO_LOG, stop_early=stop_early)
        _share_out(call, count, len(candidates.tokens), threads)
        return results

    def judge_instances(self, instances: Instances, count: int, threads: int) -> Results:
        results = new_results(count)
        longest = max(instances.length, instances.nodes)
        call = partial(self._call, _NO_CANDIDATES, longest, results, _NO_LOG, stop_early=False, instances=instances)
        _share_out(call, count, len(instances.tours), threads)
        return results

    def record(self, candidates: Candidates, longest: int) -> tuple[Results, Recording]:
        """Judge a single candidate, and log its details. Sound routes' timetables may be left until they are read."""
        in_full = partial(self.log, candidates, longest, np.ones(len(candidates.vehicles), bool))
        results, log = self._summary(candidates, longest)
        routes = np.asarray(log.routes)
        if np.asarray(results.outcomes)["feasible"][0]:
            return results, Recording(log, in_full)
        if 2 * routes["size"][routes["is_broken"]].sum() <= routes["size"].sum():
            results, log = self.log(candidates, longest, routes["is_broken"])
            return results, Recording(log, in_full)
        results, log = in_full()
        return results, Recording(log)

    def _summary(self, candidates: Candidates, longest: int) -> tuple[Results, Log]:
        """With no route timetabled. Its findings are not to be read."""
        latest = self._latest_summary
        if latest is None or latest[0] is not candidates:
            results, log, _ = self._log_once(candidates, longest, np.zeros(len(candidates.vehicles), bool), 0, 0)
            latest = self._latest_summary = (candidates, results, log)
        return latest[1:]

    def log(self, candidates: Candidates, longest: int, timetabled: NDArray[np.bool_]) -> tuple[Results, Log]:
        """``timetabled`` is by route, and must take in every broken one."""
        findings = breaks = 256
        while True:
            results, log, (findings, breaks) = self._log_once(candidates, longest, timetabled, findings, breaks)
            if findings <= len(log.findings) and breaks <= len(log.breaks_taken):
                whole: Any = log
                return results, log._replace(
                    findings=whole.findings[:findings], breaks_taken=whole.breaks_taken[:breaks]
                )
            limits.check_count("violations and breaks to report", findings + breaks, limits.CELLS)

    def _log_once(
        self, candidates: Candidates, longest: int, timetabled: NDArray[np.bool_], findings: int, breaks: int
    ) -> tuple[Results, Log, tuple[int, int]]:
        """With room for so many findings and breaks. Also returns how many there are."""
        arrays, visits = self.arrays, _visits(candidates) + self.arrays.most_floating * len(candidates.vehicles)
        limits.check_count("stops times dimensions", visits * arrays.dimensions, limits.CELLS)
        results = new_results(1)
        log = new_log(findings, breaks, timetabled, visits, arrays)
        return results, log, self._call(candidates, longest, results, log, 0, 1, stop_early=False)

    def _call(
        self,
        candidates: Candidates,
        longest: int,
        results: Results,
        log: Log,
        first: int,
        last: int,
        stop_early: bool,
        instances: Instances = NO_INSTANCES,
    ) -> tuple[int, int]:
        """Judge a range of candidates. Returns how many findings and breaks the log has, or would need room for."""
        work, room = self._borrow(longest + 3 + bits.LANES + self.arrays.most_floating)
        while True:
            run = Run(self.arrays, candidates, work, results, log, instances)
            entry = choice.engines.entry(self.engine, run)
            first = entry(run, first, last, log is not _NO_LOG, stop_early, room >= limits.WORKSPACE_BYTES)
            if first == last:
                break
            if _curable_status(work, first, candidates) == bits.NEEDS_ROOM:
                room = min(8 * room, limits.WORKSPACE_BYTES)
            work = new_work(self.arrays, len(work.stops), room)
            for column in (results.counts, results.excess):
                np.asarray(column)[first * kinds.COLUMNS : (first + 1) * kinds.COLUMNS] = 0
        state: Any = work.state
        sizes = (0, 0) if log is _NO_LOG else (int(state["findings"][0]), int(state["breaks_taken"][0]))
        self._spare.append((work, room))
        return sizes

    def _borrow(self, stops: int) -> tuple[Work, int]:
        try:
            work, room = self._spare.pop()
            if len(work.stops) >= stops:
                return work, room
        except IndexError:
            pass
        stops += stops // 4 + 64
        room = min(stops * _ROOM_PER_STOP, limits.WORKSPACE_BYTES)
        return new_work(self.arrays, stops, room), room


def _share_out(call: Callable[[int, int], object], count: int, tokens: int, threads: int) -> None:
    """Call for ranges of candidates that together cover all ``count``, on so many threads."""

    def work_through(ranges: Iterator[tuple[int, int]]) -> None:
        for first, last in ranges:
            call(first, last)

    shares = min(count, max(4 * threads if threads > 1 else 1, tokens // _TOKENS_PER_CALL))
    ranges = iter(list(pairwise(np.linspace(0, count, shares + 1).astype(int).tolist())))
    if threads == 1 or shares <= 1:
        work_through(ranges)
        return
    from concurrent.futures import ThreadPoolExecutor

    helpers = min(threads, shares) - 1
    with ThreadPoolExecutor(helpers) as pool:
        futures = [pool.submit(work_through, ranges) for _ in range(helpers)]
        try:
            work_through(ranges)
        finally:
            list(ranges)  # after an error or Ctrl-C, leave the others nothing more to start
        for future in futures:
            future.result()


def _visits(candidates: Candidates) -> int:
    return len(candidates.tokens) + 2 * len(candidates.vehicles)


def _curable_status(work: Work, candidate: int, candidates: Candidates) -> int:
    """Why the kernel stopped, if another try will get further."""
    state: Any = work.state
    if state["status"][0] == bits.BAD_BATCH:
        raise InputError(f"candidate {candidate}: its route offsets do not fit the batch")
    if state["status"][0] == bits.TOO_HARD:
        route = state["route"][0] - candidates.offsets[candidate]
        raise InputError(
            f"candidate {candidate}, route {route + 1}: its windows, wait limits and breaks leave more timings than "
            f"the limit of {limits.TIMING_STEPS:,} steps and {limits.WORKSPACE_BYTES >> 20} MiB can search"
        )
    return int(state["status"][0])
