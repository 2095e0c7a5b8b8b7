"""The problems of chapter 4: their boxes, the least values known, and the thesis's medians."""

from collections.abc import Sequence

from wamik.optimize.bounds import BoundRule
from wamik.optimize.problem import Problem
from wamik.problems.entry import Entry
from wamik.problems.gao import cops, designs, process
from wamik.problems.gao.formulas import FormulaProblem, Formulas

_TOLERANCE = 1e-5  # for equalities, in section 4.4.1. The values below are for it, not for 1e-4
_ABOVE_ZERO = 1e-10  # a lower bound where a formula is undefined at 0


def _entry(
    name: str,
    title: str,
    formulas: Formulas,
    bounds: Sequence[tuple[float, float]],
    best_known: float,
    median: float,
    generations: int = 500,
    aliases: tuple[str, ...] = (),
    rule: BoundRule = "clip",
) -> Entry:
    def build() -> Problem:
        return FormulaProblem(f"gao/{name}", formulas, bounds, _TOLERANCE)

    settings = {"population": 1000, "generations": generations, "bounds": rule}
    title = f"{title}, {len(bounds)} variables, constrained"
    return Entry(
        f"gao/{name}", title, build, "ee-eda-mvg", settings, None, best_known, median, None, aliases
    )


_P5 = [(704.4148, 906.3855), (68.6, 288.88), (0, 134.75), (193, 287.0966), (25, 84.1988)]
_P7 = [(100, 10000), *[(1000, 10000)] * 2, *[(10, 1000)] * 5]
_P9 = [*[(0, 1)] * 9, *[(0, 100)] * 3, (0, 1)]
_P11 = [(0, 400), (0, 1000), (340, 420), (340, 420), (-1000, 1000), (0, 0.5236)]
_REDUCER = [(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)]

# fmt: off
ENTRIES = [
    _entry("P1", "g07", cops.p1, [(-10, 10)] * 10, 24.306209068, 24.30621),
    _entry("P2", "g04", cops.p2, [(78, 102), (33, 45), *[(27, 45)] * 3], -30665.538672,
           -30665.53867),
    _entry("P3", "g09", cops.p3, [(-10, 10)] * 7, 680.63005737, 680.6300574),
    _entry("P4", "g08", cops.p4, [(_ABOVE_ZERO, 10)] * 2, -0.095825041418, -0.095825041),
    _entry("P5", "g16", process.p5, _P5, -1.9051552585, -1.90515525),
    _entry("P6", "g06", cops.p6, [(13, 100), (0, 100)], -6961.8138756, -6961.813876),
    _entry("P7", "g10", cops.p7, _P7, 7049.2480205, 7049.24802, 700),
    _entry("P8", "g18", cops.p8, [*[(-10, 10)] * 8, (0, 20)], -0.86602540378, -0.8660254, 700),
    _entry("P9", "g01", cops.p9, _P9, -15, -13.38, 700),
    _entry("P10", "g14", cops.p10, [(_ABOVE_ZERO, 10)] * 10, -47.761471, -47.76136, 600),
    _entry("P11", "g17", cops.p11, _P11, 8853.5393, 8928.481296, 600),
    _entry("P12", "g05", cops.p12, [*[(0, 1200)] * 2, *[(-0.55, 0.55)] * 2], 5126.49797,
           5126.497983, 600),
    _entry("P13", "g12", cops.p13, [(0, 10)] * 3, -1, -1),
    _entry("welded-beam", "EG1", designs.welded_beam, [(0.125, 10), *[(0.1, 10)] * 3],
           1.7248523086, 1.7248523, aliases=("gao/EG1",)),
    _entry("spring", "EG2", designs.spring, [(0.05, 2), (0.25, 1.3), (2, 15)],
           0.012665232788, 0.01267017, aliases=("gao/EG2",), rule="redraw"),
    _entry("speed-reducer", "EG3", designs.speed_reducer, _REDUCER,
           2994.4710661, 2994.4710661, aliases=("gao/EG3",)),
    _entry("three-bar-truss", "EG4", designs.three_bar_truss, [(0, 1)] * 2,
           263.89584338, 263.8958434, aliases=("gao/EG4",)),
]
# fmt: on
