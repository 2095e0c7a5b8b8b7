"""A curve with a pace, and the two ways to choose them: by the limits, or by a file's times."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from wamik.arrays import FloatArray
from wamik.planning.motion import Motion
from wamik.planning.timing.curve import Corridor, Curve, Samples, fit_curve
from wamik.planning.timing.grid import running_total, subdivide, value_at
from wamik.planning.timing.legs import paced_by_legs
from wamik.planning.timing.limits import Limits
from wamik.planning.timing.pace import Pace, fastest_pace, grid_of

_SAME = 1e-9  # radians; samples nearer than this are one
_FINE_PERIOD = 0.02  # seconds between the points that describe an uneven pace
_MOST_PIECES = 64  # of one step between waypoints
_WORTHWHILE = 1.05  # how much less slowing makes it worth giving up the times at the ends


@dataclass(frozen=True, eq=False)
class Plan:
    """A motion in continuous time."""

    curve: Curve
    pace: Pace
    slowdown: float = 1.0  # how many times slower it runs than the file's times
    tightest: float = 0.0  # the progress at which those times ask the most

    def slower(self, factor: float) -> "Plan":
        """The same, taking `factor` times as long."""
        return replace(self, pace=self.pace.slower(factor), slowdown=self.slowdown * factor)

    def at(self, times: FloatArray) -> Motion:
        """The motion at these times."""
        place, speed, push = self.pace.at(times)
        q, slope, bend = (self.curve.spline(place, order) for order in range(3))
        samples = self.curve.samples
        return Motion(
            q,
            times,
            slope * speed[:, None],
            slope * push[:, None] + bend * speed[:, None] ** 2,
            np.interp(place, samples.parameter, samples.progress),
        )


def fastest(corridor: Corridor, limits: Limits, q: FloatArray, progress: FloatArray) -> Plan:
    """The quickest plan from rest to rest."""
    distance = running_total(np.linalg.norm(np.diff(q, axis=0), axis=1))
    # Each repeat gets a little room, so that the progress still passes every waypoint in turn.
    samples = Samples(distance + _SAME * np.arange(len(q)), q, progress)
    curve = fit_curve(corridor, samples)
    return Plan(curve, fastest_pace(curve, limits, corridor.watcher))


def on_time(
    corridor: Corridor, limits: Limits, q: FloatArray, progress: FloatArray, times: FloatArray
) -> Plan:
    """The plan that reaches each waypoint at its time, or the least even slowing of that.

    If the times have the arm moving at either end, it gets the time that it needs to start or stop.
    """
    even = _evenly(q, progress, times)
    best = _clocked(corridor, limits, even, at_rest=True)
    if best.slowdown > 1:
        quickest = fastest(corridor, limits, q, progress)
        plans = [best, _clocked(corridor, limits, _eased(quickest, times), at_rest=True)]
        plans += _leg_by_leg(corridor, limits, quickest, times)
        best = min(plans, key=lambda plan: plan.slowdown)  # of equals, the smoothest is first
    if best.slowdown > 1:
        flying = _clocked(corridor, limits, even, at_rest=False)
        if flying.slowdown == 1 or flying.slowdown * _WORTHWHILE < best.slowdown:
            return replace(
                flying,
                pace=fastest_pace(flying.curve, limits, corridor.watcher, 1 / flying.slowdown),
            )
    return best


def _clocked(corridor: Corridor, limits: Limits, samples: Samples, at_rest: bool) -> Plan:
    """The smoothest curve through samples in time, slowed evenly if the limits demand it."""
    curve = fit_curve(corridor, samples, at_rest)
    grid = grid_of(curve)
    probes = value_at(grid, subdivide(np.full(len(grid) - 1, 2)))
    needs = np.maximum(
        1.001 * limits.speed_load(curve.spline, probes, corridor.watcher),
        np.sqrt(np.max(np.abs(curve.spline(probes, 2)) / limits.acceleration, axis=1)),
    )
    tightest = float(np.interp(probes[needs.argmax()], samples.parameter, samples.progress))
    plan = Plan(curve, Pace.of(curve.knots[[0, -1]], np.ones(2)), tightest=tightest)
    return plan.slower(float(max(needs.max(), 1)))


def _evenly(q: FloatArray, progress: FloatArray, times: FloatArray) -> Samples:
    """The samples in time, if the tool moves evenly from one waypoint to the next.

    Where the joints move and the tool does not, they get a share of the time too.
    """
    legs = np.minimum(progress[:-1].astype(int), len(times) - 2)
    moves = np.linalg.norm(np.diff(q, axis=0), axis=1) + _SAME
    shares = np.maximum(np.diff(progress), 0.5 * moves / np.bincount(legs, moves)[legs])
    periods = np.diff(times)[legs] * shares / np.bincount(legs, shares)[legs]
    return Samples(running_total(np.maximum(periods, 1e-12 * times[-1])), q, progress)


def _eased(quickest: Plan, times: FloatArray) -> Samples:
    """The samples in time, if between waypoints the arm slows where the fastest plan does."""
    samples, pace = quickest.curve.samples, quickest.pace
    clock = PchipInterpolator(times, pace.times_at(_passes(samples)))
    fine = value_at(times, subdivide(np.minimum(np.diff(times) / _FINE_PERIOD, _MOST_PIECES)))
    return replace(samples.at(pace.at(np.maximum(clock(fine), 0))[0]), parameter=fine)


def _leg_by_leg(
    corridor: Corridor, limits: Limits, quickest: Plan, times: FloatArray
) -> list[Plan]:
    """The fastest plan, held back within each leg that has time to spare, if that can be done."""
    curve, passes, periods = quickest.curve, _passes(quickest.curve.samples), np.diff(times)
    needs = np.diff(quickest.pace.times_at(passes)) / periods
    slowdown = float(max(needs.max(), 1))
    pace = paced_by_legs(
        curve, quickest.pace, passes, slowdown * periods, limits.acceleration, corridor.watcher
    )
    return [] if pace is None else [Plan(curve, pace, slowdown, needs.argmax() + 0.5)]


def _passes(samples: Samples) -> FloatArray:
    """The parameter at each waypoint."""
    waypoints = np.arange(round(samples.progress[-1]) + 1)
    passes = np.interp(waypoints, samples.progress, samples.parameter)
    passes[[0, -1]] = samples.parameter[[0, -1]]
    return passes
