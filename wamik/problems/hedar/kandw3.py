"""KANDW3: the raw materials that a refinery buys for two periods (Hedar et al. 2020, section 5.2).

The variables are material 1 in periods 1 and 2, then material 2 in both, all fixed before any
demand is seen. Unmet demand is bought in. The demand tree is that of Kall and Wallace (1994), as
model `kand` of the GAMS library has it.
"""

import itertools

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Problem
from wamik.problems.hedar.two_stage import discrete

PRICE = np.array([2.0, 2, 3, 3])
YIELD = np.array([[2.0, 6], [3, 3.4]])  # product by material
OUTSOURCING = np.array([[7.0, 10], [12, 15]])  # product by period
INVENTORY = 50.0
LEVELS = np.array([[200.0, 180], [180, 160], [160, 140]])  # high, medium, low demand, by product
FIRST_CHANCES = np.array([0.3, 0.4, 0.3])
SECOND_CHANCES = np.array([[0.2, 0.5, 0.3], [0.3, 0.4, 0.3], [0.4, 0.4, 0.2]])  # given the first


def problem() -> Problem:
    """The production planning problem (eq. 13 and 14)."""
    return discrete(
        "hedar/kandw3",
        np.array([np.column_stack(pair) for pair in itertools.product(LEVELS, repeat=2)]),
        (FIRST_CHANCES[:, None] * SECOND_CHANCES).ravel(),
        _cost,
        [(0, INVENTORY)] * 4,
        lambda x: x.sum(axis=1) - INVENTORY,
    )


def _cost(x: FloatArray, demand: FloatArray) -> FloatArray:
    made = YIELD @ x.reshape(*x.shape[:-1], 2, 2)
    return x @ PRICE + np.einsum("...jt,jt->...", np.maximum(demand - made, 0), OUTSOURCING)
