"""The hybrid solver's small EE-EDA/DM, from the published solvers' operators. Compiled."""

import math
from typing import NamedTuple

from wamik.arrays import FloatArray, IntArray
from wamik.compiled import inline, routine
from wamik.ik.descent import DRAW_LOWER, DRAW_UPPER
from wamik.optimize.eda.operators import (
    fit_gaussian,
    redraw_outside,
    sample_gaussian,
    target_to_2best,
)
from wamik.optimize.stream import Stream

COPIES = (3.0, 2.0, 1.0, 1.0)  # of the best members, among the parents
ELITE = len(COPIES)
RANKS = ELITE + 1  # entries in an order: the last is working space

_NEAR_DEVIATION = 0.3


class Population(NamedTuple):
    """One goal's search."""

    x: FloatArray
    order: IntArray  # the rows of the best members
    stream: Stream


class Nursery(NamedTuple):
    """Working space that populations share."""

    costs: FloatArray
    weights: FloatArray  # `COPIES`
    mean: FloatArray
    deviation: FloatArray
    mutants: FloatArray


@inline
def draw_near(start: FloatArray, population: Population, nursery: Nursery) -> None:
    """Draw the members around a configuration."""
    for j in range(len(start)):
        nursery.deviation[j] = _NEAR_DEVIATION
    sample_gaussian(start, nursery.deviation, population.stream, population.x)


@routine
def breed(joints: FloatArray, mutate: bool, population: Population, nursery: Nursery) -> None:
    """Replace a ranked population with draws from its elite's Gaussian, or with its mutants."""
    x, order, stream = population
    if mutate:
        target_to_2best(x, order[0], 1.0, stream, nursery.mutants)
        for i in range(len(x)):
            copy(nursery.mutants[i], x[i])
    else:
        fit_gaussian(x, order, nursery.weights, nursery.mean, nursery.deviation)
        sample_gaussian(nursery.mean, nursery.deviation, stream, x)
    redraw_outside(x, joints[DRAW_LOWER], joints[DRAW_UPPER], stream)


@inline
def rank_elite(costs: FloatArray, order: IntArray) -> None:
    """Put the indices of the least costs at the front of `order`, by insertion."""
    for i in range(len(costs)):
        place = min(i, ELITE)
        while place > 0 and costs[i] < costs[order[place - 1]]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = i


@routine
def summarise(population: Population, costs: FloatArray, row: FloatArray) -> None:
    """Fill `row` with the mean cost and the members' spread."""
    x = population.x
    total = variance = 0.0
    for i in range(len(x)):
        total += costs[i]
    for j in range(x.shape[1]):
        plain = squared = 0.0
        for i in range(len(x)):
            plain, squared = plain + x[i, j], squared + x[i, j] ** 2
        variance += max(squared / len(x) - (plain / len(x)) ** 2, 0.0)
    row[0], row[1] = total / len(x), math.sqrt(variance / x.shape[1])


@inline
def copy(source: FloatArray, target: FloatArray) -> None:
    """`target[:] = source`, which Numba is slow to compile."""
    for j in range(len(source)):
        target[j] = source[j]
