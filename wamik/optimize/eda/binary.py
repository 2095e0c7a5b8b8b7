"""UMDA and PBIL: a probability for each bit of each variable (Gao 2017, section 5.3.2)."""

from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.eda.distribution import Parents
from wamik.optimize.settings import setting


@dataclass(frozen=True)
class Bits:
    """Independent bits. A variable's string counts equal steps up from its lower bound."""

    ones: FloatArray  # the probability of a 1: (variables, bits), least significant first
    lower: FloatArray
    upper: FloatArray

    def sample(self, count: int, rng: np.random.Generator) -> FloatArray:
        values = 2.0 ** np.arange(self.ones.shape[1])
        fraction = (rng.random((count, *self.ones.shape)) < self.ones) @ values / values.sum()
        return np.minimum(self.lower + fraction * (self.upper - self.lower), self.upper)


@dataclass(frozen=True)
class Binary:
    """The share of ones among the parents' bits (UMDA), blended with the last model's (PBIL)."""

    bits: int = setting(16, "Bits for each variable", 1, 52)
    learning_rate: float = setting(1.0, "The weight of the parents in eq. 5.5; 1 is UMDA", 0, 1)

    def fit(self, parents: Parents, rng: np.random.Generator) -> Bits:
        lower, upper = parents.box
        fraction = (parents.points - lower) / np.where(upper > lower, upper - lower, 1)
        steps = np.rint(fraction * (2**self.bits - 1)).astype(np.int64)
        strings = steps[:, :, None] >> np.arange(self.bits) & 1
        current = np.tensordot(parents.weights, strings, axes=1) / parents.weights.sum()
        last = parents.last.ones if isinstance(parents.last, Bits) else 0.5
        return Bits((1 - self.learning_rate) * last + self.learning_rate * current, lower, upper)
