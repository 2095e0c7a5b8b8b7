"""The compiled operators of EE-EDA/DM, shared by the published solvers and the hybrid IK solver.

Equation numbers are Gao's (2017). Populations have a row for each member.
"""

import math

from wamik.arrays import FloatArray, IntArray
from wamik.compiled import kernel
from wamik.optimize.stream import Stream, normal_pair, uniform


@kernel
def sample_uniform(lower: FloatArray, upper: FloatArray, stream: Stream, out: FloatArray) -> None:
    """Fill `out` with points from the box (eq. 2.9)."""
    for i in range(out.shape[0]):
        for j in range(out.shape[1]):
            out[i, j] = lower[j] + (upper[j] - lower[j]) * uniform(stream)


@kernel
def fit_gaussian(
    x: FloatArray, order: IntArray, weights: FloatArray, mean: FloatArray, deviation: FloatArray
) -> None:
    """Estimate each variable's mean and deviation (eq. 2.10).

    Member `order[i]` counts `weights[i]` times.
    """
    total = 0.0
    for j in range(x.shape[1]):
        mean[j] = deviation[j] = 0.0
    for i in range(len(weights)):
        total += weights[i]
        for j in range(x.shape[1]):
            mean[j] += weights[i] * x[order[i], j]
    for j in range(x.shape[1]):
        mean[j] /= total
    for i in range(len(weights)):
        for j in range(x.shape[1]):
            deviation[j] += weights[i] * (x[order[i], j] - mean[j]) ** 2
    for j in range(x.shape[1]):
        deviation[j] = math.sqrt(deviation[j] / max(total - 1, 1.0))


@kernel
def sample_gaussian(
    mean: FloatArray, deviation: FloatArray, stream: Stream, out: FloatArray
) -> None:
    """Fill `out` with independent normal draws (eq. 2.13)."""
    last = out.shape[0] - 1
    for i in range(0, out.shape[0], 2):
        for j in range(out.shape[1]):
            first, second = normal_pair(stream)
            out[i, j] = mean[j] + deviation[j] * first
            out[min(i + 1, last), j] = mean[j] + deviation[j] * second


@kernel
def redraw_outside(x: FloatArray, lower: FloatArray, upper: FloatArray, stream: Stream) -> None:
    """Replace each value outside its bounds with a uniform draw (eq. 2.14)."""
    for i in range(x.shape[0]):
        for j in range(x.shape[1]):
            if not lower[j] <= x[i, j] <= upper[j]:
                x[i, j] = lower[j] + (upper[j] - lower[j]) * uniform(stream)


@kernel
def target_to_2best(
    x: FloatArray, best: int, scale: float, stream: Stream, out: FloatArray
) -> None:
    """Fill `out` with the DE/target-to-2best/1 mutants of `x` (eq. 3.12)."""
    for i in range(len(x)):
        r1, r2 = int(uniform(stream) * len(x)), int(uniform(stream) * len(x))
        for j in range(x.shape[1]):
            out[i, j] = x[i, j] + scale * (2 * x[best, j] - x[r1, j] - x[r2, j])
