"""What becomes of a point that leaves the box."""

from typing import Literal

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.eda.operators import redraw_outside, sample_uniform
from wamik.optimize.problem import Problem
from wamik.optimize.stream import new_stream

BoundRule = Literal["redraw", "clip"]


def confine(
    x: FloatArray, problem: Problem, rule: BoundRule, rng: np.random.Generator
) -> FloatArray:
    """Bring `x` into the box in place, by a uniform draw of each stray value or by clipping."""
    if rule == "clip":
        return np.clip(x, problem.lower, problem.upper, out=x)
    redraw_outside(x, problem.lower, problem.upper, new_stream(rng))
    return x


def uniform_points(problem: Problem, count: int, rng: np.random.Generator) -> FloatArray:
    """`count` points drawn uniformly from the box."""
    points = np.empty((count, problem.dimension))
    sample_uniform(problem.lower, problem.upper, new_stream(rng), points)
    return points
