"""Lay out what jobs and tasks ask of each other: forms, ranks, jobs kept together and types."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from evaluator.arrays import bits
from evaluator.arrays.ids import Ids, IdSets, numbered
from evaluator.arrays.job_rows import Part, Role, TogetherRow
from evaluator.arrays.rows import blank, by_column, gather
from evaluator.model.model import Model
from evaluator.model.tasks import Job, Task, dropoffs_of, forms_of, pickups_of, tasks_of

_SCOPES = {"route": bits.ON_ROUTE, "aboard": bits.ABOARD, "pickup": bits.AT_PICKUP, "dropoff": bits.AT_DROPOFF}


class JobRules:
    """Builds ``parts``, ``together`` and ``roles``.

    ``sizes`` says how many sites each job has, and ``flags`` what each of those is to its job.
    """

    def __init__(self, model: Model, ids: Ids, tasks: Sequence[Task], id_sets: IdSets) -> None:
        self._model, self._ids, self._tasks, self._id_sets = model, ids, tasks, id_sets
        self._roles: list[dict[str, Any]] = []
        self._parts = blank(Part, 0)
        extras = any(job.extra_pickups or job.extra_dropoffs for job in model.jobs)
        ties = model.together or model.incompatibilities or model.requirements
        if extras or ties or ids.alternatives or any(task.rank is not None for task in tasks):
            self._lay_out_parts()
            return
        paired = np.array([job.pickup is not None and job.dropoff is not None for job in model.jobs])
        self.sizes = paired + 1
        self.flags = np.repeat(bits.PAIRED * paired, self.sizes)
        self.flags[np.cumsum(self.sizes)[paired] - 1] |= bits.DROPOFF

    def arrays(self) -> dict[str, Any]:
        return {"parts": self._parts, "together": self._together(), "roles": gather(Role, self._roles)}

    def _lay_out_parts(self) -> None:
        model, tasks = self._model, self._tasks
        self.sizes = np.array([len(forms_of(*tasks_of(job))) for job in model.jobs])
        job_of = np.repeat(np.arange(len(model.jobs)), self.sizes)
        roles, sets = self._roles_by_job(), self._sets_by_job(job_of.tolist())
        sequenced = [any(model.together[number].sequence for number in each) for each in sets]
        typed = roles[:, 1] > roles[:, 0]
        self.flags = np.array([each for job in zip(model.jobs, typed.tolist(), strict=True) for each in _flags(*job)])
        self.flags |= bits.SEQUENCED * np.array(sequenced)[job_of]
        self.flags |= bits.RANKED * np.array([task.rank is not None for task in tasks])
        forms = [1 + len(task.alternatives) for job in model.jobs for task in tasks_of(job)]
        together_lo = np.array([self._id_sets.store(each) for each in sets])
        self._parts = by_column(
            Part,
            len(tasks),
            rank=[task.rank or 0.0 for task in tasks],
            forms_hi=np.repeat(np.cumsum(forms), forms),
            roles_lo=roles[job_of, 0],
            roles_hi=roles[job_of, 1],
            together_lo=together_lo[job_of],
            together_hi=(together_lo + [len(each) for each in sets])[job_of],
        )

    def _sets_by_job(self, job_of: list[int]) -> list[list[int]]:
        jobs = numbered(job.id for job in self._model.jobs)
        sets: list[list[int]] = [[] for _ in jobs]
        for number, together in enumerate(self._model.together):
            tokens = (self._ids.tokens[name] for name in together.sequence)
            for job in {*map(jobs.__getitem__, together.job_ids), *(job_of[at] for at in tokens if at < len(job_of))}:
                sets[job].append(number)
        return sets

    def _together(self) -> Any:
        rows = []
        for together in self._model.together:
            steps = [self._id_sets.add(self._ids.in_any_form([name]), self._ids.tokens) for name in together.sequence]
            first = self._id_sets.store(steps)
            names = ("consecutive", "opens_route", "closes_route", "needs_reloads")
            options = {name: getattr(together, name) for name in names}
            rows.append({"steps_lo": first, "steps_hi": first + len(steps), **options})
        return gather(TogetherRow, rows)

    def _roles_by_job(self) -> Any:
        """Each job's range of roles. Jobs with the same types share one."""
        model = self._model
        naming: dict[str, set[int]] = defaultdict(set)
        named = [each.types for each in model.incompatibilities]
        named += [[*each.types, *each.required_types] for each in model.requirements]
        for rule, types in enumerate(named):
            for name in types:
                naming[name].add(rule)
        counters: dict[object, int] = {rule: rule for rule in range(len(named))}
        ranges: dict[frozenset[str], tuple[int, int]] = {}
        for held in dict.fromkeys(frozenset(job.types) for job in model.jobs):
            rules = sorted({rule for name in held for rule in naming[name]})
            ranges[held] = len(self._roles), len(self._roles) + len(rules)
            self._roles += [self._role(held, rule, counters) for rule in rules]
        return np.array([ranges[frozenset(job.types)] for job in model.jobs])

    def _role(self, held: frozenset[str], rule: int, counters: dict[object, int]) -> dict[str, Any]:
        apart = self._model.incompatibilities
        if rule < len(apart):
            named = held.intersection(apart[rule].types)
            own = counters.setdefault((rule, named), len(counters)) if len(named) == 1 else bits.NONE
            return {"rule": rule, "own": own, "scope": _SCOPES[apart[rule].scope], "counts": True, "keeps_apart": True}
        requirement = self._model.requirements[rule - len(apart)]
        counts, needs = (not held.isdisjoint(types) for types in (requirement.required_types, requirement.types))
        return {"rule": rule, "own": bits.NONE, "scope": _SCOPES[requirement.scope], "counts": counts, "needs": needs}


def _flags(job: Job, typed: bool) -> list[int]:
    pickups, dropoffs = len(forms_of(*pickups_of(job))), len(forms_of(*dropoffs_of(job)))
    flags = (
        bits.PAIRED * bool(pickups and dropoffs) | bits.COMPOSITE * (max(pickups, dropoffs) > 1) | bits.TYPED * typed
    )
    return [flags] * pickups + [flags and flags | bits.DROPOFF] * dropoffs
