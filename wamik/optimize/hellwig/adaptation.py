"""The search distribution of the MA-ES and how it learns. Line numbers are of Algorithm 2."""

import math

import numpy as np

from wamik.arrays import FloatArray

_SINGULAR = 1e-15  # the least ratio of the smallest pivot to the largest
_LARGEST = 1e200  # a squared norm beyond which the matrix is about to overflow


def recombination_weights(parents: int) -> FloatArray:
    """The parents' weights, best first (eq. 7)."""
    weights = math.log(parents + 0.5) - np.log(np.arange(1, parents + 1))
    return weights / weights.sum()


class MatrixAdaptation:
    """Offspring are `mean + sigma * matrix @ z` for a standard normal z."""

    def __init__(
        self, mean: FloatArray, sigma: float, largest_sigma: float, weights: FloatArray
    ) -> None:
        self.mean, self.sigma, self.weights = mean, sigma, weights
        self._largest_sigma = largest_sigma
        n, effective = len(mean), 1 / float(weights @ weights)
        self._path_rate = (effective + 2) / (n + effective + 5)  # eq. 8
        self._path_gain = math.sqrt(effective * self._path_rate * (2 - self._path_rate))
        rank_one = 2 / ((n + 1.3) ** 2 + effective)
        rank_mu = 2 * (effective - 2 + 1 / effective) / ((n + 2) ** 2 + effective)
        rank_mu = min(1 - rank_one, rank_mu)  # eq. 9
        self._rates = np.append(rank_mu * weights, rank_one)[:, None] / 2
        self._retained = 1 - (rank_one + rank_mu) / 2
        self.reset()

    def reset(self) -> None:
        """Forget the shape that has been learnt (lines 13 to 15)."""
        self.matrix = np.eye(len(self.mean))
        self.path = np.ones(len(self.mean))

    def sample(self, count: int, rng: np.random.Generator) -> tuple[FloatArray, FloatArray]:
        """Normal draws z, and the points that they give (lines 17 to 19)."""
        z = rng.standard_normal((count, len(self.mean)))
        return z, self.mean + self.sigma * (z @ self.matrix.T)

    def learn(self, z: FloatArray, sampled: FloatArray, parents: FloatArray) -> None:
        """Follow the parents, best first, which were `sampled` from `z` and then corrected."""
        with np.errstate(all="ignore"):
            try:
                self._adapt(self._back_calculated(z, parents - sampled))
            except np.linalg.LinAlgError:
                self.reset()
        self.mean = self.mean + self.weights @ (parents - self.mean)  # line 36

    def _back_calculated(self, z: FloatArray, corrections: FloatArray) -> FloatArray:
        """The draws that would have given the corrected points (lines 29 to 32)."""
        if not corrections.any():
            return z
        return z + _solve(self.matrix, corrections.T / self.sigma).T

    def _adapt(self, z: FloatArray) -> None:
        """Lines 37 to 39. The matrix changes by a product of low rank, which takes O(μN²)."""
        self.path = (1 - self._path_rate) * self.path + self._path_gain * (self.weights @ z)
        directions = np.concatenate([z, self.path[None]])
        change = (self.matrix @ directions.T) @ (self._rates * directions)
        self.matrix *= self._retained
        self.matrix += change
        if not np.vdot(self.matrix, self.matrix) < _LARGEST:
            raise np.linalg.LinAlgError("the matrix overflows")
        growth = self._path_rate / 2 * (float(self.path @ self.path) / len(self.path) - 1)
        self.sigma = min(self.sigma * math.exp(min(growth, 700)), self._largest_sigma)


def _solve(matrix: FloatArray, columns: FloatArray) -> FloatArray:
    """The inverse times `columns`, which is the pseudo-inverse's product wherever it succeeds.

    A matrix that is singular to working precision counts as a failure: it has lost directions that
    no sample would explore again.
    """
    from scipy.linalg.lapack import dgesv

    factors, _, solution, _ = dgesv(matrix, columns)
    pivots = np.abs(factors.diagonal())
    if not pivots.min() > _SINGULAR * pivots.max():
        raise np.linalg.LinAlgError("the matrix is singular")
    return solution
