"""Cold poses: each the pose of random joint values, solved from a random start."""

from pathlib import Path

import numpy as np

import wamik
from benchmarks.peers import peers
from benchmarks.timing import race, timed
from benchmarks.workloads import random_joints, solved
from wamik.reproduce.report import markdown_table
from wamik.robot.robot import Robot

_OTHER_ARMS = ("kuka_iiwa/model.urdf", "franka_panda/panda.urdf", "xarm/xarm6_robot.urdf")


def run(quick: bool, seed: int) -> str:
    """The WAM, and then the arms that ship with PyBullet."""
    import pybullet_data

    count = 1000 if quick else 10_000
    rows = _compare(wamik.load_robot("wam7"), count, seed)
    for file in _OTHER_ARMS:
        rows += _compare(
            wamik.load_robot(Path(pybullet_data.getDataPath(), file)), count // 2, seed
        )
    header = ["Arm", "Poses", "Solver", "Solved", "Mean µs a pose", "Times the fastest peer"]
    return markdown_table(header, rows)


def _compare(robot: Robot, count: int, seed: int) -> list[list[str]]:
    rng = np.random.default_rng(seed)
    poses, starts = robot.fk(random_joints(robot, count, rng)), random_joints(robot, count, rng)
    rivals = peers(robot)
    ours = {"wamik `solve_ik`": lambda pose, start: wamik.solve_ik(robot, pose, start).q}
    results = race(ours | rivals, poses, starts)
    wamik.solve_ik_batch(robot, poses[:1], starts[:1])  # untimed, as each solver's first call is
    batches = [timed(lambda: wamik.solve_ik_batch(robot, poses, starts).q) for _ in range(10)]
    results["wamik `solve_ik_batch`"] = np.mean([s for s, _ in batches]) / count, batches[0][1]

    fastest = min(results[name][0] for name in rivals)
    return [
        [
            robot.name,
            f"{count:,}",
            name,
            f"{solved(robot, q, poses).mean():.2%}",
            f"{seconds * 1e6:.3g}" if seconds < 1e-3 else f"{seconds * 1e6:,.0f}",
            f"{fastest / seconds:.3g}",
        ]
        for name, (seconds, q) in sorted(results.items(), key=lambda item: item[1][0])
    ]
