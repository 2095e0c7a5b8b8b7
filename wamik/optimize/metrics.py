"""How good a front is, measured against points of the true one. Smaller is better in all."""

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import InputError
from wamik.optimize.pareto import thin

DIVERSITY_POINTS = 100


def convergence(front: FloatArray, reference: FloatArray) -> float:
    """Υ: the mean distance from the front to the reference. It is blind to gaps in the front."""
    return _mean_distance(front, reference)


def igd(front: FloatArray, reference: FloatArray) -> float:
    """The inverted generational distance: the mean distance from the reference to the front."""
    return _mean_distance(reference, front)


def diversity(front: FloatArray, reference: FloatArray) -> float:
    """Δ: 0 if a front of two objectives is evenly spaced from end to end (Gao 2017, eq. 5.3)."""
    if front.shape[1] != 2:
        raise InputError(f"Δ is defined for two objectives, not {front.shape[1]}")
    along = front[np.argsort(front[:, 0])]
    extremes = reference[reference.argmin(axis=0)]
    ends = np.linalg.norm(along[[0, -1]] - extremes, axis=1).sum()
    steps = np.linalg.norm(np.diff(along, axis=0), axis=1)
    unevenness = np.abs(steps - steps.mean()).sum() if len(steps) else 0.0
    return float((ends + unevenness) / (ends + steps.sum() or 1.0))


def front_metrics(front: FloatArray, reference: FloatArray) -> dict[str, float]:
    """Υ and IGD of a front, and Δ of the 100 points that thinning leaves of it."""
    figures = {"igd": igd(front, reference), "convergence": convergence(front, reference)}
    if front.shape[1] == 2:
        figures["diversity"] = diversity(front[thin(front, DIVERSITY_POINTS)], reference)
    return figures


def _mean_distance(points: FloatArray, others: FloatArray) -> float:
    from scipy.spatial import KDTree

    return float(KDTree(others).query(points)[0].mean())
