"""The Gaussian-Cauchy mix, whose long steps leave a local minimum (Gao 2017, section 2.3.2)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.eda.distribution import Blend, Model, Parents, Univariate
from wamik.optimize.settings import setting


@dataclass(frozen=True)
class Cauchy:
    """Independent Cauchy variables."""

    centre: FloatArray
    scale: FloatArray

    def sample(self, count: int, rng: np.random.Generator) -> FloatArray:
        angles = np.pi * (rng.random((count, len(self.centre))) - 0.5)
        return self.centre + self.scale * np.tan(angles)


@dataclass(frozen=True)
class CauchyMix:
    """The univariate Gaussian for some offspring, and eq. 2.18 or 2.19 for the others."""

    cauchy_share: float = setting(0.5, "The share of offspring that take a Cauchy step", 0, 1)
    step: float = setting(1e-3, "The scale of the Cauchy step", 0, 1e6)
    unit: Literal["range", "absolute"] = setting("range", "What the step is measured in")
    multiplier: float = setting(1.0, "Factor on the mean that Cauchy steps start from", -10, 10)
    cauchy_from: int = setting(1, "The first generation whose offspring take Cauchy steps", 1)

    def fit(self, parents: Parents, rng: np.random.Generator) -> Model:
        gaussian = Univariate().fit(parents, rng)
        if parents.generation < self.cauchy_from:
            return gaussian
        span = np.ptp(parents.box, axis=0)
        scale = self.step * (span if self.unit == "range" else np.ones_like(span))
        cauchy = Cauchy(self.multiplier * gaussian.mean, scale)
        return Blend([gaussian, cauchy], [1 - self.cauchy_share, self.cauchy_share])
