"""The functions f12 to f30 of Table 2.4, of two to ten variables. Each takes (N, D) points."""

import numpy as np
from numpy import cos, exp, pi, sin

from wamik.arrays import FloatArray

_HARTMANN_DEPTHS = np.array([1.0, 1.2, 3.0, 3.2])
_HARTMANN_SHARPNESS = {
    3: [[3, 10, 30], [0.1, 10, 35], [3, 10, 30], [0.1, 10, 35]],
    6: [
        [10, 3, 17, 3.5, 1.7, 8],
        [0.05, 10, 17, 0.1, 8, 14],
        [3, 3.5, 1.7, 10, 17, 8],
        [17, 8, 0.05, 10, 0.1, 14],
    ],
}
_HARTMANN_CENTRES = {  # in units of 1e-4
    3: [[3689, 1170, 2673], [4699, 4387, 7470], [1091, 8732, 5547], [381, 5743, 8828]],
    6: [
        [1312, 1696, 5569, 124, 8283, 5886],
        [2329, 4135, 8307, 3736, 1004, 9991],
        [2348, 1451, 3522, 2883, 3047, 6650],
        [4047, 8828, 8732, 5743, 1091, 381],
    ],
}
_SHEKEL_WIDTHS = np.array([1, 2, 2, 4, 4, 6, 3, 7, 5, 5]) / 10
_SHEKEL_CENTRES = np.transpose(
    [
        [4, 1, 8, 6, 3, 2, 5, 8, 6, 7],
        [4, 1, 8, 6, 7, 9, 5, 1, 2, 3.6],
        [4, 1, 8, 6, 3, 2, 3, 8, 6, 7],
        [4, 1, 8, 6, 7, 9, 3, 1, 2, 3.6],
    ]
)


def beale(x: FloatArray) -> FloatArray:
    a, b = x.T
    return (1.5 - a + a * b) ** 2 + (2.25 - a + a * b**2) ** 2 + (2.625 - a + a * b**3) ** 2


def bohachevsky_1(x: FloatArray) -> FloatArray:
    a, b = x.T
    return a**2 + 2 * b**2 - 0.3 * cos(3 * pi * a) - 0.4 * cos(4 * pi * b) + 0.7


def bohachevsky_2(x: FloatArray) -> FloatArray:
    a, b = x.T
    return a**2 + 2 * b**2 - 0.3 * cos(3 * pi * a) * cos(4 * pi * b) + 0.3


def bohachevsky_3(x: FloatArray) -> FloatArray:
    a, b = x.T
    return a**2 + 2 * b**2 - 0.3 * cos(3 * pi * a + 4 * pi * b) + 0.3


def booth(x: FloatArray) -> FloatArray:
    a, b = x.T
    return (a + 2 * b - 7) ** 2 + (2 * a + b - 5) ** 2


def branin(x: FloatArray) -> FloatArray:
    a, b = x.T
    valley = b - 5.1 / (4 * pi**2) * a**2 + 5 / pi * a - 6
    return valley**2 + 10 * (1 - 1 / (8 * pi)) * cos(a) + 10


def easom(x: FloatArray) -> FloatArray:
    return -cos(x).prod(axis=1) * exp(-((x - pi) ** 2).sum(axis=1))


def goldstein_price(x: FloatArray) -> FloatArray:
    a, b = x.T
    first = 19 - 14 * a + 3 * a**2 - 14 * b + 6 * a * b + 3 * b**2
    second = 18 - 32 * a + 12 * a**2 + 48 * b - 36 * a * b + 27 * b**2
    return (1 + (a + b + 1) ** 2 * first) * (30 + (2 * a - 3 * b) ** 2 * second)


def hartmann(x: FloatArray) -> FloatArray:
    offsets = x[:, None] - 1e-4 * np.array(_HARTMANN_CENTRES[x.shape[1]])
    return -exp(-(offsets**2 * _HARTMANN_SHARPNESS[x.shape[1]]).sum(axis=2)) @ _HARTMANN_DEPTHS


def hump(x: FloatArray) -> FloatArray:
    a, b = x.T
    return 4 * a**2 - 2.1 * a**4 + a**6 / 3 + a * b - 4 * b**2 + 4 * b**4


def matyas(x: FloatArray) -> FloatArray:
    a, b = x.T
    return 0.26 * (a**2 + b**2) - 0.48 * a * b


def michalewicz(x: FloatArray) -> FloatArray:
    return -(sin(x) * (sin(np.arange(1, x.shape[1] + 1) * x**2 / pi) ** 2) ** 10).sum(axis=1)


def needle(x: FloatArray) -> FloatArray:
    square = (x**2).sum(axis=1)
    return -((3 / (0.05 + square)) ** 2 + square**2)


def shekel(x: FloatArray, wells: int) -> FloatArray:
    squares = ((x[:, None] - _SHEKEL_CENTRES[:wells]) ** 2).sum(axis=2)
    return -(1 / (squares + _SHEKEL_WIDTHS[:wells])).sum(axis=1)
