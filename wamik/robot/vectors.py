"""Three-vectors and trigonometry for kernels. A vector is a tuple of lanes or of numbers."""

import math

from wamik.arrays import FloatArray
from wamik.compiled import inline
from wamik.robot.lanes import Lanes, absolute, fused, load, nearest_whole, store

Vector = tuple[Lanes, Lanes, Lanes]

_PI_REMAINDER = 1.2246467991473532e-16  # π less its nearest double
_SINE = tuple((-1) ** k / math.factorial(2 * k + 1) for k in range(11))
_COSINE = tuple((-1) ** k / math.factorial(2 * k) for k in range(11))


@inline
def dot(a: Vector, b: Vector) -> Lanes:
    return fused(a[2], b[2], fused(a[1], b[1], a[0] * b[0]))


@inline
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inline
def minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@inline
def times(a: Vector, factor: Lanes) -> Vector:
    return a[0] * factor, a[1] * factor, a[2] * factor


@inline
def plus(a: Vector, b: Vector, factor: Lanes) -> Vector:
    """a + b × factor."""
    return fused(b[0], factor, a[0]), fused(b[1], factor, a[1]), fused(b[2], factor, a[2])


@inline
def load_vector(array: FloatArray, row: int) -> Vector:
    return load(array, row), load(array, row + 1), load(array, row + 2)


@inline
def store_vector(array: FloatArray, row: int, vector: Vector) -> None:
    store(array, row, vector[0])
    store(array, row + 1, vector[1])
    store(array, row + 2, vector[2])


@inline
def sine_cosine(angle: Lanes) -> tuple[Lanes, Lanes]:
    """Both to rounding error, without a branch: Taylor series after removing whole half turns."""
    half_turns = nearest_whole(angle * (1 / math.pi))
    x = fused(half_turns, -_PI_REMAINDER, fused(half_turns, -math.pi, angle))
    sign = 1 - 2 * absolute(half_turns - 2 * nearest_whole(half_turns * 0.5))
    return sign * x * _series(_SINE, x * x), sign * _series(_COSINE, x * x)


@inline
def _series(c: tuple[float, ...], x: Lanes) -> Lanes:
    """A polynomial of degree ten, by Estrin's scheme, whose steps can run side by side."""
    x2 = x * x
    x4 = x2 * x2
    low = fused(fused(c[3], x, c[2]), x2, fused(c[1], x, c[0]))
    middle = fused(fused(c[7], x, c[6]), x2, fused(c[5], x, c[4]))
    high = fused(c[10], x2, fused(c[9], x, c[8]))
    return fused(fused(high, x4, middle), x4, low)
