"""The EDA-MCC model: a Gaussian whose complexity is kept down (Hedar et al. 2020, section 2)."""

import math
from dataclasses import dataclass

import numpy as np

from wamik.arrays import BoolArray, FloatArray
from wamik.optimize.eda.distribution import CorrelatedGaussian, Parents
from wamik.optimize.settings import setting


@dataclass(frozen=True)
class ComplexityControl:
    """Weakly dependent variables each by itself, and the others in random small subspaces."""

    threshold: float = setting(0.3, "The most correlation of a weakly dependent variable, θ", 0, 1)
    subspace: int = setting(5, "The most variables in a subspace, c", 1)

    def fit(self, parents: Parents, rng: np.random.Generator) -> CorrelatedGaussian:
        """The product of the groups' Gaussians (eq. 6)."""
        points, shares = parents.points, parents.weights / parents.weights.sum()
        # Measured from one parent, a variable that all share has a variance of exactly 0.
        mean = points[0] + shares @ (points - points[0])
        covariance = (points - mean).T * shares @ (points - mean)
        root = np.diag(np.sqrt(covariance.diagonal()))
        strong = rng.permutation(np.flatnonzero(~weakly_dependent(covariance, self.threshold)))
        for k in range(math.ceil(len(strong) / self.subspace)):  # algorithm 3
            members = strong[k * self.subspace : (k + 1) * self.subspace]
            block = members[:, None], members
            root[block] = widened_root(covariance[block])
        return CorrelatedGaussian(mean, root.T)


def weakly_dependent(covariance: FloatArray, threshold: float) -> BoolArray:
    """Which variables have no correlation above `threshold` with any other (eq. 3 and 4)."""
    deviation = np.sqrt(covariance.diagonal())
    weak = np.abs(covariance) <= threshold * np.outer(deviation, deviation)
    np.fill_diagonal(weak, True)
    return np.asarray(weak.all(axis=1))


def widened_root(covariance: FloatArray) -> FloatArray:
    """A root of the covariance after the EEDA step: the least eigenvalue becomes the greatest."""
    values, vectors = np.linalg.eigh(covariance)
    values[0] = values[-1]
    return vectors * np.sqrt(np.maximum(values, 0))
