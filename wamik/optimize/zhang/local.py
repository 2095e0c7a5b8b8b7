"""What a local search is, and how several run side by side.

Like a solver's search, it is a generator: `f = yield points`. It returns its best point and value.
Values that are not finite reach it as +inf.
"""

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation, Problem
from wamik.optimize.ranking import finite_or_worst

Box = tuple[FloatArray, FloatArray]  # the lower and the upper bounds
Descent = Generator[FloatArray, FloatArray, tuple[FloatArray, float]]
Improvement = Generator[FloatArray, Evaluation, tuple[FloatArray, FloatArray]]


class LocalMethod(Protocol):
    """A local search with its settings."""

    def descend(self, x: FloatArray, f: float, box: Box, rng: np.random.Generator) -> Descent:
        """Search from `x`, whose value is `f`, within a box that has room in every variable."""


@dataclass(frozen=True)
class Frame:
    """The coordinates that local searches see: the variables that can move, each in its unit."""

    problem: Problem
    relative: bool  # whether the unit is the variable's range, and not 1
    rng: np.random.Generator

    def improve(self, method: LocalMethod, x: FloatArray, f: FloatArray) -> Improvement:
        """Run a search from each row of `x`, and evaluate their points in common batches."""
        lower, upper = self.problem.lower, self.problem.upper
        free = np.flatnonzero(lower < upper)
        if not len(free) or not len(x):
            return x, f
        unit = (upper - lower)[free] if self.relative else np.ones(len(free))

        def placed(points: FloatArray) -> FloatArray:
            whole = points * unit
            if len(free) < len(lower):
                whole = np.tile(lower, (len(points), 1))
                whole[:, free] = points * unit
            return np.minimum(np.maximum(whole, lower), upper)

        box = lower[free] / unit, upper[free] / unit
        starts = zip(x[:, free] / unit, f, strict=True)
        batches = _in_step([method.descend(point, value, box, self.rng) for point, value in starts])
        try:
            asked = next(batches)
            while True:
                asked = batches.send(finite_or_worst((yield placed(asked)).f))
        except StopIteration as end:
            points, values = zip(*end.value, strict=True)
        return placed(np.array(points)), np.array(values)


def _in_step(
    descents: Sequence[Descent],
) -> Generator[FloatArray, FloatArray, list[tuple[FloatArray, float]]]:
    """Many searches as one, which asks for all their next points at once."""
    ends = {}
    replies: dict[int, FloatArray | None] = dict.fromkeys(range(len(descents)))
    while True:
        asked = {}
        for index, reply in replies.items():
            try:
                asked[index] = (
                    next(descents[index]) if reply is None else descents[index].send(reply)
                )
            except StopIteration as end:
                ends[index] = end.value
        if not asked:
            return [ends[index] for index in range(len(descents))]
        values = yield np.concatenate(list(asked.values()))
        replies = {}
        for index, points in asked.items():
            replies[index], values = values[: len(points)], values[len(points) :]
