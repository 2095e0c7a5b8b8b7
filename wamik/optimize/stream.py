"""Random numbers inside kernels: SplitMix64 (Steele, Lea and Flood 2014).

A stream is a one-element uint64 array. It costs nothing to seed, which NumPy's generators do.
"""

import math

import numpy as np
from numpy.typing import NDArray

from wamik.compiled import inline

Stream = NDArray[np.uint64]


def new_stream(rng: np.random.Generator) -> Stream:
    """A stream seeded from a NumPy generator."""
    return rng.bit_generator.random_raw(1)


@inline
def scramble(state: int) -> np.uint64:
    """A number whose bits look unrelated to those of `state`."""
    z = np.uint64(state)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@inline
def uniform(stream: Stream) -> float:
    """A draw from [0, 1)."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    return float(np.int64(scramble(stream[0]) >> np.uint64(11))) * 2.0**-53


@inline
def normal_pair(stream: Stream) -> tuple[float, float]:
    """Two independent standard normal draws, by Marsaglia's polar method."""
    while True:
        u, v = 2 * uniform(stream) - 1, 2 * uniform(stream) - 1
        square = u * u + v * v
        if 0 < square < 1:
            factor = math.sqrt(-2 * math.log(square) / square)
            return u * factor, v * factor
