"""The EDA loop: evaluate, rank, select, fit, sample (Gao 2017, section 2.2.3)."""

from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.bounds import BoundRule, confine, uniform_points
from wamik.optimize.eda.distribution import Distribution, Gaussian, Model, Parents, Univariate
from wamik.optimize.eda.mutation import DifferentialMutation
from wamik.optimize.eda.selection import ExtremeElitism, Selection
from wamik.optimize.problem import Evaluation, Problem
from wamik.optimize.ranking import FeasibleFirst, Ranking
from wamik.optimize.settings import setting
from wamik.optimize.solver import Context, Generation, Search, needs_one_objective


@dataclass(frozen=True)
class EDA:
    """An estimation of distribution algorithm, made of named parts."""

    population: int = setting(400, "Members in a generation", 2, 10**7)
    generations: int = setting(500, "The most generations to run", 1)
    start_deviation: float = setting(0.2, "The first generation's deviation around a start", 0)
    bounds: BoundRule = setting("redraw", "What becomes of a value outside its bounds")
    ranking: Ranking = FeasibleFirst()
    selection: Selection = ExtremeElitism()
    distribution: Distribution = Univariate()
    mutation: DifferentialMutation | None = None

    def objection(self, sample: Evaluation) -> str | None:
        return needs_one_objective(sample)

    def search(self, problem: Problem, context: Context) -> Search:
        rng, tolerance = context.rng, problem.equality_tolerance
        x = self._first_population(problem, context)
        model: Model | None = None
        for generation in range(1, self.generations + 1):
            evaluation = yield x
            yield Generation(x, evaluation)
            order = self.ranking.order(evaluation, generation, tolerance)

            if self.mutation and generation in self.mutation.at and isinstance(model, Gaussian):
                x = confine(self.mutation.mutants(x, order[0], rng), problem, self.bounds, rng)
                best = self.ranking.order((yield x), generation, tolerance)[0]
                model = self.mutation.recentred(model, x[best], generation)
            else:
                weights = self.selection.weights(evaluation.f[order], rng)
                model = self.distribution.fit(Parents(x, order, weights, generation), rng)
            x = confine(model.sample(self.population, rng), problem, self.bounds, rng)
        return "generations"

    def _first_population(self, problem: Problem, context: Context) -> FloatArray:
        """Uniform in the box (eq. 2.9), or a Gaussian around the start (section 3.4)."""
        if context.start is None:
            return uniform_points(problem, self.population, context.rng)
        around = Gaussian(context.start, np.full(problem.dimension, self.start_deviation))
        points = around.sample(self.population, context.rng)
        return confine(points, problem, self.bounds, context.rng)
