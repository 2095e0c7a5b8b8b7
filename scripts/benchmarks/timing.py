"""Timing rivals fairly on a machine whose speed drifts."""

import time
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from benchmarks.peers import Solve
from wamik.arrays import FloatArray

_TURN = 500  # poses that a solver gets before the next has its turn


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    """The seconds that some work takes, and its result."""
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def race(
    solvers: Mapping[str, Solve], poses: FloatArray, starts: FloatArray
) -> dict[str, tuple[float, FloatArray]]:
    """Each solver's mean seconds for a pose, and its answers (NaN for none). They take turns."""
    seconds = dict.fromkeys(solvers, 0.0)
    answers: dict[str, list[Any]] = {name: [] for name in solvers}
    for solve in solvers.values():
        solve(poses[0], starts[0])
    for first in range(0, len(poses), _TURN):
        cases = list(zip(poses[first : first + _TURN], starts[first : first + _TURN], strict=True))
        for name, solve in solvers.items():
            began = time.perf_counter()
            found = [solve(pose, start) for pose, start in cases]
            seconds[name] += time.perf_counter() - began
            answers[name] += [np.full(starts.shape[1], np.nan) if q is None else q for q in found]
    return {name: (seconds[name] / len(poses), np.array(answers[name])) for name in solvers}
