"""A smooth curve in joint space that keeps the tool within the path tolerance.

The samples are joined by straight lines, on which an arm would have to stop at every one. They are
replaced by a cubic smoothing spline. It starts stiff, on few knots; wherever it strays, its spans
are halved and pulled harder towards the samples. So noise and dense samples are smoothed away,
and only real corners are tight.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.interpolate import BSpline
from scipy.linalg import solveh_banded

from wamik.arrays import FloatArray
from wamik.ik.goal import Tolerance, pose_errors
from wamik.planning.timing.grid import subdivide, value_at
from wamik.planning.toolpath import ToolPath
from wamik.robot.robot import Robot
from wamik.watch import Watcher

_DEGREE = 3
_FIRST_SPANS = 8
_PROBES = 4  # in each span, besides the samples
_SMOOTHING = 0.5  # the distance over which the spline averages, in spans
_USABLE = 0.85  # of the tolerance; the rest is for what falls between probes and between samples
_LEEWAY = 0.25  # of the tolerance, beyond the samples' own error where that is large already
_MOST_HALVINGS = 36
_BATCH = 4096


@dataclass(frozen=True, eq=False)
class Corridor:
    """The room that a motion has around a path."""

    robot: Robot
    path: ToolPath
    tolerance: Tolerance
    watcher: Watcher

    def strays(self, q: FloatArray, progress: FloatArray) -> FloatArray:
        """How far the tool is from its place on the path, in tolerances."""
        shares = np.empty(len(q))
        for first in range(0, len(q), _BATCH):
            self.watcher.check()
            rows = slice(first, first + _BATCH)
            shares[rows] = self.apart(self.robot.fk(q[rows]), self.path.at(progress[rows]))
        return shares

    def apart(self, first: FloatArray, second: FloatArray) -> FloatArray:
        """How far poses are from each other, in tolerances."""
        distance, angle = pose_errors(first, second, self.path.goal)
        return np.maximum(distance / self.tolerance.position, angle / self.tolerance.orientation)

    @cached_property
    def joint_room(self) -> FloatArray:
        """How far each joint may leave the samples. The tool cannot show a stray of the elbow."""
        turning = min(max(self.tolerance.orientation, 5 * self.tolerance.position), 0.02)
        return np.where(self.robot.prismatic, 2 * self.tolerance.position, turning)


@dataclass(frozen=True, eq=False)
class Samples:
    """Configurations and their places on the path, at increasing values of a parameter."""

    parameter: FloatArray
    q: FloatArray
    progress: FloatArray

    def at(self, parameter: FloatArray) -> "Samples":
        """The points at other values of the parameter, on the straight lines between these."""
        places = np.interp(parameter, self.parameter, np.arange(len(self.parameter)))
        return Samples(parameter, value_at(self.q, places), value_at(self.progress, places))


@dataclass(frozen=True, eq=False)
class Curve:
    """The joints as a spline of the samples' parameter."""

    spline: BSpline
    samples: Samples

    @property
    def knots(self) -> FloatArray:
        """The ends of the spans."""
        return self.spline.t[_DEGREE:-_DEGREE]


def fit_curve(corridor: Corridor, samples: Samples, at_rest: bool = False) -> Curve:
    """The curve from the first sample to the last; `at_rest`, with no slope at either."""
    ends = samples.parameter
    given = samples.at(value_at(ends, subdivide(np.full(len(ends) - 1, 2))))
    allowed = np.maximum(_USABLE, corridor.strays(given.q, given.progress) + _LEEWAY)
    knots = np.linspace(ends[0], ends[-1], _FIRST_SPANS + 1)
    for halving in range(_MOST_HALVINGS):
        corridor.watcher.report("Smoothing the motion", 1 - 0.8**halving)
        across = value_at(knots, subdivide(np.full(len(knots) - 1, _PROBES)))
        probes = samples.at(np.union1d(given.parameter, across))
        spans = np.minimum(np.searchsorted(knots, probes.parameter, "right") - 1, len(knots) - 2)
        spline = _smoothing_spline(corridor, knots, probes, spans, at_rest)
        q = spline(probes.parameter)
        moved = (np.abs(q - probes.q) / corridor.joint_room).max(axis=1)
        outside = corridor.strays(q, probes.progress) > np.interp(
            probes.parameter, given.parameter, allowed
        )
        # Where the curve is all but on the lines already, more knots would not help.
        straying = np.unique(spans[(moved > 1) | (outside & (moved > 0.002))])
        if not len(straying):
            break
        knots = _graded(np.union1d(knots, value_at(knots, straying + 0.5)))
    return Curve(spline, samples)


def _graded(knots: FloatArray) -> FloatArray:
    """Knots with more added, so that no span is over twice as long as its neighbour."""
    while True:
        widths = np.pad(np.diff(knots), 1, "edge")
        wide = np.flatnonzero(widths[1:-1] > 3 * np.minimum(widths[:-2], widths[2:]))
        if not len(wide):
            return knots
        knots = np.union1d(knots, value_at(knots, wide + 0.5))


def _smoothing_spline(
    corridor: Corridor, knots: FloatArray, probes: Samples, spans: np.ndarray, at_rest: bool
) -> BSpline:
    """Minimise the bending, ∫q″², plus the squared distance to the probes weighted by span⁻⁴.

    The curve stays within the hull of its coefficients, so clipping those keeps the joint limits.
    """
    padded, widths = np.pad(knots, _DEGREE, "edge"), np.diff(knots)
    basis = BSpline.design_matrix(probes.parameter, padded, _DEGREE)
    weights = _shares(np.diff(probes.parameter)) / (_SMOOTHING * widths[spans]) ** 4
    pull = basis.T @ sparse.diags_array(weights)
    corridor.watcher.check()
    bend = _derivative(padded[1:-1], _DEGREE - 1) @ _derivative(padded, _DEGREE)
    system = (pull @ basis + bend.T @ sparse.diags_array(_shares(widths)) @ bend).tocsr()

    held = 2 if at_rest else 1
    coefficients = np.zeros((basis.shape[1], probes.q.shape[1]))
    coefficients[:held], coefficients[-held:] = probes.q[0], probes.q[-1]
    free = slice(held, -held)
    bands = [np.pad(system[free, free].diagonal(k), (0, k)) for k in range(_DEGREE + 1)]
    loads = (pull @ probes.q - system @ coefficients)[free]
    solved = solveh_banded(np.array(bands), loads, lower=True)
    lower = np.minimum(corridor.robot.lower, probes.q.min(axis=0))
    upper = np.maximum(corridor.robot.upper, probes.q.max(axis=0))
    coefficients[free] = np.clip(solved, lower, upper)
    return BSpline(padded, coefficients, _DEGREE)


def _derivative(knots: FloatArray, degree: int) -> sparse.dia_array:
    """The matrix that takes a spline's coefficients to those of its derivative."""
    rates = degree / (knots[degree + 1 : -1] - knots[1 : -degree - 1])
    return sparse.diags_array([-rates, rates], offsets=[0, 1], shape=(len(rates), len(rates) + 1))


def _shares(widths: FloatArray) -> FloatArray:
    """The weights of the trapezoidal rule."""
    return np.convolve(widths, [0.5, 0.5])
