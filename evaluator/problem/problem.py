"""The class that callers judge schedules with."""

import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import fields, replace
from datetime import tzinfo
from functools import partial
from typing import Any, Self
from warnings import warn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from evaluator.arrays import bits
from evaluator.arrays.build import build
from evaluator.arrays.options import Options
from evaluator.arrays.run import Candidates, Results, without_starts
from evaluator.asking import Asking
from evaluator.formats.base.choices import Choices
from evaluator.formats.base.rivals import Rival
from evaluator.formats.benchmarks.arrays import NodeArrays, read_arrays
from evaluator.intake.schedules import stated_legs
from evaluator.kernel.engine.runner import Runner
from evaluator.model.cached import cached_property
from evaluator.model.collector import collector_paused
from evaluator.model.complete import complete
from evaluator.model.conform import conform
from evaluator.model.errors import InputError, printable, shown
from evaluator.model.limits import EXPLAIN_BUDGET
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule
from evaluator.model.solver import Ruling, Solver
from evaluator.model.validation import validate
from evaluator.problem.batch import Batch, Scores, checked_arrays, scores_of, unpack
from evaluator.problem.encoding import Codes, Encoder, encode_all
from evaluator.problem.judgement import ON_TRUST, Judgement
from evaluator.problem.readings import Rivals, is_warned_of, standing_warning, weigh_all, weigh_one, weigh_suggestions
from evaluator.problem.roads import idle_options, no_road_data
from evaluator.problem.threads import threads_for
from evaluator.problem.tours import depot_of, doubtful_depots, encode_tours, rows_of
from evaluator.report.clock import clock_for
from evaluator.report.explanation import Explanation
from evaluator.report.report import Report

_DEFAULTS = Options()


class Problem:
    """A validated model, ready to judge schedules. It is safe to share between threads, and it pickles.

    Args:
        model: What to judge against. It is copied, so later changes to it have no effect.
        tolerance: A limit is broken when it is exceeded by more than this, in its dimension's unit.
        relation_scope: "direct" applies predecessors and successors to the neighbouring task, "route" to every
            earlier or later task of the route.
        speed: In km/h, for travel estimated from geocodes.
        detour: Road distance over great-circle distance, for the same estimate.
        compartment_budget: The steps that the compartment search may take on one route.
        timing: Which of the timings that break no limit is priced and reported: "earliest" or "cheapest". The
            verdict is the same. "stated" judges and prices the times that the schedule states, so it may be worse.
        engine: "auto" runs small work as plain Python and the rest compiled, unless EVALUATOR_ENGINE says otherwise.
            "compiled" and "python" force one. The results are the same.

    Raises:
        InputError: With every fault that the model has.
    """

    def __init__(
        self,
        model: Model,
        *,
        tolerance: float = _DEFAULTS.tolerance,
        relation_scope: str = _DEFAULTS.relation_scope,
        speed: float = _DEFAULTS.speed,
        detour: float = _DEFAULTS.detour,
        compartment_budget: int = _DEFAULTS.compartment_budget,
        timing: str = _DEFAULTS.timing,
        engine: str = _DEFAULTS.engine,
    ) -> None:
        options = Options(tolerance, relation_scope, speed, detour, compartment_budget, timing, engine)
        with collector_paused():
            model = complete(conform(model, Model))
            self._prepare(model, options, validate(model), "the model", Choices())

    @classmethod
    def from_arrays(
        cls,
        coordinates: ArrayLike | None = None,
        *,
        matrix: ArrayLike | None = None,
        demands: ArrayLike | None = None,
        capacity: ArrayLike | None = None,
        windows: ArrayLike | None = None,
        service_times: ArrayLike | None = None,
        vehicles: int | None = None,
        rounding: str = "none",
        **options: Any,
    ) -> Self:
        """A TSP, CVRP or VRPTW from arrays by node. Node 0 is the depot, and the objective is the distance.

        Args:
            coordinates: An x and a y for each node. Legs are Euclidean, unless there is a matrix.
            matrix: The distance from each node to each, which is also the travel time.
            demands: What each node receives from the depot; with several dimensions, a row for each node.
            capacity: Of every vehicle; with several dimensions, one for each.
            windows: Each node's earliest and latest start. The depot's is the shift.
            service_times: For each node, or one for all the clients.
            vehicles: How many there are. None is one for each client.
            rounding: For each leg, as ``load`` explains.
            options: As for ``Problem``.
        """
        for name in sorted(options.keys() - {each.name for each in fields(Options)}):
            raise TypeError(f"from_arrays() got an unexpected keyword argument {name!r}")
        warnings: list[str] = []
        given = NodeArrays(coordinates, matrix, demands, capacity, windows, service_times, vehicles, rounding)
        with collector_paused():
            model = complete(read_arrays(given, warnings))
            return cls._of(model, Options(**options), warnings + validate(model), "the model", Choices())

    @classmethod
    def _of(
        cls,
        model: Model,
        options: Options,
        warnings: list[str],
        name: str,
        choices: Choices,
        rivals: Sequence[Rival[Model]] = (),
        solver: Solver | None = None,
    ) -> Self:
        """From a model that is already complete and valid."""
        problem = cls.__new__(cls)
        with collector_paused():
            problem._prepare(model, options, warnings, name, choices, solver)
            problem._rivals = [Rival(cls._of(each.reading, options, [], name, choices), *each[1:]) for each in rivals]
        return problem

    def _prepare(
        self,
        model: Model,
        options: Options,
        warnings: list[str],
        name: str,
        choices: Choices,
        solver: Solver | None = None,
    ) -> None:
        self._built = build(model, options)
        self._runner = Runner(self._built.arrays, options.engine)
        self._warnings = list(dict.fromkeys([*warnings, *self._built.warnings, *idle_options(model, options)]))
        self._name, self._choices = name, choices._replace(reads_times=options.timing == "stated")
        self._rivals: list[Rival[Problem]] = []
        self._asking = Asking(self._built, solver) if solver or model.unstated else None

    def __reduce__(self) -> tuple[Any, ...]:
        rivals = [Rival(each.reading.model, *each[1:]) for each in self._rivals]
        model = replace(self.model, unstated=list(self._asking.unstated)) if self._asking else self.model
        return type(self)._of, (model, self._built.options, self._warnings, self._name, self._choices, rivals)

    def __repr__(self) -> str:
        return f"<Problem with {self._built.arrays.tasks} tasks and {len(self.vehicle_ids)} vehicles>"

    @cached_property
    def _codes(self) -> Codes:
        return Codes(self._built)

    @property
    def model(self) -> Model:
        """The model, with bare tasks as jobs and with what it left out filled in. Read it; do not change it."""
        return self._built.model

    @property
    def warnings(self) -> list[str]:
        """What is doubtful about the model, without being wrong."""
        return [*(standing_warning(each) for each in self._rivals if is_warned_of(each)), *self._warnings]

    @property
    def reading(self) -> list[str]:
        """For a model in tables, the lines that say how each column was read, and which were passed over."""
        return list(self._choices.account.reading)

    @cached_property
    def task_ids(self) -> Sequence[str]:
        """Every id that a route may list (tasks, reloads, stations, breaks), as ``encode_arrays`` numbers them."""
        return tuple(self._built.ids.tokens)

    @cached_property
    def vehicle_ids(self) -> Sequence[str]:
        """The vehicles, in the order in which a list of routes is given to them."""
        return tuple(self._built.ids.vehicles)

    def evaluate(
        self,
        schedule: Any = None,
        *,
        verify_claims: bool = False,
        claim_scale: float = 1.0,
        columns: Mapping[str, str | int | None] | None = None,
        sheet: str | None = None,
        clock: bool | str | tzinfo | None = None,
    ) -> Report:
        """Judge one schedule.

        Args:
            schedule: A dict from vehicle id to task ids, a list with one list of task ids per vehicle, a
                ``Schedule``, a path, the bytes of a file, a DataFrame, a SolutionResponse message, a PyVRP
                Solution or Result, or an OR-Tools Assignment. None judges the routes inside the model.
            verify_claims: Make each false claim a ``claim`` violation, as well as a warning.
            claim_scale: The stated objective is this many times the real one.
            columns: For a table that leaves doubt, a column's header, or its number from 1, by role: "vehicle",
                "task", "order", "start", "compartment", "day" or "status". None says that no column has the role.
            sheet: The sheet of a workbook that holds the plan.
            clock: Write times as 08:21 in messages, text and HTML, and Unix times with their dates. Those are in
                UTC for True, or give a time zone or its name. The report's figures stay numbers.
                None is True for a model whose tables write clock times.

        Raises:
            InputError: If the schedule cannot be read. One that is merely wrong is judged.
        """
        problem = self._knowing([schedule]) if self._built.arrays.estimates_lags else self
        if problem is not self:
            return problem.evaluate(
                schedule,
                verify_claims=verify_claims,
                claim_scale=claim_scale,
                columns=columns,
                sheet=sheet,
                clock=clock,
            )
        if claim_scale != 1.0 and not (isinstance(claim_scale, numbers.Real) and 1e-15 <= claim_scale <= 1e15):
            raise InputError(f"claim_scale: expected a positive number, found {shown(claim_scale)}")
        account = self._choices.account
        if schedule is None:
            if self._choices.indexing:
                raise InputError(
                    "there is no schedule to judge; if the solver found none, explain(None) looks for the cause"
                )
            if not self.model.routes and not account.plan:
                raise InputError(f"{self._name} holds no routes, so give a schedule to judge")
            schedule = account.plan or Schedule(self.model.routes)
        choices = self._choices if columns is None and sheet is None else self._choices.overlaid(columns, sheet)
        encoder = Encoder(self._codes, choices, self.score)
        read = encoder.add(schedule)
        with_starts, longest = encoder.candidates()
        with_starts = self._runner.completed(with_starts)
        candidates = self._as_timed(with_starts)
        results = self._runner.judge(candidates, longest)
        ruling = self._asking.overrule(candidates, results).get(0) if self._asking else None
        outcomes: Any = results.outcomes
        objective, basis, feasible = outcomes.item(0)
        if basis & bits.NO_ROAD_DATA:
            raise no_road_data(self.model, self._name)
        warnings = self._warnings
        if self._rivals:
            batch = Batch(candidates, longest, self._codes.fingerprint)
            warnings = weigh_one(self._rival_scores(), batch, (feasible, objective)) + warnings
        judgement = Judgement(
            self._built,
            self._runner,
            warnings,
            candidates,
            with_starts,
            longest,
            read,
            claim_scale,
            clock_for(self._built, account.has_clock_times if clock is None else clock),
            self._asking,
            ruling,
            account.reading,
        )
        return Report(feasible, objective, judgement, verify_claims)

    def explain(
        self,
        schedule: Any = None,
        *,
        budget: int = EXPLAIN_BUDGET,
        progress: Callable[[int, int], object] | None = None,
        **options: Any,
    ) -> Explanation:
        """Say where each job left out would fit, and what would mend each broken route.

        Args:
            schedule: In any form that ``evaluate`` takes. The None of a failed OR-Tools solve asks for its cause.
            budget: How many routes to try for one broken route: without some of its jobs, and again with one moved
                within it.
            progress: Called with the number of jobs tried so far, and the number to try.
            options: The other arguments of ``evaluate``.

        Raises:
            InputError: If the schedule cannot be read, or a changed route needs travel that nothing gives.
        """
        from evaluator.explain.answers import explain  # a plain check starts sooner without it
        from evaluator.explain.spellings import spellings
        from evaluator.explain.unsolved import why_unsolved

        if (problem := self._knowing([schedule])) is not self:
            return problem.explain(schedule, budget=budget, progress=progress, **options)
        asking, is_unsolved = self._asking or Asking(self._built, None), schedule is None and self._choices.indexing
        report = self.evaluate({} if is_unsolved else schedule, **options)
        explanation = explain(report, self._runner, asking, budget, progress)
        explanation.spellings = list(spellings(report, self.evaluate))
        if self._rivals:
            alone = self._of(self.model, self._built.options, [], self._name, self._choices)
            weigh_suggestions(self._rival_scores(), explanation, alone.score)
        return why_unsolved(explanation, asking.solver) if is_unsolved else explanation

    def _knowing(self, schedules: Sequence[Any]) -> "Problem":
        """The problem that knows the legs which these schedules drove, where its format takes such legs on trust."""
        account = self._choices.account
        if account.with_legs is None:
            return self
        stated = [each for thing in schedules if (each := stated_legs(thing, self._codes.names))]
        model = account.with_legs(self.model, stated)
        if model is self.model:
            return self
        choices = self._choices._replace(account=account._replace(with_legs=None))
        rivals = [Rival(account.with_legs(each.reading.model, stated), *each[1:]) for each in self._rivals]
        return self._of(model, self._built.options, [*self._warnings, ON_TRUST], self._name, choices, rivals)

    def encode(self, schedules: Iterable[Any]) -> Batch:
        """Flatten schedules, each in any form that ``evaluate`` takes, into integer arrays."""
        encoder = encode_all(self._codes, self._choices, self.score, schedules)
        return Batch(*encoder.candidates(), self._codes.fingerprint, encoder.warnings)

    def encode_tours(self, tours: ArrayLike, *, depot: int | None = None) -> Batch:
        """Make a batch from a 2-D array of ids: a candidate in each row, with the depot between routes and as padding.

        Like vehicles take the routes in turn. Where they differ, each depot but one that opens the row passes on to
        the next vehicle.

        Args:
            tours: Whole numbers, which are ids and not indices. One that the model lacks is an ``unknown_task``.
            depot: The number that parts the routes. None is the id of the one location where all shifts start and end.

        Raises:
            InputError: If the depot is in doubt, or an entry is a fraction, or negative and no id.
        """
        parting = self._depot if depot is None else depot_of(self._codes, depot)
        rows = rows_of(tours)
        candidates, longest = encode_tours(self._codes, rows, parting)
        warnings = None if depot is None else doubtful_depots(self._built.model, rows, parting)
        return Batch(candidates, longest, self._codes.fingerprint, warnings)

    @cached_property
    def _depot(self) -> int:
        return depot_of(self._codes, None)

    def encode_arrays(
        self,
        tasks: ArrayLike,
        route_offsets: ArrayLike,
        candidate_offsets: ArrayLike,
        vehicles: ArrayLike | None = None,
    ) -> Batch:
        """Make a batch from integer arrays, which are checked and copied.

        They hold indices, not ids: node numbers would score other tasks without a word. ``encode_tours`` takes those.

        Args:
            tasks: Indices into ``task_ids``, for all routes of all candidates, end to end.
            route_offsets: Route r is ``tasks[route_offsets[r]:route_offsets[r + 1]]``.
            candidate_offsets: Candidate c has routes ``candidate_offsets[c]`` up to ``candidate_offsets[c + 1]``.
            vehicles: For each route, an index into ``vehicle_ids``. None gives route i of a candidate to vehicle i.

        Raises:
            InputError: If an index is out of range or the offsets do not fit.
        """
        known = len(self.task_ids), len(self.vehicle_ids)
        return Batch(
            *checked_arrays(tasks, route_offsets, candidate_offsets, vehicles, *known), self._codes.fingerprint
        )

    def score(self, batch: Batch | Iterable[Any], threads: int | None = None) -> Scores:
        """Judge many candidates in full, without reports. Their claims are not checked.

        Args:
            batch: A ``Batch``, or the schedules themselves.
            threads: How many to use; None uses every core for a batch large enough. The scores do not depend on it.
        """
        return scores_of(self._judge(batch, threads, stop_early=False)[0])

    def is_feasible(self, batch: Batch | Iterable[Any], threads: int | None = None) -> NDArray[np.bool_]:
        """Like ``score(...).feasible``, but each candidate is dropped as soon as it is found to break a rule."""
        results, rulings = self._judge(batch, threads, stop_early=True)
        for doubt in dict.fromkeys(each.doubt for each in rulings.values() if each.doubt):
            warn(printable(doubt), stacklevel=2)  # bare verdicts have no place for it
        return scores_of(results).feasible

    def _judge(
        self, batch: Batch | Iterable[Any], threads: int | None, stop_early: bool
    ) -> tuple[Results, dict[int, Ruling]]:
        batch = batch if isinstance(batch, Batch) else self.encode(batch)
        candidates, longest = unpack(batch, self._codes.fingerprint)
        count = threads_for(threads, len(candidates.tokens))
        results = self._runner.judge(self._as_timed(candidates), longest, count, stop_early)
        if (np.asarray(results.outcomes)["basis"] & bits.NO_ROAD_DATA).any():
            raise no_road_data(self.model, self._name)
        if self._rivals:
            weigh_all(self._rival_scores(threads), batch, np.asarray(results.outcomes)["feasible"])
        return results, self._asking.overrule(self._as_timed(candidates), results) if self._asking else {}

    def _rival_scores(self, threads: int | None = None) -> Rivals:
        return [Rival(partial(each.reading.score, threads=threads), *each[1:]) for each in self._rivals]

    def _as_timed(self, candidates: Candidates) -> Candidates:
        """With the stated times only if they are to be judged."""
        return candidates if self._built.options.timing == "stated" else without_starts(candidates)
