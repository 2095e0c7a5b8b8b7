"""The thesis's problems at their known optima, and against pymoo."""

import numpy as np
import pytest
from pymoo.problems import get_problem
from pymoo.problems.multi.srn import SRN

from wamik import load_problem
from wamik.optimize.metrics import convergence
from wamik.problems.catalog import entries, find_entry
from wamik.problems.gao.functions import FUNCTIONS

CEC_2006 = {
    "P1": 7, "P2": 4, "P3": 9, "P4": 8, "P5": 16, "P6": 6, "P7": 10, "P8": 18, "P9": 1, "P10": 14,
    "P11": 17, "P12": 5, "P13": 12,
}  # fmt: skip
DESIGNS = {
    "welded-beam": [0.20572964, 3.47048867, 9.03662391, 0.20572964],
    "spring": [0.05168906, 0.35671774, 11.28896576],
    "speed-reducer": [3.5, 0.7, 17, 7.3, 7.71531991, 3.35021467, 5.28665447],
    "three-bar-truss": [0.78867514, 0.40824829],
}


def points(problem, count=200):
    return np.random.default_rng(0).uniform(
        problem.lower, problem.upper, (count, problem.dimension)
    )


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_has_its_minimum_at_its_optimum(name):
    problem, least = load_problem(f"gao/{name}"), find_entry(f"gao/{name}").best_known
    optimum = np.broadcast_to(FUNCTIONS[name].optimum, (1, problem.dimension))
    assert problem.noise_free(optimum)[0] == pytest.approx(least, abs=1.5e-4)
    assert problem.noise_free(points(problem, 2000)).min() > least


@pytest.mark.parametrize("name", ["ackley", "griewank", "rastrigin", "rosenbrock"])
def test_scalable_functions_agree_with_pymoo(name):
    problem = load_problem(f"gao/{name}", dimension=100)
    x = points(problem)
    np.testing.assert_allclose(
        problem.evaluate(x).f, get_problem(name, n_var=100).evaluate(x)[:, 0]
    )


def test_a_shift_moves_the_optimum_and_keeps_its_value():
    problem = load_problem("gao/sphere", dimension=5, shift=0.8, shift_seed=1)
    f = problem.evaluate(np.vstack([np.zeros(5), np.eye(5)])).f
    centre = (f[0] + 1 - f[1:]) / 2
    assert 10 < np.abs(centre).max() <= 80
    assert problem.evaluate([centre]).f[0] == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("name", CEC_2006)
def test_constrained_problems_agree_with_pymoo(name):
    ours, theirs = load_problem(f"gao/{name}"), get_problem(f"g{CEC_2006[name]}")
    x = np.vstack([np.atleast_2d(theirs.pareto_set())[:1], points(ours)])
    values = ours.evaluate(x)
    f, g, h = theirs.evaluate(x, return_values_of=["F", "G", "H"])
    np.testing.assert_allclose(values.f, f[:, 0], rtol=1e-6)
    np.testing.assert_array_equal((values.g > 0).sum(axis=1)[1:], (g > 0).sum(axis=1)[1:])
    np.testing.assert_allclose(np.sort(np.abs(values.h)), np.sort(np.abs(h)), rtol=1e-6, atol=1e-6)
    rough = name == "P8"  # pymoo's point for it is not quite the optimum
    least = find_entry(f"gao/{name}").best_known
    assert values.f[0] == pytest.approx(least, rel=1e-3 if rough else 1e-4)
    assert values.violation(2e-4)[0] < 1e-5


@pytest.mark.parametrize("name", DESIGNS)
def test_each_design_is_just_feasible_at_its_optimum(name):
    values = load_problem(f"gao/{name}").evaluate([DESIGNS[name]])
    assert values.f[0] == pytest.approx(find_entry(f"gao/{name}").best_known, rel=1e-6)
    assert values.g.max() == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("name", ["KUR", "ZDT1", "ZDT2", "ZDT3", "ZDT4", "ZDT6", "SRN", "TNK"])
def test_pareto_problems_agree_with_pymoo(name):
    ours = load_problem(f"gao/{name}")
    theirs = SRN() if name == "SRN" else get_problem({"KUR": "kursawe"}.get(name, name))
    x = points(ours)
    f, g = theirs.evaluate(x, return_values_of=["F", "G"])
    np.testing.assert_allclose(ours.evaluate(x).f, f)
    np.testing.assert_array_equal(ours.evaluate(x).g > 0, g > 0)
    if name.startswith("ZDT"):
        assert convergence(theirs.pareto_front(), find_entry(f"gao/{name}").front(5000)) < 1e-3


@pytest.mark.parametrize(
    ("name", "x", "f"),
    [
        ("SCH", [0.5], [0.25, 2.25]),
        ("FON", [3**-0.5] * 3, [0, 1 - np.exp(-4)]),
        ("POL", [1, 2], [1, 25]),
        ("CONSTR", [0.5, 1.5], [0.5, 5]),
    ],
)
def test_the_other_pareto_problems_at_a_point_of_their_fronts(name, x, f):
    np.testing.assert_allclose(load_problem(f"gao/{name}").evaluate([x]).f[0], f, atol=1e-12)
    assert convergence(np.array([f]), find_entry(f"gao/{name}").front(5000)) < 0.02


def test_the_catalogue_holds_all_of_the_thesis():
    assert sum(name.startswith("gao/") for name in entries()) == 30 + 13 + 4 + 12
