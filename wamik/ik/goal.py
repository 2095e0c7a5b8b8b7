"""What it means to reach a pose."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import SettingsError
from wamik.robot.transforms import angle_between, rotation_angle

# The whole pose; the position and the tool's z axis, with free spin about it; the position alone.
GoalKind = Literal["pose", "axis", "position"]


@dataclass(frozen=True)
class Tolerance:
    """How far off the tool may be, in metres and radians."""

    position: float = 1e-6
    orientation: float = 1e-6

    def __post_init__(self) -> None:
        if not (0 < self.position < math.inf and 0 < self.orientation < math.inf):
            raise SettingsError(
                f"tolerances must be above zero, not {self.position} m and {self.orientation} rad"
            )

    def times(self, factor: float) -> "Tolerance":
        """Both tolerances scaled."""
        return Tolerance(factor * self.position, factor * self.orientation)

    def around(self, waypoints: "Tolerance") -> "Tolerance":
        """This path tolerance, widened if need be to three times that of the waypoints."""
        return Tolerance(
            max(self.position, 3 * waypoints.position),
            max(self.orientation, 3 * waypoints.orientation),
        )


EXACT = Tolerance()
BETWEEN_WAYPOINTS = Tolerance(1e-3, math.radians(0.5))


def pose_errors(
    reached: FloatArray, wanted: FloatArray, goal: GoalKind
) -> tuple[FloatArray, FloatArray]:
    """The distance and the angle between poses, counting only what `goal` asks for."""
    distance = np.linalg.norm(reached[..., :3, 3] - wanted[..., :3, 3], axis=-1)
    if goal == "position":
        return distance, np.zeros_like(distance)
    if goal == "axis":
        return distance, angle_between(reached[..., :3, 2], wanted[..., :3, 2])
    return distance, rotation_angle(reached, wanted)
