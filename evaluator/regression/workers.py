"""Run a suite's jobs: in this process, in several, or on a Dask cluster. Results come back in the jobs' order."""

import multiprocessing
import signal
import sys
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any

from evaluator.model.errors import InputError
from evaluator.regression.jobs import Job, Judged, run_job

_CONNECT_SECONDS = 10
_WORKERLESS_SECONDS = 60
_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more there


def run_locally(jobs: Iterable[Job], processes: int) -> Iterator[list[Judged]]:
    if processes == 1:
        yield from map(run_job, jobs)
        return
    if sys.platform == "win32":
        processes = min(processes, _MOST_ON_WINDOWS)
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(processes, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        for _, future in _windowed(jobs, lambda job: pool.submit(run_job, job), 4 * processes):
            yield future.result()
    except BrokenProcessPool:
        raise InputError("a worker process died, perhaps for lack of memory; try --jobs 1") from None
    except BaseException:
        for child in context.active_children():
            child.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def run_on_cluster(jobs: Iterable[Job], address: str) -> Iterator[list[Judged]]:
    """Dask runs a dead worker's jobs again on another."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install this package with its extra, as in '.[dask]'") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: no Dask scheduler answers there: {error}") from None
    with client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        window = 4 * max(2, sum(client.nthreads().values()))
        for job, future in _windowed(jobs, lambda job: client.submit(run_job, job, pure=False), window):
            _wait(client, future, address)
            try:
                yield future.result()
            except Exception as error:  # whatever went wrong there is this job's error, and the others go on
                yield job.failed(f"the cluster could not judge this case: {error!r}")


def _wait(client: Any, future: Any, address: str) -> None:
    staffed = time.monotonic()
    while not future.done():
        try:
            future.exception(timeout=1)
        except TimeoutError:
            if client.status == "running" and client.nthreads():
                staffed = time.monotonic()
            elif time.monotonic() - staffed > _WORKERLESS_SECONDS:
                raise InputError(f"--scheduler {address}: no worker for {_WORKERLESS_SECONDS} seconds") from None


def _windowed(jobs: Iterable[Job], submit: Callable[[Job], Any], window: int) -> Iterator[tuple[Job, Any]]:
    """Each job with its future, with no more than ``window`` of them read and under way."""
    pending: deque[tuple[Job, Any]] = deque()
    for job in jobs:
        pending.append((job, submit(job.packed())))
        if len(pending) >= window:
            yield pending.popleft()
    yield from pending
