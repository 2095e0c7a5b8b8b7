"""The models that an EDA learns from its parents and samples its offspring from."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.optimize.eda.operators import fit_gaussian, sample_gaussian
from wamik.optimize.stream import new_stream


@dataclass(frozen=True)
class Parents:
    """The selected members: row `order[i]` of `x` counts `weights[i]` times, best first."""

    x: FloatArray
    order: IntArray
    weights: FloatArray
    generation: int

    @property
    def points(self) -> FloatArray:
        """The rows that `weights` belong to."""
        return self.x[self.order[: len(self.weights)]]


class Model(Protocol):
    """A fitted distribution."""

    def sample(self, count: int, rng: np.random.Generator) -> FloatArray:
        """`count` new points."""


class Distribution(Protocol):
    """A family of models."""

    def fit(self, parents: Parents, rng: np.random.Generator) -> Model:
        """The model that describes the parents."""


@dataclass(frozen=True)
class Gaussian:
    """Independent normal variables."""

    mean: FloatArray
    deviation: FloatArray

    def sample(self, count: int, rng: np.random.Generator) -> FloatArray:
        points = np.empty((count, len(self.mean)))
        sample_gaussian(self.mean, self.deviation, new_stream(rng), points)
        return points


@dataclass(frozen=True)
class Univariate:
    """A Gaussian for each variable by itself (Gao 2017, eq. 2.10 to 2.13)."""

    def fit(self, parents: Parents, rng: np.random.Generator) -> Gaussian:
        mean, deviation = np.empty((2, parents.x.shape[1]))
        fit_gaussian(parents.x, parents.order, parents.weights, mean, deviation)
        return Gaussian(mean, deviation)
