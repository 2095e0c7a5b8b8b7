"""A path, an arm, and the rules that a motion along it must keep."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wamik.arrays import BoolArray, FloatArray
from wamik.errors import SettingsError
from wamik.ik.descent import ANGLE, DISTANCE, DRAW_LOWER, DRAW_UPPER, LOWER, UPPER
from wamik.ik.goal import Tolerance
from wamik.ik.task import Attempts, Task
from wamik.planning.toolpath import ToolPath
from wamik.robot.collision.model import CollisionModel
from wamik.watch import Watcher

ROOM = 0.1  # radians to keep from every joint limit, by default

_COMFORT = 0.4  # radians from a limit within which a joint counts as crowded
_BERTH = 0.02  # metres from a collision, likewise
_GRAZE = 0.003  # and much more so: the timing rounds corners, which can cost a millimetre or two
_CROWDING = 0.01  # the scale of those costs for a unit of path, in squared radians
_WALL = 20  # how steeply the cost rises at the limit itself


def checked_room(room: float) -> float:
    """A distance from the limits that a caller asked for."""
    if not 0 <= room < np.inf:
        raise SettingsError(f"the room from the limits must be 0 rad or more, not {room}")
    return room


@dataclass(frozen=True, eq=False)
class Course:
    """What every stage of the planner needs to know."""

    task: Task
    path: ToolPath
    path_tolerance: Tolerance
    collisions: CollisionModel | None
    watcher: Watcher
    room: float = 0.0  # radians from every joint limit, kept if the whole path allows it

    @cached_property
    def roughly(self) -> Task:
        """The task for samples between waypoints, which not every arm can reach exactly."""
        return self.task.with_tolerance(self.path_tolerance.times(0.35))

    @cached_property
    def edge_tolerance(self) -> Tolerance:
        """For straight joint moves between samples. The other half is left for the timing."""
        return self.path_tolerance.times(0.5)

    @cached_property
    def comfort(self) -> FloatArray:
        """The distance that each joint would like to keep from its limits."""
        span = self.task.joints[DRAW_UPPER] - self.task.joints[DRAW_LOWER]
        return np.clip(0.15 * span, 1e-9, _COMFORT)

    @cached_property
    def _roomy(self) -> tuple[FloatArray, FloatArray]:
        return self.task.joints[LOWER] + self.comfort, self.task.joints[UPPER] - self.comfort

    def narrowed(self) -> "Course":
        """The course for an arm whose limits lie `room` further in."""
        return replace(self, task=self.task.with_room(self.room), room=0.0)

    def allowed(self, progress: FloatArray) -> FloatArray:
        """The distance and angle by which each sample may be missed: more between waypoints."""
        exact, rough = self.task.aim[[DISTANCE, ANGLE]], self.roughly.aim[[DISTANCE, ANGLE]]
        return np.where(progress[:, None] % 1 == 0, exact, rough)

    def accepts(self, found: Attempts, progress: FloatArray) -> BoolArray:
        """Which attempts are near enough to their samples."""
        distance, angle = self.allowed(progress).T
        return (found.position_error <= distance) & (found.orientation_error <= angle)

    def intrusion(self, q: FloatArray) -> FloatArray:
        """How much of its comfort each joint has lost, as a share: negative at the lower limit."""
        return (q - q.clip(*self._roomy)) / self.comfort

    def stiffness(self, intrusion: FloatArray) -> FloatArray:
        """The spring, anchored where comfort ends, that pulls as hard as the limits' cost."""
        square = intrusion**2
        return _CROWDING * (square > 0) * (1 + 3 * _WALL * square * square) / self.comfort**2

    def crowding(self, q: FloatArray) -> FloatArray:
        """The cost of being near limits and collisions, for (N, n); infinite in a collision."""
        square = self.intrusion(q) ** 2
        cost = np.einsum("ij,ij->i", square, 1 + _WALL * square * square)
        if self.collisions:
            margins = self.collisions.margins(q, _BERTH)
            near, grazing = (np.maximum(1 - margins / gap, 0) ** 2 for gap in (_BERTH, _GRAZE))
            cost += np.where(margins > 0, 2 * near + 20 * grazing, np.inf)
        return _CROWDING * cost

    def free_between(self, first: FloatArray, second: FloatArray) -> BoolArray:
        """Which straight joint moves are free of collisions."""
        if self.collisions and len(first):
            return self.collisions.free_between(first, second)
        return np.ones(len(first), dtype=bool)
