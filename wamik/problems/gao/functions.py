"""The 30 functions of chapter 2, and the settings that the thesis ran each with."""

from functools import partial
from math import pi
from typing import Any

from wamik.optimize.problem import Problem
from wamik.problems.entry import Entry
from wamik.problems.gao import scalable, small
from wamik.problems.gao.benchmark import Benchmark

_MICHALEWICZ = (
    2.202906, 1.570796, 1.284992, 1.923058, 1.720470, 1.570796, 1.454414, 1.756087, 1.655717,
    1.570796,
)  # fmt: skip
_HARTMANN_6 = (0.20169, 0.150011, 0.476874, 0.275332, 0.311652, 0.6573)

# fmt: off
FUNCTIONS = {benchmark.name: benchmark for benchmark in [
    Benchmark(1, "step", scalable.step, (-100, 100), -0.5),
    Benchmark(2, "quartic", scalable.quartic, (-1.28, 1.28), 0, noisy=True),
    Benchmark(3, "sphere", scalable.sphere, (-100, 100), 0),
    Benchmark(4, "schwefel-2.22", scalable.schwefel_2_22, (-10, 10), 0),
    Benchmark(5, "rosenbrock", scalable.rosenbrock, (-2.048, 2.048), 1),
    Benchmark(6, "schwefel-2.26", scalable.schwefel_2_26, (-500, 500), 420.968746,
              -418.9828872724338, lower_outside=True),
    Benchmark(7, "ackley", scalable.ackley, (-32.768, 32.768), 0),
    Benchmark(8, "rastrigin", scalable.rastrigin, (-5.12, 5.12), 0),
    Benchmark(9, "noncontinuous-rastrigin", scalable.noncontinuous_rastrigin, (-5.12, 5.12), 0),
    Benchmark(10, "weierstrass", scalable.weierstrass, (-0.5, 0.5), 0),
    Benchmark(11, "griewank", scalable.griewank, (-600, 600), 0),
    Benchmark(12, "beale", small.beale, (-4.5, 4.5), (3, 0.5)),
    Benchmark(13, "bohachevsky-1", small.bohachevsky_1, (-100, 100), (0, 0)),
    Benchmark(14, "bohachevsky-2", small.bohachevsky_2, (-100, 100), (0, 0)),
    Benchmark(15, "bohachevsky-3", small.bohachevsky_3, (-100, 100), (0, 0)),
    Benchmark(16, "booth", small.booth, (-10, 10), (1, 3)),
    Benchmark(17, "branin", small.branin, [(-5, 10), (0, 15)], (pi, 2.275), 0.39788735773),
    Benchmark(18, "easom", small.easom, (-100, 100), (pi, pi), -1),
    Benchmark(19, "goldstein-price", small.goldstein_price, (-2, 2), (0, -1), 3),
    Benchmark(20, "hartmann-3", small.hartmann, (0, 1), (0.114614, 0.555649, 0.852547),
              -3.86277978733),
    Benchmark(21, "hartmann-6", small.hartmann, (0, 1), _HARTMANN_6, -3.32236801142),
    Benchmark(22, "hump", small.hump, (-5, 5), (0.089842, -0.712656), -1.03162845349),
    Benchmark(23, "matyas", small.matyas, (-10, 10), (0, 0)),
    Benchmark(24, "michalewicz-2", small.michalewicz, (0, pi), _MICHALEWICZ[:2], -1.80130341010,
              lower_outside=True),
    Benchmark(25, "michalewicz-5", small.michalewicz, (0, pi), _MICHALEWICZ[:5], -4.68765817909,
              lower_outside=True),
    Benchmark(26, "michalewicz-10", small.michalewicz, (0, pi), _MICHALEWICZ, -9.66015171564,
              lower_outside=True),
    Benchmark(27, "needle", small.needle, (-5.12, 5.12), (0, 0), -3600, lower_outside=True),
    Benchmark(28, "shekel-5", partial(small.shekel, wells=5), (0, 10), (4,) * 4, -10.15319967906),
    Benchmark(29, "shekel-7", partial(small.shekel, wells=7), (0, 10), (4,) * 4, -10.40294056682),
    Benchmark(30, "shekel-10", partial(small.shekel, wells=10), (0, 10), (4,) * 4, -10.53640981669),
]}

# Tables 2.5, 2.7 and 2.8: the population, the generations and EE-EDA's mean result.
DIMENSIONS = (30, 100, 200)
_PROTOCOLS = {
    "step": ((400, 200, 0), (650, 450, 0), (600, 750, 0)),
    "quartic": ((1500, 5000, None), (2000, 5000, None), (2500, 5000, None)),
    "sphere": ((600, 2000, 0), (650, 4000, 0), (700, 10000, 0)),
    "schwefel-2.22": ((500, 2000, 7.06e-162), (600, 5000, 2.34e-161), (700, 6000, 2.9e-160)),
    "rosenbrock": ((500, 5000, 4.45e-4), (500, 10000, 4.17e-4), (600, 10000, 9.18e-4)),
    "schwefel-2.26": ((300, 5000, -12565.53), (2500, 5000, -41832.95), (3000, 20000, -83332.42)),
    "ackley": ((400, 200, 2.66e-15), (500, 350, 6.22e-15), (700, 600, 6.22e-15)),
    "rastrigin": ((1500, 250, 0), (2500, 450, 0), (3500, 650, 0)),
    "noncontinuous-rastrigin": ((3000, 350, 0), (4500, 600, 0), (6000, 850, 0)),
    "weierstrass": ((300, 150, 0), (500, 350, 0), (700, 550, 0)),
    "griewank": ((400, 150, 0), (600, 250, 0), (700, 350, 0)),
}
# fmt: on
_SCHWEFEL_COPIES = {100: (250, 200, 150, 100, 50), 200: (450, 350, 250, 150, 50)}
_CAUCHY = {"rosenbrock": {"multiplier": 1.2, "step": 5e-10}, "schwefel-2.26": {}}  # eq. 2.18, 2.19

# Section 2.3.1 gives 200 for the others, and no number of generations.
_POPULATIONS = {
    "hartmann-6": 2000, "matyas": 500, "needle": 1200, "shekel-5": 2000, "shekel-7": 500,
    "shekel-10": 500,
}  # fmt: skip
_GENERATIONS = 500


def protocol(benchmark: Benchmark, dimension: int) -> dict[str, Any]:
    """An entry's fields, from the first of the thesis's dimensions that is not below this one."""
    name = benchmark.name
    if benchmark.scalable:
        nearest = min((size for size in DIMENSIONS if size >= dimension), default=DIMENSIONS[-1])
        population, generations, mean = _PROTOCOLS[name][DIMENSIONS.index(nearest)]
    else:
        nearest, population, generations, mean = 0, _POPULATIONS.get(name, 200), _GENERATIONS, None
    settings: dict[str, Any] = {"population": population, "generations": generations}
    if name == "schwefel-2.26" and nearest in _SCHWEFEL_COPIES:
        settings["copies"] = _SCHWEFEL_COPIES[nearest]
    elif population < 400:  # all 75 copies stay, though they then fill most of the parents
        settings["elite_share"] = 0.75
    return {
        "solver": "ee-eda-cauchy" if name in _CAUCHY else "ee-eda",
        "settings": settings | _CAUCHY.get(name, {}),
        "best_known": benchmark.least(dimension),
        "published": mean if dimension == nearest else None,
    }


def _entry(benchmark: Benchmark) -> Entry:
    usual = benchmark.usual_dimension

    def build(dimension: int = usual, shift: float = 0.0, shift_seed: int = 0) -> Problem:
        return benchmark.problem(dimension, shift, shift_seed)

    def revise(dimension: int = usual, shift: float = 0.0, shift_seed: int = 0) -> dict[str, Any]:
        return protocol(benchmark, dimension) | ({"published": None} if shift else {})

    size = "any number of" if benchmark.scalable else usual
    return Entry(
        f"gao/{benchmark.name}",
        f"f{benchmark.number}, {size} variables",
        build,
        aliases=(f"gao/f{benchmark.number}",),
        revise=revise,
        **protocol(benchmark, usual),
    )


ENTRIES = [_entry(benchmark) for benchmark in FUNCTIONS.values()]
