"""Holding a pace back between waypoints, so that each leg takes the time that it is given.

The limits are linear in the state x = ṡ², so any blend of two paces that keep them keeps them too.
Each leg is a blend of the fastest pace and the slowest that has the same speeds at its ends.
"""

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.planning.timing.curve import Curve
from wamik.planning.timing.pace import Pace, acceleration_rows, transitions
from wamik.watch import Watcher

_LEAST_SHARE = 1e-12  # of the fastest pace in a blend
_HALVINGS = 40
_PUNCTUAL = 5e-4  # seconds
_BATCH = 4096


def paced_by_legs(
    curve: Curve,
    fastest: Pace,
    passes: FloatArray,
    periods: FloatArray,
    acceleration: FloatArray,
    watcher: Watcher,
) -> Pace | None:
    """The pace that takes `periods` from each of `passes` to the next; none may be too short.

    None if a leg is too short for the arm to brake in, and get back up to speed.
    """
    quickest = np.diff(fastest.times_at(passes))
    pace = fastest.through(passes).slower(1 / np.max(quickest / periods))
    grid, high = pace.grid, pace.speeds**2
    ends = np.searchsorted(grid, passes)
    low = _least_states(*acceleration_rows(curve, grid, acceleration), pace, ends, watcher)
    legs = np.minimum(np.searchsorted(passes, grid, "right") - 1, len(periods) - 1)
    slow, quick = np.full(len(periods), np.log(_LEAST_SHARE)), np.zeros(len(periods))
    for _ in range(_HALVINGS):
        watcher.check()
        middle = (slow + quick) / 2
        pace = Pace.of(grid, np.sqrt(low + np.exp(middle)[legs] * (high - low)))
        late = np.diff(pace.times[ends]) > periods
        slow, quick = np.where(late, middle, slow), np.where(late, quick, middle)
    punctual = np.abs(pace.times[ends[1:]] - np.cumsum(periods)).max() <= _PUNCTUAL
    return pace if punctual else None


def _least_states(
    a: FloatArray, b: FloatArray, pace: Pace, ends: IntArray, watcher: Watcher
) -> FloatArray:
    """Forwards, the most that the arm sheds after each end; backwards, the least that it needs."""
    kept, reach = transitions(a / np.diff(pace.grid)[:, None], b)
    high, low = pace.speeds**2, np.zeros(len(pace.grid))
    low[ends] = high[ends]
    for step in range(len(kept)):
        if step % _BATCH == 0:
            watcher.check()
        least = (kept[step] * low[step] - reach[step]).max()
        low[step + 1] = min(max(low[step + 1], least), high[step + 1])
    kept = np.where(kept > 0, kept, np.inf)
    for step in reversed(range(len(kept))):
        if step % _BATCH == 0:
            watcher.check()
        least = ((low[step + 1] - reach[step]) / kept[step]).max()
        low[step] = min(max(low[step], least), high[step])
    return low
