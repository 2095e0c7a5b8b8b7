"""A run's calls of its problem: the noise that they see, their count, and the budget."""

import math
import numbers

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import SettingsError
from wamik.optimize.problem import Evaluation, Problem
from wamik.optimize.solver import Estimator, average

_SAMPLES_AT_ONCE = 2**16


class Evaluator:
    """Evaluates points for as long as the budget lasts.

    A sample is one call of the objective at one point. An estimate is one point's value, made of
    one or more samples. Without noise, the two are the same.
    """

    def __init__(
        self, problem: Problem, seed: int, max_samples: int | None, max_estimates: int | None
    ) -> None:
        self.samples = self.estimates = 0
        self._problem = problem
        self._max_samples = _checked_budget("max_evaluations", max_samples)
        self._max_estimates = _checked_budget("max_estimates", max_estimates)
        self._search_samples = self._max_samples
        if problem.noisy:
            self._seeds = np.random.SeedSequence(seed)
            self.renew_noise()
            if problem.expected is None and max_samples is not None:
                self._search_samples -= _fresh_samples(self._max_samples)

    @property
    def budgets(self) -> tuple[int | None, int | None]:
        """The samples and the estimates that the search may use; None is no limit."""
        samples, estimates = self._search_samples, self._max_estimates
        return (
            None if samples == math.inf else int(samples),
            None if estimates == math.inf else int(estimates),
        )

    def exhausted(self, count: int = 1) -> str | None:
        """The budget that has no room for one more estimate of `count` samples, if any."""
        if self.estimates >= self._max_estimates:
            return "max_estimates"
        return "max_evaluations" if self.samples + count > self._search_samples else None

    def renew_noise(self) -> None:
        """Move on to draws that no point has met yet."""
        if self._problem.noisy:
            self._rng = np.random.default_rng(self._seeds.spawn(1)[0])
            self._first_state = self._rng.bit_generator.state

    def evaluate(
        self, x: FloatArray, count: int = 1, estimator: Estimator = average
    ) -> Evaluation | None:
        """The values of as many leading rows of `x` as the budget allows; None if that is none."""
        left = self._search_samples - self.samples
        if not self.samples:
            count = int(min(count, left))  # the smallest budget still buys an answer
        room = min(left / count, self._max_estimates - self.estimates)
        if room < 1:
            return None
        if room < len(x):
            x = x[: int(room)]
        self.samples += len(x) * count
        self.estimates += len(x)
        if not self._problem.noisy:
            return self._problem.evaluate(x)
        batches = np.array_split(x, max(1, min(len(x), len(x) * count // _SAMPLES_AT_ONCE)))
        f = np.concatenate([estimator(self._draw(batch, count)) for batch in batches])
        return self._problem.with_constraints(x, f)

    def score(self, x: FloatArray, estimate: float) -> tuple[float, float]:
        """A noisy problem's value at its answer, untouched by selection, and its standard error."""
        if self._problem.expected is not None:
            return float(self._problem.noise_free(x[None])[0]), 0.0
        count = int(min(max(2, _fresh_samples(self.samples)), self._max_samples - self.samples))
        if not count:  # a budget of one sample, which had no rival to beat
            return estimate, math.nan
        self.renew_noise()
        fresh = self._draw(x[None], count)
        self.samples += count
        usable = count > 1 and np.isfinite(fresh).all()
        error = fresh.std(ddof=1) / math.sqrt(count) if usable else math.nan
        return float(average(fresh)[0]), float(error)

    def _draw(self, x: FloatArray, count: int) -> FloatArray:
        if self._problem.common_noise:
            self._rng.bit_generator.state = self._first_state
        return self._problem.sample(x, count, self._rng)


def _fresh_samples(total: float) -> float:
    """How many samples score the answer: a twentieth of `total`, from 10 to 1000 if they fit."""
    return min(max(total // 20, 10), 1000, total // 2)


def _checked_budget(name: str, budget: object) -> float:
    if budget is None:
        return math.inf
    if not isinstance(budget, numbers.Real) or not 1 <= float(budget) < math.inf:
        raise SettingsError(f"{name} must be a number of at least 1, not {budget!r}")
    return int(float(budget))
