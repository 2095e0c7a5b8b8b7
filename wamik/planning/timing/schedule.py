"""From an untimed motion to evenly spaced samples that keep every limit."""

import math
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.errors import InputError, SettingsError
from wamik.ik.goal import BETWEEN_WAYPOINTS, Tolerance
from wamik.planning.motion import Motion
from wamik.planning.timing.limits import Limits, per_joint, velocity_limits
from wamik.planning.toolpath import ToolPath
from wamik.robot.robot import Robot
from wamik.watch import UNWATCHED, Watcher

if TYPE_CHECKING:
    from wamik.planning.timing.curve import Corridor
    from wamik.planning.timing.plan import Plan

MOST_SAMPLES = 5_000_000
_CHORD_SHARE = 0.12  # of the tolerance, for the straight lines between samples
_NOTICEABLE = 0.005  # seconds
_BATCH = 16384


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
    plan = (
        fastest(corridor, limits, q, progress)
        if times is None
        else on_time(corridor, limits, q, progress, times)
    )
    unhurried = _slowed_for_rate(plan, corridor, rate)
    if unhurried is not plan:
        notes.append(
            f"At {rate:g} samples a second the motion must be {unhurried.slowdown / plan.slowdown:.3g} "
            "times slower to keep the path tolerance between them; a higher rate avoids that."
        )
    timed = _sampled(unhurried, rate, watcher)
    if tool_speed is not None:
        notes += _tool_speed_notes(robot, timed, tool_speed, rate)
    if times is None:
        return Timing(timed, tuple(notes))
    notes.append(_times_note(path.name, times[-1], unhurried))
    return Timing(timed, tuple(notes), unhurried.slowdown)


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


def _ticks(duration: float, rate: float) -> FloatArray:
    if not duration * rate < MOST_SAMPLES:
        raise SettingsError(
            f"the motion takes {duration:.4g} s, which at {rate:g} samples a second is over the "
            f"limit of {MOST_SAMPLES:,}; lower the rate, raise the speed or split the path"
        )
    return np.arange(max(math.ceil(duration * rate - 1e-6), 1) + 1) / rate


def _standing(q: FloatArray, progress: FloatArray, times: FloatArray | None, rate: float) -> Motion:
    ticks = _ticks(0 if times is None else times[-1], rate)
    still = np.zeros((len(ticks), len(q)))
    return Motion(still + q, ticks, still, still.copy(), np.linspace(0, progress[-1], len(ticks)))


def _slowed_for_rate(plan: "Plan", corridor: "Corridor", rate: float) -> "Plan":
    """Slow a plan until the straight lines between its samples keep close to its curve."""
    while (bow := _bow(plan, corridor, rate)) > _CHORD_SHARE:
        plan = plan.slower(max(math.sqrt(bow / _CHORD_SHARE), 1.05))
    return plan


def _bow(plan: "Plan", corridor: "Corridor", rate: float) -> float:
    """The furthest that the tool is from the plan halfway between two samples, in tolerances."""
    ticks, worst = _ticks(plan.pace.duration, rate), 0.0
    for first in range(0, len(ticks) - 1, _BATCH):
        corridor.watcher.report("sampling", first / len(ticks))
        some = ticks[first : first + _BATCH + 1]
        ends, halfway = (
            plan.curve.spline(plan.pace.at(t)[0]) for t in (some, some[1:] - 0.5 / rate)
        )
        cut = corridor.robot.fk((ends[1:] + ends[:-1]) / 2)
        worst = max(worst, corridor.apart(cut, corridor.robot.fk(halfway)).max())
    return worst


def _sampled(plan: "Plan", rate: float, watcher: Watcher) -> Motion:
    ticks, parts = _ticks(plan.pace.duration, rate), []
    for first in range(0, len(ticks), _BATCH):
        watcher.check()
        parts.append(plan.at(ticks[first : first + _BATCH]))
    columns = (
        np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Motion)
    )
    return Motion(*columns)


def _limit_notes(limits: Limits, asked: ArrayLike) -> list[str]:
    lower = np.flatnonzero(limits.velocity < np.ravel(asked))
    own = ", ".join(f"{limits.robot.joint_names[j]} {limits.velocity[j]:.3g}" for j in lower)
    return [f"The arm's own velocity limits are lower than asked, and apply: {own}."] if own else []


def _tool_speed_notes(robot: Robot, motion: Motion, asked: float, rate: float) -> list[str]:
    stride = max(len(motion) // 5000, 1)
    moves = np.linalg.norm(np.diff(robot.fk(motion.q[::stride])[:, :3, 3], axis=0), axis=1)
    speeds = moves * rate / stride
    if speeds.max() < 0.98 * asked:
        return [
            f"The limits do not allow a tool speed of {asked:g} m/s; it reaches {speeds.max():.3g} m/s."
        ]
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
