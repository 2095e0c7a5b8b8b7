"""The published EE-EDA/DM beside the same algorithm in NumPy."""

from collections.abc import Callable
from functools import partial

import numpy as np

import wamik
from benchmarks import plain
from benchmarks.timing import timed
from benchmarks.workloads import random_joints
from wamik.arrays import FloatArray
from wamik.examples import EXAMPLES
from wamik.files.paths import read_path
from wamik.ik.cost import population_cost
from wamik.ik.problem import THRESHOLD
from wamik.ik.residual import POSE
from wamik.reproduce.report import markdown_table


def run(quick: bool, seed: int) -> str:
    """The cost of a population, and the warm start along the moved curve."""
    robot, rng = wamik.load_robot("wam7"), np.random.default_rng(seed)
    poses, x = read_path(EXAMPLES["gao-moved"].path).poses, random_joints(robot, 2500, rng)
    runs = 3 if quick else 20

    costs = _alternate(
        partial(population_cost, robot.chain.table, poses[0], POSE, x),
        partial(plain.cost, robot, poses[0], x),
        10 * runs,
    )
    agreement = np.abs(costs[0][1] - costs[1][1]).max()

    def ours() -> FloatArray:
        own_seed = int(rng.integers(2**63))
        return wamik.solve_path(robot, poses, None, "ee-eda-dm", False, own_seed, refine=False).q

    paths = _alternate(ours, partial(plain.follow, robot, poses, rng), runs)
    met = [
        np.mean([plain.cost(robot, pose, q[:, i]) <= THRESHOLD for i, pose in enumerate(poses)])
        for _, q in paths
    ]
    rows = [
        [work, f"{fast * 1e3:.3g}", f"{slow * 1e3:.3g}", f"{slow / fast:.3g}"]
        for work, ((fast, _), (slow, _)) in (
            ("The cost of 2,500 members", costs),
            ("EE-EDA/DM along the moved curve", paths),
        )
    ]
    return (
        markdown_table(["Work", "wamik, median ms", "NumPy, median ms", "Ratio"], rows)
        + f"\n\nThe costs agree to {agreement:.0e}. Over {runs} runs, wamik meets the threshold at "
        f"{met[0]:.1%} of waypoints and NumPy at {met[1]:.1%}."
    )


def _alternate(
    first: Callable[[], FloatArray], second: Callable[[], FloatArray], runs: int
) -> list[tuple[float, FloatArray]]:
    """For each, the median seconds and the stacked results, after one run to warm up."""
    rounds = [(timed(first), timed(second)) for _ in range(runs + 1)][1:]
    return [
        (float(np.median([seconds for seconds, _ in own])), np.array([found for _, found in own]))
        for own in zip(*rounds, strict=True)
    ]
