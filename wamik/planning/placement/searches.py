"""Three placement problems for the shared solver layer. Each search returns moves, best first."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.driver import Result, minimize
from wamik.optimize.pareto import best_front
from wamik.optimize.problem import Evaluation, Problem
from wamik.planning.placement.judge import Judge
from wamik.planning.placement.moves import Moves
from wamik.watch import Watcher

FRESH_SAMPLES = 100

_POPULATION = 30
_ROUNDS = 40
_WORTHWHILE = 0.995  # of the best move's size
_PULL = 0.3  # what a metre of move costs a robust placement, where a failure costs over 1


@dataclass(frozen=True)
class Search:
    """What the three searches share."""

    judge: Judge
    moves: Moves
    budget: int  # runs of the planner
    seed: int
    watcher: Watcher

    def nearest(self) -> list[FloatArray]:
        """The smallest moves after which the path can be followed: a constrained problem."""
        moves, judge = self.moves, self.judge
        if not judge.trial(moves.least).violation:
            return [moves.least, *self._just_beyond(moves.least)]
        # Reach alone costs no run of the planner, and is often all that is wrong.
        reach = Problem(moves.size, moves.bounds, judge.beyond_reach, vectorized=True)
        bound = self._minimize(reach, "ee-eda-mvg", 0, {"population": 200, "generations": 40})
        if bound.violation:
            return []
        if not judge.trial(bound.x).violation:
            return [bound.x, *self._just_beyond(bound.x)]

        working: list[FloatArray] = []  # each smaller than the one before

        def violation(x: FloatArray) -> float:
            if working and moves.size(x) > _WORTHWHILE * moves.size(working[-1]):
                return 1.0  # no gain, so not worth a run
            found = judge.trial(x).violation
            working.extend([] if found else [x.copy()])
            return found

        for number in range(1, _ROUNDS):
            if self._spent():
                break
            # Rounds search by turns all smaller moves, and those around the best.
            best = working[-1] if working else bound.x
            box = moves.within(float(moves.size(best)) if working else np.inf)
            problem, start = Problem(moves.size, box, violation), best if number % 2 else None
            settings = {
                "population": _POPULATION,
                "generations": 8 if working else 16,
                "share": 0.6,
            }
            self._minimize(problem, "ee-eda-mvg", number, settings, start=start)
        return working[::-1]

    def pareto(self, objectives: Callable[[FloatArray], tuple[float, float]]) -> list[FloatArray]:
        """The moves for which no other is better in both objectives of the way found."""
        problem = _TwoObjectives(self.judge, self.moves, objectives)
        for number in range(10):
            self._minimize(problem, "eda-dm", number, {"population": 2 * _POPULATION})
            if self._spent():
                break
        x, values = np.concatenate(problem.points), Evaluation.join(problem.values)
        return [x[i] for i in best_front(values, 0.0) if values.g[i, 0] == 0]

    def robust(self, error: FloatArray, start: FloatArray) -> list[FloatArray]:
        """A small move that still works when each of its numbers is off by up to `error`."""

        def cost(x: FloatArray, rng: np.random.Generator) -> float:
            # Corners of the error's box fail first, so they tell the most for one run.
            violation = self.judge.trial(x + error * rng.choice((-1, 1), 4)).violation
            return (violation > 0) + violation + _PULL * float(self.moves.size(x - start))

        problem = Problem(cost, self.moves.bounds, noisy=True, common_noise=True)
        settings = {
            "population": 16,
            "share": 0.3,
            "sampling.first": 3,
            "sampling.most": 8,
            "sampling.growth": 1.25,
            "least_generations": 6,
            "start_spread": 0.04,
            "held_back": 0.01,
            "steps": 0,  # on so small a budget, generations are worth more than a local search
        }
        budget = max(self.budget - self.judge.runs, 100)
        return [
            self._minimize(problem, "aseda", 0, settings, start=start, max_evaluations=budget).x
        ]

    def success_rate(self, x: FloatArray, error: FloatArray) -> float:
        """The share of fresh errors, uniform up to `error`, under which the path is followed."""
        rng = np.random.default_rng([self.seed, 1])
        successes = 0
        for number in range(FRESH_SAMPLES):
            self.watcher.report("Measuring the success rate", number / FRESH_SAMPLES)
            successes += self.judge.follows(x + error * rng.uniform(-1, 1, 4), rng)
        return successes / FRESH_SAMPLES

    def _just_beyond(self, x: FloatArray) -> list[FloatArray]:
        """Working moves near `x`, in reserve should the full planner reject it."""
        rng = np.random.default_rng(self.seed)
        spread = np.geomspace(0.005, 0.1, 12)[:, None] * rng.normal(size=(12, 4))
        tried = np.clip(x + spread, *self.moves.bounds.T)
        return [move for move in tried if not self.judge.trial(move).violation]

    def _spent(self) -> bool:
        self.watcher.report("Searching for a place", min(self.judge.runs / self.budget, 1))
        return self.judge.runs >= self.budget

    def _minimize(
        self, problem: Problem, solver: str, number: int, settings: dict[str, Any], **more: Any
    ) -> Result:
        seed = (self.seed + number) % 2**63
        return minimize(problem, solver, seed, settings=settings, cancelled=self._spent, **more)


class _TwoObjectives(Problem):
    """One run of the planner gives both objectives and the constraint. Every run is remembered."""

    def __init__(
        self, judge: Judge, moves: Moves, objectives: Callable[[FloatArray], tuple[float, float]]
    ) -> None:
        super().__init__(objectives, moves.bounds, name="placement")
        self._judge = judge
        self.points: list[FloatArray] = []
        self.values: list[Evaluation] = []

    def compute(self, X: FloatArray) -> Evaluation:
        trials = [self._judge.trial(x, smooth=True) for x in X]
        f = np.array([(1e9, 1e9) if t.q is None else self.objective(t.q) for t in trials])
        g = np.array([[trial.violation] for trial in trials])
        self.points.append(X.copy())
        self.values.append(Evaluation(f, g, np.empty((len(X), 0))))
        return self.values[-1]
