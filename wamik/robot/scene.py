"""What stands around the arm, in the frame of its base."""

from dataclasses import dataclass

from wamik.robot.shapes import Shape


@dataclass(frozen=True)
class Obstacle:
    """A named solid to stay clear of."""

    name: str
    shape: Shape


@dataclass(frozen=True)
class Scene:
    """Obstacles, and the distance to keep from them."""

    obstacles: tuple[Obstacle, ...] = ()
    floor: bool = False  # whether the mounting surface, at the robot's `mount_height`, is one
    clearance: float = 0.0  # metres; it does not apply between the arm's own links
