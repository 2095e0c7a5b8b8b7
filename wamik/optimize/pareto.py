"""Domination and crowding among points with several objectives, all minimised.

One point dominates another if it is no worse in any objective and better in one.
"""

import heapq

import numpy as np

from wamik.arrays import BoolArray, FloatArray, IntArray
from wamik.optimize.problem import Evaluation

_BLOCK = 512  # points compared at once with all the others


def dominates(f: FloatArray, other: FloatArray) -> BoolArray:
    """Whether row i of `f` dominates row j of `other`, as a matrix."""
    no_worse = np.ones((len(f), len(other)), bool)
    better = np.zeros_like(no_worse)
    for ours, theirs in zip(f.T, other.T, strict=True):
        no_worse &= ours[:, None] <= theirs
        better |= ours[:, None] < theirs
    return no_worse & better


def non_dominated(f: FloatArray) -> IntArray:
    """The rows that no other dominates, by rising first objective. Of equal rows, the first."""
    order = np.lexsort(f.T[::-1])
    ranked = f[order]
    keep = np.ones(len(f), bool)
    if f.shape[1] == 2:
        keep[1:] = ranked[1:, 1] < np.minimum.accumulate(ranked[:-1, 1])
        return order[keep]
    keep[1:] = (ranked[1:] != ranked[:-1]).any(axis=1)
    for start in range(0, len(f), _BLOCK):  # only an earlier row can dominate
        end = start + _BLOCK
        keep[start:end] &= ~dominates(ranked[:end][keep[:end]], ranked[start:end]).any(axis=0)
    return order[keep]


def shortfall(evaluation: Evaluation, tolerance: float) -> FloatArray:
    """Each member's summed violation, or infinity where an objective is not a finite number."""
    return np.where(np.isfinite(evaluation.f).all(axis=1), evaluation.violation(tolerance), np.inf)


def best_front(evaluation: Evaluation, tolerance: float) -> IntArray:
    """The feasible members that none dominates; failing any, the one nearest to feasible."""
    miss = shortfall(evaluation, tolerance)
    feasible = np.flatnonzero(miss == 0)
    if not len(feasible):
        return np.array([miss.argmin()])
    return feasible[non_dominated(evaluation.f[feasible])]


def normalised(f: FloatArray) -> FloatArray:
    """Objectives scaled so that each runs from 0 to 1."""
    span = np.ptp(f, axis=0)
    return (f - f.min(axis=0)) / np.where(span > 0, span, 1)


def crowding(f: FloatArray) -> FloatArray:
    """The room around each point of a front; infinite at its ends (Deb et al. 2002)."""
    room = np.zeros(len(f))
    for values in normalised(f).T:
        order = np.argsort(values, kind="stable")
        room[order[1:-1]] += values[order[2:]] - values[order[:-2]]
        room[order[[0, -1]]] = np.inf
    return room


def thin(f: FloatArray, count: int) -> IntArray:
    """The `count` points of a front that are left by removing the most crowded, one by one."""
    if len(f) <= count:
        return np.arange(len(f))
    end = len(f)  # stands for the neighbour beyond either end
    columns = normalised(f).T.tolist()
    before, after = np.empty((2, f.shape[1], end + 1), int)
    for j, order in enumerate(np.argsort(f.T, axis=1, kind="stable")):
        before[j, order], after[j, order] = np.r_[end, order[:-1]], np.r_[order[1:], end]
    chains = list(zip(columns, before.tolist(), after.tolist(), strict=True))

    def room(i: int) -> float:
        return sum(
            np.inf if end in (down[i], up[i]) else values[up[i]] - values[down[i]]
            for values, down, up in chains
        )

    # A removal only adds room, so a stale entry can wait until it comes to the top.
    heap = list(zip(crowding(f).tolist(), range(end), strict=True))
    heapq.heapify(heap)
    while len(heap) > count:
        noted, i = heapq.heappop(heap)
        if (present := room(i)) > noted:
            heapq.heappush(heap, (present, i))
            continue
        for _, down, up in chains:
            up[down[i]], down[up[i]] = up[i], down[i]
    return np.sort([i for _, i in heap]).astype(np.int64)
