"""The problems with two objectives, of Tables 5.1, 5.4 and 5.5."""

import numpy as np
from numpy import cos, exp, pi, sin, sqrt

from wamik.arrays import FloatArray
from wamik.problems.gao.formulas import Values


def sch(x: FloatArray) -> Values:
    return Values([x[0] ** 2, (x[0] - 2) ** 2])


def fon(x: FloatArray) -> Values:
    return Values([1 - exp(-((x - side / sqrt(3)) ** 2).sum(axis=0)) for side in (1, -1)])


def pol(x: FloatArray) -> Values:
    def waves(a: FloatArray | float, b: FloatArray | float) -> FloatArray:
        first = 0.5 * sin(a) - 2 * cos(a) + sin(b) - 1.5 * cos(b)
        return np.array([first, 1.5 * sin(a) - cos(a) + 2 * sin(b) - 0.5 * cos(b)])

    miss = waves(1, 2)[:, None] - waves(x[0], x[1])
    return Values([1 + (miss**2).sum(axis=0), (x[0] + 3) ** 2 + (x[1] + 1) ** 2])


def kur(x: FloatArray) -> Values:
    first = -10 * exp(-0.2 * np.hypot(x[:-1], x[1:])).sum(axis=0)
    return Values([first, (np.abs(x) ** 0.8 + 5 * sin(x * x * x)).sum(axis=0)])


def zdt1(x: FloatArray) -> Values:
    g = 1 + 9 * x[1:].mean(axis=0)
    return Values([x[0], g - sqrt(x[0] * g)])


def zdt2(x: FloatArray) -> Values:
    g = 1 + 9 * x[1:].mean(axis=0)
    return Values([x[0], g - x[0] ** 2 / g])


def zdt3(x: FloatArray) -> Values:
    first, second = zdt1(x).f
    return Values([first, second - first * sin(10 * pi * first)])


def zdt4(x: FloatArray) -> Values:
    g = 1 + (10 + x[1:] ** 2 - 10 * cos(4 * pi * x[1:])).sum(axis=0)
    return Values([x[0], g - sqrt(x[0] * g)])


def zdt6(x: FloatArray) -> Values:
    first = 1 - exp(-4 * x[0]) * sin(6 * pi * x[0]) ** 6
    g = 1 + 9 * x[1:].mean(axis=0) ** 0.25
    return Values([first, g - first**2 / g])


def constr(x: FloatArray) -> Values:
    a, b = x
    return Values([a, (1 + b) / a], [6 - b - 9 * a, 1 + b - 9 * a])


def srn(x: FloatArray) -> Values:
    a, b = x
    f = [(a - 2) ** 2 + (b - 1) ** 2 + 2, 9 * a - (b - 1) ** 2]
    return Values(f, [a**2 + b**2 - 225, a - 3 * b + 10])


def tnk(x: FloatArray) -> Values:
    a, b = x
    g = [1 + 0.1 * cos(16 * np.arctan2(a, b)) - a**2 - b**2, (a - 0.5) ** 2 + (b - 0.5) ** 2 - 0.5]
    return Values([a, b], g)
