"""Test sets A and B, which have no noise (Hedar et al. 2020, appendices A and B).

The paper only names these functions. The formulas and the boxes are the customary ones.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from wamik.optimize.problem import Function, Problem
from wamik.problems.entry import Entry
from wamik.problems.gao import scalable, small
from wamik.problems.gao.functions import FUNCTIONS
from wamik.problems.hedar import functions as own

BUDGET = 20_000
SCHWEFEL_MINIMUM = FUNCTIONS["schwefel-2.26"].minimum  # for each variable


@dataclass(frozen=True)
class Classical:
    """A function of set B, with DEDA's mean error in Table 3."""

    name: str
    function: Function
    dimension: int
    box: ArrayLike
    minimum: float
    published_error: float

    def problem(self) -> Problem:
        """The function in its box."""
        bounds = np.broadcast_to(self.box, (self.dimension, 2))
        return Problem(self.function, bounds, vectorized=True, name=f"hedar/{self.name}")


def _least(name: str) -> float:
    return FUNCTIONS[name].minimum


# fmt: off
SET_B = {function.name: function for function in [
    Classical("branin", small.branin, 2, [(-5, 10), (0, 15)], _least("branin"), 3.58e-7),
    Classical("bohachevsky", small.bohachevsky_1, 2, (-50, 100), 0, 0),
    Classical("easom", small.easom, 2, (-100, 100), -1, 3.86e-12),
    Classical("goldstein-price", small.goldstein_price, 2, (-2, 2), 3, 7.82e-14),
    Classical("shubert", own.shubert, 2, (-10, 10), -186.730908831024, 0.148),
    Classical("beale", small.beale, 2, (-4.5, 4.5), 0, 3.73e-15),
    Classical("booth", small.booth, 2, (-10, 10), 0, 0),
    Classical("matyas", small.matyas, 2, (-5, 10), 0, 2.34e-27),
    Classical("hump", small.hump, 2, (-5, 5), _least("hump"), 8.65e-8),
    Classical("schwefel-2", scalable.schwefel_2_26, 2, (-500, 500), 2 * SCHWEFEL_MINIMUM, 2.16e7),
    Classical("rosenbrock-2", scalable.rosenbrock, 2, (-5, 10), 0, 7.69e-5),
    Classical("zakharov-2", own.zakharov, 2, (-5, 10), 0, 1.88e-130),
    Classical("de-jong", scalable.sphere, 3, (-2.56, 5.12), 0, 9.77e-114),
    Classical("hartmann-3", small.hartmann, 3, (0, 1), _least("hartmann-3"), 2.15e-6),
    Classical("colville", own.colville, 4, (-10, 10), 0, 2.35e-4),
    Classical("shekel-5", partial(small.shekel, wells=5), 4, (0, 10), _least("shekel-5"), 2.21e-7),
    Classical("shekel-7", partial(small.shekel, wells=7), 4, (0, 10), _least("shekel-7"), 5.69e-7),
    Classical("shekel-10", partial(small.shekel, wells=10), 4, (0, 10), _least("shekel-10"),
              9.82e-6),
    Classical("perm", own.perm, 4, (-4, 4), 0, 0.769),
    Classical("perm-zero", own.perm_zero, 4, (-4, 4), 0, 3.64e-2),
    Classical("power-sum", own.power_sum, 4, (0, 4), 0, 0.381),
    Classical("hartmann-6", small.hartmann, 6, (0, 1), _least("hartmann-6"), 1.96e-6),
    Classical("schwefel-6", scalable.schwefel_2_26, 6, (-500, 500), 6 * SCHWEFEL_MINIMUM, 1.39e9),
    Classical("trid-6", own.trid, 6, (-36, 36), -50, 0.213),
    Classical("trid-10", own.trid, 10, (-100, 100), -210, 57.6),
    Classical("rastrigin-10", scalable.rastrigin, 10, (-2.56, 5.12), 0, 25.0),
    Classical("griewank-10", scalable.griewank, 10, (-300, 600), 0, 0),
    Classical("sum-squares-10", own.sum_squares, 10, (-5, 10), 0, 6.16e-50),
    Classical("rosenbrock-10", scalable.rosenbrock, 10, (-5, 10), 0, 1.88),
    Classical("zakharov-10", own.zakharov, 10, (-5, 10), 0, 5.25e-3),
    Classical("rastrigin-20", scalable.rastrigin, 20, (-2.56, 5.12), 0, 8.44e-12),
    Classical("griewank-20", scalable.griewank, 20, (-300, 600), 0, 0),
    Classical("sum-squares-20", own.sum_squares, 20, (-5, 10), 0, 4.32e-24),
    Classical("rosenbrock-20", scalable.rosenbrock, 20, (-5, 10), 0, 7.55),
    Classical("zakharov-20", own.zakharov, 20, (-5, 10), 0, 0.198),
    Classical("powell-24", own.powell, 24, (-4, 5), 0, 5.33e-8),
    Classical("dixon-price-25", own.dixon_price, 25, (-10, 10), 0, 0.815),
    Classical("levy-30", own.levy, 30, (-10, 10), 0, 1.06e-22),
    Classical("sphere-30", scalable.sphere, 30, (-2.56, 5.12), 0, 3.16e-25),
    Classical("ackley-30", scalable.ackley, 30, (-15, 30), 0, 3.78e-12),
]}

SET_A = (
    "branin", "goldstein-price", "rosenbrock-2", "hartmann-3", "shekel-7", "perm", "trid-6",
    "rastrigin-10", "rosenbrock-10", "rastrigin-20", "rosenbrock-20", "powell-24", "dixon-price-25",
    "ackley-30",
)
# fmt: on

ENTRIES = [
    Entry(
        f"hedar/{name}",
        f"Function {number} of set B" + ", also in set A" * (name in SET_A),
        function.problem,
        "deda",
        max_evaluations=BUDGET,
        best_known=function.minimum,
        published=function.minimum + function.published_error,
    )
    for number, (name, function) in enumerate(SET_B.items(), start=1)
]
