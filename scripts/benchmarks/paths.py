"""Hard paths: known to be feasible, but the solver gets only the poses."""

from functools import partial

import numpy as np

import wamik
from benchmarks.peers import Solve, peers
from benchmarks.timing import race, timed
from benchmarks.workloads import complete, hard_joint_path, random_joints
from wamik.arrays import FloatArray
from wamik.reproduce.report import markdown_table
from wamik.robot.robot import Robot


def run(quick: bool, seed: int) -> str:
    """Paths completed, and the time for one beside 300 cold calls of the fastest peer."""
    robot, rng = wamik.load_robot("wam7"), np.random.default_rng(seed)
    paths = [robot.fk(hard_joint_path(robot, rng)) for _ in range(50 if quick else 1000)]
    rivals = peers(robot)
    wamik.solve_path(robot, paths[0], collisions=False)
    runs = [timed(partial(wamik.solve_path, robot, poses, collisions=False)) for poses in paths]
    done = [
        p.success and complete(robot, p.q, poses) for (_, p), poses in zip(runs, paths, strict=True)
    ]
    times = [seconds for seconds, _ in runs]
    rows = [_row("wamik `solve_path`", done, times)]

    for name, solve in rivals.items():
        some = paths[: len(paths) // 5]
        tries = [timed(partial(_follow, robot, solve, poses, rng)) for poses in some]
        done = [complete(robot, q, poses) for (_, q), poses in zip(tries, some, strict=True)]
        rows.append(_row(name, done, [seconds for seconds, _ in tries]))

    cold = race(rivals, robot.fk(random_joints(robot, 2000, rng)), random_joints(robot, 2000, rng))
    allowance = 300 * min(seconds for seconds, _ in cold.values())
    return (
        markdown_table(["Solver", "Paths complete", "Median ms a path", "Slowest ms"], rows)
        + f"\n\n300 cold calls of the fastest peer take {allowance * 1e3:.0f} ms; "
        f"wamik's median is {np.median(times) / allowance:.2f} times that."
    )


def _follow(robot: Robot, solve: Solve, poses: FloatArray, rng: np.random.Generator) -> FloatArray:
    """From a random start, each pose seeded with the last answer."""
    q = [random_joints(robot, 1, rng)[0]]
    for pose in poses:
        found = solve(pose, q[-1])
        q.append(q[-1] if found is None else np.clip(found, robot.lower, robot.upper))
    return np.array(q[1:])


def _row(name: str, done: list[bool], times: list[float]) -> list[str]:
    share = f"{sum(done):,} of {len(done):,} ({np.mean(done):.1%})"
    return [name, share, f"{np.median(times) * 1e3:.1f}", f"{max(times) * 1e3:,.0f}"]
