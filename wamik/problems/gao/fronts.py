"""True Pareto fronts. Each function gives dense points that include a problem's Pareto set."""

from itertools import product

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.optimize.pareto import non_dominated, normalised
from wamik.optimize.problem import Problem

_DENSITY = 200_001  # points along a curve
_CENTRES = 5000  # points that a grid is refined around
_SLACK = 1e-9  # a point worked out to lie on a constraint may miss it by rounding
_GAP = 0.005  # a step longer than this share of the front's extent crosses a gap


def front_of(problem: Problem, candidates: FloatArray) -> FloatArray:
    """The objectives of the feasible candidates that none dominates, in order along the front."""
    evaluation = problem.evaluate(np.clip(candidates, problem.lower, problem.upper))
    f = evaluation.f[evaluation.violation() <= _SLACK]
    return f[non_dominated(f)]


def evenly_spaced(front: FloatArray, count: int) -> IntArray:
    """Up to `count` rows of a dense front, at equal distances along it, gaps not counted."""
    steps = np.linalg.norm(np.diff(front, axis=0), axis=1)
    gaps = np.linalg.norm(np.diff(normalised(front), axis=0), axis=1) > _GAP
    along = np.r_[0, np.cumsum(np.where(gaps, np.median(steps), steps))]
    return np.unique(np.searchsorted(along, np.linspace(0, along[-1], count)))


def _line(start: list[float], end: list[float]) -> FloatArray:
    return np.linspace(start, end, _DENSITY)


def sch(problem: Problem) -> FloatArray:
    return _line([0], [2])


def fon(problem: Problem) -> FloatArray:
    return _line([-1] * 3, [1] * 3) / np.sqrt(3)


def zdt(problem: Problem) -> FloatArray:
    points = np.zeros((_DENSITY, problem.dimension))
    points[:, 0] = np.linspace(0, 1, _DENSITY) ** 2  # the front is steep near 0
    return points


def constr(problem: Problem) -> FloatArray:
    return np.r_[_line([7 / 18, 2.5], [2 / 3, 0]), _line([2 / 3, 0], [1, 0])]


def srn(problem: Problem) -> FloatArray:
    """Along the straight constraint, up the line x1 = -2.5, and on along the circle."""
    angle = np.linspace(np.arccos(-2.5 / 15), 2, _DENSITY)
    arc = 15 * np.column_stack([np.cos(angle), np.sin(angle)])
    return np.r_[_line([1.1, 3.7], [-2.5, 2.5]), _line([-2.5, 2.5], list(arc[0])), arc]


def tnk(problem: Problem) -> FloatArray:
    angle = np.linspace(0, np.pi / 2, _DENSITY)
    radius = np.sqrt(1 + 0.1 * np.cos(16 * angle))
    return np.column_stack([radius * np.sin(angle), radius * np.cos(angle)])


def refined_grid(problem: Problem) -> FloatArray:
    """Where no formula is known: a grid, refined around its front to 1e-5 of the box."""
    axes = np.linspace(problem.lower, problem.upper, 41).T
    points = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, problem.dimension)
    moves = np.array(list(product((-1, 0, 1), repeat=problem.dimension)))
    for step in np.geomspace(1 / 40, 1e-5, 14):
        f = problem.evaluate(points).f
        front = non_dominated(f)
        centres = points[front[evenly_spaced(f[front], _CENTRES)]]
        points = centres[:, None] + step * moves * (problem.upper - problem.lower)
        points = np.clip(points.reshape(-1, problem.dimension), problem.lower, problem.upper)
    return points
