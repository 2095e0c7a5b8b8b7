"""The contour map of a problem with two variables."""

import math
import time
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from wamik.arrays import BoolArray, FloatArray

if TYPE_CHECKING:
    from wamik.optimize.problem import Evaluation, Problem

_COARSEST, _FINEST = 8, 240  # cells along a side
_SECONDS = 1.0  # that a costly objective may take to map
# Contours enclose these shares of the box, so that any objective shows its valleys.
_SHARES = np.linspace(0, 1, 13)[1:-1] ** 2


@dataclass(frozen=True, eq=False)
class Landscape:
    """Grids have a row for each x1. Lines are (N, 2), with a row of NaN between two strokes."""

    bounds: FloatArray
    height: FloatArray  # of the first objective's bands, from 0 to 1; NaN where it has no value
    infeasible: BoolArray  # where an inequality is broken
    contours: FloatArray
    borders: FloatArray  # of the inequalities' region, and where each equality holds


def map_out(problem: "Problem") -> Landscape | None:
    """The map, as fine as the objective's cost allows; None unless two variables span the box."""
    if problem.dimension != 2 or (problem.lower == problem.upper).any():
        return None
    began = time.perf_counter()
    axes, f, values = _grid(problem, _COARSEST)
    affordable = _COARSEST * math.sqrt(_SECONDS / max(time.perf_counter() - began, 1e-9))
    if affordable > 2 * _COARSEST:  # a fixed cost of each call makes it look slower than it is
        axes, f, values = _grid(problem, int(min(affordable, _FINEST)))

    finite = np.isfinite(f)
    levels: Any = np.unique(np.quantile(f[finite], _SHARES, method="lower")) if finite.any() else []
    height = np.where(finite, np.searchsorted(levels, f) / max(len(levels), 1), np.nan)
    worst = values.g.max(axis=1, initial=-np.inf).reshape(f.shape)
    limits = [worst, *(h.reshape(f.shape) for h in values.h.T)]
    rough = problem.noisy and problem.expected is None
    return Landscape(
        problem.bounds,
        height,
        infeasible=~(worst <= 0),
        contours=_lines(axes, [(f, level) for level in levels if not rough]),
        borders=_lines(axes, [(limit, 0.0) for limit in limits]),
    )


def _grid(problem: "Problem", cells: int) -> tuple[FloatArray, FloatArray, "Evaluation"]:
    """The cells' centres along each axis, the first objective on the grid, and all the values."""
    axes = np.linspace(problem.lower, problem.upper, 2 * cells + 1)[1::2].T
    points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, 2)
    values = problem.evaluate(points)
    f = values.f if problem.expected is None else problem.noise_free(points)
    return axes, f.reshape(cells, cells, -1)[:, :, 0], values


def _lines(axes: FloatArray, cuts: list[tuple[FloatArray, float]]) -> FloatArray:
    from contourpy import contour_generator

    strokes = [np.empty((0, 2))]
    for grid, level in cuts:
        for stroke in contour_generator(axes[0], axes[1], grid.T).lines(level):
            strokes += [np.asarray(stroke), np.full((1, 2), np.nan)]
    return np.concatenate(strokes)
