"""The usual row: a solver run on a built-in problem."""

from collections.abc import Mapping
from typing import Any

from wamik.optimize.driver import minimize
from wamik.problems.catalog import load_problem
from wamik.reproduce.table import Outcome


def minimize_run(
    seed: int,
    problem: str,
    solver: str,
    options: Mapping[str, Any] | None = None,
    settings: Mapping[str, Any] | None = None,
    max_evaluations: int | None = None,
    target: float | None = None,
) -> Outcome:
    """One run of `minimize`. `options` are the problem's, and `settings` the solver's."""
    built = load_problem(problem, **(options or {}))
    result = minimize(built, solver, seed, max_evaluations, settings=settings, target=target)
    return {
        "x": result.x.tolist(),
        "f": float(result.f),
        "violation": float(result.violation),
        "evaluations": result.evaluations,
        "generations": result.generations,
        "stop_reason": result.stop_reason,
    }
