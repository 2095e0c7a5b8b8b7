"""The incomplete simplex method: Nelder and Mead's, cut short (Zhang et al. 2004, section 2.4)."""

from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.settings import setting
from wamik.optimize.zhang.local import Box, Descent


@dataclass(frozen=True)
class IncompleteSimplex:
    """A downhill simplex with S evaluations, those of its first n + 1 vertices among them."""

    effort: float = setting(1.5, "Evaluations for each variable, S/n", 0, 10**6)
    edge: float = setting(0.01, "The first simplex's edge, λ", 1e-12, 1e12)

    def descend(self, x: FloatArray, f: float, box: Box, rng: np.random.Generator) -> Descent:
        n, (lower, upper) = len(x), box
        left = int(self.effort * n) - (n + 1)
        if left < 0:
            return x, f
        forward = (x + self.edge <= upper) | (upper - x >= x - lower)
        others = np.clip(x + np.diag(np.where(forward, self.edge, -self.edge)), lower, upper)
        vertices, values = np.vstack([x, others]), np.append(f, (yield others))

        while left > 0:
            order = values.argsort(kind="stable")
            best, second_worst, worst = order[0], order[-2], order[-1]
            centre = (vertices.sum(axis=0) - vertices[worst]) / n
            line = centre + _ALONG * (centre - vertices[worst])
            reflected, expanded, outside, inside = np.minimum(np.maximum(line, lower), upper)
            point, (value,) = reflected, (yield reflected[None])
            left -= 1
            accepted = value < values[second_worst]
            if left and (value < values[best] or not accepted):
                other = expanded if accepted else outside if value < values[worst] else inside
                (other_value,) = yield other[None]
                left -= 1
                if other_value <= value and other_value < values[worst]:
                    point, value, accepted = other, other_value, True
            if accepted:
                vertices[worst], values[worst] = point, value
            elif left >= n:
                vertices[order[1:]] = (vertices[order[1:]] + vertices[best]) / 2
                values[order[1:]] = yield vertices[order[1:]]
                left -= n
            else:
                break
        return vertices[values.argmin()], float(values.min())


# Reflection, expansion and the two contractions, in steps from the worst vertex to the centroid.
_ALONG = np.array([[1.0], [2.0], [0.5], [-0.5]])
