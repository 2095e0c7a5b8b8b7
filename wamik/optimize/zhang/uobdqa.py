"""Unconstrained optimisation by diagonal quadratic approximation (Zhang et al. 2004, section 2.5).

The rules for the radii are those of Powell's UOBYQA (2002), and steps are kept in the box.
"""

import math
from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import SettingsError
from wamik.optimize.settings import setting
from wamik.optimize.zhang.interpolation import Interpolation, axis_offsets
from wamik.optimize.zhang.local import Box, Descent


@dataclass(frozen=True)
class UOBDQA:
    """A trust region method whose model is a diagonal quadratic through 2n + 1 points."""

    first_radius: float = setting(0.01, "The first resolution, ρ_beg", 1e-12, 1e12)
    last_radius: float = setting(1e-8, "The last resolution, ρ_end", 1e-30, 1e12)
    scatter: float = setting(1.0, "Each search divides ρ_beg by a random factor up to this", 1, 1e9)
    effort: float = setting(100, "The most evaluations in a search, for each variable", 3, 10**9)

    def __post_init__(self) -> None:
        if self.last_radius > self.first_radius:
            raise SettingsError("uobdqa.last_radius cannot exceed uobdqa.first_radius")

    def descend(self, x: FloatArray, f: float, box: Box, rng: np.random.Generator) -> Descent:
        finest = 8 * float(np.spacing(np.abs(x).max()))  # below this, points would coincide
        last = max(self.last_radius, finest)
        resolution = max(self.first_radius / self.scatter ** rng.random(), last)
        offsets = axis_offsets(x, resolution, box)
        if math.isinf(f) or (x + offsets == x).any():
            return x, f
        points = np.vstack([x, x + np.diag(offsets[0]), x + np.diag(offsets[1])])
        values = np.append(f, (yield points[1:]))
        values[np.isinf(values)] = values[np.isfinite(values)].max()
        model = Interpolation(points, values, box)

        radius, limit = resolution, self.effort * len(x)
        while model.evaluations < limit:
            step, promised = model.descent_step(radius)
            length = math.sqrt(step @ step)
            if not math.isfinite(promised):
                break
            if length >= resolution / 2 and promised > 0:
                ratio = model.include(step, (yield model.at(step))[0], resolution) / promised
                exhausted = ratio <= 0 and radius == resolution
                radius = _next_radius(radius, length, ratio, resolution)
                if ratio > 0.1:
                    continue
                trusted = False
            else:
                radius, exhausted = max(radius / 10, resolution), True
                trusted = model.is_accurate(resolution)

            furthest, distance = model.furthest()
            if distance > 2 * radius and not trusted:
                step = model.geometry_step(furthest, resolution)
                model.include(step, (yield model.at(step))[0], resolution, furthest)
            elif exhausted and resolution > last:
                finer = _next_resolution(resolution, last)
                radius, resolution = max(resolution / 2, finer), finer
            elif exhausted:
                if 0 < length < resolution / 2:  # too short to learn from, but the last may gain
                    (value,) = yield model.at(step)
                    if value < model.f:
                        return model.x + step, value
                break
        return model.x, model.f


def _next_radius(radius: float, length: float, ratio: float, resolution: float) -> float:
    """The trust region's radius Δ, after a step that gained `ratio` of what the model promised."""
    if ratio <= 0.1:
        radius = length / 2
    elif ratio <= 0.7:
        radius = max(radius / 2, length)
    else:
        radius = max(radius, 1.25 * length, length + resolution)
    return radius if radius > 1.5 * resolution else resolution


def _next_resolution(resolution: float, last: float) -> float:
    """A tenth of ρ, with the last one or two reductions evened out."""
    if resolution <= 16 * last:
        return last
    return math.sqrt(resolution * last) if resolution <= 250 * last else resolution / 10
