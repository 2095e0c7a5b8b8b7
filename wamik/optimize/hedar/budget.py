"""Sample sizes that end a search on a whole generation, exactly within its budget."""

import math
from collections.abc import Iterator
from itertools import count, repeat

from wamik.optimize.hedar.sampling import AverageSampling
from wamik.optimize.problem import Problem
from wamik.optimize.solver import Context


def sample_sizes(
    sampling: AverageSampling,
    points: int,
    problem: Problem,
    context: Context,
    default_budget: int,
    least_generations: int = 1,
) -> Iterator[int]:
    """The sample size of each generation of `points` estimates.

    A budget too small for `least_generations` scales every size down. The last generation picks the
    answer, so it gets whatever is left.
    """
    left = context.max_evaluations or (math.inf if context.max_estimates else default_budget)
    if not problem.noisy:
        limited = context.max_evaluations or context.max_estimates
        yield from repeat(1) if limited else repeat(1, math.ceil(default_budget / points))
        return
    scale = min(1.0, left / points / sum(map(sampling.size, range(least_generations))))
    for generation in count():
        size, following = (max(1, int(scale * sampling.size(generation + k))) for k in (0, 1))
        if (size + following) * points > left:
            size = max(1, min(int(left // points), sampling.most))
        yield size
        left -= size * points
        if left < size * points:
            return
