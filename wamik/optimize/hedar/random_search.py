"""Pure random search on estimates (Hedar et al. 2020, algorithms 5 and 6)."""

from dataclasses import dataclass

import numpy as np

from wamik.optimize.bounds import uniform_points
from wamik.optimize.hedar.budget import sample_sizes
from wamik.optimize.hedar.sampling import AverageSampling
from wamik.optimize.problem import Evaluation, Problem
from wamik.optimize.ranking import FeasibleFirst
from wamik.optimize.settings import setting
from wamik.optimize.solver import Context, Generation, Search, needs_one_objective


@dataclass(frozen=True)
class RandomSearch:
    """A random point replaces the present one if it is estimated to be better."""

    candidates: int = setting(1, "Random points in each round", 1, 10**6)
    budget: int = setting(500_000, "The samples to use when the run has no budget", 1)
    rounds: int = setting(10_000, "Without noise or a budget, the rounds to run", 1)
    sampling: AverageSampling = AverageSampling(growth=1.002)
    title: str = ""

    def objection(self, sample: Evaluation) -> str | None:
        return needs_one_objective(sample)

    def search(self, problem: Problem, context: Context) -> Search:
        rng, points = context.rng, 1 + self.candidates
        budget = self.budget if problem.noisy else self.rounds * points
        x = uniform_points(problem, 1, rng) if context.start is None else context.start[None]
        known = None
        for size in sample_sizes(self.sampling, points, problem, context, budget):
            x = np.vstack([x, uniform_points(problem, self.candidates, rng)])
            if known is None or problem.noisy:
                evaluation = yield self.sampling.request(x, size)
            else:
                evaluation = Evaluation.join([known, (yield x[1:])])
            best = FeasibleFirst().order(evaluation, 0, problem.equality_tolerance)[:1]
            known = evaluation[best]
            yield Generation(x, evaluation, (x[best], known))
            x = x[best]
        return "max_evaluations" if context.max_evaluations else "budget"
