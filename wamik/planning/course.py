"""A path, an arm, and the rules that a motion along it must keep."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wamik.arrays import BoolArray, FloatArray
from wamik.ik.descent import DRAW_LOWER, DRAW_UPPER
from wamik.ik.goal import Tolerance
from wamik.ik.task import Attempts, Task, task_for
from wamik.planning.toolpath import ToolPath
from wamik.robot.collision.model import CollisionModel
from wamik.watch import Watcher

_ROOM = 0.4  # radians from a limit within which a joint counts as crowded
_BERTH = 0.02  # metres from a collision, likewise
CROWDING = 0.01  # the cost of a unit of path spent at a limit, in squared radians


@dataclass(frozen=True, eq=False)
class Course:
    """What every stage of the planner needs to know."""

    task: Task
    path: ToolPath
    path_tolerance: Tolerance
    collisions: CollisionModel | None
    watcher: Watcher

    @cached_property
    def sample_tolerance(self) -> Tolerance:
        """For samples between waypoints, which not every arm can reach exactly."""
        return self.path_tolerance.times(0.35)

    @cached_property
    def roughly(self) -> Task:
        """The task with the `sample_tolerance`."""
        return task_for(self.task.robot, self.task.goal, self.sample_tolerance)

    @cached_property
    def edge_tolerance(self) -> Tolerance:
        """For straight joint moves between samples. The other half is left for the timing."""
        return self.path_tolerance.times(0.5)

    @cached_property
    def room(self) -> FloatArray:
        """The distance that each joint would like to keep from its limits."""
        span = self.task.joints[DRAW_UPPER] - self.task.joints[DRAW_LOWER]
        return np.clip(0.15 * span, 1e-9, _ROOM)

    def accepts(self, found: Attempts, progress: FloatArray) -> BoolArray:
        """Which attempts are near enough: exact at a waypoint, and close between two."""
        return np.where(progress % 1 == 0, found.success, found.within(self.sample_tolerance))

    def intrusion(self, q: FloatArray) -> FloatArray:
        """How far each joint is into its room, as a share: negative at the lower limit."""
        robot = self.task.robot
        return (q - np.clip(q, robot.lower + self.room, robot.upper - self.room)) / self.room

    def crowding(self, q: FloatArray) -> FloatArray:
        """The cost of being near limits and collisions, for (N, n); infinite in a collision."""
        intrusion = self.intrusion(q)
        cost = np.einsum("ij,ij->i", intrusion, intrusion)
        if self.collisions:
            margins = self.collisions.margins(q)
            cost += np.where(margins > 0, 2 * np.maximum(1 - margins / _BERTH, 0) ** 2, np.inf)
        return CROWDING * cost

    def free_between(self, first: FloatArray, second: FloatArray) -> BoolArray:
        """Which straight joint moves are free of collisions."""
        if self.collisions and len(first):
            return self.collisions.free_between(first, second)
        return np.ones(len(first), dtype=bool)
