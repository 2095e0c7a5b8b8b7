"""Orderings of a population, best first. NaN and infinity rank last in all of them."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.optimize.problem import Evaluation


class Ranking(Protocol):
    """A rule for which members are better."""

    def order(self, evaluation: Evaluation, generation: int, tolerance: float) -> IntArray:
        """The members' indices, best first. `tolerance` is the problem's, for equalities."""


def finite_or_worst(f: FloatArray) -> FloatArray:
    """Objective values, with +inf in place of whatever is not a finite number."""
    return np.where(np.isfinite(f), f, np.inf)


@dataclass(frozen=True)
class FeasibleFirst:
    """Feasible members by objective, then the others by their summed violation."""

    def order(self, evaluation: Evaluation, generation: int, tolerance: float) -> IntArray:
        f = finite_or_worst(evaluation.f)
        if not evaluation.constrained:
            return np.argsort(f)
        return np.lexsort((f, evaluation.violation(tolerance), np.isinf(f)))
