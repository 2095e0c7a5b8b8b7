"""What the user should know about how a motion was timed, a clause each."""

import math
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.ik.goal import Tolerance
from wamik.planning.motion import Motion
from wamik.planning.timing.limits import Limits
from wamik.robot.robot import Robot

if TYPE_CHECKING:
    from wamik.planning.timing.plan import Plan

_NOTICEABLE = 0.005  # seconds, or a share of the duration
_AT_SPEED = 0.98  # of the tool speed
_MOST_POINTS = 5000


def rounded_up(factor: float) -> float:
    """A factor of at least 1 in three figures, so that what is quoted is enough."""
    step = 10.0 ** (math.floor(math.log10(factor)) - 2)
    return math.ceil(factor / step - 1e-9) * step


def on_limits(limits: Limits, asked: ArrayLike) -> list[str]:
    """Which joints may not go as fast as was asked."""
    lower = np.flatnonzero(limits.velocity < np.ravel(asked))
    if not len(lower):
        return []
    own = ", ".join(dict.fromkeys(f"{limit:.3g}" for limit in limits.velocity[lower]))
    joints = ", ".join(limits.robot.joint_names[joint] for joint in lower)
    joints = "every joint" if len(lower) == limits.robot.dof else joints
    return [f"for {joints}, the arm's own velocity limit ({own}) is lower, and applies"]


def on_rate(rate: float, factor: float) -> list[str]:
    """What it cost to have so few samples."""
    if factor <= 1 + _NOTICEABLE:
        return []
    return [
        f"at {rate:g} samples a second the motion must be {factor:.3g} times slower to keep "
        "the path tolerance between them; a higher rate avoids that"
    ]


def on_tool_speed(robot: Robot, motion: Motion, asked: float, tolerance: Tolerance) -> list[str]:
    """How much of the way goes at the speed asked for."""
    assert motion.times is not None
    rows = slice(None, None, max(len(motion) // _MOST_POINTS, 1))
    points = robot.fk(motion.q[rows])[:, :3, 3]
    if np.ptp(points, axis=0).max() <= 2 * tolerance.position:
        return ["the tool stays in place, so the tool speed does not apply"]
    moves = np.linalg.norm(np.diff(points, axis=0), axis=1)
    speeds = moves / np.diff(motion.times[rows])
    if speeds.max() < _AT_SPEED * asked:
        return [f"the limits keep the tool from {asked:g} m/s; it reaches {speeds.max():.3g} m/s"]
    share = math.floor(100 * moves[speeds >= _AT_SPEED * asked].sum() / moves.sum())
    return [
        f"the tool keeps {asked:g} m/s on {share}% of the way; "
        "it is slower at the ends and wherever the limits demand"
    ]


def on_times(times: FloatArray, plan: "Plan") -> str:
    """Whether the path's own times are kept, or else how much slower it is, and why."""
    ramps = plan.pace.duration - plan.slowdown * times[-1]
    added = f"{ramps:.2f} s added to start and stop at rest" * bool(ramps > _NOTICEABLE)
    if plan.slowdown == 1:
        return f"the path's pace is kept, with {added}" if added else "the path's times are kept"
    leg = min(int(plan.tightest), len(times) - 2) + 1
    return (
        f"the path's times are too fast for the limits, most of all from waypoint {leg} to "
        f"{leg + 1}; it must run {rounded_up(plan.slowdown):g} times slower, and so takes "
        f"{plan.pace.duration:.2f} s, not {times[-1]:.2f} s{f' (with {added})' * bool(added)}"
    )
