"""PROD-MIX: how many of four products a furniture shop makes (Hedar et al. 2020, section 5.1).

Hours beyond what the two workstations have are bought in. The objective is minus the profit.
"""

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Problem
from wamik.problems.hedar.two_stage import TwoStage

PROFIT = np.array([12.0, 20, 18, 40])
HOUR_PRICE = np.array([5.0, 10])
HOURS = np.array([[4.0, 9, 7, 10], [1, 1, 3, 40]])  # a unit's mean need: workstation by product
HOURS_RANGE = np.array([[0.5, 1, 1, 1], [0.2, 0.2, 0.5, 4]])  # uniform, this far either way
AVAILABLE = np.array([6000.0, 4000])
AVAILABLE_DEVIATION = np.array([100.0, 50])

# The paper gives no box. Each bound is more of that product alone than the shop has hours for.
BOUNDS = [(0, 2000), (0, 1000), (0, 1000), (0, 200)]


def problem() -> Problem:
    """The product mix problem (eq. 11 and 12)."""
    return TwoStage("hedar/prod-mix", _draw, _cost, _expected, BOUNDS)


def _draw(count: int, rng: np.random.Generator) -> FloatArray:
    """For each workstation, the four products' hours and then the hours available."""
    needed = HOURS + HOURS_RANGE * rng.uniform(-1, 1, (count, 2, 4))
    return np.dstack([needed, rng.normal(AVAILABLE, AVAILABLE_DEVIATION, (count, 2))])


def _cost(x: FloatArray, scenario: FloatArray) -> FloatArray:
    excess = np.einsum("...ji,...i->...j", scenario[..., :4], x) - scenario[..., 4]
    return np.maximum(excess, 0) @ HOUR_PRICE - x @ PROFIT


def _expected(x: FloatArray) -> FloatArray:
    bought = [[_hours_bought(row, station) for station in (0, 1)] for row in x]
    return np.reshape(bought, (-1, 2)) @ HOUR_PRICE - x @ PROFIT


def _hours_bought(x: FloatArray, station: int) -> float:
    """E max(Z, 0) for the excess Z, to rounding.

    It is (E Z + E|Z|)/2. Within ±L, |z| is a cosine series, and the mean of each cosine is Z's
    characteristic function: a sinc for each uniform term times a Gaussian, which ends the series.
    """
    mean = HOURS[station] @ x - AVAILABLE[station]
    ranges, deviation = HOURS_RANGE[station] * np.abs(x), AVAILABLE_DEVIATION[station]
    reach = ranges.sum() + 9 * deviation
    if not abs(mean) < reach:
        return float(np.maximum(mean, 0))
    span = abs(mean) + reach
    k = np.arange(1, 3 * span / deviation, 2)
    frequency = np.pi * k / span
    cosines = np.cos(frequency * mean) * np.exp(-((frequency * deviation) ** 2) / 2)
    cosines *= np.sinc(np.outer(k / span, ranges)).prod(axis=1)
    return float(mean + span / 2 - 4 * span / np.pi**2 * (cosines / k**2).sum()) / 2
