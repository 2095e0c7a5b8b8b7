"""The functions f1 to f11 of Table 2.3, for any number of variables. Each takes (N, D) points."""

import math

import numpy as np

from wamik.arrays import FloatArray


def _numbers(x: FloatArray) -> FloatArray:
    return np.arange(1.0, x.shape[1] + 1)


def sphere(x: FloatArray) -> FloatArray:
    return np.einsum("ij,ij->i", x, x)


def step(x: FloatArray) -> FloatArray:
    """Without the usual floor: only this form takes the published number of generations."""
    return sphere(x + 0.5)


def quartic(x: FloatArray) -> FloatArray:
    """The part of f2 that is free of noise."""
    return np.square(x * x) @ _numbers(x)


def schwefel_2_22(x: FloatArray) -> FloatArray:
    with np.errstate(over="ignore"):
        return np.abs(x).sum(axis=1) + np.abs(x).prod(axis=1)


def rosenbrock(x: FloatArray) -> FloatArray:
    return 100 * sphere(x[:, :-1] ** 2 - x[:, 1:]) + sphere(x[:, :-1] - 1)


def schwefel_2_26(x: FloatArray) -> FloatArray:
    return -(x * np.sin(np.sqrt(np.abs(x)))).sum(axis=1)


def ackley(x: FloatArray) -> FloatArray:
    funnel = np.exp(-0.2 * np.sqrt(sphere(x) / x.shape[1]))
    return 20 + math.e - 20 * funnel - np.exp(np.cos(2 * np.pi * x).mean(axis=1))


def rastrigin(x: FloatArray) -> FloatArray:
    return 10 * x.shape[1] + (x**2 - 10 * np.cos(2 * np.pi * x)).sum(axis=1)


def noncontinuous_rastrigin(x: FloatArray) -> FloatArray:
    y = np.where(np.abs(x) < 0.5, x, np.floor(2 * np.abs(x) + 0.5) / 2)
    return (y**2 - 10 * np.cos(2 * np.pi * y) + 10).sum(axis=1)


def weierstrass(x: FloatArray) -> FloatArray:
    waves, floor = np.zeros_like(x), 0.0
    for k in range(21):
        turns = 3.0**k * (x + 0.5)
        waves += 0.5**k * np.cos(2 * np.pi * (turns - np.rint(turns)))
        floor -= 0.5**k  # each wave at x = 0
    return waves.sum(axis=1) - x.shape[1] * floor


def griewank(x: FloatArray) -> FloatArray:
    return sphere(x) / 4000 - np.cos(x / np.sqrt(_numbers(x))).prod(axis=1) + 1
