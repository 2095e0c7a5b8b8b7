"""libbarrett's teach-and-play file."""

import math
from typing import TYPE_CHECKING

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import InputError
from wamik.files.tables.table import MAX_ROWS
from wamik.planning.motion import Motion
from wamik.planning.timing.limits import FAULT_LINK, FAULT_SPEED, carried, fault_points

if TYPE_CHECKING:
    from wamik.robot.robot import Robot

RATE = 500  # samples a second

_LINKS_AT_ONCE = 20_000  # samples whose link poses are held in memory together


def check_arm(robot: "Robot") -> None:
    """Refuse an arm whose joints are not those that libbarrett expects in each row."""
    if robot.dof not in (4, 7) or robot.prismatic.any() or robot.locked:
        which = "locked joints" if robot.locked else f"{robot.dof} joints"
        raise InputError(
            f"libbarrett plays all 4 or 7 turning joints of a WAM, and {robot.name} has "
            f"{'a sliding joint' if robot.prismatic.any() else which}; use --format csv or ros"
        )


def barrett_text(robot: "Robot", motion: Motion, times: FloatArray) -> str:
    """A `jp_type` file: LF line ends, no spaces, no comments, and a final newline."""
    check_arm(robot)
    q = _resampled(motion.q, times - times[0])
    _check_speed(robot, q)
    row = "%.3f" + ",%.9f" * robot.dof + "\n"
    table = np.column_stack([np.arange(len(q)) / RATE, q.round(9) + 0.0])
    return "jp_type\n" + "".join(row % tuple(values) for values in table.tolist())


def _resampled(q: FloatArray, times: FloatArray) -> FloatArray:
    """The joints at every tick up to the first that is not before the end; two ticks at least."""
    ticks = max(math.ceil(times[-1] * RATE - 1e-6), 1) + 1
    if ticks > MAX_ROWS:  # also well short of where float32 stops telling ticks apart
        raise InputError(
            f"the motion lasts {times[-1]:.0f} s, and a libbarrett file at most "
            f"{MAX_ROWS // RATE} s; split the path"
        )
    return np.column_stack([np.interp(np.arange(ticks) / RATE, times, joint) for joint in q.T])


def _check_speed(robot: "Robot", q: FloatArray) -> None:
    points = fault_points(robot)
    for start in range(0, len(q) - 1, _LINKS_AT_ONCE) if points else ():
        poses = robot.link_poses(q[start : start + _LINKS_AT_ONCE + 1])[FAULT_LINK]
        speeds = RATE * np.linalg.norm(np.diff(carried(poses, points.values()), axis=0), axis=-1)
        tick, point = divmod(int(speeds.argmax()), len(points))
        if speeds[tick, point] > FAULT_SPEED:
            raise InputError(
                f"the {list(points)[point]} moves at {speeds[tick, point]:.2f} m/s at "
                f"{(start + tick) / RATE:.3f} s, and a WAM faults above {FAULT_SPEED} m/s; "
                "lower --max-velocity"
            )
