"""Differential mutation beside an EDA (Gao 2017, sections 3.3.2 and 5.2.1)."""

from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import SettingsError
from wamik.optimize.eda.distribution import Gaussian
from wamik.optimize.eda.operators import target_to_2best
from wamik.optimize.settings import setting
from wamik.optimize.stream import new_stream


@dataclass(frozen=True)
class DifferentialMutation:
    """At set generations, mutate every member and centre the model on the best mutant."""

    at: tuple[int, ...] = setting((30, 40), "Generations that mutate", 2)
    widths: tuple[float, ...] = setting((0.98, 1.5), "Factor on the last deviation, for each", 0)
    scale: float = setting(1.0, "The scaling factor F", 0, 2)

    def __post_init__(self) -> None:
        if len(self.at) != len(self.widths):
            raise SettingsError("mutation.at and mutation.widths must be equally long")

    def mutants(self, x: FloatArray, best: int, rng: np.random.Generator) -> FloatArray:
        """The population after DE/target-to-2best/1 (eq. 3.12)."""
        mutants = np.empty_like(x)
        target_to_2best(x, best, self.scale, new_stream(rng), mutants)
        return mutants

    def recentred(self, last: Gaussian, best: FloatArray, generation: int) -> Gaussian:
        """The model of steps 6 and 7: the best mutant, and the last generation's deviation."""
        return Gaussian(best, self.widths[self.at.index(generation)] * last.deviation)


@dataclass(frozen=True)
class DifferentialOffspring:
    """In every generation, breed some of the offspring by DE/rand/1 (eq. 5.2)."""

    mutants: float = setting(0.5, "The share of offspring bred by differential mutation", 0, 1)

    def breed(self, x: FloatArray, offspring: int, rng: np.random.Generator) -> FloatArray:
        """This part's share of `offspring`, each from three different members and its own F."""
        count, members = int(self.mutants * offspring), len(x)
        if members < 3:
            return x[:0]
        first, second, third = (rng.integers(members - taken, size=count) for taken in range(3))
        second += second >= first
        third += third >= np.minimum(first, second)
        third += third >= np.maximum(first, second)
        return x[first] + rng.random((count, 1)) * (x[second] - x[third])
