"""Moves of a path, as the four numbers x, y, z and yaw."""

import numpy as np

from wamik.arrays import FloatArray
from wamik.ik.task import Task
from wamik.planning.placement.request import Request
from wamik.planning.toolpath import ToolPath
from wamik.robot.kinematics import ORIGIN

_LEAST_RADIUS = 0.1  # metres that a radian of yaw counts as, for a path smaller than this


class Moves:
    """The moves that a request allows for a path."""

    def __init__(self, task: Task, path: ToolPath, request: Request) -> None:
        points = path.poses[:, :3, 3]
        self.centre = points.mean(axis=0)
        radius = np.sqrt(np.mean(np.sum((points - self.centre)[:, :2] ** 2, axis=1)))
        self._weights = np.array([1, 1, 1, max(radius, _LEAST_RADIUS)])
        to_base = task.robot.chain.table[0, ORIGIN : ORIGIN + 3] - self.centre
        given = (request.x, request.y, request.z)
        shifts = [
            ends or (middle - task.length, middle + task.length)
            for ends, middle in zip(given, to_base, strict=True)
        ]
        self.bounds = np.array([*shifts, request.yaw], dtype=float)
        self.least = np.clip(0.0, *self.bounds.T)

    def size(self, x: FloatArray) -> FloatArray:
        """About how far the path's points travel, in metres, as a root mean square."""
        return np.linalg.norm(x * self._weights, axis=-1)

    def within(self, size: float) -> FloatArray:
        """The bounds of the allowed moves that are no larger than `size`."""
        return np.clip(np.outer(size / self._weights, (-1, 1)), *np.hsplit(self.bounds, 2))

    def transform(self, x: FloatArray) -> FloatArray:
        """The 4×4 transform of a move, or of each of many."""
        cosine, sine = np.cos(x[..., 3]), np.sin(x[..., 3])
        move = np.tile(np.eye(4), (*x.shape[:-1], 1, 1))
        move[..., 0, 0] = move[..., 1, 1] = cosine
        move[..., 0, 1], move[..., 1, 0] = -sine, sine
        move[..., :3, 3] = self.centre + x[..., :3] - move[..., :3, :3] @ self.centre
        return move
