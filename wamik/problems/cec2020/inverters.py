"""Power electronics: synchronous optimal pulse-width modulation (RC45 to RC50).

The variables are a quarter wave's switching angles in degrees, which must be in order.
"""

import numpy as np

from wamik.arrays import FloatArray
from wamik.compiled import kernel
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import define, up_to, values

# The odd harmonics and their weights: three phases cancel every third, and the suite omits 89.
_ORDERS = np.arange(1.0, 98, 2)
_WEIGHTS = np.where((_ORDERS > 1) & (_ORDERS % 3 != 0) & (_ORDERS != 89), _ORDERS**-4, 0)
_WEIGHTS /= _WEIGHTS.sum()


class Inverter:
    """The current's harmonic distortion, where each angle steps the voltage up (+) or down (-)."""

    def __init__(self, levels: int, modulation: float, pattern: str) -> None:
        self._peak = (levels - 1) / 2
        self._modulation = modulation
        self._steps = np.array([1.0 if sign == "+" else -1.0 for sign in pattern])

    def __call__(self, degrees: FloatArray) -> Evaluation:
        amplitudes = np.zeros((len(_ORDERS), degrees.shape[1]))
        _add_odd_harmonics(np.cos(np.radians(degrees)), self._steps, amplitudes)
        return values(
            np.sqrt(_WEIGHTS @ amplitudes**2) / self._peak,
            g=degrees[:-1] - degrees[1:] + 1e-6,
            h=amplitudes[:1] - self._peak * self._modulation,
        )


@kernel
def _add_odd_harmonics(cosines: FloatArray, steps: FloatArray, out: FloatArray) -> None:
    """Sum step · cos kθ over the angles, for k = 1, 3, 5, ..., by Chebyshev's recurrence."""
    for angle in range(len(steps)):
        for point in range(out.shape[1]):
            factor = 4 * cosines[angle, point] ** 2 - 2  # 2 cos 2θ
            term = previous = steps[angle] * cosines[angle, point]
            for order in range(len(out)):
                out[order, point] += term
                term, previous = factor * term - previous, term


for _number, _levels, _modulation, _pattern, _best in (
    (45, 3, 0.32, "+-+-+-+-+-+-+-+-+-+-+-+-+", 0.03073936),
    (46, 5, 0.32, "+-++-+-+--+-++-+-+--+-++-", 0.020240335),
    (47, 7, 0.36, "+-+++---++--+++---++--+++", 0.012783068),
    (48, 9, 0.32, "++++-+---+--++++-+---+--++++-+", 0.016787535766),
    (49, 11, 0.3333, "+-+++---++++--+---++++-++--+--", 0.00931187418),
    (50, 13, 0.32, "+++-+-+-++++----+-+-++++---+-+", 0.01505147),
):
    _title = f"Pulse-width modulation for {_levels} levels"
    define(_number, _title, up_to(90) * len(_pattern), _best)(
        Inverter(_levels, _modulation, _pattern)
    )
