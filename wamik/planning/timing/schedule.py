"""From an untimed motion to evenly spaced samples that keep every limit."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.errors import InputError, SettingsError
from wamik.ik.goal import BETWEEN_WAYPOINTS, Tolerance
from wamik.planning.motion import Motion
from wamik.planning.timing import notes
from wamik.planning.timing.grid import subdivide, value_at
from wamik.planning.timing.limits import Limits, per_joint, velocity_limits
from wamik.planning.timing.sampling import MOST_SAMPLES, sample, ticks
from wamik.planning.toolpath import ToolPath
from wamik.robot.robot import Robot
from wamik.watch import UNWATCHED, Watcher

_HEADROOM = 0.9998  # of the limits, so that what falls between grid points seldom passes them
_STRAIGHT = 0.02  # radians of a joint move over which the tool's way is all but straight


@dataclass(frozen=True, eq=False)
class Timing:
    """A timed motion, and what the user should know about it."""

    motion: Motion
    notes: tuple[str, ...] = ()
    slowdown: float = 1.0  # above 1 if the path's own times could not be kept: by what factor


def time_motion(
    robot: Robot,
    path: ToolPath,
    motion: Motion,
    *,
    max_velocity: ArrayLike = 0.5,
    max_acceleration: ArrayLike = 0.5,
    tool_speed: float | None = None,
    keep_times: bool = True,
    rate: float = 500.0,
    path_tolerance: Tolerance = BETWEEN_WAYPOINTS,
    watcher: Watcher = UNWATCHED,
) -> Timing:
    """Time a motion that follows `path`, from rest to rest, at `rate` samples a second from 0 s.

    It is as fast as the limits allow, or goes at `tool_speed` (m/s) wherever they allow that. With
    no tool speed, a path's own times are kept if `keep_times`. A limit is one value, or one for
    each joint.
    """
    for name, value in (("rate", rate), ("tool speed", tool_speed)):
        if value is not None and not 0 < value < math.inf:
            raise SettingsError(f"the {name} must be a number above zero, not {value}")
    acceleration = per_joint("acceleration", max_acceleration, robot.dof)
    limits = Limits(robot, velocity_limits(robot, max_velocity), acceleration, tool_speed)
    q, progress = _checked(robot, path, motion)
    times = _own_times(path) if keep_times and tool_speed is None else None
    said = notes.on_limits(limits, max_velocity)
    if keep_times and path.times is not None and tool_speed is not None:
        said.append("the tool speed replaces the path's times")
    if np.ptp(q, axis=0).max() < 1e-7:
        return Timing(_standing(q[0], progress, times, rate), tuple(said))

    watcher.report("Timing the motion", 0)
    from wamik.planning.timing.curve import Corridor  # SciPy and toppra take a second to import

    watcher.check()
    from wamik.planning.timing.plan import fastest, on_time

    corridor = Corridor(robot, path, path_tolerance, watcher)
    aim = replace(
        limits, velocity=_HEADROOM * limits.velocity, acceleration=_HEADROOM * acceleration
    )
    plan = (
        fastest(corridor, aim, q, progress)
        if times is None
        else on_time(corridor, aim, q, progress, times)
    )
    if times is not None and plan.slowdown > 1:
        plan = plan.slower(notes.rounded_up(plan.slowdown) / plan.slowdown)
        if plan.pace.duration * rate >= MOST_SAMPLES:
            raise InputError(
                f"{path.name}: {notes.on_times(times, plan)}; that is too long to write. "
                "Mend the times, or drop them with --ignore-times"
            )
    timed, factor = sample(plan, corridor, limits, rate)
    said += notes.on_rate(rate, factor)
    if tool_speed is not None:
        said += notes.on_tool_speed(robot, timed, tool_speed, path_tolerance)
    if times is None:
        return Timing(timed, tuple(said))
    plan = plan.slower(factor)
    return Timing(timed, (*said, notes.on_times(times, plan)), plan.slowdown)


def time_joints(
    robot: Robot,
    motion: Motion,
    max_velocity: ArrayLike,
    max_acceleration: ArrayLike,
    watcher: Watcher = UNWATCHED,
) -> Motion:
    """Time a motion that has no path: the tool keeps to where straight joint moves take it."""
    places = subdivide(np.abs(np.diff(motion.q, axis=0)).max(axis=1) / _STRAIGHT)
    q = value_at(motion.q, places)
    path = ToolPath(robot.fk(q))
    timed = time_motion(
        robot,
        path,
        Motion(q),
        max_velocity=max_velocity,
        max_acceleration=max_acceleration,
        watcher=watcher,
    ).motion
    if motion.progress is None:
        return replace(timed, progress=None)
    return replace(timed, progress=value_at(value_at(motion.progress, places), timed.progress))


def _checked(robot: Robot, path: ToolPath, motion: Motion) -> tuple[FloatArray, FloatArray]:
    q = np.atleast_2d(robot.configurations(motion.q))
    progress = np.arange(len(q), dtype=float) if motion.progress is None else motion.progress
    whole = len(progress) == len(q) > 0 and np.allclose(
        progress[[0, -1]], (0, len(path) - 1), 0, 1e-9
    )
    if not (whole and np.all(np.diff(progress) >= 0)):
        raise InputError(
            f"{path.name}: the motion to time needs a row for each of the {len(path)} waypoints, "
            "or a progress that rises from the first to the last"
        )
    return q, progress


def _own_times(path: ToolPath) -> FloatArray | None:
    if path.times is None or len(path) < 2:
        return None
    if len(stalls := np.flatnonzero(~(np.diff(path.times) > 0))):
        raise InputError(
            f"{path.name}: times must increase, and do not at waypoint {stalls[0] + 2}"
        )
    return path.times - path.times[0]


def _standing(q: FloatArray, progress: FloatArray, times: FloatArray | None, rate: float) -> Motion:
    clock = ticks(0 if times is None else times[-1], rate)
    still = np.zeros((len(clock), len(q)))
    return Motion(still + q, clock, still, still.copy(), np.linspace(0, progress[-1], len(clock)))
