"""What a solver is given: a box, and functions that judge a whole population at once."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.errors import InputError

Function = Callable[[FloatArray], Any]

EQUALITY_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Evaluation:
    """A population's values, a row for each member."""

    f: FloatArray  # objectives: (N,), or (N, m) for several
    g: FloatArray  # inequalities, met where g <= 0: (N, l)
    h: FloatArray  # equalities, met where h = 0: (N, k)
    _violation: dict[float, FloatArray] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    def __len__(self) -> int:
        return len(self.f)

    def __getitem__(self, rows: Any) -> "Evaluation":
        """The members picked by a slice, a mask or an array of indices."""
        return Evaluation(self.f[rows], self.g[rows], self.h[rows])

    @staticmethod
    def join(parts: Sequence["Evaluation"]) -> "Evaluation":
        """Several populations as one."""
        return Evaluation(*(np.concatenate([getattr(p, name) for p in parts]) for name in "fgh"))

    @property
    def constrained(self) -> bool:
        """Whether there are any constraints."""
        return bool(self.g.shape[1] or self.h.shape[1])

    def violations(self, tolerance: float = EQUALITY_TOLERANCE) -> FloatArray:
        """How far each constraint is from being met, (N, l + k). NaN is infinitely far.

        An equality within `tolerance` is met; one beyond it counts in full.
        """
        size = np.abs(self.h)
        misses = np.hstack([np.maximum(self.g, 0), np.where(size <= tolerance, 0, size)])
        return np.where(np.isnan(misses), np.inf, misses)

    def violation(self, tolerance: float = EQUALITY_TOLERANCE) -> FloatArray:
        """Each member's summed violations: 0 if it is feasible. Kept for the next caller."""
        if tolerance not in self._violation:
            total = np.maximum(self.g, 0).sum(axis=1) if self.g.shape[1] else np.zeros(len(self))
            if self.h.shape[1]:
                size = np.abs(self.h)
                size[size <= tolerance] = 0
                total += size.sum(axis=1)
            self._violation[tolerance] = np.fmin(total, np.inf)  # which passes over NaN
        return self._violation[tolerance]


class Problem:
    """Minimise `objective` within `bounds`, subject to inequalities <= 0 and equalities = 0.

    `bounds` is a (low, high) pair for each variable. Each function takes one point, or with
    `vectorized` an (N, D) array of them. An objective that returns several values for a point makes
    a multi-objective problem.

    A `noisy` objective is called as `objective(x, rng)` and returns one random sample for each
    point, drawn with the NumPy generator `rng`; its mean is what is minimised. The constraints stay
    free of noise. With `common_noise`, the points of a generation all meet the same draws, which
    makes their differences far more exact. `expected(x)`, where the mean is known, scores the
    answer and is never shown to a solver.
    """

    def __init__(
        self,
        objective: Callable[..., Any],
        bounds: ArrayLike,
        inequalities: Function | None = None,
        equalities: Function | None = None,
        vectorized: bool = False,
        *,
        name: str = "",
        equality_tolerance: float = EQUALITY_TOLERANCE,
        noisy: bool = False,
        common_noise: bool = False,
        expected: Function | None = None,
    ) -> None:
        for given in (objective, inequalities, equalities, expected):
            if given is not None and not callable(given):
                raise InputError(
                    f"an objective or constraint must be a function, not a {type(given).__name__}; "
                    "for several constraints, give one function that returns them all"
                )
        self.objective = objective
        self.inequalities = inequalities
        self.equalities = equalities
        self.vectorized = vectorized
        self.name = name or getattr(objective, "__name__", "problem")
        self.equality_tolerance = equality_tolerance
        self.lower, self.upper = _checked_bounds(bounds)
        self.noisy = noisy
        self.common_noise = common_noise
        self.expected = expected
        if noisy:
            _check_takes_generator(objective, self.name)
            self._rng = np.random.default_rng(0)
        elif common_noise or expected is not None:
            raise InputError(f"{self.name}: common_noise and expected need noisy=True")

    @property
    def dimension(self) -> int:
        """The number of variables."""
        return len(self.lower)

    @property
    def bounds(self) -> FloatArray:
        """A (low, high) row for each variable."""
        return np.column_stack([self.lower, self.upper])

    def evaluate(self, X: ArrayLike) -> Evaluation:
        """The objectives and constraints of each row of `X`; if noisy, a new sample for each."""
        points = self._checked_points(X)
        if self.noisy:
            return self.with_constraints(points, self._one_sample_each(points, self._rng))
        return self.compute(points)

    def compute(self, X: FloatArray) -> Evaluation:
        """`evaluate` for checked points. Override it where f, g and h share their work."""
        f = self._call(self.objective, X, "objective")
        return self.with_constraints(X, f[:, 0] if f.shape[1] == 1 else f)

    def with_constraints(self, X: FloatArray, f: FloatArray) -> Evaluation:
        """The evaluation of points whose objectives are known."""
        g = self._call(self.inequalities, X, "inequalities")
        return Evaluation(f, g, self._call(self.equalities, X, "equalities"))

    def sample(self, X: FloatArray, count: int, rng: np.random.Generator) -> FloatArray:
        """`count` samples of a noisy objective at each row of `X`, as (N, count)."""
        if not self.common_noise:
            return self._one_sample_each(np.repeat(X, count, axis=0), rng).reshape(len(X), count)
        state, samples = rng.bit_generator.state, np.empty((len(X), count))
        for x, row in zip(X, samples, strict=True):
            rng.bit_generator.state = state
            row[:] = self._one_sample_each(np.tile(x, (count, 1)), rng)
        return samples

    def noise_free(self, X: ArrayLike) -> FloatArray:
        """The true mean of the objective at each row of `X`."""
        points = self._checked_points(X)
        if not self.noisy:
            return self.compute(points).f
        if self.expected is None:
            raise InputError(f"{self.name} has no noise-free value: it was not given `expected`")
        return self._call(self.expected, points, "expected value")[:, 0]

    def _one_sample_each(self, X: FloatArray, rng: np.random.Generator) -> FloatArray:
        f = self._call(lambda x: self.objective(x, rng), X, "objective")
        if f.shape[1] != 1:
            raise InputError(
                f"{self.name}: a noisy objective must return one value a point, not {f.shape[1]}"
            )
        return f[:, 0]

    def _checked_points(self, X: ArrayLike) -> FloatArray:
        try:
            points = np.asarray(X, dtype=float)
        except (TypeError, ValueError) as error:
            raise InputError(f"{self.name}: points must be rows of numbers ({error})") from None
        if points.ndim != 2 or points.shape[1] != self.dimension:
            raise InputError(
                f"{self.name}: points must have shape (N, {self.dimension}), not {points.shape}"
            )
        return points

    def _call(self, function: Function | None, X: FloatArray, role: str) -> FloatArray:
        if function is None:
            return np.empty((len(X), 0))
        X = X.copy()  # a function that writes to its argument must not move the population
        returned = function(X) if self.vectorized else [function(x) for x in X]
        if returned is None or (not self.vectorized and any(value is None for value in returned)):
            raise InputError(f"{self.name}: the {role} returned None; it must return numbers")
        try:
            values = np.asarray(returned, dtype=float)
        except (TypeError, ValueError) as error:
            raise InputError(f"{self.name}: the {role} must return numbers ({error})") from None
        if values.ndim not in (1, 2) or len(values) != len(X):
            raise InputError(
                f"{self.name}: the {role} returned shape {values.shape} for {len(X)} points; it "
                "must return a value or a row for each (use vectorized=False if it takes one point)"
            )
        return values if values.ndim == 2 else values[:, None]


def _check_takes_generator(objective: Callable[..., Any], name: str) -> None:
    try:
        signature = inspect.signature(objective)
    except (TypeError, ValueError):  # compiled functions may have none
        return
    try:
        signature.bind("x", "rng")
    except TypeError:
        raise InputError(
            f"{name}: a noisy objective is called as f(x, rng). Add the second argument, and draw "
            "the noise from that NumPy generator so that runs repeat"
        ) from None


def _checked_bounds(bounds: ArrayLike) -> tuple[FloatArray, FloatArray]:
    try:
        box = np.array(bounds, dtype=float)
    except (TypeError, ValueError):
        box = np.empty(0)
    if box.ndim != 2 or box.shape[1] != 2 or len(box) == 0:
        raise InputError("bounds must be a (low, high) pair for each variable")
    for number, (low, high) in enumerate(box, start=1):
        if not (np.isfinite(low) and np.isfinite(high) and low <= high):
            raise InputError(
                f"variable {number} has bounds ({low}, {high}); give finite ones with low <= high"
            )
    return box[:, 0].copy(), box[:, 1].copy()
