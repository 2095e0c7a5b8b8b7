"""The first population, by uniform design (Zhang et al. 2004, section 2.2)."""

import itertools
import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.optimize.problem import Problem
from wamik.optimize.settings import setting
from wamik.optimize.solver import Context

_CANDIDATES = 50


@dataclass(frozen=True)
class Design:
    """Points spread over the box, or over a smaller one around the start."""

    layout: Literal["lattice", "random"] = setting("lattice", "How the first points are laid out")
    start_spread: float = setting(0.2, "Their reach from a start, as a share of the box", 0, 1)

    def points(self, count: int, problem: Problem, context: Context) -> FloatArray:
        """`count` points. The start, if there is one, is the last of them."""
        if self.layout == "lattice":
            shares = (2 * uniform_array(count, problem.dimension) - 1) / (2 * count)
        else:
            shares = context.rng.random((count, problem.dimension))
        lower, upper, start = problem.lower, problem.upper, context.start
        if start is None:
            return lower + shares * (upper - lower)
        reach = self.start_spread * (upper - lower)
        lower, upper = np.maximum(lower, start - reach), np.minimum(upper, start + reach)
        return np.vstack([lower + shares[:-1] * (upper - lower), start])


def uniform_array(rows: int, columns: int) -> IntArray:
    """U_N(N^n) by the good lattice point method: row k is k·h modulo N, in levels from 1 to N.

    The generators h are the numbers prime to N. The paper's arrays take them all. Where there are
    more than enough, the powers of one number are taken, whichever spread the points most evenly.
    """
    units = [h for h in range(1, max(rows, 2)) if math.gcd(h, rows) == 1]
    if len(units) <= columns:
        return _lattice(rows, np.resize(units, columns))
    bases = units[:: math.ceil(len(units) / _CANDIDATES)]
    powers = ([pow(base, power, rows) for power in range(columns)] for base in bases)
    choices = [h for h in powers if len(set(h)) == columns] or [units[:columns]]
    return min((_lattice(rows, np.array(h)) for h in choices), key=_unevenness)


def prime_above(number: int) -> int:
    """The least prime above `number`. A lattice with that many rows has `number` generators."""
    candidates = itertools.count(number + 1)
    return next(n for n in candidates if all(n % d for d in range(2, math.isqrt(n) + 1)))


def _lattice(rows: int, generators: IntArray) -> IntArray:
    return (np.outer(np.arange(1, rows + 1), generators) - 1) % rows + 1


def _unevenness(levels: IntArray) -> float:
    """Rises with the wrap-around discrepancy, which for a lattice is a single sum."""
    share = levels / len(levels)
    return float((1 - share * (1 - share) / 1.5).prod(axis=1).sum())
