"""How fast an arm may move."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.errors import SettingsError
from wamik.robot.robot import Robot
from wamik.watch import Watcher

FAULT_SPEED = 1.5  # m/s; a WAM faults when its elbow or its 4-DOF end point goes faster
FAULT_LINK = "forearm"
_FAULT_POINTS = {"elbow": (0.0, 0.0, 0.0), "end point": (-0.045, -0.35, 0.0)}
_PLANNED_SPEED = 0.98 * FAULT_SPEED  # a real arm does not follow exactly
_NUDGE = 1e-6  # radians, for the speeds of points by differences
_BATCH = 4096


@dataclass(frozen=True, eq=False)
class Limits:
    """All that bounds the speed of a motion."""

    robot: Robot
    velocity: FloatArray
    acceleration: FloatArray
    tool_speed: float | None = None

    def speed_load(
        self, joints: Callable[..., FloatArray], places: FloatArray, watcher: Watcher
    ) -> FloatArray:
        """The largest share of any speed limit that is used when a curve's parameter rises by 1/s.

        `joints(places, order)` gives the curve and its derivatives.
        """
        points, loads = fault_points(self.robot).values(), []
        for first in range(0, len(places), _BATCH):
            watcher.check()
            q, slope = (joints(places[first : first + _BATCH], order) for order in (0, 1))
            shares = [np.abs(slope) / self.velocity]
            step = _NUDGE / np.maximum(np.abs(slope).max(axis=1, keepdims=True), 1e-12)
            behind, ahead = q - step / 2 * slope, q + step / 2 * slope
            if points:
                moved = (
                    self.robot.link_poses(ahead)[FAULT_LINK]
                    - self.robot.link_poses(behind)[FAULT_LINK]
                )
                shares.append(
                    np.linalg.norm(carried(moved, points), axis=-1) / (step * _PLANNED_SPEED)
                )
            if self.tool_speed:
                moved = (self.robot.fk(ahead) - self.robot.fk(behind))[:, None, :3, 3]
                shares.append(np.linalg.norm(moved, axis=-1) / (step * self.tool_speed))
            loads.append(np.hstack(shares).max(axis=1))
        return np.concatenate(loads)


def fault_points(robot: Robot) -> dict[str, tuple[float, float, float]]:
    """The points of `FAULT_LINK` whose speed a WAM watches. Other arms have none."""
    is_wam = robot.name in ("wam4", "wam7") and FAULT_LINK in robot.chain.mounts
    return _FAULT_POINTS if is_wam else {}


def carried(poses: FloatArray, points: Iterable[ArrayLike]) -> FloatArray:
    """Where K points of a frame are at each of its N poses: (N, K, 3)."""
    return np.array(list(points)) @ poses[:, :3, :3].swapaxes(1, 2) + poses[:, None, :3, 3]


def per_joint(what: str, given: ArrayLike, joints: int) -> FloatArray:
    """A limit for each joint, from one value or one for each."""
    try:
        values = np.array(given, dtype=float).ravel()
    except (TypeError, ValueError):
        values = np.empty(0)
    if len(values) not in (1, joints) or not np.all(np.isfinite(values) & (values > 0)):
        raise SettingsError(
            f"the {what} limit must be one number above zero, or one for each of the "
            f"{joints} joints, not {given!r}"
        )
    return np.resize(values, joints)


def velocity_limits(robot: Robot, asked: ArrayLike | None) -> FloatArray:
    """The lowest of the limit asked for, the joint's own, and those of the joints that mimic it."""
    limits = (
        np.full(robot.dof, np.inf) if asked is None else per_joint("velocity", asked, robot.dof)
    )
    for joint in robot.description.joints:
        drive = robot.chain.drives.get(joint.name)
        if drive and drive.variable is not None and drive.ratio and joint.velocity > 0:
            limits[drive.variable] = min(limits[drive.variable], joint.velocity / abs(drive.ratio))
    return limits
