"""Collision checks: wamik's beside PyBullet's on the same configurations, in speed and answers."""

from pathlib import Path

import numpy as np
import pybullet_data

import wamik
from benchmarks.timing import timed
from benchmarks.workloads import random_joints
from wamik.arrays import FloatArray
from wamik.robot.collision.model import CollisionModel
from wamik.robot.robot import Robot
from wamik.robot.scene import Obstacle, Scene
from wamik.robot.shapes import Shape
from wamik.robot.transforms import transform
from wamik.sim.world import World

_DATA = Path(pybullet_data.getDataPath())
_ARMS: dict[str, str | Path] = {
    "wam7": "wam7",
    "wam4": "wam4",
    "iiwa": _DATA / "kuka_iiwa/model.urdf",
    "Panda": _DATA / "franka_panda/panda.urdf",
    "xArm": _DATA / "xarm/xarm6_with_gripper.urdf",
}
_CELL = Scene(
    (
        Obstacle("box", Shape("box", (0.3, 0.3, 0.3), transform((0.5, 0.2, 0.2), (0, 0, 0.4)))),
        Obstacle("post", Shape("cylinder", (0.05, 1.0), transform((-0.4, 0.4, 0.3)))),
    ),
    floor=True,
    clearance=0.01,
)


def run(quick: bool, seed: int) -> str:
    """A table with a row for each arm, alone and in a cell with a floor, a box and a post."""
    count = 200 if quick else 2000
    lines = [
        "| Arm | Scene | wamik, µs | PyBullet, µs | Ratio | Colliding | Missed | False alarms |",
        "|---|---|---|---|---|---|---|---|",
    ]
    for name, source in _ARMS.items():
        robot = wamik.load_robot(source)
        q = random_joints(robot, 20 * count, np.random.default_rng(seed))
        for label, scene in (("none", Scene()), ("cell", _CELL)):
            lines.append(f"| {name} | {label} | {_compare(robot, scene, q, count)} |")
    return "\n".join(lines)


def _compare(robot: Robot, scene: Scene, q: FloatArray, count: int) -> str:
    """The figures of one row. PyBullet gets only the first `count` configurations."""
    model = CollisionModel(robot, scene)
    seconds, free = timed(lambda: model.free(q))
    ours, free = 1e6 * seconds / len(q), free[:count]
    with World(robot, scene, visuals=False) as world:
        seconds, hit = timed(lambda: np.array([bool(world.contacts(row)) for row in q[:count]]))
    theirs = 1e6 * seconds / count
    return (
        f"{ours:.2f} | {theirs:.0f} | {theirs / ours:.0f} | {hit.sum()} of {count} "
        f"| {np.sum(free & hit)} | {np.sum(~free & ~hit)}"
    )
