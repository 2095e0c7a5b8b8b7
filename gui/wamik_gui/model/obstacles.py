"""Edits of a scene. Each gives a new scene."""

from dataclasses import replace
from itertools import count

from wamik.errors import InputError
from wamik.files.scenes import MAX_OBSTACLES
from wamik.robot.scene import Obstacle, Scene
from wamik.robot.shapes import Shape, ShapeKind
from wamik.robot.transforms import transform

SIZES: dict[ShapeKind, tuple[float, ...]] = {
    "box": (0.2, 0.2, 0.2),
    "sphere": (0.1,),
    "cylinder": (0.06, 0.4),
}
_PLACE = (0.4, 0.5, 0.2)  # in sight, and beside the usual workspace


def added(scene: Scene, shape: Shape) -> Scene:
    """With another obstacle, named after its kind."""
    if len(scene.obstacles) >= MAX_OBSTACLES:
        raise InputError(f"a scene may have up to {MAX_OBSTACLES:,} obstacles; merge some")
    taken = {obstacle.name for obstacle in scene.obstacles}
    name = next(name for number in count(1) if (name := f"{shape.kind} {number}") not in taken)
    obstacle = Obstacle(name, replace(shape, pose=transform(_PLACE)))
    return replace(scene, obstacles=(*scene.obstacles, obstacle))


def replaced(scene: Scene, index: int, obstacle: Obstacle | None) -> Scene:
    """With one obstacle changed, or for None removed."""
    before, after = scene.obstacles[:index], scene.obstacles[index + 1 :]
    if obstacle is None:
        return replace(scene, obstacles=before + after)
    if not obstacle.name or obstacle.name in {other.name for other in before + after}:
        raise InputError("each obstacle needs a name of its own; choose another")
    return replace(scene, obstacles=(*before, obstacle, *after))
