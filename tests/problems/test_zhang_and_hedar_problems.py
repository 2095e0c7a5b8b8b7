"""Known minima by SciPy's own searches, and the applications by linear programming."""

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog, minimize

from wamik import load_problem
from wamik.problems.catalog import find_entry
from wamik.problems.hedar import kandw3, lands, prod_mix
from wamik.problems.hedar.classical import SET_B
from wamik.problems.hedar.noisy import SET_C, SET_D

N = np.arange(1.0, 31)
# Where the minimum is, or near enough for a local search. The rest have it at the origin.
OPTIMA = {
    "zhang/f1": 420.9687, "zhang/f2": 0, "zhang/f3": 0, "zhang/f4": 0, "zhang/f5": -1,
    "zhang/f6": 1, "zhang/f9": -2.903534, "zhang/f10": 1,
    **{f"hedar/{name}": 0 for name in SET_B},
    **{f"hedar/{name}": 0 for name in (*SET_C, *SET_D) if name != "g7"},
    **{f"hedar/{name}": 1 for name in ("colville", "levy-30", "f2", "g11")},
    **{f"hedar/rosenbrock-{n}": 1 for n in (2, 10, 20)},
    **{f"hedar/shekel-{n}": 4 for n in (5, 7, 10)},
    **{f"hedar/{name}": 420.9687 for name in ("schwefel-2", "schwefel-6", "g12")},
    **{f"hedar/trid-{n}": N[:n] * (n + 1 - N[:n]) for n in (6, 10)},
    "hedar/branin": (np.pi, 2.275), "hedar/easom": np.pi, "hedar/goldstein-price": (0, -1),
    "hedar/f1": (0, -1), "hedar/shubert": (-7.0835, 4.858), "hedar/beale": (3, 0.5),
    "hedar/booth": (1, 3), "hedar/hump": (0.0898, -0.7126), "hedar/hartmann-3": (0.11, 0.56, 0.85),
    "hedar/hartmann-6": (0.2, 0.15, 0.48, 0.28, 0.31, 0.66), "hedar/perm": N[:4],
    "hedar/perm-zero": 1 / N[:4], "hedar/power-sum": (1, 2, 2, 3),
    "hedar/dixon-price-25": 2 ** (2 ** (1 - N[:25]) - 1),
}  # fmt: skip


@pytest.mark.parametrize("name", OPTIMA)
def test_the_best_known_value_is_the_minimum_beside_the_optimum(name):
    problem = load_problem(name)
    start = np.broadcast_to(OPTIMA[name], problem.dimension).astype(float)
    found = minimize(lambda x: problem.noise_free([x])[0], start, options={"maxiter": 30})
    assert found.fun == pytest.approx(find_entry(name).best_known, abs=1e-4)


def test_michalewicz_has_the_minimum_of_its_variables_one_by_one():
    x = np.linspace(0, np.pi, 40_001)
    optimum = [x[np.argmax(np.sin(x) * np.sin(i * x**2 / np.pi) ** 20)] for i in range(1, 101)]
    for name, n in (("zhang/f7", 100), ("hedar/g7", 30)):
        value = load_problem(name).noise_free([optimum[:n]])[0]
        assert value == pytest.approx(find_entry(name).best_known, abs=0.01)


def test_fletcher_powell_has_a_root():
    from scipy.optimize import differential_evolution

    problem = load_problem("zhang/f8", dimension=2)
    assert (
        differential_evolution(lambda x: problem.evaluate([x]).f[0], problem.bounds, seed=0).fun
        < 1e-8
    )


@pytest.mark.parametrize(("name", "deviation"), [("f1", 10), ("f6", 10), ("g4", 0.2)])
def test_the_noise_is_centred_and_as_loud_as_stated(name, deviation):
    problem = load_problem(f"hedar/{name}")
    x = np.ones((1, problem.dimension))
    noise = problem.sample(x, 40_000, np.random.default_rng(0)) - problem.noise_free(x)
    assert (noise.mean(), noise.std()) == pytest.approx((0, deviation), abs=0.02 * deviation)


def two_stage(price, limits, scenarios):
    """Minimise price·x + Σ chance·(cost·y), where A x ≤ b and in each scenario T x + W y ≤ h."""
    chances, costs, ts, ws, hs = zip(*scenarios, strict=True)
    matrix = sparse.bmat([[limits[0], None], [np.vstack(ts), sparse.block_diag(ws)]])
    objective = np.concatenate([price, *np.multiply(costs, np.c_[list(chances)])])
    found = linprog(objective, matrix, np.concatenate([limits[1], *hs]))
    return found.x[:4], found.fun


def test_kandw3():
    scenarios = [
        (
            kandw3.FIRST_CHANCES[a] * kandw3.SECOND_CHANCES[a, b],
            kandw3.OUTSOURCING.ravel(),
            -np.kron(kandw3.YIELD, np.eye(2)),
            -np.eye(4),
            -kandw3.LEVELS[[a, b]].T.ravel(),
        )
        for a, b in np.ndindex(3, 3)
    ]
    x, least = two_stage(kandw3.PRICE, (np.ones((1, 4)), [50]), scenarios)
    assert least == pytest.approx(2613) == find_entry("hedar/kandw3").best_known
    assert load_problem("hedar/kandw3").noise_free([x])[0] == pytest.approx(least)


def test_lands():
    running = np.outer(lands.RUNNING, lands.DURATION).ravel()
    t = np.vstack([-np.eye(4), np.zeros((3, 4))])
    w = np.vstack([np.kron(np.eye(4), np.ones(3)), -np.kron(np.ones(4), np.eye(3))])
    scenarios = [
        (chance, running, t, w, np.r_[np.zeros(4), -demand])
        for chance, demand in zip(lands.CHANCES, lands.DEMANDS, strict=True)
    ]
    limits = np.vstack([-np.ones(4), lands.INVESTMENT]), [-12, 120]
    x, least = two_stage(lands.INVESTMENT, limits, scenarios)
    assert least == pytest.approx(381.853333) == find_entry("hedar/lands").best_known
    at_optimum, at_the_papers = load_problem("hedar/lands").noise_free([x, [4, 4, 2, 2]])
    assert at_optimum == pytest.approx(least)
    assert at_the_papers > least


def test_prod_mix():
    rng, count = np.random.default_rng(0), 1500
    hours = prod_mix.HOURS + prod_mix.HOURS_RANGE * rng.uniform(-1, 1, (count, 2, 4))
    available = rng.normal(prod_mix.AVAILABLE, prod_mix.AVAILABLE_DEVIATION, (count, 2))
    scenarios = [
        (1 / count, prod_mix.HOUR_PRICE, t, -np.eye(2), h)
        for t, h in zip(hours, available, strict=True)
    ]
    x, least = two_stage(-prod_mix.PROFIT, (np.zeros((1, 4)), [0]), scenarios)
    problem = load_problem("hedar/prod-mix")
    expected = problem.noise_free([x])[0]
    assert least == pytest.approx(-17_690, rel=0.005)
    assert expected == pytest.approx(find_entry("hedar/prod-mix").best_known, rel=0.001)
    assert problem.sample(x[None], 300_000, rng).mean() == pytest.approx(expected, abs=12)
