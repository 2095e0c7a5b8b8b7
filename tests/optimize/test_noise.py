from dataclasses import dataclass

import numpy as np
import pytest

from wamik import Problem, WamikError, minimize
from wamik.optimize.solver import Estimate, Generation

BOX = [(-1, 1)] * 2


def bowl(x, rng):
    return x @ x + rng.normal()


@dataclass(frozen=True)
class Resampler:
    """Estimates the same three points, twice in each of four generations."""

    seen: list
    samples: int = 7

    def objection(self, sample):
        return None

    def search(self, problem, context):
        x = np.array([[0.0, 0], [0, 1], [1, 1]])
        for _ in range(4):
            for _ in range(2):
                evaluation = yield Estimate(x, self.samples)
                self.seen.append(evaluation.f - [0, 1, 2])
            yield Generation(x, evaluation, (x[:1], evaluation[:1]))
        return "done"


def test_samples_and_estimates_are_counted_apart():
    problem = Problem(bowl, BOX, noisy=True, expected=lambda x: x @ x)
    result = minimize(problem, Resampler([]))
    assert (result.evaluations, result.estimates) == (24 * 7, 24)
    assert (result.f, result.standard_error) == (0, 0)
    limited = minimize(problem, Resampler([]), max_estimates=10)
    assert (limited.evaluations, limited.estimates) == (70, 10)
    assert limited.stop_reason == "max_estimates"


def test_a_function_without_noise_is_sampled_once():
    result = minimize(Problem(lambda x: x @ x, BOX), Resampler([]))
    assert result.evaluations == result.estimates == 24


@pytest.mark.parametrize("budget", [1, 2, 3, 8, 21, 22, 50, 100])
def test_the_budget_covers_every_call_and_the_final_score(budget):
    calls = []
    problem = Problem(lambda x, rng: calls.append(x) or bowl(x, rng), BOX, noisy=True)
    result = minimize(problem, Resampler([]), max_evaluations=budget)
    assert result.evaluations == len(calls) <= budget
    assert result.stop_reason == "max_evaluations"
    assert np.isfinite(result.f)


def test_the_reported_value_is_not_the_lucky_sample():
    problem = Problem(lambda x, rng: rng.normal(size=len(x)), BOX, vectorized=True, noisy=True)
    result = minimize(problem, "ee-eda", max_evaluations=8000)
    assert result.history[-1].best < -3
    assert result.standard_error == pytest.approx(380**-0.5, rel=0.15)
    assert abs(result.f) < 4 * result.standard_error


def test_a_lucky_sample_does_not_reach_the_target():
    problem = Problem(bowl, BOX, noisy=True, expected=lambda x: x @ x)
    assert minimize(problem, max_evaluations=900, target=-1).stop_reason == "max_evaluations"


def test_noise_comes_from_the_seed():
    problem = Problem(bowl, BOX, noisy=True)
    first, again, other = (minimize(problem, Resampler([]), seed).f for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("common", [True, False])
def test_common_noise_is_shared_within_a_generation_only(common):
    solver = Resampler([])
    minimize(Problem(bowl, BOX, noisy=True, common_noise=common), solver)
    assert len(np.unique(np.round(solver.seen, 9))) == (4 if common else 24)


def test_evaluate_gives_a_new_sample_for_each_row_and_call():
    problem = Problem(bowl, BOX, lambda x: x[0] - 1, noisy=True, common_noise=True)
    first, second = (problem.evaluate(np.zeros((3, 2))) for _ in range(2))
    assert len({*first.f, *second.f}) == 6
    assert first.g.tolist() == [[-1]] * 3


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: Problem(lambda x: 0, BOX, noisy=True), r"f\(x, rng\)"),
        (lambda: Problem(bowl, BOX, common_noise=True), "noisy=True"),
        (lambda: Problem(bowl, BOX, noisy=True).noise_free([[0, 0]]), "expected"),
        (lambda: minimize(Problem(lambda x, rng: x, BOX, noisy=True)), "one value"),
        (lambda: minimize(Problem(bowl, BOX, noisy=True), max_estimates=0), "max_estimates"),
    ],
)
def test_misuse_is_explained(attempt, words):
    with pytest.raises(WamikError, match=words):
        attempt()
