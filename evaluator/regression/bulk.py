"""Score a stream of candidates a chunk at a time, and sum up the results."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import numpy as np

from evaluator.formats.reading.json_data import parse_json
from evaluator.formats.reading.source import Source
from evaluator.model.errors import InputError
from evaluator.problem.batch import Batch
from evaluator.problem.problem import Problem
from evaluator.regression.candidates import Candidate
from evaluator.regression.compare import rank

_CHUNK = 2000
_CHUNK_BYTES = 2**21


@dataclass(slots=True)
class Result:
    """One candidate. ``violations`` counts them by kind. One that could not be read has only its ``error``."""

    candidate: str
    feasible: bool | None = None
    objective: float | None = None
    violations: dict[str, int] = field(default_factory=dict)
    estimated: bool = False
    inexact: bool = False
    error: str | None = None
    left_out: int | None = None
    left_out_priority: float | None = None
    warnings: Sequence[str] = ()

    def rank(self) -> tuple[float, int, float]:
        return rank(self.left_out_priority or 0, self.left_out or 0, self.objective or 0.0)


@dataclass(slots=True)
class Summary:
    candidates: int = 0
    feasible: int = 0
    errors: int = 0
    estimated: int = 0
    inexact: int = 0
    leaving_out: int = 0
    warned: int = 0
    best: Result | None = None
    violations: Counter[str] = field(default_factory=Counter)
    affected: Counter[str] = field(default_factory=Counter)  # candidates, by kind

    def add(self, result: Result) -> None:
        self.candidates += 1
        self.errors += result.error is not None
        self.estimated += result.estimated
        self.inexact += result.inexact
        self.leaving_out += bool(result.left_out)
        self.warned += bool(result.warnings)
        if result.feasible:
            self.feasible += 1
            if self.best is None or result.rank() < self.best.rank():
                self.best = result
        for kind, count in result.violations.items():
            self.violations[kind] += count
            self.affected[kind] += 1


def score_stream(
    problem: Problem, candidates: Iterable[Candidate], threads: int | None, depot: int | None = None
) -> Iterator[list[Result]]:
    """The results in input order, one chunk at a time. ``depot`` parts the routes of giant tours."""
    for _, alike in groupby(candidates, _form):
        chunk: list[Candidate] = []
        size = 0
        for name, content in alike:
            chunk.append((name, content))
            size += 0 if isinstance(content, InputError) else memoryview(content.data).nbytes
            if len(chunk) == _CHUNK or size >= _CHUNK_BYTES:
                yield _score(problem, chunk, threads, depot)
                chunk, size = [], 0
        if chunk:
            yield _score(problem, chunk, threads, depot)


def _form(candidate: Candidate) -> object:
    """Tours share a chunk only with those that they can be stacked with."""
    content = candidate[1]
    return (len(content), content.dtype.str) if isinstance(content, np.ndarray) else None


def _score(problem: Problem, chunk: list[Candidate], threads: int | None, depot: int | None) -> list[Result]:
    """A chunk with an unreadable candidate is halved until that one stands alone."""
    name, first = chunk[0]
    try:
        batch = _encoded(problem, [each for _, each in chunk], depot)
        return _results(problem, [name for name, _ in chunk], batch, threads)
    except InputError as error:
        if len(chunk) == 1:
            named = f"{name}: " * isinstance(first, np.ndarray)
            causes = [named + problem.removeprefix("candidate 0: ") for problem in error.problems[:3]]
            return [Result(name, error="; ".join(causes))]
    half = len(chunk) // 2
    return _score(problem, chunk[:half], threads, depot) + _score(problem, chunk[half:], threads, depot)


def _encoded(problem: Problem, contents: list[Any], depot: int | None) -> Batch:
    if isinstance(contents[0], np.ndarray):
        return problem.encode_tours(contents, depot=depot)
    alone = len(contents) == 1 and isinstance(contents[0], Source)
    return problem.encode(contents if alone else map(_plain, contents))


def _plain(content: Source | InputError) -> Any:
    """Parsed JSON is encoded several times faster, but there ``true`` would pass for the id 1."""
    if isinstance(content, InputError):
        raise content
    data = content.data
    if data.startswith((b"[", b"{")) and b"true" not in data and b"false" not in data and b"\0" not in data:
        with suppress(UnicodeDecodeError):
            return parse_json(data.decode())
    return content


def _results(problem: Problem, names: list[str], batch: Batch, threads: int | None) -> list[Result]:
    scores = problem.score(batch, threads)
    columns = (
        scores.feasible,
        scores.objective,
        scores.estimated,
        scores.inexact,
        scores.left_out,
        scores.left_out_priority,
    )
    rows = zip(names, *(column.tolist() for column in columns), strict=True)
    results = [
        Result(name, ok, cost, {}, estimated, inexact, None, left_out, priority)
        for name, ok, cost, estimated, inexact, left_out, priority in rows
    ]
    for index, warnings in batch.warnings.items():
        results[index].warnings = warnings
    for kind, counts in scores.count.items():
        found = np.flatnonzero(counts)
        for index, count in zip(found.tolist(), counts[found].tolist(), strict=True):
            results[index].violations[kind] = count
    return results
