"""Mechanical design: cost models of whole plants (RC16, RC29, RC32)."""

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import define, values


@define(16, "Industrial refrigeration system", [(0.001, 5)] * 14, 0.032213000814)
def refrigeration(x: FloatArray) -> Evaluation:
    """The cost of an evaporator (row 0 of each pair) and a condenser (row 1).

    The suite does not say what its variables are; the names follow their places in the formulas.
    """
    shell, wall, plate, speed, passes, length, (film, drop) = x.reshape(7, 2, -1)
    vessels = shell * length * (63098.88 * wall + 5441.5 * shell)
    vessels += plate * (115055.5 * shell**1.664 + 6172.27 * shell**2)
    lagging = length[0] * (140.53 * shell[0] + 281.29 * wall[0])
    lagging += 70.26 * shell[0] ** 2 + 281.29 * wall[0] * (shell[0] + wall[0])
    head = speed ** [[1.893], [1.8812]] * length ** [[0.316], [0.3424]]
    coolant = passes[1] / (passes[0] * drop)
    pumping = shell[0] ** 2 * speed[0] * (20470.2 * head[0] + 14437 * head[1] * coolant)
    transfer = 47.136 * shell[1] ** 0.333 * length[1] / passes[1] + film**2.1195 * (
        62.08 * speed[1] ** 0.2 / (length[1] * passes[1]) - 1.333 * speed[1]
    )
    ratios = [
        *(1.524 / speed),
        0.07789 * shell[0] - 2 * passes[0] / speed[0],
        7.05305 * shell[0] ** 2 * coolant / (speed[1] * shell[1]),
        0.0833 * drop / film,
        0.04771 * passes[1] * head[1],
        0.0488 * passes[0] * head[0],
        *(shell / wall * [[0.0099], [0.0193]]),
        0.0298 * shell[0] / plate[0],
        transfer,
        0.056 * shell[1] / plate[1],
        *(2 / passes),
        length[1] / length[0],
    ]
    return values(vessels[0] + vessels[1] + lagging + pumping, np.array(ratios) - 1)


@define(29, "Gas transmission compressor", [(20, 50), (1, 10), (20, 50), (0.1, 60)], 2964895.4173)
def gas_pipeline(x: FloatArray) -> Evaluation:
    """The yearly cost, by the stations' spacing, their pressure ratio and the pipe's diameter."""
    spacing, ratio, diameter, drop = x
    pipe = 8.61e5 * ratio * np.sqrt(spacing / drop) / diameter ** (2 / 3) + 3.69e4 * diameter
    stations = (7.72e8 * ratio**0.219 - 7.6543e8) / spacing
    return values(pipe + stations, g=[(drop + 1) / ratio**2 - 1])


@define(32, "Himmelblau's function", [(78, 102), (33, 45), *[(27, 45)] * 3], -30665.538672)
def himmelblau(x: FloatArray) -> Evaluation:
    """A regression model, whose variables have no names, with three responses to keep in range."""
    a, b, c, d, e = x
    first = 85.334407 + e * (0.0056858 * b - 0.0022053 * c) + 0.0006262 * a * d
    second = 80.51249 + b * (0.0071317 * e + 0.0029955 * a) + 0.0021813 * c**2
    third = 9.300961 + c * (0.0047026 * e + 0.0012547 * a + 0.0019085 * d)
    return values(
        5.3578547 * c**2 + a * (0.8356891 * e + 37.293239) - 40792.141,
        g=[first - 92, -first, second - 110, 90 - second, third - 25, 20 - third],
    )
