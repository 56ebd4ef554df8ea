"""Score a stream of candidates a chunk at a time, and sum up the results."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from evaluator.formats.reading.json_data import parse_json
from evaluator.formats.reading.source import Source
from evaluator.model.errors import InputError
from evaluator.problem.batch import Scores
from evaluator.problem.problem import Problem
from evaluator.regression.candidates import Candidate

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


@dataclass(slots=True)
class Summary:
    candidates: int = 0
    feasible: int = 0
    errors: int = 0
    estimated: int = 0
    inexact: int = 0
    best: Result | None = None
    violations: Counter[str] = field(default_factory=Counter)
    affected: Counter[str] = field(default_factory=Counter)  # candidates, by kind

    def add(self, result: Result) -> None:
        self.candidates += 1
        self.errors += result.error is not None
        self.estimated += result.estimated
        self.inexact += result.inexact
        if result.feasible:
            self.feasible += 1
            if self.best is None or (result.objective or 0.0) < (self.best.objective or 0.0):
                self.best = result
        for kind, count in result.violations.items():
            self.violations[kind] += count
            self.affected[kind] += 1


def score_stream(problem: Problem, candidates: Iterable[Candidate], threads: int | None) -> Iterator[list[Result]]:
    """The results in input order, one chunk at a time."""
    chunk: list[Candidate] = []
    size = 0
    for candidate in candidates:
        chunk.append(candidate)
        size += len(candidate[1].data) if isinstance(candidate[1], Source) else 0
        if len(chunk) == _CHUNK or size >= _CHUNK_BYTES:
            yield _score(problem, chunk, threads)
            chunk, size = [], 0
    if chunk:
        yield _score(problem, chunk, threads)


def _score(problem: Problem, chunk: list[Candidate], threads: int | None) -> list[Result]:
    """A chunk with an unreadable candidate is halved until that one stands alone."""
    name, first = chunk[0]
    try:
        if len(chunk) == 1:
            if isinstance(first, InputError):
                raise first
            return _results([name], problem.score([first], 1))
        scores = problem.score((_plain(content) for _, content in chunk), threads)
        return _results([name for name, _ in chunk], scores)
    except InputError as error:
        if len(chunk) == 1:
            causes = [problem.removeprefix("candidate 0: ") for problem in error.problems[:3]]
            return [Result(name, error="; ".join(causes))]
    return _score(problem, chunk[: len(chunk) // 2], threads) + _score(problem, chunk[len(chunk) // 2 :], threads)


def _plain(content: Source | InputError) -> Any:
    """Parsed JSON is encoded several times faster, but there ``true`` would pass for the id 1."""
    if isinstance(content, InputError):
        raise content
    data = content.data
    if data.startswith((b"[", b"{")) and b"true" not in data and b"false" not in data and b"\0" not in data:
        with suppress(UnicodeDecodeError):
            return parse_json(data.decode())
    return content


def _results(names: list[str], scores: Scores) -> list[Result]:
    columns = scores.feasible.tolist(), scores.objective.tolist(), scores.estimated.tolist(), scores.inexact.tolist()
    results = [Result(name, ok, cost, {}, *basis) for name, ok, cost, *basis in zip(names, *columns, strict=True)]
    for kind, counts in scores.count.items():
        found = np.flatnonzero(counts)
        for index, count in zip(found.tolist(), counts[found].tolist(), strict=True):
            results[index].violations[kind] = count
    return results
