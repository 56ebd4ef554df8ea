"""The rows for jobs of many tasks, alternatives, ranks, jobs kept together and types.

A model that has none of these has no such rows.
"""

from evaluator.arrays.rows import Long, Row


class Part(Row):
    """One form of one task, by site."""

    rank: float
    forms_hi: int  # the first site after those of its task
    roles_lo: int  # its job's
    roles_hi: int
    together_lo: int  # in ``members``: the rows of ``together`` that hold its job
    together_hi: int


class TogetherRow(Row):
    steps_lo: int  # in ``members``: for each id of its sequence, a row of id_sets with the tokens that stand for it
    steps_hi: int
    consecutive: bool
    opens_route: bool
    closes_route: bool
    needs_reloads: bool


class Role(Row):
    """What jobs with one set of types are to one incompatibility or requirement.

    Those that it ``counts`` are tallied in ``work.counters``, once for the rule and once for their type.
    """

    rule: int  # the incompatibilities and then the requirements; also the rule's counter
    own: int  # the counter of the jobs that have this type of an incompatibility and no other, or NONE
    scope: int
    counts: bool
    needs: bool
    keeps_apart: bool


class Stay(Row):
    """Scratch: the stops of one job on the route being judged, or 0. Only a task's first listing counts."""

    first: int
    last: int
    first_pickup: int
    last_pickup: int
    last_dropoff: int
    missing: int  # the site of its first task that is not on the route, or NONE
    is_counted: bool


class Sharing(Row):
    """Scratch: the routes of a candidate that serve one set of jobs kept together."""

    tick: Long  # of the latest
    sweep: Long  # in which its sequence was last checked
    routes: int
