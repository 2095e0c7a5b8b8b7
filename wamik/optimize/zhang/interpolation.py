"""The diagonal quadratic through 2n + 1 points, which are replaced one at a time."""

import math
from collections import deque

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.zhang.local import Box
from wamik.optimize.zhang.quadratic import exchange, furthest, least_step, recentre, spare


def axis_offsets(x: FloatArray, radius: float, box: Box) -> FloatArray:
    """Two steps along each axis that stay in the box, (2, n): one each way where there is room."""
    lower, upper = box
    step = np.minimum(radius, (upper - lower) / 3)
    first = np.where(x + step <= upper, step, -step)
    return np.array([first, np.where((lower <= x - step) & (first > 0), -step, 2 * first)])


class Interpolation:
    """The points, their Lagrange functions and the model, all expressed about the best point.

    A point's Lagrange function is the quadratic that is 1 there and 0 at the other points. With
    them, replacing a point costs O(n²) (Powell 2002).
    """

    def __init__(self, points: FloatArray, values: FloatArray, box: Box) -> None:
        """`points` are a centre, then one step along each axis, then another along each."""
        self.points, self.values = points, values
        self.evaluations = len(points) - 1
        self._lower, self._upper = box
        self._errors = deque([math.inf] * 3, maxlen=3)
        n = points.shape[1]
        axes = np.arange(n)
        offsets = (points[1:] - points[0]).reshape(2, n, n)[:, axes, axes]
        self._quadratics = np.zeros((2 * n + 2, 2 * n))  # the Lagrange functions, then the model
        for rows, own, other in zip((1 + axes, 1 + n + axes), offsets, offsets[::-1], strict=True):
            self._quadratics[rows, axes] = -other / (own * (own - other))
            self._quadratics[rows, n + axes] = 2 / (own * (own - other))
        self._quadratics[0] = -self._quadratics.sum(axis=0)
        self._quadratics[-1] = (values - values[0]) @ self._quadratics[:-1]
        self._best = 0
        self._move_to(int(values.argmin()), points[0])

    def at(self, step: FloatArray) -> FloatArray:
        """The end of a step from the best point, as a batch of one."""
        return (self.x + step)[None]

    def is_accurate(self, radius: float) -> bool:
        """Whether the last three errors were too small to hide a better point `radius` away."""
        curvature = self._quadratics[-1, len(self.x) :].min()
        return bool(max(self._errors) <= curvature * radius**2 / 8)

    def furthest(self) -> tuple[int, float]:
        """The point furthest from the best, and its distance."""
        return furthest(self.points, self.x)

    def descent_step(self, radius: float) -> tuple[FloatArray, float]:
        """The step that lowers the model most within `radius`, and by how much."""
        return self._lowest(self._quadratics[-1], radius)

    def geometry_step(self, leaving: int, radius: float) -> FloatArray:
        """The step whose end best takes a point's place: where its Lagrange function is largest."""
        lagrange = self._quadratics[leaving]
        (down, fall), (up, rise) = self._lowest(lagrange, radius), self._lowest(-lagrange, radius)
        return down if fall > rise else up

    def include(
        self, step: FloatArray, f: float, radius: float, leaving: int | None = None
    ) -> float:
        """Replace a point by the end of `step`, whose value is `f`; returns the gain on the best.

        Unless `leaving` names it, the point that goes is the one that is easiest to spare. An
        undefined value counts as the worst in the set, which turns the model away from it.
        """
        self.evaluations += 1
        f = float(f if f < math.inf else self.values.max())
        point, gain = self.x + step, self.f - f
        step = point - self.x  # as rounding has left it
        misfit = self._quadratics @ np.concatenate([step, step * step / 2])
        misfit[self._best] += 1
        misfit[-1] += gain
        if leaving is None:
            centre, kept = (point, -1) if gain > 0 else (self.x, self._best)
            leaving = spare(self.points, misfit, centre, radius, kept)
        exchange(self._quadratics, leaving, misfit)
        self.points[leaving], self.values[leaving] = point, f
        self._errors.append(abs(misfit[-1]))
        if gain > 0:
            self._move_to(leaving, self.x)
        return gain

    def _lowest(self, quadratic: FloatArray, radius: float) -> tuple[FloatArray, float]:
        step = np.empty(len(self.x))
        return step, -least_step(quadratic, self._low, self._high, radius, step)

    def _move_to(self, best: int, origin: FloatArray) -> None:
        recentre(self._quadratics, self.points[best] - origin)
        self._best = best
        self.x: FloatArray = self.points[best].copy()
        self.f = float(self.values[best])
        self._low, self._high = self._lower - self.x, self._upper - self.x
