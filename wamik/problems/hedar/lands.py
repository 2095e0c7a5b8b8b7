"""LANDS: the capacities of four kinds of power plant (Hedar et al. 2020, section 5.3)."""

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Problem
from wamik.problems.hedar.two_stage import discrete

INVESTMENT = np.array([10.0, 7, 16, 6])
RUNNING = np.array([40.0, 45, 32, 55])  # the paper's h is this, by plant, times DURATION, by mode
DURATION = np.array([1.0, 0.6, 0.1])
DEMANDS = np.array([[3.0, 3, 2], [5, 3, 2], [7, 3, 2]])  # scenario by mode
CHANCES = np.array([0.3, 0.4, 0.3])
LEAST_CAPACITY = 12.0
BUDGET = 120.0
UNSERVED = 1000.0  # the running cost of demand that no plant meets; only infeasible x leave any


def problem() -> Problem:
    """The capacity investment problem (eq. 15 and 16)."""
    return discrete(
        "hedar/lands",
        DEMANDS,
        CHANCES,
        _cost,
        [(0, BUDGET / price) for price in INVESTMENT],
        lambda x: np.column_stack([LEAST_CAPACITY - x.sum(axis=1), x @ INVESTMENT - BUDGET]),
    )


def _cost(x: FloatArray, demand: FloatArray) -> FloatArray:
    """Since h is a product, the best dispatch puts the cheapest plants on the longest modes."""
    merit = np.argsort(RUNNING)
    capacity = np.cumsum(x[..., merit], axis=-1)
    surcharge = np.diff([*RUNNING[merit], UNSERVED])
    load = np.cumsum(demand, axis=-1)
    cost = x @ INVESTMENT
    for mode, hours in enumerate(-np.diff([*DURATION, 0])):
        beyond = np.maximum(load[..., mode, None] - capacity, 0)
        cost = cost + hours * (RUNNING.min() * load[..., mode] + beyond @ surcharge)
    return cost
