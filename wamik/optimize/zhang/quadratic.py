"""UOBDQA's arithmetic, compiled: it runs once for every evaluation.

A diagonal quadratic is a row (g, h) of 2n numbers. At a step d from the best point, it has changed
by g·d + h·d²/2.
"""

import math

from wamik.arrays import FloatArray
from wamik.compiled import kernel, routine


@kernel
def least_step(
    quadratic: FloatArray, low: FloatArray, high: FloatArray, radius: float, step: FloatArray
) -> float:
    """Fill `step` with the minimiser within the radius and the box; returns the change there.

    For a multiplier λ on the radius the variables part company, and the step shortens as λ grows,
    so λ is found by bisection.
    """
    n = len(step)
    if _penalised_step(quadratic, 0.0, low, high, radius, step) <= radius:
        return _change(quadratic, step)
    slope = bend = 0.0
    for i in range(n):
        slope += quadratic[i] ** 2
        bend = max(bend, -quadratic[n + i])
    small, large = 0.0, bend + math.sqrt(slope) / radius
    for _ in range(50):
        middle = (small + large) / 2
        length = _penalised_step(quadratic, middle, low, high, radius, step)
        if length > radius:
            small = middle
        elif length < 0.99 * radius:
            large = middle
        else:
            return _change(quadratic, step)
    # The hard case: the length jumps across the radius, along a direction of negative curvature.
    length = _penalised_step(quadratic, small, low, high, radius, step)
    for i in range(n):
        step[i] *= radius / length
    return _change(quadratic, step)


@kernel
def exchange(quadratics: FloatArray, leaving: int, misfit: FloatArray) -> None:
    """Take a new point in: subtract from each quadratic its misfit there.

    Row `leaving` is the Lagrange function of the point that goes. It vanishes at all the others, so
    adding it disturbs none of them.
    """
    for j in range(quadratics.shape[1]):
        quadratics[leaving, j] /= misfit[leaving]
    for k in range(len(quadratics)):
        if k != leaving:
            for j in range(quadratics.shape[1]):
                quadratics[k, j] -= misfit[k] * quadratics[leaving, j]


@kernel
def recentre(quadratics: FloatArray, step: FloatArray) -> None:
    """Express the quadratics about the point at the end of `step`."""
    n = len(step)
    for k in range(len(quadratics)):
        for i in range(n):
            quadratics[k, i] += quadratics[k, n + i] * step[i]


@kernel
def furthest(points: FloatArray, centre: FloatArray) -> tuple[int, float]:
    """The point furthest from `centre`, and its distance."""
    index, most = 0, 0.0
    for k in range(len(points)):
        square = _square_distance(points[k], centre)
        if square > most:
            index, most = k, square
    return index, math.sqrt(most)


@kernel
def spare(
    points: FloatArray, lagrange: FloatArray, centre: FloatArray, radius: float, kept: int
) -> int:
    """The point, other than `kept`, to give up for a new one at which `lagrange` was taken.

    A large Lagrange value keeps the set well poised. Beyond `radius` from the centre, it is
    weighted by the cube of the distance.
    """
    index, most = int(kept == 0), 0.0
    for k in range(len(points)):
        far = max(_square_distance(points[k], centre) / radius**2, 1.0)
        merit = abs(lagrange[k]) * far * math.sqrt(far)
        if merit > most and k != kept:
            index, most = k, merit
    return index


@routine
def _square_distance(a: FloatArray, b: FloatArray) -> float:
    total = 0.0
    for i in range(len(a)):
        total += (a[i] - b[i]) ** 2
    return total


@routine
def _change(quadratic: FloatArray, step: FloatArray) -> float:
    total, n = 0.0, len(step)
    for i in range(n):
        total += step[i] * (quadratic[i] + quadratic[n + i] * step[i] / 2)
    return total


@routine
def _penalised_step(
    quadratic: FloatArray,
    multiplier: float,
    low: FloatArray,
    high: FloatArray,
    radius: float,
    step: FloatArray,
) -> float:
    """Minimise the quadratic plus λ·d²/2 in the box; returns the step's length."""
    total, n = 0.0, len(step)
    for i in range(n):
        slope, bend = quadratic[i], quadratic[n + i] + multiplier
        left, right = max(low[i], -2 * radius), min(high[i], 2 * radius)
        if bend > 0:
            step[i] = min(max(-slope / bend, left), right)
        elif slope == 0 and bend == 0:
            step[i] = 0.0
        else:
            step[i] = left if slope + bend * (left + right) / 2 > 0 else right
        total += step[i] ** 2
    return math.sqrt(total)
