"""The one loop that runs every solver: budget, stopping, cancellation, history and progress."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.errors import InputError, SettingsError
from wamik.optimize.problem import Problem
from wamik.optimize.record import Progress, Record, Snapshot
from wamik.optimize.registry import find_solver
from wamik.optimize.settings import checked_seed, configure
from wamik.optimize.solver import Context, Optimizer, Solver


@dataclass(frozen=True)
class Result:
    """The best that a run found. For a Pareto front, `x`, `f` and `violation` have a row a point."""

    x: FloatArray
    f: Any
    violation: Any
    evaluations: int
    generations: int
    stop_reason: str
    history: list[Progress]


def minimize(
    problem: Problem,
    solver: str | Solver = "ee-eda",
    seed: int = 0,
    max_evaluations: int | None = None,
    *,
    settings: Mapping[str, Any] | None = None,
    start: ArrayLike | None = None,
    target: float | None = None,
    stall: int | None = None,
    on_generation: Callable[[Snapshot], object] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Result:
    """Run a solver on a problem.

    The run ends when the solver does, at `max_evaluations` (never later), when a feasible point
    reaches `target`, after `stall` generations without a better point, or when `cancelled()` is
    true. `settings` change the solver's own, and `start` is a point to search around.
    """
    if not isinstance(problem, Problem):
        raise InputError("minimize takes a Problem: wrap a function as Problem(function, bounds)")
    if max_evaluations is not None and not max_evaluations >= 1:
        raise SettingsError(f"max_evaluations must be at least 1, not {max_evaluations}")
    budget = None if max_evaluations is None else int(max_evaluations)
    algorithm = configure(find_solver(solver), settings or {})
    context = Context(np.random.default_rng(checked_seed(seed)), budget, _start(problem, start))
    optimizer = Optimizer(algorithm, problem, context)
    record = Record(problem)

    reason = None
    while reason is None and (asked := optimizer.ask()) is not None:
        x = asked if budget is None else asked[: budget - record.evaluations]
        evaluation = problem.evaluate(x)
        if not record.evaluations and (objection := algorithm.objection(evaluation)):
            name = solver if isinstance(solver, str) else type(solver).__name__
            raise SettingsError(f"{name} does not suit {problem.name}: {objection}")
        record.observe(x, evaluation)
        if len(x) == len(asked) and (generation := optimizer.tell(evaluation)):
            snapshot = record.close(generation)
            if on_generation:
                on_generation(snapshot)

        if target is not None and record.reached(target):
            reason = "target"
        elif record.evaluations == budget:
            reason = "max_evaluations"
        elif stall is not None and record.stalled_for >= stall:
            reason = "stall"
        elif cancelled and cancelled():
            reason = "cancelled"

    return Result(
        *record.answer(),
        evaluations=record.evaluations,
        generations=len(record.history),
        stop_reason=reason or optimizer.stop_reason or "",
        history=record.history,
    )


def _start(problem: Problem, start: ArrayLike | None) -> FloatArray | None:
    if start is None:
        return None
    point = np.asarray(start, dtype=float)
    if point.shape != (problem.dimension,) or not np.isfinite(point).all():
        raise InputError(f"{problem.name}: the start must be {problem.dimension} finite numbers")
    return np.clip(point, problem.lower, problem.upper)
