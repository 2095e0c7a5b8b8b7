"""The test functions that only Zhang et al. (2004) use. Each takes (N, D) points."""

from collections.abc import Callable

import numpy as np
from numpy import cos, pi, sin

from wamik.arrays import FloatArray


def penalised_1(x: FloatArray) -> FloatArray:
    """f5."""
    y = 1 + (x + 1) / 4
    ripples = 10 * sin(pi * y) ** 2
    chain = ((y[:, :-1] - 1) ** 2 * (1 + ripples[:, 1:])).sum(axis=1)
    return pi / x.shape[1] * (ripples[:, 0] + chain + (y[:, -1] - 1) ** 2) + _walls(x, 10)


def penalised_2(x: FloatArray) -> FloatArray:
    """f6."""
    ripples = sin(3 * pi * x) ** 2
    chain = ((x[:, :-1] - 1) ** 2 * (1 + ripples[:, 1:])).sum(axis=1)
    end = (x[:, -1] - 1) ** 2 * (1 + sin(2 * pi * x[:, -1]) ** 2)
    return (ripples[:, 0] + chain + end) / 10 + _walls(x, 5)


def fletcher_powell(dimension: int, seed: int) -> Callable[[FloatArray], FloatArray]:
    """A random instance of f8. The paper's own is not published."""
    rng = np.random.default_rng([seed, 8])  # apart from the draws of a run with the same seed
    root = rng.uniform(-pi, pi, dimension)
    a, b = rng.integers(-100, 101, (2, dimension, dimension)).astype(float)
    wanted = sin(root) @ a + cos(root) @ b
    return lambda x: ((wanted - sin(x) @ a - cos(x) @ b) ** 2).sum(axis=1)


def styblinski_tang(x: FloatArray) -> FloatArray:
    """f9."""
    square = x * x
    return (square * (square - 16) + 5 * x).mean(axis=1)


def _walls(x: FloatArray, at: float) -> FloatArray:
    """The sum of u(x, at, 100, 4)."""
    return 100 * np.square(np.maximum(np.abs(x) - at, 0) ** 2).sum(axis=1)
