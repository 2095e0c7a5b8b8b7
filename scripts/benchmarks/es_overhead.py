"""The time that εMAg-ES takes for each evaluation, beside pycma's CMA-ES."""

import math
import statistics
import warnings
from functools import partial

import numpy as np

from benchmarks.timing import timed
from wamik import Problem, minimize
from wamik.arrays import FloatArray
from wamik.reproduce.report import markdown_table

_BOUND = 5.0


def run(quick: bool, seed: int) -> str:
    """Both get the same box, population, start and number of generations, and take turns."""
    dimensions, generations, rounds = (
        ((10, 30), 40, 1) if quick else ((3, 10, 30, 100, 150), 150, 5)
    )
    rows = []
    for dimension in dimensions:
        offspring = 4 + int(3 * math.log(dimension))
        start = np.random.default_rng(seed).uniform(-_BOUND, _BOUND, dimension)
        seconds: list[list[float]] = [[], []]
        for turn in range(1 + rounds):
            for record, solver in zip(seconds, (_emag_es, _pycma), strict=True):
                spent, count = timed(partial(solver, start, offspring, generations, seed + turn))
                record.append(spent / count)
        ours, theirs = (1e6 * statistics.median(record[1:]) for record in seconds)  # 0 warms up
        figures = f"{ours:.1f}", f"{theirs:.1f}", f"{theirs / ours:.1f}×"
        rows.append([str(dimension), str(offspring), *figures])
    header = ["Variables", "Offspring", "emag-es, µs", "pycma, µs", "Speed-up"]
    return (
        f"Time for each evaluation on an ellipsoid in a box, over {generations} generations; the "
        f"median of {rounds}. The objective, one call for a population, is included.\n\n"
        + markdown_table(header, rows)
    )


def _ellipsoid(X: FloatArray) -> FloatArray:
    return X**2 @ np.arange(1.0, X.shape[1] + 1) ** 2


def _emag_es(start: FloatArray, offspring: int, generations: int, seed: int) -> int:
    problem = Problem(_ellipsoid, [(-_BOUND, _BOUND)] * len(start), vectorized=True)
    settings = {"population": offspring, "start_deviation": 1, "patience": 1}
    budget = offspring * generations
    return minimize(problem, "emag-es", seed, budget, settings=settings, start=start).evaluations


def _pycma(start: FloatArray, offspring: int, generations: int, seed: int) -> int:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import cma

    options = {"bounds": [-_BOUND, _BOUND], "popsize": offspring, "verbose": -9}
    strategy = cma.CMAEvolutionStrategy(start, 1, options | {"seed": seed % 2**31 + 1})
    for _ in range(generations):
        points = strategy.ask()
        strategy.tell(points, _ellipsoid(np.array(points)).tolist())
    return offspring * generations
