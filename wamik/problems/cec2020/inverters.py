"""Power electronics: synchronous optimal pulse-width modulation (RC45 to RC50).

The variables are a quarter wave's switching angles in degrees, which must be in order.
"""

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import define, up_to, values

# The odd harmonics that three phases do not cancel. The suite omits the 89th.
_HARMONICS = np.array([k for k in range(5, 98, 2) if k % 3 and k != 89], dtype=float)
_WEIGHTS = _HARMONICS**-4 / (_HARMONICS**-4).sum()


class Inverter:
    """The current's harmonic distortion, where each angle steps the voltage up (+) or down (-)."""

    def __init__(self, levels: int, modulation: float, pattern: str) -> None:
        self._peak = (levels - 1) / 2
        self._modulation = modulation
        self._steps = np.array([1.0 if sign == "+" else -1.0 for sign in pattern])

    def __call__(self, degrees: FloatArray) -> Evaluation:
        angles = np.radians(degrees)
        amplitudes = self._steps @ np.cos(_HARMONICS[:, None, None] * angles)
        return values(
            np.sqrt(_WEIGHTS @ amplitudes**2) / self._peak,
            g=degrees[:-1] - degrees[1:] + 1e-6,
            h=[self._steps @ np.cos(angles) - self._peak * self._modulation],
        )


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
