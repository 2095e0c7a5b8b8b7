"""The Gaussian network of EGNA, learnt by K2 and scored by BIC (Gao 2017, eq. 4.8)."""

import math
from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.eda.distribution import CorrelatedGaussian, Multivariate, Parents
from wamik.optimize.settings import setting

_EXPLAINED = 1e-13  # of a variable's variance: what remains below this is rounding


@dataclass(frozen=True)
class GaussianNetwork:
    """Each variable is normal around a linear function of those earlier ones that BIC admits."""

    arcs: int | None = setting(None, "The most arcs into a variable; auto is no limit", 0)

    def fit(self, parents: Parents, rng: np.random.Generator) -> CorrelatedGaussian:
        full = Multivariate().fit(parents, rng)
        deviation = np.linalg.norm(full.factor, axis=0)
        standard = full.factor / np.where(deviation > 0, deviation, 1)
        correlation = standard.T @ standard

        # Column i says how variable i follows from independent standard normal draws.
        factor = np.zeros_like(correlation)
        for i in range(len(factor)):
            sources, variance = self.sources(correlation[: i + 1, : i + 1], parents.weights.sum())
            slopes = np.linalg.solve(correlation[np.ix_(sources, sources)], correlation[sources, i])
            factor[:, i] = factor[:, sources] @ slopes
            factor[i, i] = math.sqrt(variance)
        return CorrelatedGaussian(full.mean, factor * deviation)

    def sources(self, correlation: FloatArray, samples: float) -> tuple[list[int], float]:
        """The variables with an arc to the last one, and the variance that they leave in it.

        An arc costs log(N)/2, and gains N/2 times the fall in the log of that variance.
        """
        worthwhile = 1 - samples ** (-1 / samples)
        left = correlation.copy()  # the covariance, given the sources so far
        sources: list[int] = []
        limit = len(left) - 1 if self.arcs is None else min(self.arcs, len(left) - 1)
        while len(sources) < limit and left[-1, -1] > _EXPLAINED:
            own = left.diagonal()[:-1]
            explained = left[-1, :-1] ** 2 / np.where(own > _EXPLAINED, own, np.inf)
            best = int(explained.argmax())
            if explained[best] <= worthwhile * left[-1, -1]:
                break
            sources.append(best)
            left -= np.outer(left[best], left[best] / left[best, best])
        return sources, max(left[-1, -1], 0.0)
