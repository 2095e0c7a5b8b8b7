"""What every solver promises, whatever its method."""

from dataclasses import dataclass

import numpy as np
import pytest

from wamik import Problem, WamikError, minimize
from wamik.optimize.problem import Evaluation
from wamik.optimize.registry import solver_title, solvers
from wamik.optimize.settings import configure, list_settings

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

BOX = [(-2, 3), (-1, 4), (0.5, 0.5), (-3, 1)]  # the third variable cannot move
CENTRE = np.array([1.2, 2.5, 0.5, -1.9])


@dataclass
class Case:
    """A solver, and problems with as many objectives as suit it."""

    name: str
    fronts: bool

    def __post_init__(self):
        self.seen = []

    def bowl(self, x):
        self.seen.append(x)
        distance = ((x - CENTRE) ** 2).sum(axis=1)
        return np.column_stack([distance, distance + x[:, 0]]) if self.fronts else distance

    def run(self, budget, seed=0, objective=None, box=BOX, **options):
        problem = Problem(objective or self.bowl, box, vectorized=True)
        return minimize(problem, self.name, seed, budget, **options)


@pytest.fixture(params=solvers())
def case(request):
    one_objective = Evaluation(np.zeros(1), np.zeros((1, 0)), np.zeros((1, 0)))
    return Case(request.param, solvers()[request.param].objection(one_objective) is not None)


@pytest.mark.parametrize("budget", [1, 7, 333])
def test_it_keeps_to_the_budget_and_the_box(case, budget):
    result = case.run(budget)
    seen, (lower, upper) = np.concatenate(case.seen), np.transpose(BOX)
    assert len(seen) == result.evaluations <= budget
    assert ((lower <= seen) & (seen <= upper)).all()
    np.testing.assert_allclose(case.bowl(np.atleast_2d(result.x)).squeeze(), np.squeeze(result.f))


def test_it_nears_the_minimum(case):
    result = case.run(2500)
    assert np.min(np.atleast_2d(result.f)[:, 0]) < 0.25
    assert result.stop_reason
    assert result.generations == len(result.history) > 0


def test_the_seed_alone_decides_the_run(case):
    first, again, other = (case.run(900, seed) for seed in (5, 5, 6))
    np.testing.assert_array_equal(first.x, again.x)
    assert first.history == again.history != other.history


def test_undefined_values_rank_last(case):
    def holed(x):
        f = case.bowl(x)
        f[x[:, 0] < -1], f[x[:, 1] < 0], f[x[:, 3] > 0.5] = np.nan, np.inf, -np.inf
        return f

    assert np.isfinite(case.run(900, objective=holed).f).all()


def test_it_survives_a_flat_function_and_a_box_of_one_point(case):
    assert np.all(case.run(600, objective=lambda x: 0 * case.bowl(x)).f == 0)
    point = case.run(300, box=np.column_stack([CENTRE, CENTRE])).x
    assert np.all(point == CENTRE)


def test_it_stops_when_asked(case):
    assert case.run(10**6, cancelled=lambda: len(case.seen) > 1).stop_reason == "cancelled"
    assert len(case.seen) == 2


def test_it_is_refused_by_name_where_it_does_not_suit(case):
    wrong = Case(case.name, not case.fronts)
    with pytest.raises(WamikError, match=f"{case.name} does not suit"):
        wrong.run(500)


def test_its_settings_are_described_and_take_their_own_values(case):
    solver = solvers()[case.name]
    settings = list_settings(solver)
    assert solver_title(solver)
    assert all(setting.help for setting in settings)
    assert configure(solver, {setting.name: str(setting.value) for setting in settings}) == solver
