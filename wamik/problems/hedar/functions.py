"""The test functions that only Hedar et al. (2020) use. Each takes (N, D) points."""

import numpy as np
from numpy import cos, exp, pi, sin

from wamik.arrays import FloatArray
from wamik.problems.gao.scalable import rosenbrock, sphere


def _indices(x: FloatArray) -> FloatArray:
    return np.arange(1, x.shape[1] + 1, dtype=np.float64)


def alpine(x: FloatArray) -> FloatArray:
    return np.abs(x * sin(x) + 0.1 * x).sum(axis=1)


def colville(x: FloatArray) -> FloatArray:
    a, b, c, d = x.T
    valleys = 100 * (a**2 - b) ** 2 + (a - 1) ** 2 + 90 * (c**2 - d) ** 2 + (c - 1) ** 2
    return valleys + 10.1 * ((b - 1) ** 2 + (d - 1) ** 2) + 19.8 * (b - 1) * (d - 1)


def dixon_price(x: FloatArray) -> FloatArray:
    return (x[:, 0] - 1) ** 2 + (2 * x[:, 1:] ** 2 - x[:, :-1]) ** 2 @ _indices(x)[1:]


def drop_wave(x: FloatArray) -> FloatArray:
    return -(1 + cos(12 * np.sqrt(sphere(x)))) / (sphere(x) / 2 + 2)


def levy(x: FloatArray) -> FloatArray:
    y = 1 + (x - 1) / 4
    chain = ((y[:, :-1] - 1) ** 2 * (1 + 10 * sin(pi * y[:, :-1] + 1) ** 2)).sum(axis=1)
    return sin(pi * y[:, 0]) ** 2 + chain + (y[:, -1] - 1) ** 2 * (1 + sin(2 * pi * y[:, -1]) ** 2)


def modified_griewank(x: FloatArray) -> FloatArray:
    return steep_griewank(x) - exp(-sphere(x))


def moved_axis(x: FloatArray) -> FloatArray:
    """As printed: despite its name it has no offset."""
    return 5 * sum_squares(x)


def pathological(x: FloatArray) -> FloatArray:
    a, b = x[:, :-1], x[:, 1:]
    wave = sin(np.sqrt(100 * a**2 + b**2)) ** 2 - 0.5
    return (0.5 + wave / (1 + 1e-3 * np.square((a - b) ** 2))).sum(axis=1)


def perm(x: FloatArray) -> FloatArray:
    i = _indices(x)
    return sphere((((x / i)[:, None] ** i[:, None] - 1) * (i ** i[:, None] + 0.5)).sum(axis=2))


def perm_zero(x: FloatArray) -> FloatArray:
    i = _indices(x)
    return sphere((x[:, None] ** i[:, None] - i ** -i[:, None]) @ (i + 0.5))


def pinter(x: FloatArray) -> FloatArray:
    i, before, after = _indices(x), np.roll(x, 1, axis=1), np.roll(x, -1, axis=1)
    wave = sin(before * sin(x) - x + sin(after)) ** 2
    ridge = np.log10(1 + i * (before**2 - 2 * x + 3 * after - cos(x) + 1) ** 2)
    return (x**2 + 20 * wave + ridge) @ i


def powell(x: FloatArray) -> FloatArray:
    a, b, c, d = x.reshape(len(x), -1, 4).T
    return ((a + 10 * b) ** 2 + 5 * (c - d) ** 2 + (b - 2 * c) ** 4 + 10 * (a - d) ** 4).sum(axis=0)


def power_sum(x: FloatArray) -> FloatArray:
    return sphere((x[:, :, None] ** _indices(x)).sum(axis=1) - [8, 18, 44, 114])


def raised_rosenbrock(x: FloatArray) -> FloatArray:
    return rosenbrock(x) + 1


def shubert(x: FloatArray) -> FloatArray:
    k = np.arange(1, 6)
    return (cos((k + 1) * x[:, :, None] + k) @ k).prod(axis=1)


def steep_griewank(x: FloatArray) -> FloatArray:
    """With 1/40 and +2, where the usual Griewank function has 1/4000 and +1."""
    return sphere(x) / 40 - cos(x / np.sqrt(_indices(x))).prod(axis=1) + 2


def sum_squares(x: FloatArray) -> FloatArray:
    return x**2 @ _indices(x)


def tirronen(x: FloatArray) -> FloatArray:
    square = sphere(x)
    waves = cos(5 * (x + np.outer(cos(square), 1 + _indices(x) % 2))).mean(axis=1)
    return 3 * exp(-square / (10 * x.shape[1])) - 10 * exp(-8 * square) + 2.5 * waves


def trid(x: FloatArray) -> FloatArray:
    return sphere(x - 1) - (x[:, 1:] * x[:, :-1]).sum(axis=1)


def zakharov(x: FloatArray) -> FloatArray:
    lean = x @ _indices(x) / 2
    return sphere(x) + lean**2 + lean**4
