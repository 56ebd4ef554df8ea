"""Judge all the cases of one model. A job carries its files' contents, so it runs wherever it is sent."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from evaluator.formats.reading.source import Source
from evaluator.intake.mapping import TABLE_FILES, mapping_beside
from evaluator.loading import load
from evaluator.model.errors import InputError
from evaluator.model.release import VERSION
from evaluator.regression.cases import Case
from evaluator.regression.digest import model_digest
from evaluator.regression.files import Sources
from evaluator.regression.standing import Standing, standing_of


@dataclass(slots=True)
class Judged:
    """One case's result, or the error that prevented one."""

    name: str
    standing: Standing | None = None
    warnings: list[str] = field(default_factory=list)
    error: str | None = None


@dataclass(slots=True)
class Job:
    """A file that could not be read stands as its InputError."""

    model: Any
    options: dict[str, Any]
    schedules: dict[str, Any]  # by case name
    claims: dict[str, Any]
    release: str

    def failed(self, error: object) -> list[Judged]:
        return [Judged(name, error=str(error)) for name in self.schedules]

    def packed(self) -> "Job":
        """For another process, to which the bytes of a file travel faster than what was parsed from them."""
        return replace(self, model=_bare(self.model), options=_bare(self.options), schedules=_bare(self.schedules))


def _bare(thing: Any) -> Any:
    if isinstance(thing, dict):
        return {key: _bare(each) for key, each in thing.items()}
    return Source(thing.name, thing.data) if isinstance(thing, Source) else thing


def jobs_of(cases: list[Case], options: dict[str, Any], claims: dict[str, Any], sources: Sources) -> Iterator[Job]:
    """Files are opened as each job is asked for. A case's own options replace those of the suite."""
    groups: dict[str, list[Case]] = {}
    for case in cases:
        groups.setdefault(repr((case.model, case.options)), []).append(case)
    for group in groups.values():
        merged = {**options, **group[0].options}
        for name in ("matrices", "data"):
            merged[name] = {key: _content(path, sources) for key, path in merged.get(name, {}).items()}
        if isinstance(group[0].model, str):
            merged.setdefault("mapping", mapping_beside(group[0].model))
        merged.update({name: _content(merged.get(name), sources) for name in TABLE_FILES})
        schedules = {case.name: _content(case.schedule, sources) for case in group}
        yield Job(_content(group[0].model, sources), merged, schedules, claims, VERSION)


def _content(thing: Any, sources: Sources) -> Any:
    try:
        return sources.open(thing) if isinstance(thing, str) else thing
    except InputError as error:
        return error


def _readable(thing: Any) -> Any:
    if isinstance(thing, InputError):
        raise thing
    return thing


def run_job(job: Job) -> list[Judged]:
    if job.release != VERSION:
        return job.failed(f"the worker has schedule-evaluator {VERSION}, not {job.release}")
    try:
        for supplied in (*job.options["matrices"].values(), *job.options["data"].values(), *job.options.values()):
            _readable(supplied)
        problem = load(_readable(job.model), **job.options)
    except InputError as error:
        return job.failed(error)
    digest = model_digest(problem.model, job.options)
    results = []
    for name, schedule in job.schedules.items():
        try:
            report = problem.evaluate(_readable(schedule), **job.claims)
            results.append(Judged(name, standing_of(report, digest), report.warnings))
        except InputError as error:
            results.append(Judged(name, error=str(error)))
    return results
