"""The ε-level ordering and its feedback control (Hellwig and Beyer 2020, eq. 6)."""

from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.optimize.settings import setting


def epsilon_order(f: FloatArray, violation: FloatArray, level: float) -> IntArray:
    """Indices, best first: by objective within the level, and by violation beyond it."""
    return np.lexsort((f, np.maximum(violation, level)))


def precedes(a: tuple[float, float], b: tuple[float, float], level: float) -> bool:
    """Whether the (violation, objective) pair `a` is strictly better than `b`."""
    return (max(a[0], level), a[1]) < (max(b[0], level), b[1])


@dataclass(frozen=True)
class EpsilonControl:
    """How much violation counts as none, generation by generation."""

    generations: int = setting(500, "Generations until the ε level is zero (T)", 0)
    feasible_share: float = setting(0.2, "The ε-feasible share of parents that lowers it", 0, 1)
    growth: float = setting(0.1, "The level's relative rise otherwise", 0, 1)

    def first_level(self, violation: FloatArray) -> float:
        """The median violation of the first population (Algorithm 2, line 7)."""
        finite = violation[np.isfinite(violation)]
        return float(np.median(finite)) if self.generations and len(finite) else 0.0

    def next_level(self, level: float, generation: int, parents: FloatArray) -> float:
        """The level after a generation whose parents have these violations (lines 40 to 45)."""
        if generation >= self.generations or level == 0:
            return 0.0
        if np.count_nonzero(parents <= level) > self.feasible_share * len(parents):
            return level * (1 - generation / self.generations) ** 2
        return min(level * (1 + self.growth), np.finfo(float).max)
