"""Who becomes a parent, and how many times (Gao 2017, sections 2.2.1 and 2.2.3)."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import SettingsError
from wamik.optimize.ranking import finite_or_worst
from wamik.optimize.settings import setting


class Selection(Protocol):
    """A rule for choosing parents."""

    def weights(self, f: FloatArray, rng: np.random.Generator) -> FloatArray:
        """How often each member stands among the parents, given their objectives, best first.

        Members beyond the end of the result are not parents.
        """


@dataclass(frozen=True)
class Truncation:
    """The best members, once each."""

    share: float = setting(0.5, "Parents as a share of the population", 0.001, 1)

    def weights(self, f: FloatArray, rng: np.random.Generator) -> FloatArray:
        return np.ones(max(1, round(self.share * len(f))))


@dataclass(frozen=True)
class ExtremeElitism:
    """Truncation that counts the few best members many times."""

    copies: tuple[int, ...] = setting((25, 20, 15, 10, 5), "Copies of each elite, best first", 1)
    share: float = setting(0.5, "Parents as a share of the population", 0.001, 1)

    def weights(self, f: FloatArray, rng: np.random.Generator) -> FloatArray:
        parents = max(1, round(self.share * len(f)))
        ordinary = parents - sum(self.copies)
        if ordinary < 0:
            raise SettingsError(
                f"{sum(self.copies)} elite copies do not fit in {parents} parents; "
                "raise the population or lower the copies"
            )
        return np.concatenate([self.copies, np.ones(ordinary)])


@dataclass(frozen=True)
class Tournament:
    """The winners of as many random tournaments as there are members."""

    size: float = setting(0.05, "Each tournament's share of the population", 0, 1)

    def weights(self, f: FloatArray, rng: np.random.Generator) -> FloatArray:
        # The winner is the least of the entrants' ranks, whose distribution is known, so it is
        # drawn directly: one number for a tournament instead of one for each entrant.
        entrants = max(2, round(self.size * len(f)))
        winners = len(f) * (1 - (1 - rng.random(len(f))) ** (1 / entrants))
        return np.bincount(winners.astype(int)).astype(float)


@dataclass(frozen=True)
class Proportional:
    """A roulette wheel, spun once for each member, on the fitness 1/f.

    Where f is not positive, it is first raised so that the best is as far above zero as the median
    is above the best.
    """

    def weights(self, f: FloatArray, rng: np.random.Generator) -> FloatArray:
        cost = np.maximum.accumulate(finite_or_worst(f))  # never fitter than a better rank
        if np.isinf(cost[0]):
            return np.ones(len(f))
        if cost[0] <= 0:
            gaps = cost - cost[0]
            cost = gaps + (np.median(gaps[np.isfinite(gaps)]) or 1.0)
        fitness = cost[0] / cost
        return rng.multinomial(len(f), fitness / fitness.sum()).astype(float)
