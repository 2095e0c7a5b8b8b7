"""The strategy's view of a problem: the variables that can move, and the evaluations left."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.compiled import kernel
from wamik.optimize.problem import Evaluation, Problem
from wamik.optimize.solver import Generation

T = TypeVar("T")
Steps = Generator[FloatArray | Generation, Evaluation, T]  # a part of a search, for `yield from`

_BUDGETS = ((10, 100_000), (30, 200_000), (50, 400_000), (150, 800_000))


def competition_budget(dimension: int) -> int:
    """The evaluations that the CEC 2020 competition allows for so many variables."""
    return next((budget for most, budget in _BUDGETS if dimension <= most), 1_000_000)


@dataclass(frozen=True)
class Population:
    """Evaluated points, a row for each."""

    y: FloatArray
    values: Evaluation
    violation: FloatArray  # the mean over the constraints (eq. 2); infinite where f is not finite

    def replaced(self, rows: IntArray, others: "Population") -> "Population":
        """A copy in which `others` stand at `rows`."""

        def merge(old: FloatArray, new: FloatArray) -> FloatArray:
            merged = old.copy()
            merged[rows] = new
            return merged

        old, new = self.values, others.values
        values = Evaluation(merge(old.f, new.f), merge(old.g, new.g), merge(old.h, new.h))
        return Population(merge(self.y, others.y), values, merge(self.violation, others.violation))


class Space:
    """A problem's box without the variables that equal bounds fix. It counts the evaluations."""

    def __init__(self, problem: Problem, budget: int | None) -> None:
        self.free = problem.lower < problem.upper
        self.lower, self.upper = problem.lower[self.free], problem.upper[self.free]
        self.width = self.upper - self.lower
        self.dimension = len(self.width)
        self.budget = budget or competition_budget(problem.dimension)
        self.evaluations = 0
        self.found_feasible = False
        self._problem = problem

    @property
    def exhausted(self) -> bool:
        """Whether the budget is spent."""
        return self.evaluations >= self.budget

    def reflect(self, y: FloatArray) -> FloatArray:
        """Points with each stray value mirrored at the bound that it crossed (eq. 5)."""
        inside = y.copy()
        _reflect(inside, self.lower, self.upper)
        return inside

    def probe(self, y: FloatArray) -> Steps[Evaluation]:
        """Have points evaluated."""
        self.evaluations += len(y)
        return (yield self._complete(y))

    def evaluate(self, y: FloatArray) -> Steps[Population]:
        """Have points evaluated as candidates."""
        values = yield from self.probe(y)
        violation = values.violation(self._problem.equality_tolerance)
        violation = violation / max(1, values.g.shape[1] + values.h.shape[1])
        violation[~np.isfinite(values.f)] = np.inf
        self.found_feasible = self.found_feasible or not violation.all()
        return Population(y, values, violation)

    def generation(self, population: Population) -> Generation:
        """A population as the driver records it."""
        return Generation(self._complete(population.y), population.values)

    def _complete(self, y: FloatArray) -> FloatArray:
        if self.dimension == len(self.free):
            return y
        x = np.tile(self._problem.lower, (len(y), 1))
        x[:, self.free] = y
        return x


@kernel
def _reflect(y: FloatArray, lower: FloatArray, upper: FloatArray) -> None:
    for i in range(y.shape[0]):
        for j in range(y.shape[1]):
            low, high = lower[j], upper[j]
            if y[i, j] < low:
                y[i, j] = min(low + (low - y[i, j]) % (high - low), high)
            elif y[i, j] > high:
                y[i, j] = max(high - (y[i, j] - high) % (high - low), low)
