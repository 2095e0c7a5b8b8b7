"""Power systems: where to put fifteen wind turbines in a square of 2 km (RC44)."""

import math

import numpy as np

from wamik.arrays import FloatArray
from wamik.compiled import kernel, routine
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import define, values

_TURBINES = 15
_ROTOR = 40.0  # radius, m
_WAKE_SPREAD = 0.01
_WAKE_DEFICIT = 1 - math.sqrt(1 - 0.8)  # just behind a rotor, whose thrust coefficient is 0.8
_SPACED = np.triu_indices(_TURBINES - 1, 1)  # the suite leaves the last turbine unconstrained

# The wind rose in sectors of 15°: how often each blows, and its Weibull scale in m/s (shape 2).
_BEARINGS = np.radians(np.arange(7.5, 360, 15))
_EAST, _NORTH = np.cos(_BEARINGS), np.sin(_BEARINGS)
_FREQUENCIES = 1e-4 * np.ravel(
    [
        [3, 72, 237, 242, 222, 301, 397, 268, 626, 801, 1025, 1445],
        [1909, 1162, 793, 82, 41, 8, 10, 5, 13, 31, 85, 222],
    ]
)
_SCALES = np.ravel(
    [
        [7, 5, 5, 5, 5, 4, 5, 6, 7, 7, 8, 9.5],
        [10, 8.5, 8.5, 6.5, 4.6, 2.6, 8, 5, 6.4, 5.2, 4.5, 3.9],
    ]
)

# The power curve as steps in kW: logistic from cut-in to rated speed, then flat until cut-out.
_CUT_IN, _CUT_OUT, _BIN = 3.5, 25.0, 0.3  # m/s; 35 bins reach the rated speed
_RATED_POWER = 1500.0
_RAMP = _RATED_POWER / (1 + 5 * np.exp(7.5 - _CUT_IN - _BIN * np.arange(0.5, 35)))
_RISES = np.diff([0, *_RAMP, _RATED_POWER])


@define(44, "Wind farm layout", [(40, 1960)] * 2 * _TURBINES, -6273.1715)
def wind_farm(x: FloatArray) -> Evaluation:
    """The expected power in kW, negated, with turbines at least five rotor radii apart."""
    east, north = x[0::2], x[1::2]
    power = np.empty(x.shape[1])
    _farm_power(x, power)
    i, j = _SPACED
    return values(
        -power, 5 * _ROTOR - np.sqrt((east[i] - east[j]) ** 2 + (north[i] - north[j]) ** 2)
    )


@kernel
def _farm_power(x: FloatArray, out: FloatArray) -> None:
    for point in range(len(out)):
        out[point] = 0.0
    for sector in range(len(_SCALES)):
        undisturbed = _expected_power(_SCALES[sector])
        for point in range(len(out)):
            for turbine in range(_TURBINES):
                deficit = _deficit(x, point, turbine, sector)
                power = _expected_power(_SCALES[sector] * (1 - deficit)) if deficit else undisturbed
                out[point] += _FREQUENCIES[sector] * power


@routine
def _deficit(x: FloatArray, point: int, turbine: int, sector: int) -> float:
    """The share of the wind's speed that the wakes take from a turbine, by Jensen's model."""
    squares = 0.0
    for other in range(_TURBINES):
        east = x[2 * turbine, point] - x[2 * other, point]
        north = x[2 * turbine + 1, point] - x[2 * other + 1, point]
        behind = east * _EAST[sector] + north * _NORTH[sector]
        aside = abs(north * _EAST[sector] - east * _NORTH[sector])
        if aside < 2 * _ROTOR + _WAKE_SPREAD * behind and behind > 0:
            squares += (_WAKE_DEFICIT / (1 + _WAKE_SPREAD * behind / _ROTOR) ** 2) ** 2
    return math.sqrt(squares)


@routine
def _expected_power(scale: float) -> float:
    """Each step of the power curve, by the chance exp(-(speed/scale)²) that the wind is beyond it.

    The speeds are evenly spaced, so each chance follows from the last by two products.
    """
    decay = -1 / scale**2
    chance = math.exp(decay * _CUT_IN**2)
    ratio = math.exp(decay * _BIN * (2 * _CUT_IN + _BIN))
    ratio_change = math.exp(2 * decay * _BIN**2)
    power = -_RATED_POWER * math.exp(decay * _CUT_OUT**2)
    for step in range(len(_RISES)):
        power += _RISES[step] * chance
        chance *= ratio
        ratio *= ratio_change
    return power
