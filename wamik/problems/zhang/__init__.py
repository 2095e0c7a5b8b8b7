"""The ten problems of Zhang, Sun, Tsang and Ford 2004 (section 3.1 and Table I)."""

from math import pi
from typing import Any

from wamik.optimize.problem import Problem
from wamik.optimize.settings import checked_seed
from wamik.problems.entry import Entry
from wamik.problems.gao import scalable, small
from wamik.problems.gao.benchmark import Benchmark
from wamik.problems.gao.functions import FUNCTIONS
from wamik.problems.options import check_dimension
from wamik.problems.zhang.functions import (
    fletcher_powell,
    penalised_1,
    penalised_2,
    styblinski_tang,
)

# Table V: EDA/L's mean evaluations and mean result.
TABLE_V = {
    "zhang/f1": (52_216, -12569.48),
    "zhang/f2": (75_014, 0.0),
    "zhang/f3": (106_061, 4.141e-15),
    "zhang/f4": (79_096, 0.0),
    "zhang/f5": (89_925, 3.654e-21),
    "zhang/f6": (114_570, 3.485e-21),
    "zhang/f7": (169_887, -94.3757),
    "zhang/f8": (124_417, 3.294e-8),
    "zhang/f9": (153_116, -78.31077),
    "zhang/f10": (128_140, 4.324e-3),
}
_SCHWEFEL = FUNCTIONS["schwefel-2.26"]


def _entry(number: int, title: str, build: Any, best_known: float, revise: Any = None) -> Entry:
    name = f"zhang/f{number}"
    return Entry(
        name,
        title,
        build,
        "eda-l",
        best_known=best_known,
        published=TABLE_V[name][1],
        revise=revise,
    )


def _shiftable(
    number: int,
    title: str,
    function: Any,
    box: tuple[float, float],
    optimum: Any,
    usual: int = 30,
    least: Any = lambda dimension: 0.0,
) -> Entry:
    benchmark = Benchmark(
        number, f"f{number}", function, box, optimum, lower_outside=number == 1, suite="zhang"
    )

    def build(dimension: int = usual, shift: float = 0.0, shift_seed: int = 0) -> Problem:
        return benchmark.problem(dimension, shift, shift_seed)

    def revise(dimension: int = usual, shift: float = 0.0, shift_seed: int = 0) -> dict[str, Any]:
        unlike_the_paper = {"published": None} if shift or dimension != usual else {}
        return {"best_known": least(dimension), **unlike_the_paper}

    return _entry(number, title, build, least(usual), revise)


def _f7(dimension: int = 100) -> Problem:
    check_dimension("zhang/f7", dimension)
    return Problem(small.michalewicz, [(0, pi)] * dimension, vectorized=True, name="zhang/f7")


def _f8(dimension: int = 100, instance: int = 0) -> Problem:
    check_dimension("zhang/f8", dimension, high=1000)
    function = fletcher_powell(dimension, checked_seed(instance))
    return Problem(function, [(-pi, pi)] * dimension, vectorized=True, name="zhang/f8")


ENTRIES: list[Entry] = [
    _shiftable(
        1, "Schwefel", scalable.schwefel_2_26, (-500, 500), _SCHWEFEL.optimum, 30, _SCHWEFEL.least
    ),
    _shiftable(2, "Rastrigin", scalable.rastrigin, (-5.12, 5.12), 0),
    _shiftable(3, "Ackley", scalable.ackley, (-32, 32), 0),
    _shiftable(4, "Griewank", scalable.griewank, (-600, 600), 0),
    _shiftable(5, "The first penalised function", penalised_1, (-50, 50), -1),
    _shiftable(6, "The second penalised function", penalised_2, (-50, 50), 1),
    _entry(7, "Michalewicz", _f7, -99.620194),
    _entry(8, "Fletcher-Powell", _f8, 0.0),
    _shiftable(
        9, "Styblinski-Tang", styblinski_tang, (-5, 5), -2.903534, 100, lambda _: -78.33233140754
    ),
    _shiftable(10, "Rosenbrock", scalable.rosenbrock, (-5, 10), 1, 100),
]
