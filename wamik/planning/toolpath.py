"""Where the tool should go."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.ik.goal import GoalKind
from wamik.robot.transforms import interpolate


@dataclass(frozen=True, eq=False)
class ToolPath:
    """Waypoints in the base's frame, joined by straight lines and shortest rotations."""

    poses: FloatArray  # (N, 4, 4)
    goal: GoalKind = "pose"
    times: FloatArray | None = None  # (N,), increasing
    name: str = "path"

    def __len__(self) -> int:
        return len(self.poses)

    def at(self, progress: ArrayLike) -> FloatArray:
        """Poses at fractional waypoint indices: 1.5 is halfway from `poses[1]` to `poses[2]`."""
        place = np.clip(np.asarray(progress, dtype=float), 0, len(self) - 1)
        before = place.astype(int)
        after = np.minimum(before + 1, len(self) - 1)
        return interpolate(
            self.poses[before], self.poses[after], place - before, self.goal == "axis"
        )

    def moved(self, transform: FloatArray) -> "ToolPath":
        """The path carried rigidly by a 4×4 transform of the base's frame."""
        return replace(self, poses=transform @ self.poses)
