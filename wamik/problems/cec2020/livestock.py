"""Livestock feed: the cheapest ration that meets an animal's needs (RC51 to RC57).

The variables are the kilograms of each feed. The data has a column for each: its price, then its
contents. The files have no labels, so the names of the contents are inferred from their sizes.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.data import DataFiles
from wamik.problems.cec2020.definition import Model, define, up_to, values

_BEEF_FEEDS, _DAIRY_FEEDS = 59, 64


@dataclass(frozen=True)
class Ration:
    """Some totals must be exact, and some totals or shares of the whole mass must be in a range."""

    prices: FloatArray
    exact: FloatArray  # contents, a row for each total
    targets: FloatArray
    ranged: FloatArray  # likewise
    ranges: FloatArray  # (low, high) for each of those rows
    shares: slice  # the ranged rows that are divided by the whole mass

    def __call__(self, kilograms: FloatArray) -> Evaluation:
        totals = self.ranged @ kilograms
        totals[self.shares] /= kilograms.sum(axis=0)
        misses = np.empty((2 * len(totals), kilograms.shape[1]))
        misses[0::2], misses[1::2] = self.ranges[:, :1] - totals, totals - self.ranges[:, 1:]
        return values(
            self.prices @ kilograms, misses, self.exact @ kilograms - self.targets[:, None]
        )


def beef(intake: float, lows: Sequence[float], highs: Sequence[float], data: DataFiles) -> Model:
    """Protein, digestible nutrients, calcium, phosphorus, roughage, moisture and concentrates."""
    price, dry_matter, moisture, nutrients, protein, *minerals = data.table(
        "RM_feed", 7, _BEEF_FEEDS
    )
    feed = np.arange(_BEEF_FEEDS)
    ranged = np.array([protein, nutrients, *minerals, feed < 17, moisture, feed >= 33])
    ranges = np.column_stack([lows, highs])
    return Ration(price, dry_matter[None], np.array([intake]), ranged, ranges, shares=slice(4, 6))


def dairy(needs: Sequence[float], data: DataFiles) -> Model:
    """Energy, the first two of ten amino acids, two minerals, and all the amino acids together."""
    price, *amino_acids, energy, calcium, phosphorus = data.table("RM_dairy", 14, _DAIRY_FEEDS)
    exact = np.array([energy, *amino_acids[:2], calcium, phosphorus, np.sum(amino_acids, axis=0)])
    return Ration(price, exact, np.array(needs), exact[:0], np.empty((0, 2)), shares=slice(0))


_BEEF_CASES = (  # the best cost known, the dry matter, and the low and high ends of the ranges
    (
        4550.8511497,
        6.9,
        (1.09, 4.87, 0.043, 0.023, 0.295, 0.3, 9.2),
        (2.17, 5.2, 0.086, 0.046, 0.36, 0.4712, 11.5),
    ),
    (
        3348.9821493,
        9.8,
        (1.28, 7.3, 0.005, 0.031, 0.2, 0.3, 9.8),
        (2.56, 7.81, 0.094, 0.062, 0.24, 0.4, 16.4),
    ),
    (
        4997.606929,
        8.7,
        (1.17, 6.94, 0.038, 0.034, 0.085, 0.25, 11.6),
        (2.34, 7.43, 0.076, 0.068, 0.111, 0.4, 14.5),
    ),
    (
        4240.5482538,
        5.6,
        (0.56, 3.23, 0.018, 0.0116, 0.25, 0.3, 7.47),
        (1.12, 3.46, 0.036, 0.04, 0.9, 0.4384, 9.34),
    ),
)
_DAIRY_CASES = (  # the best cost known, and the needs
    (6696.4145128, (25.67, 0.0218, 0.062, 0.034, 0.021, 0.999)),
    (14746.58, (65.24, 0.066, 0.159, 0.103, 0.052, 2.644)),
    (3213.2917019, (30.05, 0.0259, 0.077, 0.096, 0.025, 1.214)),
)

for _case, (_best, _intake, _lows, _highs) in enumerate(_BEEF_CASES, start=1):
    _enter = define(50 + _case, f"Beef cattle, case {_case}", up_to(10) * _BEEF_FEEDS, _best, True)
    _enter(partial(beef, _intake, _lows, _highs))
for _case, (_best, _needs) in enumerate(_DAIRY_CASES, start=1):
    _enter = define(
        54 + _case, f"Dairy cattle, case {_case}", up_to(10) * _DAIRY_FEEDS, _best, True
    )
    _enter(partial(dairy, _needs))
