"""Step 13 of algorithm 7, which Hedar et al. (2020) name and do not describe."""

from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.optimize.settings import setting


@dataclass(frozen=True)
class LocalSearch:
    """Each member tries a step, and keeps it if it is better.

    The step is part of the way to a leading member plus about the difference of two others. So
    it shrinks with the population and lies along its valley, and it takes no finite difference
    that noise could swamp.
    """

    steps: int = setting(2, "Trial steps for each member in each generation", 0, 1000)
    leaders: float = setting(0.15, "The share of the members that a step may head for", 0, 1)

    def trials(self, x: FloatArray, order: IntArray, rng: np.random.Generator) -> FloatArray:
        """A trial point for each member; `order` ranks them, best first."""
        leader = order[rng.integers(max(1, round(self.leaders * len(x))), size=len(x))]
        first, second = rng.integers(len(x), size=(2, len(x)))
        length = rng.uniform(0.3, 1.0, (len(x), 1))
        reach = rng.lognormal(0, 0.7, (len(x), 1))
        return x + length * (x[leader] - x) + reach * (x[first] - x[second])
