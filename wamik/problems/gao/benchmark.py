"""An unconstrained test function with its box and optimum, and the problem that it makes."""

import numbers
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import SettingsError
from wamik.optimize.problem import Problem
from wamik.optimize.settings import checked_seed

MAX_DIMENSION = 10_000
_NOISE_MEAN = 0.5


@dataclass(frozen=True)
class Benchmark:
    """One of the 30 functions. An `optimum` that is a single number holds in any dimension."""

    number: int
    name: str
    function: Callable[[FloatArray], FloatArray]
    box: tuple[float, float] | Sequence[tuple[float, float]]
    optimum: float | Sequence[float]
    minimum: float = 0.0  # for each variable, if the function is scalable
    lower_outside: bool = False  # whether it falls below its minimum outside the box
    noisy: bool = False  # whether a draw from U[0, 1) is added
    suite: str = "gao"

    @property
    def scalable(self) -> bool:
        """Whether it takes any number of variables."""
        return np.ndim(self.optimum) == 0

    @property
    def usual_dimension(self) -> int:
        """The thesis's first choice."""
        return 30 if self.scalable else np.size(self.optimum)

    def least(self, dimension: int) -> float:
        """The minimum; under noise, that of the mean."""
        return self.minimum * (dimension if self.scalable else 1) + _NOISE_MEAN * self.noisy

    def problem(self, dimension: int, shift: float = 0.0, shift_seed: int = 0) -> Problem:
        """The function in its box.

        A `shift` s moves the optimum by s·U(-1, 1) half-widths of the box in each variable, as far
        as the bounds allow. The minimum keeps its value.
        """
        self._check(dimension, shift)
        bounds = np.broadcast_to(self.box, (dimension, 2))
        function = self._shifted(bounds, shift, shift_seed) if shift else self.function
        name = f"{self.suite}/{self.name}"
        if not self.noisy:
            return Problem(function, bounds, vectorized=True, name=name)
        return Problem(
            lambda x, rng: function(x) + rng.random(len(x)),
            bounds,
            vectorized=True,
            name=name,
            noisy=True,
            expected=lambda x: function(x) + _NOISE_MEAN,
        )

    def _shifted(
        self, bounds: FloatArray, shift: float, seed: int
    ) -> Callable[[FloatArray], FloatArray]:
        lower, upper = bounds.T
        # The second word keeps these draws apart from those of a run with the same seed.
        draws = np.random.default_rng([checked_seed(seed), 1]).uniform(-1, 1, len(bounds))
        optimum = np.asarray(self.optimum)
        offset = np.clip(shift * (upper - lower) / 2 * draws, lower - optimum, upper - optimum)
        if self.lower_outside:  # so what leaves the box at one side comes back at the other
            return lambda x: self.function(lower + (x - offset - lower) % (upper - lower))
        return lambda x: self.function(x - offset)

    def _check(self, dimension: int, shift: float) -> None:
        low, high = (2, MAX_DIMENSION) if self.scalable else (self.usual_dimension,) * 2
        if not (isinstance(dimension, numbers.Integral) and low <= dimension <= high):
            takes = f"from {low} to {high}" if self.scalable else low
            raise SettingsError(
                f"{self.suite}/{self.name}: dimension must be {takes}, not {dimension!r}"
            )
        if not (isinstance(shift, numbers.Real) and 0 <= shift <= 1):
            raise SettingsError(
                f"{self.suite}/{self.name}: shift must be from 0 to 1, not {shift!r}"
            )
