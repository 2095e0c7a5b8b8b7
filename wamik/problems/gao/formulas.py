"""A problem written as one function of its variables, as the thesis prints it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.optimize.problem import EQUALITY_TOLERANCE, Evaluation, Problem


class Values(NamedTuple):
    """An objective or a list of them, inequalities (g <= 0) and equalities (h = 0)."""

    f: Any
    g: Sequence[Any] = ()
    h: Sequence[Any] = ()


Formulas = Callable[[FloatArray], Values]  # takes a row for each variable


class FormulaProblem(Problem):
    """A problem whose objectives and constraints are worked out together."""

    def __init__(
        self,
        name: str,
        formulas: Formulas,
        bounds: ArrayLike,
        tolerance: float = EQUALITY_TOLERANCE,
    ) -> None:
        self._formulas = formulas
        super().__init__(
            lambda x: self.compute(x).f,
            bounds,
            lambda x: self.compute(x).g,
            lambda x: self.compute(x).h,
            vectorized=True,
            name=name,
            equality_tolerance=tolerance,
        )

    def compute(self, X: FloatArray) -> Evaluation:
        with np.errstate(all="ignore"):  # a formula may be undefined on a bound
            f, g, h = self._formulas(np.ascontiguousarray(X.T))
        inequalities, equalities = (np.reshape(rows, (len(rows), len(X))).T for rows in (g, h))
        return Evaluation(np.array(f).T, inequalities, equalities)
