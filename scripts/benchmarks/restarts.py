"""What the hybrid solver's EDA is worth, against plain random restarts of the same refinement."""

from functools import partial

import numpy as np

import wamik
from benchmarks.timing import timed
from benchmarks.workloads import random_joints, solved
from wamik.reproduce.report import markdown_table

_VARIANTS = {
    "`hybrid`": {},
    "The best 4 of 8 random members, no breeding": {"span": 1},
    "Plain random restarts": {"population": 4, "span": 1},
}


def run(quick: bool, seed: int) -> str:
    """Cold poses with no start, on one thread. Each variant refines four trials a generation."""
    robot, count = wamik.load_robot("wam7"), 10_000 if quick else 100_000
    poses = robot.fk(random_joints(robot, count, np.random.default_rng(seed)))
    solve = partial(wamik.solve_ik_batch, robot, poses, seed=seed, workers=1)
    rounds = [[timed(partial(solve, settings=s)) for s in _VARIANTS.values()] for _ in range(5)]
    rows = []
    for name, runs in zip(_VARIANTS, zip(*rounds, strict=True), strict=True):
        seconds, found = np.median([seconds for seconds, _ in runs]), runs[0][1]
        rows.append(
            [
                name,
                f"{solved(robot, found.q, poses).sum():,} of {count:,}",
                f"{seconds / count * 1e6:.2f}",
                f"{np.mean(found.generations == 1):.1%}",
                f"{found.generations.max()}",
            ]
        )
    header = ["Search", "Solved", "µs a pose", "In the first generation", "Most generations"]
    return markdown_table(header, rows)
