"""The figures that papers give for repeated runs."""

import numpy as np
from numpy.typing import ArrayLike

from wamik.errors import SettingsError

MAX_RUNS = 10_000


def checked_runs(runs: int) -> int:
    """A number of runs that is within reason."""
    if not 1 <= runs <= MAX_RUNS:
        raise SettingsError(f"the number of runs must be from 1 to {MAX_RUNS}, not {runs}")
    return runs


def describe(values: ArrayLike) -> dict[str, float | None]:
    """The best, median, mean, worst and sample deviation of values to be minimised.

    NaN counts as infinitely bad. Without any values, each figure is None.
    """
    sample = np.asarray(values, dtype=float)
    if not sample.size:
        return dict.fromkeys(("best", "median", "mean", "worst", "std"))
    sample = np.where(np.isnan(sample), np.inf, sample)
    # Results near 1e-160 are common, and their squares would underflow.
    scale = 2.0 ** (int(np.frexp(np.abs(sample).max())[1]) - 1)
    with np.errstate(invalid="ignore"):
        return {
            "best": float(sample.min()),
            "median": float(np.median(sample)),
            "mean": float((sample / scale).mean() * scale),
            "worst": float(sample.max()),
            "std": float((sample / scale).std(ddof=1) * scale) if sample.size > 1 else None,
        }
