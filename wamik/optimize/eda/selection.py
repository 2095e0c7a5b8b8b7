"""Who becomes a parent, and how many times (Gao 2017, sections 2.2.1 and 2.2.3)."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import SettingsError
from wamik.optimize.ranking import finite_or_worst
from wamik.optimize.settings import setting

ELITE_COPIES = (25, 20, 15, 10, 5)


class Selection(Protocol):
    """A rule for choosing parents."""

    def weights(self, f: FloatArray, rng: np.random.Generator) -> FloatArray:
        """How often each member stands among the parents, given their objectives, best first.

        Members beyond the end of the result are not parents.
        """


def _share(default: float) -> float:
    return setting(default, "Parents as a share of the population", 0.001, 1)


def _parents(share: float, f: FloatArray) -> int:
    return max(1, round(share * len(f)))


@dataclass(frozen=True)
class Truncation:
    """The best members, once each."""

    share: float = _share(0.5)

    def weights(self, f: FloatArray, rng: np.random.Generator) -> FloatArray:
        return np.ones(_parents(self.share, f))


@dataclass(frozen=True)
class ExtremeElitism:
    """Truncation that counts the few best members many times."""

    copies: tuple[int, ...] | None = setting(
        None, "Copies of each elite, best first; auto is 25/20/15/10/5, within elite_share", 1
    )
    share: float = _share(0.5)
    elite_share: float = setting(0.375, "The most of the parents that auto copies fill", 0, 1)

    def weights(self, f: FloatArray, rng: np.random.Generator) -> FloatArray:
        parents = _parents(self.share, f)
        copies = self._fitting(parents) if self.copies is None else self.copies
        ordinary = parents - sum(copies)
        if ordinary < 0:
            raise SettingsError(
                f"{sum(copies)} elite copies do not fit in {parents} parents; "
                "raise the population or lower the copies"
            )
        return np.concatenate([copies, np.ones(ordinary)])

    def _fitting(self, parents: int) -> tuple[int, ...]:
        scale = min(1, self.elite_share * parents / sum(ELITE_COPIES))
        whole = (int(scale * copies + 1e-9) for copies in ELITE_COPIES)
        return tuple(copies for copies in whole if copies)


@dataclass(frozen=True)
class Tournament:
    """The winners of random tournaments, of two entrants at least."""

    size: float = setting(0.05, "Each tournament's share of the population", 0, 1)
    share: float = _share(1.0)
    eligible: float = setting(1.0, "The best share of the population, which may enter", 0.001, 1)

    def weights(self, f: FloatArray, rng: np.random.Generator) -> FloatArray:
        # The winner is the least of the entrants' ranks, whose distribution is known, so it is
        # drawn directly: one number for a tournament instead of one for each entrant.
        entrants = max(2, round(self.size * len(f)))
        ranks = 1 - (1 - rng.random(_parents(self.share, f))) ** (1 / entrants)
        return np.bincount((self.eligible * len(f) * ranks).astype(int)).astype(float)


@dataclass(frozen=True)
class Proportional:
    """A roulette wheel on the fitness 1/f.

    Where f is not positive, it is first raised so that the best is as far above zero as the median
    is above the best.
    """

    share: float = _share(1.0)

    def weights(self, f: FloatArray, rng: np.random.Generator) -> FloatArray:
        cost = np.maximum.accumulate(finite_or_worst(f))  # never fitter than a better rank
        if np.isinf(cost[0]):
            return np.ones(len(f))
        if cost[0] <= 0:
            gaps = cost - cost[0]
            cost = gaps + (np.median(gaps[np.isfinite(gaps)]) or 1.0)
        fitness = cost[0] / cost
        return rng.multinomial(_parents(self.share, f), fitness / fitness.sum()).astype(float)
