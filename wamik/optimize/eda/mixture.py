"""A model for each cluster of the parents (Gao 2017, eq. 4.6 and 4.7)."""

from dataclasses import dataclass, replace

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.optimize.eda.distribution import Blend, Distribution, Parents
from wamik.optimize.settings import setting

_ROUNDS = 8


@dataclass(frozen=True)
class Mixture:
    """Euclidean k-means clusters, each with as large a share of offspring as of parents."""

    component: Distribution
    clusters: int = setting(3, "Components of the mixture", 1, 100)

    def fit(self, parents: Parents, rng: np.random.Generator) -> Blend:
        chosen = np.flatnonzero(parents.weights)
        rows, weights = parents.order[chosen], parents.weights[chosen]
        labels = k_means(parents.x[rows], weights, self.clusters, rng)
        clusters = [
            replace(parents, order=rows[labels == label], weights=weights[labels == label])
            for label in np.unique(labels)
        ]
        models = [self.component.fit(cluster, rng) for cluster in clusters]
        return Blend(models, [cluster.weights.sum() for cluster in clusters])


def k_means(
    points: FloatArray, weights: FloatArray, clusters: int, rng: np.random.Generator
) -> IntArray:
    """Each weighted point's cluster, after a few rounds of Lloyd's method from random points."""
    points = points - points[0]  # a converged population differs only in its last digits
    centres = points[rng.permutation(len(points))[:clusters]]
    for _ in range(_ROUNDS):
        labels = ((centres**2).sum(axis=1) - 2 * points @ centres.T).argmin(axis=1)
        members = (labels == np.arange(len(centres))[:, None]) * weights
        members = members[members.any(axis=1)]
        centres = members @ points / members.sum(axis=1, keepdims=True)
    return labels
