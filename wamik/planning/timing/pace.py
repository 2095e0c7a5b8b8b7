"""The fastest way along a curve, from rest to rest: TOPP-RA (Pham and Pham 2018), by toppra.

With s the curve's parameter, the state at each point of a grid is x = ṡ² and the control between
points is u = s̈. Every limit is then a row a·u + b·x ≤ 1.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from toppra.algorithm import TOPPRA
from toppra.constraint import LinearConstraint

from wamik.arrays import FloatArray
from wamik.planning.timing.curve import Curve
from wamik.planning.timing.grid import running_total, subdivide, value_at
from wamik.planning.timing.limits import Limits
from wamik.watch import Watcher

_STEPS_IN_SPAN = 3
_LONGEST_STEP = 0.01  # radians
_RAMP = 0.25 ** np.arange(1, 7)  # more points in the first and last step, for a short run-up
_CHUNK = 400  # steps given to toppra at once, so that it can be stopped
_STATE_RANGE = 1e4  # how far above the usual state toppra's tolerances still hold


@dataclass(frozen=True, eq=False)
class Pace:
    """When each point of a grid is reached, and how fast. Between them s̈ is constant."""

    grid: FloatArray
    speeds: FloatArray
    times: FloatArray

    @classmethod
    def of(cls, grid: FloatArray, speeds: FloatArray) -> "Pace":
        """The pace that has these speeds."""
        return cls(grid, speeds, running_total(2 * np.diff(grid) / (speeds[1:] + speeds[:-1])))

    @property
    def duration(self) -> float:
        """Seconds from start to end."""
        return float(self.times[-1])

    def slower(self, factor: float) -> "Pace":
        """The same, taking `factor` times as long."""
        return Pace(self.grid, self.speeds / factor, self.times * factor)

    def through(self, places: FloatArray) -> "Pace":
        """The same, on a grid that has these points too."""
        grid = np.union1d(self.grid, places)
        return Pace.of(grid, np.sqrt(np.interp(grid, self.grid, self.speeds**2)))

    def times_at(self, places: FloatArray) -> FloatArray:
        """When these values of s are reached."""
        finer = self.through(places)
        return finer.times[np.searchsorted(finer.grid, places)]

    def at(self, times: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """s, ṡ and s̈ at each time. After the end, all stands still."""
        step = np.minimum(np.searchsorted(self.times, times, "right") - 1, len(self.grid) - 2)
        since = np.minimum(times, self.duration) - self.times[step]
        push = (self.speeds[step + 1] - self.speeds[step]) / (
            self.times[step + 1] - self.times[step]
        )
        speed = self.speeds[step] + push * since
        place = self.grid[step] + (self.speeds[step] + speed) / 2 * since
        going = times < self.duration
        return (
            np.where(going, np.minimum(place, self.grid[-1]), self.grid[-1]),
            speed * going,
            push * going,
        )


def grid_of(curve: Curve) -> FloatArray:
    """Points of the curve, its knots among them, between which it changes little."""
    moves = np.abs(np.diff(curve.spline(curve.knots), axis=0)).max(axis=1)
    grid = value_at(curve.knots, subdivide(np.maximum(moves / _LONGEST_STEP, _STEPS_IN_SPAN)))
    return np.union1d(grid, value_at(grid, np.concatenate([_RAMP, len(grid) - 1 - _RAMP])))


def fastest_pace(curve: Curve, limits: Limits, watcher: Watcher, top_rate: float = np.inf) -> Pace:
    """The fastest pace within the limits, with ṡ no more than `top_rate`."""
    grid = grid_of(curve)
    a, b = acceleration_rows(curve, grid, limits.acceleration)
    ends, middles = (
        np.maximum(limits.speed_load(curve.spline, places, watcher), 1 / top_rate) ** 2 + 1e-30
        for places in (grid, (grid[1:] + grid[:-1]) / 2)
    )
    # x runs straight over a step, and may pass above its cap halfway. Lowering both ends in
    # proportion is enough, and so is lowering them to the cap there: the less costly is done.
    excess = np.maximum(middles * (1 / ends[1:] + 1 / ends[:-1]) / 2, 1)
    slight = excess <= np.maximum(middles / np.minimum(ends[1:], ends[:-1]), 1)
    load = np.maximum(ends * _at_points(np.where(slight, excess, 1)), _at_points(middles * ~slight))
    # A row that a higher x tightens at both ends of its step would let the greedy pass take all at
    # one end and stall at the other, so both get what it allows when they are the same.
    shared = np.abs(a / np.diff(grid)[:, None] - b) < np.abs(b)
    load = np.maximum(load, _at_points(np.abs(b * shared).max(axis=1)))
    return Pace.of(grid, np.sqrt(_greatest_states(grid, a, b, load, watcher)))


def _at_points(of_steps: FloatArray) -> FloatArray:
    """For each point, the greater value of the steps on either side."""
    padded = np.pad(of_steps, 1, "edge")
    return np.maximum(padded[1:], padded[:-1])


def acceleration_rows(
    curve: Curve, grid: FloatArray, limits: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """For each step, a and b such that |a·u + b·x| ≤ 1 keeps the limits all through it.

    A joint's acceleration, q′u + q″x, is a parabola over a step of a cubic, and so lies within the
    hull of its three Bézier points.
    """
    a, b = [], []
    for share in (0, 0.5, 1):
        along = share * np.diff(grid)
        slope, bend = (curve.spline(grid[:-1] + along, order) / limits for order in (1, 2))
        a.append(slope + 2 * along[:, None] * bend)
        b.append(bend)
    for start_middle_end in (a, b):
        start, middle, end = start_middle_end
        start_middle_end[1] = 2 * middle - (start + end) / 2
    return np.hstack(a), np.hstack(b)


def transitions(a: FloatArray, b: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The rows of steps of length 1 as `kept` and `reach`: the next x is kept·x ± reach."""
    reach = 2 / np.maximum(np.abs(a), 1e-12)
    return 1 - np.sign(a) * b * reach, reach


def _greatest_states(
    grid: FloatArray, a: FloatArray, b: FloatArray, load: FloatArray, watcher: Watcher
) -> FloatArray:
    """Backwards, the highest x from which the arm can stop; forwards, the most that it gains."""
    steps = np.diff(grid)
    usual = 1 / np.median(np.maximum(load[1:], np.abs(a).max(axis=1) / (grid[-1] - grid[0])))
    caps = 1 / np.maximum(load * usual, 1 / _STATE_RANGE)
    # toppra's tolerances are absolute, so it gets steps of length 1 and states of about 1.
    a, b = a * (usual / steps[:, None]), b * usual
    starts = range(0, len(steps), _CHUNK)
    states = np.zeros(len(grid))
    for first in reversed(starts):
        watcher.report("Timing the motion", 0.8 * (1 - first / len(steps)))
        rows, points = slice(first, first + _CHUNK), slice(first, first + _CHUNK + 1)
        states[points] = _controllable(a[rows], b[rows], caps[points], states[points][-1])
    states[0] = 0
    for first in starts:
        watcher.report("Timing the motion", 0.8 + 0.2 * first / len(steps))
        rows = slice(first, first + _CHUNK)
        kept, reach = transitions(a[rows], b[rows])
        for step in range(len(reach)):
            gained = (reach[step] + kept[step] * states[first + step]).min()
            states[first + step + 1] = max(min(states[first + step + 1], gained), 0)
    return states * usual


def _controllable(a: FloatArray, b: FloatArray, caps: FloatArray, last: float) -> FloatArray:
    grid = np.arange(len(caps), dtype=float)
    rows = _Rows(a, b, caps)
    solver = TOPPRA([rows], rows, gridpoints=grid, solver_wrapper="seidel")
    return solver.compute_controllable_sets(0, np.sqrt(last))[:, 1]


class _Rows(LinearConstraint):
    """Ready-made rows, as the constraint and the path that toppra asks for."""

    def __init__(self, a: FloatArray, b: FloatArray, caps: FloatArray) -> None:
        super().__init__()
        self.identical, self.dof, self.path_interval = True, a.shape[1], (0, len(a))
        self._a, self._b = (np.pad(rows, ((0, 1), (0, 0))) for rows in (a, b))
        self._bounds = np.column_stack([np.zeros_like(caps), caps])

    def compute_constraint_params(self, *_: Any) -> tuple[Any, ...]:
        both_signs = np.vstack([np.eye(self.dof), -np.eye(self.dof)])
        return self._a, self._b, 0 * self._a, both_signs, np.ones(2 * self.dof), None, self._bounds
