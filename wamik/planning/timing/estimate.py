"""A quick guess at how long a motion takes."""

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.planning.timing.grid import running_total, subdivide, value_at
from wamik.planning.timing.limits import per_joint

_BLEND = 0.02  # radians of the way over which a corner is taken
_MOST_PIECES = 2000  # beyond one for each sample


def estimate_duration(
    q: FloatArray, max_velocity: ArrayLike = 0.5, max_acceleration: ArrayLike = 0.5
) -> float:
    """About the seconds that `time_motion` needs for these samples, for use as an objective.

    Speed is capped by the velocity limits and by each bend, and then by what the acceleration
    limits let the arm gain since an earlier cap, or shed before a later one.
    """
    top_speed = per_joint("velocity", max_velocity, q.shape[1])
    top_acceleration = per_joint("acceleration", max_acceleration, q.shape[1])
    steps = np.diff(q, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    steps, lengths = steps[lengths > 1e-9], lengths[lengths > 1e-9]
    if not len(steps):
        return 0.0
    piece = min(max(_BLEND, lengths.sum() / _MOST_PIECES), lengths.sum() / 4)
    places = subdivide(lengths / piece)
    heading = (steps / lengths[:, None])[places[:-1].astype(int)]
    distance = value_at(running_total(lengths), places)
    lengths = np.diff(distance)

    # Everything below is in squared speeds, which acceleration changes linearly with distance.
    cruising = (np.abs(heading) / top_speed).max(axis=1) ** -2.0
    bend = (np.abs(np.diff(heading, axis=0)) / top_acceleration).max(axis=1)
    cornering = (lengths[1:] + lengths[:-1]) / 2 / np.maximum(bend, 1e-12)
    caps = np.pad(np.minimum(np.minimum(cruising[1:], cruising[:-1]), cornering), 1)
    gain = running_total(2 * lengths / (np.abs(heading) / top_acceleration).max(axis=1))
    rising = gain + np.minimum.accumulate(caps - gain)
    falling = np.minimum.accumulate((caps + gain)[::-1])[::-1] - gain
    speeds = np.sqrt(np.maximum(np.minimum(rising, falling), 1e-18))
    return float(np.sum(2 * lengths / (speeds[1:] + speeds[:-1])))
