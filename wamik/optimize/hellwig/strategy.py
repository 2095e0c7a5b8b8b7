"""εMAg-ES: matrix adaptation under constraints (Hellwig and Beyer 2020, Algorithm 2)."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.hellwig.adaptation import MatrixAdaptation, recombination_weights
from wamik.optimize.hellwig.epsilon import EpsilonControl, epsilon_order, precedes
from wamik.optimize.hellwig.repair import GradientRepair
from wamik.optimize.hellwig.space import Population, Space, Steps
from wamik.optimize.problem import Evaluation, Problem
from wamik.optimize.settings import setting
from wamik.optimize.solver import Context, Search, needs_one_objective


@dataclass(frozen=True)
class EMAgES:
    """Evolution strategy for constraints, with matrix adaptation and repair.

    Without a budget, it takes that of the CEC 2020 competition.
    """

    population: int | None = setting(
        None, "Offspring in a generation; none is 4 + 3 ln N", 2, 10**6
    )
    parent_share: float = setting(1 / 3, "Parents as a share of the offspring", 0.001, 1)
    sigma: float = setting(1.0, "The first mutation strength", 1e-100, 1e100)
    start_deviation: float = setting(0.2, "The mutation strength around a start", 1e-100, 1e100)
    least_sigma: float = setting(1e-12, "The mutation strength that ends a run", 1e-200)
    patience: float = setting(0.1, "The budget's share without progress that ends a run", 0, 1)
    epsilon: EpsilonControl = EpsilonControl()
    repair: GradientRepair = GradientRepair()

    def objection(self, sample: Evaluation) -> str | None:
        return needs_one_objective(sample)

    def search(self, problem: Problem, context: Context) -> Search:
        limits = filter(None, (context.max_evaluations, context.max_estimates))
        space = Space(problem, min(limits, default=None))
        if space.dimension == 0:
            yield space.generation((yield from space.evaluate(np.empty((1, 0)))))
            return "converged"
        start = None if context.start is None else context.start[space.free]
        offspring = self.population or 4 + int(3 * math.log(space.dimension))
        return (yield from self.explore(space, offspring, context.rng, start))

    def explore(
        self, space: Space, offspring: int, rng: np.random.Generator, start: FloatArray | None
    ) -> Steps[str]:
        """Evolve a population until one of the three stopping rules holds, and name the rule."""
        weights = recombination_weights(math.ceil(offspring * self.parent_share))
        population = yield from space.evaluate(self._first_points(space, offspring, rng, start))
        yield space.generation(population)
        level = self.epsilon.first_level(population.violation)
        parents = epsilon_order(population.values.f, population.violation, level)[: len(weights)]
        best, improved_at = _merit(population, parents[0]), space.evaluations
        sigma = self.sigma if start is None else self.start_deviation
        mean = weights @ population.y[parents]
        model = MatrixAdaptation(mean, sigma, float(space.width.max()) / 2, weights)

        for generation in itertools.count():
            z, sampled = model.sample(offspring, rng)
            population = yield from space.evaluate(space.reflect(sampled))
            if generation % space.dimension == 0:
                population = yield from self.repair.apply(population, space, rng)
            yield space.generation(population)

            order = epsilon_order(population.values.f, population.violation, level)
            parents = order[: len(weights)]
            if precedes(leader := _merit(population, parents[0]), best, level):
                best, improved_at = leader, space.evaluations
            model.learn(z[parents], sampled[parents], population.y[parents])
            level = self.epsilon.next_level(level, generation, population.violation[parents])

            if model.sigma < self.least_sigma:
                return "converged"
            if space.evaluations - improved_at > self.patience * space.budget:
                return "stall"
            if space.exhausted:
                break
        return "max_evaluations"

    def _first_points(
        self, space: Space, count: int, rng: np.random.Generator, start: FloatArray | None
    ) -> FloatArray:
        """Uniform in the box (line 4), or the start and a Gaussian around it."""
        if start is None:
            return rng.uniform(space.lower, space.upper, (count, space.dimension))
        around = rng.normal(start, self.start_deviation, (count - 1, space.dimension))
        return space.reflect(np.vstack([start, around]))


def _merit(population: Population, row: int) -> tuple[float, float]:
    return float(population.violation[row]), float(population.values.f[row])
