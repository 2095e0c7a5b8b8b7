"""Table I: the solver's own time, as a ratio to that of the evaluations."""

import time

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.driver import minimize
from wamik.optimize.problem import Evaluation, Problem
from wamik.problems.catalog import load_problem
from wamik.reproduce.hellwig.suite import SOLVER, runnable
from wamik.reproduce.table import Figures, Measured, Options, Outcome, Row, Table

_EVALUATIONS = 100_000
_SINGLE_CALLS = 500  # T1 is scaled up from these
_PUBLISHED = "T1 10.39 s, T2 15.13 s and 0.46, in MATLAB on a Core i7-4770"


class _Timed(Problem):
    """A problem that adds up the time spent in it."""

    def __init__(self, inner: Problem) -> None:
        super().__init__(inner.objective, inner.bounds, vectorized=True, name=inner.name)
        self.seconds = 0.0
        self._inner = inner

    def compute(self, X: FloatArray) -> Evaluation:
        began = time.perf_counter()
        evaluation = self._inner.compute(X)
        self.seconds += time.perf_counter() - began
        return evaluation


def timed_run(seed: int, problem: str, data: str | None, max_evaluations: int) -> Outcome:
    """The seconds for evaluating point by point, for a whole run, and for that run's calls."""
    built = load_problem(problem, data=data)
    minimize(built, SOLVER, seed, 200)  # loads the compiled code
    single, batched = _Timed(built), _Timed(built)
    calls = min(_SINGLE_CALLS, max_evaluations)
    rng = np.random.default_rng(seed)
    for point in rng.uniform(built.lower, built.upper, (calls, 1, built.dimension)):
        single.compute(point)
    began = time.perf_counter()
    minimize(batched, SOLVER, seed, max_evaluations)
    whole = time.perf_counter() - began
    return {"T1": single.seconds * max_evaluations / calls, "T2": whole, "Tb": batched.seconds}


def _rows(options: Options) -> list[Row]:
    budget = {"max_evaluations": options.max_evaluations or _EVALUATIONS}
    return [
        Row(each.label, SOLVER, timed_run, {"problem": each.name, "data": data, **budget})
        for each, data in runnable(options, 1, 57)
    ]


def _figures(outcomes: list[Outcome]) -> Figures:
    single, whole, batched = np.mean(
        [[o["T1"], o["T2"], o["Tb"]] for o in outcomes], axis=0
    ).tolist()
    return {
        "T1": single,
        "T2": whole,
        "(T2-T1)/T1": (whole - single) / single,
        "Tb": batched,
        "(T2-Tb)/T1": (whole - batched) / single,
        "(T2-Tb)/Tb": (whole - batched) / batched,
    }


def _summary(measured: list[Measured]) -> list[str]:
    overall = _figures([outcome for each in measured for outcome in each.outcomes])
    return [
        "Seconds: T1 for the evaluations one point at a time, T2 for a whole run, and Tb for that "
        "run's own evaluations. The run evaluates a population in one call, so T2 can be below T1; "
        "T2-Tb is the solver's own time.",
        f"Mean of {len(measured)} problems: "
        + ", ".join(f"{name} {figure:.3g}" for name, figure in overall.items())
        + f". Published for {_EVALUATIONS:,} evaluations: {_PUBLISHED}.",
    ]


OVERHEAD = Table(
    "hellwig/1",
    "The solver's time beside that of the evaluations",
    runs=1,
    rows=_rows,
    measure=lambda row, outcomes: _figures(outcomes),
    summary=_summary,
    digits=3,
)
