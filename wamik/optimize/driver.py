"""The one loop that runs every solver: budget, stopping, cancellation, history and progress."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.errors import InputError, SettingsError
from wamik.optimize.evaluator import Evaluator
from wamik.optimize.problem import Problem
from wamik.optimize.record import Progress, Record, Snapshot
from wamik.optimize.registry import find_solver
from wamik.optimize.settings import checked_seed, configure
from wamik.optimize.solver import Context, Optimizer, Solver, average


@dataclass(frozen=True)
class Result:
    """The best that a run found. For a Pareto front, `x`, `f` and `violation` have a row a point.

    For a noisy problem, `f` is the true mean at `x` where the problem knows it, and otherwise the
    mean of fresh samples, with its `standard_error`. It is never the estimate that won the search.
    """

    x: FloatArray
    f: Any
    violation: Any
    evaluations: int  # calls of the objective, one for each sample at each point
    generations: int
    stop_reason: str
    history: list[Progress]
    estimates: int = 0  # points judged by the search; without noise, the same as `evaluations`
    standard_error: float = 0.0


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
    max_estimates: int | None = None,
    on_generation: Callable[[Snapshot], object] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Result:
    """Run a solver on a problem.

    The run ends when the solver does, at `max_evaluations` (never later), when a feasible point
    reaches `target`, after `stall` generations without a better point, or when `cancelled()` is
    true. `settings` change the solver's own, and `start` is a point to search around.

    Under noise, `max_evaluations` counts samples, the fresh ones that score the answer included.
    `max_estimates` limits the points judged, however many samples each one takes.
    """
    if not isinstance(problem, Problem):
        raise InputError("minimize takes a Problem: wrap a function as Problem(function, bounds)")
    evaluator = Evaluator(problem, checked_seed(seed), max_evaluations, max_estimates)
    samples, estimates = evaluator.budgets
    context = Context(np.random.default_rng(seed), samples, _start(problem, start), estimates)
    algorithm = configure(find_solver(solver), settings or {})
    optimizer = Optimizer(algorithm, problem, context)
    record = Record(problem)

    reason, suits = None, False
    while reason is None and (x := optimizer.ask()) is not None:
        request = optimizer.estimate if problem.noisy else None
        count, estimator = (request.samples, request.estimator) if request else (1, average)
        evaluation = evaluator.evaluate(x, count, estimator)
        if evaluation is None:
            reason = evaluator.exhausted(count)
            break
        if not suits and (objection := algorithm.objection(evaluation)):
            name = solver if isinstance(solver, str) else type(solver).__name__
            raise SettingsError(f"{name} does not suit {problem.name}: {objection}")
        suits, complete = True, len(evaluation) == len(x)
        record.observe(x if complete else x[: len(evaluation)], evaluation)
        if complete and (generation := optimizer.tell(evaluation)):
            snapshot = record.close(generation, evaluator.samples)
            evaluator.renew_noise()
            if on_generation:
                on_generation(snapshot)

        if target is not None and record.reached(target):
            reason = "target"
        elif spent := evaluator.exhausted(1 if complete else count):
            reason = spent
        elif stall is not None and record.stalled_for >= stall:
            reason = "stall"
        elif cancelled and cancelled():
            reason = "cancelled"

    best, f, violation = record.answer()
    f, standard_error = evaluator.score(best, f) if problem.noisy else (f, 0.0)
    return Result(
        best,
        f,
        violation,
        evaluations=evaluator.samples,
        generations=len(record.history),
        stop_reason=reason or optimizer.stop_reason or "",
        history=record.history,
        estimates=evaluator.estimates,
        standard_error=standard_error,
    )


def _start(problem: Problem, start: ArrayLike | None) -> FloatArray | None:
    if start is None:
        return None
    try:
        point = np.asarray(start, dtype=float)
    except (TypeError, ValueError):
        point = np.empty(0)
    if point.shape != (problem.dimension,) or not np.isfinite(point).all():
        raise InputError(f"{problem.name}: the start must be {problem.dimension} finite numbers")
    return np.clip(point, problem.lower, problem.upper)
