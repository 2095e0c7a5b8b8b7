"""The constrained problems of Table 4.1. Each names its counterpart in the CEC 2006 suite."""

import numpy as np
from numpy import cos, pi, sin

from wamik.arrays import FloatArray
from wamik.problems.gao.formulas import Values

_FREE_ENERGIES = np.array(
    [-6.089, -17.164, -34.054, -5.914, -24.721, -14.986, -24.1, -10.708, -26.662, -22.179]
)


def p1(x: FloatArray) -> Values:
    """g07."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    f = x1**2 + x2**2 + x1 * x2 - 14 * x1 - 16 * x2 + (x3 - 10) ** 2 + 4 * (x4 - 5) ** 2
    f += (x5 - 3) ** 2 + 2 * (x6 - 1) ** 2 + 5 * x7**2 + 7 * (x8 - 11) ** 2
    f += 2 * (x9 - 10) ** 2 + (x10 - 7) ** 2 + 45
    g = [
        -105 + 4 * x1 + 5 * x2 - 3 * x7 + 9 * x8,
        10 * x1 - 8 * x2 - 17 * x7 + 2 * x8,
        -8 * x1 + 2 * x2 + 5 * x9 - 2 * x10 - 12,
        3 * (x1 - 2) ** 2 + 4 * (x2 - 3) ** 2 + 2 * x3**2 - 7 * x4 - 120,
        5 * x1**2 + 8 * x2 + (x3 - 6) ** 2 - 2 * x4 - 40,
        0.5 * (x1 - 8) ** 2 + 2 * (x2 - 4) ** 2 + 3 * x5**2 - x6 - 30,
        x1**2 + 2 * (x2 - 2) ** 2 - 2 * x1 * x2 + 14 * x5 - 6 * x6,
        -3 * x1 + 6 * x2 + 12 * (x9 - 8) ** 2 - 7 * x10,
    ]
    return Values(f, g)


def p2(x: FloatArray) -> Values:
    """g04."""
    x1, x2, x3, x4, x5 = x
    u = 85.334407 + 0.0056858 * x2 * x5 + 0.0006262 * x1 * x4 - 0.0022053 * x3 * x5
    v = 80.51249 + 0.0071317 * x2 * x5 + 0.0029955 * x1 * x2 + 0.0021813 * x3**2
    w = 9.300961 + 0.0047026 * x3 * x5 + 0.0012547 * x1 * x3 + 0.0019085 * x3 * x4
    f = 5.3578547 * x3**2 + 0.8356891 * x1 * x5 + 37.293239 * x1 - 40792.141
    return Values(f, [u - 92, -u, v - 110, 90 - v, w - 25, 20 - w])


def p3(x: FloatArray) -> Values:
    """g09."""
    x1, x2, x3, x4, x5, x6, x7 = x
    f = (x1 - 10) ** 2 + 5 * (x2 - 12) ** 2 + (x3**2) ** 2 + 3 * (x4 - 11) ** 2 + 10 * (x5**2) ** 3
    f += 7 * x6**2 + (x7**2) ** 2 - 4 * x6 * x7 - 10 * x6 - 8 * x7
    g = [
        -127 + 2 * x1**2 + 3 * (x2**2) ** 2 + x3 + 4 * x4**2 + 5 * x5,
        -282 + 7 * x1 + 3 * x2 + 10 * x3**2 + x4 - x5,
        -196 + 23 * x1 + x2**2 + 6 * x6**2 - 8 * x7,
        4 * x1**2 + x2**2 - 3 * x1 * x2 + 2 * x3**2 + 5 * x6 - 11 * x7,
    ]
    return Values(f, g)


def p4(x: FloatArray) -> Values:
    """g08."""
    x1, x2 = x
    f = -((sin(2 * pi * x1) / x1) ** 3) * sin(2 * pi * x2) / (x1 + x2)
    return Values(f, [x1**2 - x2 + 1, 1 - x1 + (x2 - 4) ** 2])


def p6(x: FloatArray) -> Values:
    """g06."""
    x1, x2 = x
    g = [100 - (x1 - 5) ** 2 - (x2 - 5) ** 2, (x1 - 6) ** 2 + (x2 - 5) ** 2 - 82.81]
    return Values((x1 - 10) ** 3 + (x2 - 20) ** 3, g)


def p7(x: FloatArray) -> Values:
    """g10."""
    x1, x2, x3, x4, x5, x6, x7, x8 = x
    g = [
        -1 + 0.0025 * (x4 + x6),
        -1 + 0.0025 * (x5 + x7 - x4),
        -1 + 0.01 * (x8 - x5),
        -x1 * x6 + 833.33252 * x4 + 100 * x1 - 83333.333,
        -x2 * x7 + 1250 * x5 + x2 * x4 - 1250 * x4,
        -x3 * x8 + 1250000 + x3 * x5 - 2500 * x5,
    ]
    return Values(x1 + x2 + x3, g)


def p8(x: FloatArray) -> Values:
    """g18."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x
    chords = [
        (x3, x4), (x9, 0), (x5, x6), (x1, x2 - x9), (x1 - x5, x2 - x6), (x1 - x7, x2 - x8),
        (x3 - x5, x4 - x6), (x3 - x7, x4 - x8), (x7, x8 - x9),
    ]  # fmt: skip
    turns = [x2 * x3 - x1 * x4, -x3 * x9, x5 * x9, x6 * x7 - x5 * x8]
    return Values(0.5 * sum(turns), [a**2 + b**2 - 1 for a, b in chords] + turns)


def p9(x: FloatArray) -> Values:
    """g01."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, _ = x
    g = [
        2 * x1 + 2 * x2 + x10 + x11 - 10,
        2 * x1 + 2 * x3 + x10 + x12 - 10,
        2 * x2 + 2 * x3 + x11 + x12 - 10,
        -8 * x1 + x10,
        -8 * x2 + x11,
        -8 * x3 + x12,
        -2 * x4 - x5 + x10,
        -2 * x6 - x7 + x11,
        -2 * x8 - x9 + x12,
    ]
    return Values(5 * (x[:4] - x[:4] ** 2).sum(axis=0) - x[4:].sum(axis=0), g)


def p10(x: FloatArray) -> Values:
    """g14."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    h = [
        x1 + 2 * x2 + 2 * x3 + x6 + x10 - 2,
        x4 + 2 * x5 + x6 + x7 - 1,
        x3 + x7 + x8 + 2 * x9 + x10 - 1,
    ]
    return Values(_FREE_ENERGIES @ x + (x * np.log(x / x.sum(axis=0))).sum(axis=0), h=h)


def p11(x: FloatArray) -> Values:
    """g17."""
    x1, x2, x3, x4, x5, x6 = x
    f = (30 + (x1 >= 300)) * x1 + (28 + (x2 >= 100) + (x2 >= 200)) * x2
    mutual, third, fourth = x3 * x4 / 131.078, 0.90798 * x3**2 / 131.078, 0.90798 * x4**2 / 131.078
    h = [
        300 - x1 - mutual * cos(1.48477 - x6) + third * cos(1.47588),
        -x2 - mutual * cos(1.48477 + x6) + fourth * cos(1.47588),
        -x5 - mutual * sin(1.48477 + x6) + fourth * sin(1.47588),
        200 - mutual * sin(1.48477 - x6) + third * sin(1.47588),
    ]
    return Values(f, h=h)


def p12(x: FloatArray) -> Values:
    """g05."""
    x1, x2, x3, x4 = x
    h = [
        1000 * (sin(-x3 - 0.25) + sin(-x4 - 0.25)) + 894.8 - x1,
        1000 * (sin(x3 - 0.25) + sin(x3 - x4 - 0.25)) + 894.8 - x2,
        1000 * (sin(x4 - 0.25) + sin(x4 - x3 - 0.25)) + 1294.8,
    ]
    f = 3 * x1 + 1e-6 * x1**3 + 2 * x2 + 2e-6 / 3 * x2**3
    return Values(f, [x3 - x4 - 0.55, x4 - x3 - 0.55], h)


def p13(x: FloatArray) -> Values:
    """g12. The thesis maximises the negative of this."""
    nearest_centre = np.clip(np.rint(x), 1, 9)
    inside = ((x - nearest_centre) ** 2).sum(axis=0) - 0.0625
    return Values((((x - 5) ** 2).sum(axis=0) - 100) / 100, [inside])
