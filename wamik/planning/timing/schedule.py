"""From an untimed motion to evenly spaced samples that keep every limit."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.errors import InputError, SettingsError
from wamik.ik.goal import BETWEEN_WAYPOINTS, Tolerance
from wamik.planning.motion import Motion
from wamik.planning.timing.grid import subdivide, value_at
from wamik.planning.timing.limits import Limits, per_joint, velocity_limits
from wamik.planning.timing.sampling import sample, ticks
from wamik.planning.toolpath import ToolPath
from wamik.robot.robot import Robot
from wamik.watch import UNWATCHED, Watcher

if TYPE_CHECKING:
    from wamik.planning.timing.plan import Plan

_HEADROOM = 0.9998  # of the limits, so that what falls between grid points seldom passes them
_STRAIGHT = 0.02  # radians of a joint move over which the tool's way is all but straight
_NOTICEABLE = 0.005  # seconds, or a share of the duration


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
    notes = _limit_notes(limits, max_velocity)
    if keep_times and path.times is not None and tool_speed is not None:
        notes.append(f"The tool speed replaces the times in {path.name}.")
    if np.ptp(q, axis=0).max() < 1e-7:
        return Timing(_standing(q[0], progress, times, rate), tuple(notes))

    watcher.report("timing", 0)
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
    timed, factor = sample(plan, corridor, limits, rate)
    if factor > 1 + _NOTICEABLE:
        notes.append(
            f"At {rate:g} samples a second the motion must be {factor:.3g} times slower to keep "
            "the path tolerance between them; a higher rate avoids that."
        )
    if tool_speed is not None:
        notes += _tool_speed_notes(robot, timed, tool_speed, rate)
    if times is None:
        return Timing(timed, tuple(notes))
    plan = plan.slower(factor)
    return Timing(timed, (*notes, _times_note(path.name, times[-1], plan)), plan.slowdown)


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


def _limit_notes(limits: Limits, asked: ArrayLike) -> list[str]:
    lower = np.flatnonzero(limits.velocity < np.ravel(asked))
    if not len(lower):
        return []
    own = ", ".join(dict.fromkeys(f"{limit:.3g}" for limit in limits.velocity[lower]))
    joints = ", ".join(limits.robot.joint_names[joint] for joint in lower)
    joints = "every joint" if len(lower) == limits.robot.dof else joints
    return [f"For {joints}, the arm's own velocity limit ({own}) is lower, and applies."]


def _tool_speed_notes(robot: Robot, motion: Motion, asked: float, rate: float) -> list[str]:
    stride = max(len(motion) // 5000, 1)
    moves = np.linalg.norm(np.diff(robot.fk(motion.q[::stride])[:, :3, 3], axis=0), axis=1)
    speeds = moves * rate / stride
    if speeds.max() < 0.98 * asked:
        return [f"The limits keep the tool from {asked:g} m/s; it reaches {speeds.max():.3g} m/s."]
    share = math.floor(100 * moves[speeds >= 0.98 * asked].sum() / moves.sum())
    return [
        f"The tool keeps {asked:g} m/s on {share}% of the way; "
        "it is slower at the ends and wherever the limits demand."
    ]


def _times_note(name: str, duration: float, plan: "Plan") -> str:
    ramps = plan.pace.duration - plan.slowdown * duration
    added = (
        f" It starts or ends at speed, so {ramps:.2f} s are added to start and stop at rest."
        * bool(ramps > _NOTICEABLE)
    )
    if plan.slowdown == 1:
        return f"{name}: its {'pace is' if added else 'times are'} kept.{added}"
    return (
        f"{name}: its times cannot be kept within the limits. It must be "
        f"{math.ceil(100 * plan.slowdown) / 100:g} times slower, and this motion is: "
        f"{plan.pace.duration:.2f} s, not {duration:.2f} s.{added}"
    )
