"""The EDA with local search, EDA/L (Zhang et al. 2004, section 2.1)."""

import math
from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import SettingsError
from wamik.optimize.bounds import confine
from wamik.optimize.eda.distribution import Distribution, Parents
from wamik.optimize.problem import Evaluation, Problem
from wamik.optimize.ranking import finite_or_worst
from wamik.optimize.settings import setting
from wamik.optimize.solver import Context, Generation, Search, needs_one_objective
from wamik.optimize.zhang.design import Design, prime_above
from wamik.optimize.zhang.local import Frame, Improvement
from wamik.optimize.zhang.reproduction import MarginalHistogram
from wamik.optimize.zhang.simplex import IncompleteSimplex
from wamik.optimize.zhang.uobdqa import UOBDQA

_HISTOGRAM_SHARE = 0.85  # of a budget, for the generations before a late UOBDQA


@dataclass(frozen=True)
class EDAL:
    """A histogram EDA. Every new point gets a short simplex search, and the best a full one."""

    population: int | None = setting(
        None, "The population size, N; auto is the first prime above n and 30", 2, 10**6
    )
    offspring: int | None = setting(12, "New points in a generation, K; auto is N", 1, 10**6)
    share: float = setting(0.5, "Parents as a share of the population, M/N", 0.001, 1)
    polished: int = setting(2, "The best points that get UOBDQA in a generation, J", 0)
    least_generations: int | None = setting(
        30, "Generations before the stopping rule applies; auto is 10·√n", 0
    )
    patience: int = setting(5, "Stop after this many further generations without a gain", 1)
    generations: int = setting(300, "The most generations to run", 1)
    polish_late: bool = setting(
        False, "Keep UOBDQA until after least_generations, and shrink N to fit those in a budget"
    )
    feedback: bool = setting(False, "Put the minima in the population, and discard nothing")
    relative: bool = setting(False, "λ and ρ are shares of each variable's range")
    design: Design = Design()
    distribution: Distribution = MarginalHistogram()
    simplex: IncompleteSimplex | None = IncompleteSimplex()
    uobdqa: UOBDQA = UOBDQA()
    title: str = ""

    def __post_init__(self) -> None:
        offspring = self.offspring or self.population or 31
        if self.polished >= offspring:
            raise SettingsError(f"polished ({self.polished}) must be below offspring ({offspring})")

    def objection(self, sample: Evaluation) -> str | None:
        if sample.constrained:
            return "its local searches know of no constraints but the bounds"
        return needs_one_objective(sample)

    def search(self, problem: Problem, context: Context) -> Search:
        rng, frame = context.rng, Frame(problem, self.relative, context.rng)
        size, least = self._extent(problem.dimension, context.max_evaluations)
        parents = np.ones(max(1, int(self.share * size)))
        x, f = yield from self._settled(self.design.points(size, problem, context), frame)
        best, idle = math.inf, 0
        for generation in range(1, self.generations + 1):
            model = self.distribution.fit(
                Parents(x, f.argsort(), parents, generation, problem), rng
            )
            new = confine(model.sample(self.offspring or size, rng), problem, "clip", rng)
            new, new_f = yield from self._settled(new, frame)
            order = np.append(f, new_f).argsort(kind="stable")  # step 3
            x, f = np.vstack([x, new])[order], np.append(f, new_f)[order]

            chosen = 0 if self.polish_late and generation <= least else self.polished
            minima, lows = yield from frame.improve(self.uobdqa, x[:chosen], f[:chosen])  # step 4
            found = lows.min(initial=f[0])
            if self.feedback:
                x[:chosen], f[:chosen], chosen = minima, lows, 0
            yield Generation(x, problem.with_constraints(x, f))

            idle = 0 if found < best or generation <= least else idle + 1  # step 5
            best = min(best, found)
            if idle >= self.patience:
                return "stall"
            x, f = x[chosen : chosen + size], f[chosen : chosen + size]  # step 6
        return "generations"

    def _extent(self, dimension: int, budget: int | None) -> tuple[int, int]:
        """The population size, and the generations before the stopping rule applies."""
        size, least = self.population or prime_above(max(dimension, 30)), self.least_generations
        if least is None:
            least = min(round(10 * math.sqrt(dimension)), self.generations - 1)
        if self.polish_late and budget is not None:
            size = min(size, max(int(_HISTOGRAM_SHARE * budget / (least + 2)), self.polished + 2))
        return size, least

    def _settled(self, x: FloatArray, frame: Frame) -> Improvement:
        """New points and their values, after the incomplete simplex search."""
        f = finite_or_worst((yield x).f)
        return (yield from frame.improve(self.simplex, x, f)) if self.simplex else (x, f)
