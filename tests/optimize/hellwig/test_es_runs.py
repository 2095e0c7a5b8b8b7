import numpy as np
import pytest

import wamik
from wamik import Problem, minimize
from wamik.optimize.hellwig import space
from wamik.optimize.hellwig.strategy import EMAgES
from wamik.problems.catalog import entries

both = pytest.mark.parametrize("solver", ["emag-es", "bp-emag-es"])
pytestmark = pytest.mark.filterwarnings("error")


def sphere(bounds):
    return Problem(lambda X: ((X - 1) ** 2).sum(axis=1), bounds, vectorized=True)


def test_it_learns_a_rotated_ellipsoid():
    rotation = np.linalg.qr(np.random.default_rng(0).normal(size=(6, 6)))[0]
    scales = np.logspace(0, 6, 6)
    problem = Problem(lambda X: (X @ rotation) ** 2 @ scales, [(-5, 5)] * 6, vectorized=True)
    assert minimize(problem, "emag-es", 0, 6000, target=1e-10).stop_reason == "target"


@pytest.mark.parametrize("name", ["gao/P3", "gao/P6", "gao/P12", "cec2020/RC09", "cec2020/RC19"])
def test_it_reaches_known_optima(name):
    best = entries()[name].best_known
    result = minimize(wamik.load_problem(name), "bp-emag-es", 0, target=best + 1e-4 * abs(best))
    assert (result.stop_reason, result.violation) == ("target", 0)


def test_it_solves_ik(wam7):
    pose = wam7.fk([0.3, 0.8, -0.4, 1.2, -0.5, 0.6, 0.2])
    assert wamik.solve_ik(wam7, pose, solver="bp-emag-es", refine=False).success


def test_the_stopping_rules(monkeypatch):
    monkeypatch.setattr(space, "_BUDGETS", ((10, 3000),))
    bowl, flat = sphere([(-5, 5)] * 2), Problem(lambda x: 0, [(0, 1)] * 2)
    assert minimize(bowl, "emag-es").stop_reason == "converged"
    stalled = minimize(flat, "emag-es")
    assert (stalled.stop_reason, stalled.evaluations) == ("stall", 6 + 306)
    unbudgeted = minimize(bowl, "bp-emag-es")
    assert unbudgeted.stop_reason == "max_evaluations"
    assert 3000 <= unbudgeted.evaluations < 3100


@pytest.mark.parametrize("feasible", [False, True])
def test_restarts_follow_algorithm_1(monkeypatch, feasible):
    runs = []

    def explore(self, space, offspring, rng, start):
        runs.append((offspring, self.epsilon.generations, self.repair.steps))
        yield from space.evaluate(np.zeros((100, 2)))

    monkeypatch.setattr(EMAgES, "explore", explore)
    problem = Problem(sum, [(0, 1)] * 2, inequalities=lambda x: -1 if feasible else 1)
    minimize(problem, "bp-emag-es", 0, 900)
    sizes = [run[0] for run in runs]
    assert [sizes[i] for i in (0, 1, 2, 5, 7)] == [6, 12, 24, 48, 96]
    assert all(6 <= sizes[i] < most for i, most in ((3, 24), (4, 24), (6, 48), (8, 96)))
    assert {run[1:] for run in runs[::2]} == {(500, 3)}
    assert {run[1:] for run in runs[1::2]} == {(500, 3) if feasible else (0, 20)}


@both
def test_every_evaluation_is_counted_inside_the_box_and_repeatable(solver):
    seen = []

    def objective(X):
        seen.extend(X)
        return -X.sum(axis=1)

    problem = Problem(
        objective, [(0, 1)] * 3, equalities=lambda X: X[:, 0] - X[:, 1] ** 2, vectorized=True
    )
    result = minimize(problem, solver, 3, 501, settings={"patience": 1})
    assert len(seen) == result.evaluations == 501
    assert 0 <= np.min(seen) <= np.max(seen) <= 1
    assert minimize(problem, solver, 3, 501, settings={"patience": 1}).f == result.f


@both
def test_it_searches_around_a_start(solver):
    wells = Problem(lambda x: min(abs(x - 90).sum() + 1, abs(x).sum()), [(-100, 100)] * 2)
    result = minimize(wells, solver, 0, 5000, start=[89, 91], target=1.001)
    assert result.x == pytest.approx([90, 90], abs=0.01)


@both
def test_equal_bounds_fix_a_variable(solver):
    result = minimize(sphere([(3, 3), (-5, 5), (0, 0), (-5, 5)]), solver, target=5 + 1e-10)
    assert result.x == pytest.approx([3, 1, 0, 1], abs=1e-4)
    assert minimize(sphere([(3, 3)]), solver).f == 4


@both
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_values_that_are_not_numbers_rank_last(solver, bad):
    problem = Problem(
        lambda x: bad if x[0] < 0 else ((x - 1) ** 2).sum(),
        [(-5, 5)] * 2,
        inequalities=lambda x: np.nan if x[1] < 0 else 2 - x[1],
    )
    assert minimize(problem, solver, 1, target=1.001).x == pytest.approx([1, 2], abs=0.05)
    hopeless = Problem(lambda x: bad, [(0, 1)], equalities=lambda x: bad)
    assert minimize(hopeless, solver, 0, 200).violation == np.inf


@both
def test_several_objectives_are_refused(solver):
    with pytest.raises(wamik.WamikError, match="one objective"):
        minimize(Problem(lambda x: x, [(0, 1)] * 2), solver)
