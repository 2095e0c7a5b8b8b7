"""Seeded work whose answers are known to exist, and a judge that shares no code with any solver."""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import Rotation

from wamik.arrays import BoolArray, FloatArray
from wamik.robot.robot import Robot

TOLERANCE = 1e-6  # metres and radians
LONGEST_STEP = 0.2  # radians between the waypoints of a complete path


def random_joints(robot: Robot, count: int, rng: np.random.Generator) -> FloatArray:
    """Configurations drawn uniformly within the limits."""
    return rng.uniform(robot.lower, robot.upper, (count, robot.dof))


def hard_joint_path(robot: Robot, rng: np.random.Generator, samples: int = 300) -> FloatArray:
    """A smooth, wide-ranging joint path that stays within the limits."""
    while True:
        walk = random_joints(robot, 1, rng) + np.cumsum(rng.normal(0, 0.8, (5, robot.dof)), axis=0)
        knots = np.clip(walk, robot.lower + 0.1, robot.upper - 0.1)
        q = CubicSpline(np.linspace(0, 1, 5), knots)(np.linspace(0, 1, samples))
        inside = (q >= robot.lower + 0.02).all() and (q <= robot.upper - 0.02).all()
        if inside and np.abs(np.diff(q, axis=0)).max() < 0.05 * 300 / samples:
            return q


def plain_fk(robot: Robot, q: FloatArray) -> FloatArray:
    """The tool's poses, from the description's joints by NumPy and SciPy alone."""
    into = {joint.child: joint for joint in robot.description.joints}
    poses, link = np.tile(robot.tool, (len(q), 1, 1)), robot.tip
    while link != robot.base:
        joint, turn = into[link], np.tile(np.eye(4), (len(q), 1, 1))
        if joint.kind != "fixed":
            angles = q[:, robot.joint_names.index(joint.name)]
            turn[:, :3, :3] = Rotation.from_rotvec(np.outer(angles, joint.axis)).as_matrix()
        poses, link = joint.origin @ turn @ poses, joint.parent
    return poses


def solved(robot: Robot, q: FloatArray, poses: FloatArray) -> BoolArray:
    """Which rows reach their poses within the tolerance and the limits. NaN is no answer."""
    inside = np.all((q >= robot.lower) & (q <= robot.upper), axis=1)
    reached = plain_fk(robot, np.nan_to_num(q))
    distance = np.linalg.norm(reached[:, :3, 3] - poses[:, :3, 3], axis=1)
    turn = Rotation.from_matrix(reached[:, :3, :3] @ poses[:, :3, :3].swapaxes(1, 2))
    return inside & (distance <= TOLERANCE) & (turn.magnitude() <= TOLERANCE)


def complete(robot: Robot, q: FloatArray, poses: FloatArray) -> bool:
    """Whether a path is solved everywhere, with no jump."""
    return bool(solved(robot, q, poses).all() and np.abs(np.diff(q, axis=0)).max() <= LONGEST_STEP)
