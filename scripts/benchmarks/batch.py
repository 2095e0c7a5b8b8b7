"""`wamik batch` on one worker and on two."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import wamik
from benchmarks.timing import timed
from benchmarks.workloads import hard_joint_path
from wamik.files.paths import write_path
from wamik.planning.toolpath import ToolPath


def run(quick: bool, seed: int) -> str:
    """Whole processes, start-up included. They take turns, and the better of two rounds counts."""
    count, robot = 20 if quick else 200, wamik.load_robot("wam7")
    rng = np.random.default_rng(seed)
    seconds: dict[int, list[float]] = {1: [], 2: []}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for number in range(count):
            poses = robot.fk(hard_joint_path(robot, rng))
            write_path(folder / "paths" / f"{number}.csv", ToolPath(poses))
        for turn, workers in enumerate((1, 2, 1, 2)):
            command = [sys.executable, "-m", "wamik", "batch", "paths", "-o", f"out-{turn}"]
            command += ["--workers", str(workers), "--no-collisions"]
            spent, ended = timed(partial(subprocess.run, command, cwd=folder, capture_output=True))
            if ended.returncode > 1:
                raise RuntimeError(ended.stderr.decode())
            seconds[workers].append(spent)
        results = [_results(folder / f"out-{turn}") for turn in (0, 1)]
    one, two = min(seconds[1]), min(seconds[2])
    verdict = "the same" if results[0] == results[1] else "DIFFERENT"
    return (
        f"{count} hard paths, solved and verified: {one:.1f} s on one worker and {two:.1f} s on "
        f"two, which is {one / two:.2f} times as fast. "
        f"The {len(results[0])} files are {verdict}."
    )


def _results(folder: Path) -> dict[str, bytes]:
    return {file.name: file.read_bytes() for file in folder.rglob("*.csv")}
