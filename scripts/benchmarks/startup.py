"""Whole processes: the first run, later runs, and the memory of a large batch."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from statistics import median

from benchmarks.timing import timed
from wamik.reproduce.report import markdown_table

_MILLION = """
import resource, sys, numpy as np, wamik
robot = wamik.load_robot("wam7")
q, starts = np.random.default_rng({seed}).uniform(robot.lower, robot.upper, (2, 10**6, 7))
solved = wamik.solve_ik_batch(robot, robot.fk(q), starts).success.sum()
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(solved, peak * (1 if sys.platform == "darwin" else 1024))
"""


def run(quick: bool, seed: int) -> str:
    """Each in a new process, beginning with an empty cache."""
    with tempfile.TemporaryDirectory() as cache:

        def python(*arguments: str) -> str:
            environment = os.environ | {"WAMIK_CACHE": cache}
            command = [sys.executable, *arguments]
            done = subprocess.run(command, env=environment, capture_output=True, check=True)
            return done.stdout.decode()

        def seconds(runs: int, *arguments: str) -> str:
            command = partial(python, "-m", "wamik", *arguments)
            return f"{median(timed(command)[0] for _ in range(runs)):.2f} s"

        runs = 1 if quick else 5
        rows = [
            ["The first `wamik solve`, which compiles", seconds(1, "solve", "example:gao-moved")],
            ["`wamik solve example:gao-moved`", seconds(runs, "solve", "example:gao-moved")],
            ["`wamik plan example:gao-moved`", seconds(runs, "plan", "example:gao-moved")],
            ["`wamik --help`", seconds(runs, "--help")],
        ]
        solved, peak = map(int, python("-c", _MILLION.format(seed=seed)).split())
    rows.append(["A million cold poses in one batch", f"{peak / 1e6:.0f} MB, {solved:,} solved"])
    return markdown_table(["Process", "Measured"], rows)
