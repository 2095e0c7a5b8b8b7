"""The models that an EDA learns from its parents and samples its offspring from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.optimize.eda.operators import fit_gaussian, sample_gaussian
from wamik.optimize.problem import Problem
from wamik.optimize.stream import new_stream


@dataclass(frozen=True)
class Parents:
    """The selected members: row `order[i]` of `x` counts `weights[i]` times, best first."""

    x: FloatArray
    order: IntArray
    weights: FloatArray
    generation: int
    problem: Problem | None = None
    leaders: int = 0  # how many of the first are spread along a crowded front
    last: "Model | None" = None  # the model that the generation was drawn from

    @property
    def points(self) -> FloatArray:
        """The rows that `weights` belong to."""
        return self.x[self.order[: len(self.weights)]]

    @property
    def box(self) -> tuple[FloatArray, FloatArray]:
        """The problem's lower and upper bounds; without one, the members' own."""
        if self.problem is None:
            return self.x.min(axis=0), self.x.max(axis=0)
        return self.problem.lower, self.problem.upper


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


@dataclass(frozen=True)
class CorrelatedGaussian:
    """Normal variables whose covariance is `factor.T @ factor`, which may be singular."""

    mean: FloatArray
    factor: FloatArray

    def sample(self, count: int, rng: np.random.Generator) -> FloatArray:
        return self.mean + rng.standard_normal((count, len(self.factor))) @ self.factor


@dataclass(frozen=True)
class Multivariate:
    """One Gaussian with the parents' whole covariance (eq. 4.3 to 4.5)."""

    def fit(self, parents: Parents, rng: np.random.Generator) -> CorrelatedGaussian:
        points, weights = parents.points, parents.weights
        offsets = points - points[0]  # exactly 0 in a variable that all parents agree on
        centre = weights @ offsets / weights.sum()
        scaled = (offsets - centre) * np.sqrt(weights / max(weights.sum() - 1, 1))[:, None]
        # Unlike Cholesky's factor of the covariance, this one exists at any rank.
        return CorrelatedGaussian(points[0] + centre, np.asarray(np.linalg.qr(scaled, mode="r")))


@dataclass(frozen=True)
class Blend:
    """Several models, each giving offspring in proportion to its share."""

    models: Sequence[Model]
    shares: Sequence[float]

    def sample(self, count: int, rng: np.random.Generator) -> FloatArray:
        edges = np.rint(np.cumsum([0, *self.shares]) / sum(self.shares) * count).astype(int)
        counts = zip(self.models, np.diff(edges), strict=True)
        return np.concatenate([model.sample(own, rng) for model, own in counts])
