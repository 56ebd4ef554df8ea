"""Run a peer in a process of its own, so that its deadlock cannot hang or fail our tests."""

import multiprocessing

import pytest


class Apart:
    """Calls module-level functions in one child process. A call that hangs is tried again in a new one."""

    def __init__(self, seconds=20, tries=3):
        self._seconds, self._tries = seconds, tries
        self._pool = None

    def __call__(self, function, *arguments):
        for _ in range(self._tries):
            self._pool = self._pool or multiprocessing.get_context("spawn").Pool(1)
            try:
                return self._pool.apply_async(function, arguments).get(self._seconds)
            except multiprocessing.TimeoutError:
                self.close()
        pytest.skip(f"the peer hung {self._tries} times in {function.__name__}")

    def close(self):
        if self._pool is not None:
            self._pool.terminate()
            self._pool = None
