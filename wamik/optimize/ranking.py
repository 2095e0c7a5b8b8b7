"""Orderings of a population, best first. NaN and infinity rank last in all of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wamik.arrays import BoolArray, FloatArray, IntArray
from wamik.optimize.pareto import crowding, dominates, shortfall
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


@dataclass(frozen=True)
class FewestViolations:
    """Feasible members by objective, then the others by how many constraints they break.

    Ties go to the smaller summed violation (Gao 2017, section 4.3).
    """

    def order(self, evaluation: Evaluation, generation: int, tolerance: float) -> IntArray:
        f, misses = finite_or_worst(evaluation.f), evaluation.violations(tolerance)
        return np.lexsort((f, misses.sum(axis=1), np.count_nonzero(misses, axis=1), np.isinf(f)))


@dataclass(frozen=True)
class Domination:
    """Feasible members by how few others dominate them, then the rest by summed violation.

    Ties go to the member that dominates more (Gao 2017, sections 5.2.1 and 5.3.3).
    """

    def order(self, evaluation: Evaluation, generation: int, tolerance: float) -> IntArray:
        feasible, others = _split(evaluation, tolerance)
        beats = dominates(evaluation.f[feasible], evaluation.f[feasible])
        return np.r_[feasible[np.lexsort((-beats.sum(axis=1), beats.sum(axis=0)))], others]


@dataclass(frozen=True)
class CrowdedLevels:
    """Feasible members front by front, the least crowded first, as in NSGA-II (section 5.3.2)."""

    def order(self, evaluation: Evaluation, generation: int, tolerance: float) -> IntArray:
        feasible, others = _split(evaluation, tolerance)
        f = evaluation.f[feasible]
        levels = [level[np.argsort(-crowding(f[level]))] for level in _levels(dominates(f, f))]
        return np.concatenate([*(feasible[level] for level in levels), others])


def _split(evaluation: Evaluation, tolerance: float) -> tuple[IntArray, IntArray]:
    """The feasible members, and the others from the least violation up."""
    miss = shortfall(evaluation, tolerance)
    order, count = np.argsort(miss, kind="stable"), np.count_nonzero(miss == 0)
    return order[:count], order[count:]


def _levels(beats: BoolArray) -> Iterator[IntArray]:
    """Successive fronts: each is dominated only by those before it."""
    beaten_by = beats.sum(axis=0)
    while len(level := np.flatnonzero(beaten_by == 0)):
        yield level
        beaten_by -= beats[level].sum(axis=0)
        beaten_by[level] = -1
