"""Gao's chapter 3 in ordinary vectorised NumPy: the baseline for the compiled kernels."""

import numpy as np

from wamik.arrays import FloatArray
from wamik.ik.problem import THRESHOLD
from wamik.robot.kinematics import FRAME
from wamik.robot.robot import Robot


def cost(robot: Robot, pose: FloatArray, x: FloatArray) -> FloatArray:
    """Eq. 3.4 for each row of `x`, by products of stacked 4×4 matrices."""
    constants = np.tile(np.eye(4), (robot.dof + 1, 1, 1))
    constants[:, :3] = robot.chain.table[:, :FRAME].reshape(-1, 4, 3).swapaxes(1, 2)
    reached, turn = constants[0], np.tile(np.eye(4), (len(x), 1, 1))
    for cosine, sine, constant in zip(np.cos(x.T), np.sin(x.T), constants[1:], strict=True):
        turn[:, 0, 0], turn[:, 0, 1], turn[:, 1, 0], turn[:, 1, 1] = cosine, -sine, sine, cosine
        reached = reached @ turn @ constant
    alignment = np.einsum("nij,ij->nj", reached[:, :3, :3], pose[:3, :3])
    shift = reached[:, :3, 3] - pose[:3, 3]
    return np.sum(shift**2, axis=1) + np.sum((alignment - 1) ** 2, axis=1)


def follow(robot: Robot, poses: FloatArray, rng: np.random.Generator) -> FloatArray:
    """EE-EDA/DM along a path, each search around the last answer."""
    first = rng.uniform(robot.lower, robot.upper, (2500, robot.dof))
    q = [_search(robot, poses[0], first, (100, 80, 60, 40, 20), rng)]
    for pose in poses[1:]:
        around = rng.normal(q[-1], 0.2, (500, robot.dof))
        q.append(_search(robot, pose, around, (50, 40, 30, 20, 10), rng))
    return np.array(q)


def _search(
    robot: Robot, pose: FloatArray, x: FloatArray, copies: tuple[int, ...], rng: np.random.Generator
) -> FloatArray:
    repeats = [*copies, *[1] * (len(x) // 2 - sum(copies))]
    for generation in range(1, 61):
        outside = (x < robot.lower) | (x > robot.upper)
        x = np.where(outside, rng.uniform(robot.lower, robot.upper, x.shape), x)
        errors = cost(robot, pose, x)
        ranked = x[np.argsort(errors)]
        if errors.min() <= THRESHOLD:
            break
        if generation in (30, 40):
            x = x + 2 * ranked[0] - rng.permutation(x) - rng.permutation(x)
        else:
            parents = np.repeat(ranked[: len(repeats)], repeats, axis=0)
            x = rng.normal(parents.mean(axis=0), parents.std(axis=0, ddof=1), x.shape)
    return ranked[0]
