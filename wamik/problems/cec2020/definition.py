"""How a problem of the suite is written down.

A model takes an array with a row for each variable and a column for each point, so that it can
unpack the variables by name, and returns `values(f, g, h)`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation, Problem
from wamik.problems.cec2020.data import DataFiles

Model = Callable[[FloatArray], Evaluation]
Bounds = Sequence[tuple[float, float]]
Rows = Sequence[FloatArray] | FloatArray
F = TypeVar("F", bound=Callable[..., Any])

BINARY = (-0.51, 1.49)  # the suite's bounds for a variable that is rounded to 0 or 1


def values(f: FloatArray, g: Rows = (), h: Rows = ()) -> Evaluation:
    """An evaluation, from a row for each constraint."""
    return Evaluation(f, _columns(g, len(f)), _columns(h, len(f)))


def _columns(rows: Rows, points: int) -> FloatArray:
    return np.asarray(rows).T if len(rows) else np.empty((points, 0))


def whole(x: FloatArray) -> FloatArray:
    """The nearest whole numbers, with halves rounded away from zero."""
    return np.trunc(x + np.copysign(0.49999999999999994, x))


def pick(choices: FloatArray, position: FloatArray) -> FloatArray:
    """The choices at rounded positions, counted from 1."""
    return choices.take(whole(position).astype(int) - 1, mode="clip")


def positions(count: int) -> tuple[float, float]:
    """The bounds of a variable that is rounded to 1, 2, ... `count`."""
    return integers(1, count)


def integers(least: int, most: int) -> tuple[float, float]:
    """The bounds of a variable that is rounded to a whole number in this range."""
    return round(least - 0.49, 2), round(most + 0.49, 2)


def up_to(*limits: float) -> list[tuple[float, float]]:
    """The bounds of variables that start at zero."""
    return [(0, limit) for limit in limits]


class ModelProblem(Problem):
    """A problem whose objective and constraints come from one model."""

    def __init__(self, name: str, model: Model, bounds: Bounds) -> None:
        super().__init__(self._f, bounds, self._g, self._h, vectorized=True, name=name)
        self._model = model

    def compute(self, X: FloatArray) -> Evaluation:
        with np.errstate(all="ignore"):  # several models have poles inside their bounds
            return self._model(X.T.copy())

    def _f(self, X: FloatArray) -> FloatArray:
        return self.evaluate(X).f

    def _g(self, X: FloatArray) -> FloatArray:
        return self.evaluate(X).g

    def _h(self, X: FloatArray) -> FloatArray:
        return self.evaluate(X).h


@dataclass(frozen=True)
class Definition:
    """A problem of the suite."""

    number: int
    title: str
    bounds: Bounds
    best_known: float
    model: Callable[..., Any]  # a Model or, with `needs_data`, what makes one from DataFiles
    needs_data: bool

    @property
    def label(self) -> str:
        """The competition's name for it, as "RC01"."""
        return f"RC{self.number:02}"

    @property
    def name(self) -> str:
        """Its name in the catalogue."""
        return f"cec2020/{self.label}"

    def build(self, data: str | Path | None = None) -> Problem:
        """The problem. `data` is the folder or archive of the organisers' files, if needed."""
        model = self.model(DataFiles(data, self.name)) if self.needs_data else self.model
        return ModelProblem(self.name, model, self.bounds)


DEFINITIONS: dict[int, Definition] = {}


def define(
    number: int, title: str, bounds: Bounds, best_known: float, needs_data: bool = False
) -> Callable[[F], F]:
    """Enter a model in the suite."""

    def enter(model: F) -> F:
        DEFINITIONS[number] = Definition(number, title, bounds, best_known, model, needs_data)
        return model

    return enter
