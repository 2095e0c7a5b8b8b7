"""Whether the joints stay within their limits, and get from sample to sample without a flip."""

import numpy as np

from wamik.arrays import FloatArray
from wamik.robot.transforms import rotation_angle
from wamik.sim.checks.sweep import Sweep
from wamik.sim.checks.trial import Trial, not_checked
from wamik.sim.report import Check

_ROUNDING = 1e-6  # what writing a limit to six decimals may add to it
_LARGE_STEP = 0.5  # radians; no smaller step is a flip
_DETOUR = 2.0  # in a flip, the tool travels this many times the direct way
_OUTLIER = 10.0  # or the step is this many times the usual one
_LEVER = 0.2  # metres of the tool's travel that count as much as a radian of its turning


def check_limits(trial: Trial) -> Check:
    """The joint that comes nearest to a limit, or goes furthest past one."""
    robot, q = trial.world.robot, trial.motion.q
    room = np.minimum(q - robot.lower, robot.upper - q)
    sample, column = map(int, np.unravel_index(room.argmin(), room.shape))
    if np.isinf(room[sample, column]):
        return not_checked("joint limits", "no joint has limits")
    worst, joint, unit = float(q[sample, column]), robot.joint_names[column], trial.unit(column)
    limit = float(min(robot.lower[column], robot.upper[column], key=lambda end: abs(end - worst)))
    return trial.finding(
        "joint limits",
        room[sample, column] + _ROUNDING,
        f"{joint} reaches {worst:.5g} {unit}; its limit is {limit:.5g}",
        sample,
        worst=worst,
        limit=limit,
        unit=unit,
        joint=joint,
    )


def check_flips(trial: Trial, sweep: Sweep, has_path: bool) -> Check:
    """Look for a large joint step in which the tool swings out and back.

    With no path to say that the tool was meant to move so far, a lone large step counts too.
    """
    if trial.motion.times is not None:
        return not_checked("flips", "in a timed motion, the velocity check finds them")
    robot, q = trial.world.robot, trial.motion.q
    moves = np.abs(np.diff(q, axis=0, prepend=q[:1])) * ~robot.prismatic
    steps = moves.max(axis=1)
    flipped = np.zeros(len(q), dtype=bool)
    usual = np.median(steps[steps > 0]) if steps.any() else 0
    for sample in np.flatnonzero(steps > _LARGE_STEP):
        trial.watcher.check()
        poses = sweep.tool[sweep.samples[sample - 1] : sweep.samples[sample] + 1]
        swings = _travel(poses) > _DETOUR * _travel(poses[[0, -1]]) + 0.01
        flipped[sample] = swings or (not has_path and steps[sample] > _OUTLIER * usual)
    sample = (steps * flipped if flipped.any() else steps).argmax()
    worst, joint = float(steps[sample]), robot.joint_names[moves[sample].argmax()]
    if flipped.any():
        others = f"; {flipped.sum()} steps are like it" if flipped.sum() > 1 else ""
        text, margin = f"the arm flips: {joint} jumps {worst:.3g} rad{others}", -worst
    else:
        text, margin = f"none; the largest step is {worst:.3g} rad, by {joint}", 1 / (1 + worst)
    return trial.finding("flips", margin, text, float(sample), worst=worst, unit="rad", joint=joint)


def _travel(poses: FloatArray) -> float:
    distances = np.linalg.norm(np.diff(poses[:, :3, 3], axis=0), axis=1)
    return float(np.sum(distances + _LEVER * rotation_angle(poses[1:], poses[:-1])))
