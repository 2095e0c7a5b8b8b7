"""What a run has found so far, and how it got there."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation, Problem
from wamik.optimize.ranking import FeasibleFirst, finite_or_worst
from wamik.optimize.solver import Generation


@dataclass(frozen=True)
class Progress:
    """One generation in a few numbers. With several objectives, they describe the first."""

    generation: int
    evaluations: int
    best: float  # the objective of the answer so far
    violation: float  # and its violation
    mean: float  # the population's mean objective
    spread: float  # the population's root-mean-square deviation over the variables


@dataclass(frozen=True)
class Snapshot:
    """A generation as a live plot sees it: `x` and `f` are the answer so far."""

    progress: Progress
    population: FloatArray
    x: FloatArray
    f: Any


class Record:
    """Keeps the best point evaluated (or the solver's own answer) and the history."""

    def __init__(self, problem: Problem) -> None:
        self.evaluations = 0
        self.history: list[Progress] = []
        self._tolerance = problem.equality_tolerance
        self._rank = (True, math.inf, math.inf)
        self._answer: tuple[FloatArray, Any, Any] | None = None
        self._solver_answers = False
        self._improved_at = 0

    @property
    def stalled_for(self) -> int:
        """Generations since the answer last improved."""
        return 0 if self._solver_answers else len(self.history) - self._improved_at

    def observe(self, x: FloatArray, evaluation: Evaluation) -> None:
        """Count an evaluation and keep its best point if that is the best yet."""
        self.evaluations += len(x)
        if self._solver_answers or not len(x):
            return
        if evaluation.f.ndim > 1:
            self._answer = x, evaluation.f, evaluation.violation(self._tolerance)
            return
        if evaluation.constrained:
            best = FeasibleFirst().order(evaluation, 0, self._tolerance)[0]
            violation = float(evaluation[best : best + 1].violation(self._tolerance)[0])
        else:
            best, violation = finite_or_worst(evaluation.f).argmin(), 0.0
        f = float(evaluation.f[best])
        rank = (not math.isfinite(f), violation, f if math.isfinite(f) else math.inf)
        if self._answer is None or rank < self._rank:
            self._rank, self._answer = rank, (x[best].copy(), f, violation)
            self._improved_at = len(self.history) + 1

    def close(self, generation: Generation) -> Snapshot:
        """Add a generation to the history."""
        if generation.answer is not None:
            x, values = generation.answer
            violation = values.violation(self._tolerance)
            single = values.f.ndim == 1
            self._answer = (
                (x[0], float(values.f[0]), float(violation[0]))
                if single
                else (x, values.f, violation)
            )
            self._solver_answers = True
        x, f, violation = self.answer()
        if np.ndim(f):
            best, least_violation = float(f[:, 0].min()), float(np.min(violation))
        else:
            best, least_violation = f, violation
        first = generation.evaluation.f.reshape(len(generation.x), -1)[:, 0]
        finite = first[np.isfinite(first)]
        centred = generation.x - np.ones(len(first)) @ generation.x / len(first)
        progress = Progress(
            generation=len(self.history) + 1,
            evaluations=self.evaluations,
            best=best,
            violation=least_violation,
            mean=float((finite / len(finite)).sum()) if len(finite) else math.nan,
            spread=math.sqrt(np.vdot(centred, centred) / centred.size),
        )
        self.history.append(progress)
        return Snapshot(progress, generation.x, x, f)

    def reached(self, target: float) -> bool:
        """Whether the answer is one feasible point at or below `target`."""
        _, f, violation = self.answer()
        return isinstance(f, float) and violation == 0 and -math.inf < f <= target

    def answer(self) -> tuple[FloatArray, Any, Any]:
        """The answer's point, objective and violation."""
        assert self._answer is not None, "every search evaluates at least one point"
        return self._answer
