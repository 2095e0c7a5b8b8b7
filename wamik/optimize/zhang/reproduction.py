"""Where new points come from: the histogram (section 2.3), or algorithm C's crossovers (3.3)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.optimize.eda.distribution import Parents
from wamik.optimize.settings import setting

CrossoverKind = Literal["one-point", "uniform", "intermediate"]


@dataclass(frozen=True)
class Histogram:
    """Independent variables, each uniform in the bin of a parent drawn at random (eq. 2)."""

    bins: IntArray  # each parent's bin in each variable
    shares: FloatArray  # each parent's chance
    lower: FloatArray
    width: FloatArray  # of a bin

    def sample(self, count: int, rng: np.random.Generator) -> FloatArray:
        shape = count, len(self.lower)
        parent = rng.choice(len(self.shares), shape, p=self.shares)
        chosen = np.take_along_axis(self.bins, parent, axis=0)
        return self.lower + (chosen + rng.random(shape)) * self.width


@dataclass(frozen=True)
class MarginalHistogram:
    """A histogram of equal bins for each variable by itself."""

    bins: int = setting(100, "Bins over each variable's range, H", 1, 10**9)

    def fit(self, parents: Parents, rng: np.random.Generator) -> Histogram:
        lower, upper = parents.box
        width = (upper - lower) / self.bins
        position = (parents.points - lower) / np.where(width > 0, width, 1)
        bins = np.minimum(position.astype(int), self.bins - 1)
        return Histogram(bins, parents.weights / parents.weights.sum(), lower, width)


@dataclass(frozen=True)
class Matings:
    """Children of two different members each."""

    kind: CrossoverKind
    members: FloatArray

    def sample(self, count: int, rng: np.random.Generator) -> FloatArray:
        size, n = self.members.shape
        first = rng.integers(size, size=count)
        a, b = self.members[first], self.members[(first + rng.integers(1, size, count)) % size]
        if self.kind == "intermediate":
            return (a + b) / 2
        if self.kind == "uniform":
            return np.where(rng.random((count, n)) < 0.5, a, b)
        return np.where(np.arange(n) < rng.integers(1, max(n, 2), (count, 1)), a, b)


@dataclass(frozen=True)
class Crossover:
    """Crossover within the whole population, selected or not."""

    kind: CrossoverKind = "uniform"

    def fit(self, parents: Parents, rng: np.random.Generator) -> Matings:
        return Matings(self.kind, parents.x[parents.order])
