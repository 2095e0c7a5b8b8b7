"""How scores become heights in a plot."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray


@dataclass(frozen=True)
class Scale:
    """A log scale has no place for what is at or below its `origin`, and puts that on `floor`."""

    log: bool = False
    origin: float = 0.0
    floor: float = -np.inf

    @staticmethod
    def logarithmic(values: ArrayLike, origin: float | None) -> "Scale":
        """For the values' distance above `origin`. Without one, linear if any is negative."""
        gaps = np.asarray(values, dtype=float) - (origin or 0)
        gaps = gaps[np.isfinite(gaps)]
        if origin is None and (gaps < 0).any():
            return Scale()
        least = gaps[gaps > 0].min() if (gaps > 0).any() else 1.0
        # The floor is clear of the curves by a twentieth of their height, or by a power of ten.
        clearance = max((np.log10(gaps.max(initial=least)) - np.log10(least)) / 20, 1)
        return Scale(True, origin or 0, max(least / 10**clearance, 5e-324))

    def __call__(self, values: ArrayLike) -> FloatArray:
        """The values as they are plotted; NaN for those that are not finite."""
        gaps = np.asarray(values, dtype=float) - self.origin
        return np.where(np.isfinite(gaps), np.maximum(gaps, self.floor), np.nan)
