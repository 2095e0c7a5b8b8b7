"""Whether anything touches, at the samples or between them.

Each pair is followed by conservative advancement: the gap that PyBullet measures, over a bound on
how fast the joints can close it, says how much of the motion needs no further look. The work
therefore depends on how far the arm goes and how near it passes, not on the number of samples.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.planning.timing.grid import running_total
from wamik.robot.shapes import Shape
from wamik.sim.checks.trial import Trial, length_text, not_checked
from wamik.sim.meshes import triangles
from wamik.sim.report import Check
from wamik.sim.world import Pair, World

_SMALLEST_STEP = 5e-4  # metres; an overlap of under half this can go unseen
_HORIZON = 0.25  # metres past the clearance at which a gap is no longer measured
_MESH_HORIZON = 0.03  # the same for a mesh, of which PyBullet returns every triangle in range
_ROUNDING = 1e-6


@dataclass(frozen=True)
class _Approach:
    """A pair at its closest. The margin is its distance less its clearance."""

    margin: float
    pair: Pair
    place: float


def check_collisions(trial: Trial) -> Check:
    """The pair that comes closest to its clearance, or goes furthest past it."""
    world, description = trial.world, trial.world.robot.description
    if description.missing_meshes:
        return not_checked("collisions", f"the mesh {description.missing_meshes[0]} is missing")
    if not any(link.collisions for link in description.links):
        return not_checked("collisions", f"{description.name} has no collision shapes")
    approaches = [*_enclosures(trial), *_approaches(trial)]
    if not approaches:
        return Check(
            "collisions", "passed", "nothing comes near" if world.pairs else "nothing can touch"
        )
    worst = min(approaches, key=lambda approach: approach.margin)
    pair, distance = worst.pair, worst.margin + worst.pair.clearance
    names = f"{pair.first} and {pair.second}"
    if distance < -_ROUNDING:
        text = f"{names} collide, by {length_text(-distance)}"
    else:
        text = f"{names} come within {length_text(abs(distance))}"
        text += f"; the clearance is {length_text(pair.clearance)}" if pair.clearance else ""
    failing = {approach.pair for approach in approaches if approach.margin < -_ROUNDING}
    text += f"; {len(failing)} pairs are too close" if len(failing) > 1 else ""
    return trial.finding(
        "collisions",
        worst.margin + _ROUNDING,
        text,
        worst.place,
        worst=distance,
        limit=pair.clearance,
        unit="m",
        bodies=(pair.first, pair.second),
    )


def _approaches(trial: Trial) -> Iterator[_Approach]:
    """Each pair's closest approach; to within a fifth, for the closest pair of all."""
    world, q = trial.world, trial.motion.q
    levers, meshes = _levers(world, q), _mesh_obstacles(world)
    turned = running_total(np.abs(np.diff(q, axis=0)))
    closest = np.inf
    for number, pair in enumerate(world.pairs):
        travel = turned @ _closing_rates(world, levers, pair)
        horizon = _MESH_HORIZON if pair.obstacle in meshes else _HORIZON
        worst, gone = _Approach(horizon, pair, 0), 0.0
        while True:
            trial.watcher.report(
                "Checking collisions", (number + gone / (travel[-1] or 1)) / len(world.pairs)
            )
            after = int(travel.searchsorted(gone))
            short = (travel[after] - gone) / (travel[after] - travel[after - 1]) if after else 0
            world.place(q[after] + short * (q[after - 1] - q[after]))
            margin = world.distance(pair, pair.clearance + horizon) - pair.clearance
            if margin < worst.margin - 1e-9:
                worst, closest = _Approach(margin, pair, after - short), min(closest, margin)
            if gone == travel[-1]:
                break
            unwatched = margin - 0.8 * min(max(closest, 0), margin) if margin > 0 else -margin / 4
            gone = min(gone + max(unwatched, _SMALLEST_STEP), travel[-1])
        if worst.margin < horizon:
            yield worst


def _levers(world: World, q: FloatArray) -> dict[str, dict[str, float]]:
    """For each link, the most that any point of it moves for a unit of each joint above it."""
    into = {joint.child: joint for joint in world.robot.description.joints}
    extents = dict(zip(world.joints, np.abs(world.joint_values(q)).max(axis=0), strict=True))
    levers: dict[str, dict[str, float]] = {}
    for link in world.robot.description.links:
        radius = max(
            (np.linalg.norm(_outline(shape), axis=1).max() for shape in link.collisions), default=0
        )
        levers[link.name], joint = {}, into.get(link.name)
        while joint:
            slides = joint.kind == "prismatic"
            levers[link.name][joint.name] = 1.0 if slides else 1.01 * radius
            radius += np.linalg.norm(joint.origin[:3, 3]) + (extents[joint.name] if slides else 0)
            joint = into.get(joint.parent)
    return levers


def _closing_rates(world: World, levers: dict[str, dict[str, float]], pair: Pair) -> FloatArray:
    """The most that a pair's gap changes for a unit of each variable. Shared joints move both."""
    first, second = levers[pair.first], levers[pair.second] if pair.obstacle is None else {}
    between = {joint: (first | second)[joint] for joint in first.keys() ^ second.keys()}
    return np.abs(world.ratios) @ [between.get(joint, 0.0) for joint in world.joints]


def _enclosures(trial: Trial) -> Iterator[_Approach]:
    """Links that start wholly inside a mesh. PyBullet sees only its surface."""
    world = trial.world
    meshes, poses = _mesh_obstacles(world), world.link_poses(trial.motion.q[0])
    shapes = {link.name: link.collisions for link in world.robot.description.links}
    for body, shape in meshes.items():
        corners = _outline(shape)[triangles(shape)[1]]
        for pair in world.pairs:
            if pair.obstacle == body:
                trial.watcher.check()
                point = (poses[pair.first] @ [*_outline(shapes[pair.first][0]).mean(axis=0), 1])[:3]
                if abs(_winding_number(corners - point)) > 0.9:
                    depth = np.linalg.norm(corners.mean(axis=1) - point, axis=1).min()
                    yield _Approach(-depth - pair.clearance, pair, 0)


def _winding_number(corners: FloatArray) -> float:
    """How often triangles wrap the origin: the sum of their solid angles, in spheres."""
    a, b, c = (
        corners / np.maximum(np.linalg.norm(corners, axis=-1, keepdims=True), 1e-12)
    ).swapaxes(0, 1)
    volume, spread = np.sum(a * np.cross(b, c), axis=1), 1 + np.sum(a * b + b * c + c * a, axis=1)
    return float(np.arctan2(volume, spread).sum() / (2 * np.pi))


def _mesh_obstacles(world: World) -> dict[int, Shape]:
    bodies = zip(world.obstacles, world.scene.obstacles, strict=True)
    return {body: obstacle.shape for body, obstacle in bodies if obstacle.shape.kind == "mesh"}


def _outline(shape: Shape) -> FloatArray:
    return triangles(shape)[0] @ shape.pose[:3, :3].T + shape.pose[:3, 3]
