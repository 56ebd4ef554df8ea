"""The words for jobs that a vehicle's compartments cannot hold together."""

from evaluator.arrays import bits
from evaluator.model.errors import number
from evaluator.model.fleet import GroupLimit
from evaluator.report.messages import Wording
from evaluator.report.trace import Found

_SPELT_OUT = 12  # jobs or compartments


def why_unassignable(w: Wording, misfits: list[Found]) -> str:
    """``misfits`` are the log's rows for the jobs to blame and for their amounts."""
    jobs = [row for row in misfits if row.dimension == bits.NONE]
    named = _some([_job(w, job, misfits) for job in jobs[:_SPELT_OUT]], len(jobs))
    limits = " and ".join(_limits(w, misfits))
    if not limits:
        return f"{named} may use none of them"
    if not jobs:
        return f"no load meets {limits}"
    return f"{named} cannot be placed{' together' * (len(jobs) > 1)} within {limits}"


def _some(words: list[str], count: int) -> str:
    return ", ".join(words) + f" and {count - len(words):,} more" * (count > len(words))


def _job(w: Wording, row: Found, misfits: list[Found]) -> str:
    job = w.trace.model.jobs[row.other]
    amounts = [each for each in misfits if each.other == row.other and each.dimension != bits.NONE]
    notes = [w.trace.amount(each.dimension, each.value) for each in amounts]
    relation = job.compartment_relation
    if row.detail != bits.NONE:
        notes.append(f"which the schedule puts in {w.trace.model.compartments[row.detail].id}")
    elif relation is not None and relation.ids:
        where = "only" if relation.type == "inclusive" else "not"
        notes.append(f"{where} in {_some(list(relation.ids[:_SPELT_OUT]), len(relation.ids))}")
    return f"job {job.id}" + f" ({'; '.join(notes)})" * bool(notes)


def _limits(w: Wording, misfits: list[Found]) -> list[str]:
    limits = []
    if w.found.detail == bits.WITH_CAPACITIES:
        dimensions = sorted({row.dimension for row in (w.found, *misfits)} - {bits.NONE})
        limits.append(f"the capacities ({'; '.join(_capacities(w, dimension) for dimension in dimensions)})")
    if w.found.other == bits.EVERY:
        limits.append("the group limits")
    elif w.found.other != bits.NONE:
        group = w.trace.compartment_set(w.found.route).group_limits[w.found.other]
        limits.append(f"the group limit of {w.amount(group.limit)} on {_sum(group)}")
    return limits


def _capacities(w: Wording, dimension: int) -> str:
    """Of the compartments that have one in this dimension."""
    model, name = w.trace.model, w.trace.dimensions[dimension].id
    numbers = [w.trace.built.ids.compartments[each] for each in w.trace.compartment_set(w.found.route).compartment_ids]
    limited = [model.compartments[each] for each in numbers if name in model.compartments[each].capacities]
    words = [f"{each.id} {w.trace.amount(dimension, each.capacities[name])}" for each in limited[:_SPELT_OUT]]
    return _some(words, len(limited)) or f"none for {name}"


def _sum(group: GroupLimit) -> str:
    terms = [f"{number(c)} x {name}" for c, name in zip(group.coefficients, group.compartment_ids, strict=True)]
    return " + ".join(terms).replace("+ -", "- ")
