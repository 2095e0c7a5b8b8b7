"""Velocities and accelerations from positions and times that a file may have rounded.

A difference over any number of samples is an average of the true rate, so it never overstates the
peak, except by rounding. At 500 Hz, six decimals alone are worth 0.5 rad/s². So the most that
rounding can add is taken off, and differences are also taken over wider spans, where it is less.
"""

from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray

_COARSEST = 4  # decimals; rounder values than these were meant exactly
_FINEST = 12
_QUIET = 0.002  # rad/s² of rounding that is no longer worth a wider span


@dataclass(frozen=True, eq=False)
class Differences:
    """Samples, and how far each position may be from the truth."""

    q: FloatArray
    times: FloatArray
    noise: float

    @classmethod
    def of(cls, q: FloatArray, times: FloatArray) -> "Differences":
        """Times that are evenly spaced but for their rounding are made so exactly."""
        even = np.linspace(times[0], times[-1], len(times))
        blur = max(2 * _rounding(times), 4 * np.spacing(np.abs(times).max()))
        if np.abs(times - even).max() <= min(blur, 0.1 * np.diff(times).min()):
            times = np.linspace(0, times[-1] - times[0], len(times))
        return cls(q, times, _rounding(q))

    @property
    def strides(self) -> list[int]:
        """Spans of 1, 2, 4, … samples, up to one over which rounding hardly matters."""
        period, strides = np.median(np.diff(self.times)), [1]
        while 4 * self.noise / (strides[-1] * period) ** 2 > _QUIET and 8 * strides[-1] < len(
            self.q
        ):
            strides.append(2 * strides[-1])
        return strides

    def velocity(self, stride: int) -> tuple[FloatArray, FloatArray]:
        """The mean velocity from each sample to the one `stride` on, and its uncertainty."""
        spans = (self.times[stride:] - self.times[:-stride])[:, None]
        return (self.q[stride:] - self.q[:-stride]) / spans, 2 * self.noise / spans

    def acceleration(self, stride: int) -> tuple[FloatArray, FloatArray]:
        """The mean acceleration over each 2 × `stride` samples, and its uncertainty."""
        velocity, doubt = self.velocity(stride)
        spans = (self.times[2 * stride :] - self.times[: -2 * stride])[:, None] / 2
        change = velocity[stride:] - velocity[:-stride]
        return change / spans, (doubt[stride:] + doubt[:-stride]) / spans

    def certain(self, order: int) -> tuple[FloatArray, FloatArray]:
        """Rows of speeds (order 1) or accelerations (2) that were surely reached, and their places.

        For each span there is a row for each joint: the one where that joint peaks.
        """
        rows, places = [], []
        for stride in self.strides:
            rates, doubt = self.velocity(stride) if order == 1 else self.acceleration(stride)
            sure = np.maximum(np.abs(rates) - doubt, 0)
            peaks = sure.argmax(axis=0)
            rows.append(sure[peaks])
            places.append(peaks + order * stride / 2)
        return np.concatenate(rows), np.concatenate(places)

    def smooth(self) -> tuple[FloatArray, FloatArray]:
        """The best estimate of the velocity and acceleration at each sample."""
        velocity = np.gradient(self.q, self.times, axis=0)
        if len(self.q) < 3:
            return velocity, np.zeros_like(velocity)
        stride = self.strides[-1]
        return velocity, np.pad(self.acceleration(stride)[0], ((stride, stride), (0, 0)), "edge")


def _rounding(values: FloatArray) -> float:
    """Half the step of the decimals, or of the float32, that all the values were written in."""
    some = values[:: max(len(values) // 500, 1)]
    size = float(np.abs(values).max())
    if np.array_equal(some, some.astype(np.float32)):
        return float(np.spacing(np.float32(size))) / 2
    for decimals in range(_COARSEST, _FINEST + 1):
        if np.abs(some - some.round(decimals)).max() <= 4 * np.spacing(size):
            return 0.5 * 10.0**-decimals
    return float(np.spacing(size))
