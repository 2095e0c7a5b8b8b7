"""How the planner's time and memory grow with the number of waypoints."""

import tracemalloc
from functools import partial

import numpy as np

import wamik
from benchmarks.timing import timed
from wamik.arrays import FloatArray
from wamik.reproduce.report import markdown_table

_A_LAP = 250  # waypoints


def run(quick: bool, seed: int) -> str:
    """More and more laps of one loop, so that the path's length grows with its waypoints."""
    robot, rows = wamik.load_robot("wam7"), []
    wamik.solve_path(robot, _laps(100))
    for count in (1000, 10_000) if quick else (1000, 10_000, 100_000):
        solve = partial(wamik.solve_path, robot, _laps(count), seed=seed)
        seconds, found = timed(solve)
        tracemalloc.start()
        solve()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        figures = f"{seconds:.3g}", f"{seconds / count * 1e6:.0f}", f"{peak / 1e6:.3g}"
        rows.append([f"{count:,}", f"{found.solved.sum():,}", *figures])
    return markdown_table(["Waypoints", "Solved", "Seconds", "µs a waypoint", "Peak MB"], rows)


def _laps(count: int) -> FloatArray:
    angle = 2 * np.pi * np.arange(count) / _A_LAP
    poses = np.tile(np.diag([-1.0, 1, -1, 1]), (count, 1, 1))
    loop = 0.55 + 0.15 * np.cos(angle), 0.25 * np.sin(angle), 0.1 * np.sin(2.1 * angle)
    poses[:, :3, 3] = np.column_stack(loop)
    return poses
