"""A two-stage stochastic program as a noisy problem (Hedar et al. 2020, section 5).

The variables are the first-stage decisions. A sample draws one scenario and pays for the cheapest
recourse in it.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.optimize.problem import Function, Problem

Draw = Callable[[int, np.random.Generator], FloatArray]  # that many scenarios, on the first axis
Cost = Callable[[FloatArray, FloatArray], FloatArray]  # of decisions in scenarios; they broadcast


class TwoStage(Problem):
    """A cost that depends on a scenario. Decisions are compared in the same scenarios."""

    def __init__(
        self,
        name: str,
        draw: Draw,
        cost: Cost,
        expected: Function,
        bounds: ArrayLike,
        inequalities: Function | None = None,
    ) -> None:
        super().__init__(
            lambda x, rng: cost(x, draw(len(x), rng)),
            bounds,
            inequalities,
            vectorized=True,
            name=name,
            noisy=True,
            common_noise=True,
            expected=expected,
        )
        self._draw, self._cost = draw, cost

    def sample(self, X: FloatArray, count: int, rng: np.random.Generator) -> FloatArray:
        return self._cost(X[:, None], self._draw(count, rng))


def discrete(
    name: str,
    scenarios: FloatArray,
    chances: FloatArray,
    cost: Cost,
    bounds: ArrayLike,
    inequalities: Function,
) -> TwoStage:
    """A program with few enough scenarios to sum over."""
    return TwoStage(
        name,
        lambda count, rng: rng.choice(scenarios, count, p=chances),
        cost,
        lambda x: cost(x[:, None], scenarios) @ chances,
        bounds,
        inequalities,
    )
