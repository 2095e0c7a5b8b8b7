"""The hybrid solver's search. Compiled.

The start is refined first. Failing that, a small EE-EDA/DM runs, and the best members of every
generation are refined. Poses go through in groups, so that the lanes of the refinement stay full.
"""

import math
from typing import NamedTuple

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.compiled import inline, kernel, routine
from wamik.ik.cost import fill_costs
from wamik.ik.descent import (
    COST,
    DRAW_LOWER,
    DRAW_UPPER,
    KIND,
    LEVER,
    LOWER,
    PERIOD,
    UPPER,
    Pace,
    Workspace,
    descend,
    new_workspace,
)
from wamik.optimize.eda.operators import (
    fit_gaussian,
    redraw_outside,
    sample_gaussian,
    sample_uniform,
    target_to_2best,
)
from wamik.optimize.stream import Stream, scramble
from wamik.robot.lanes import WIDTH

GENERATIONS = 3  # the column of a report after those of `misses`
REPORT = 4

_GROUP = 64
_FROM_START = Pace(damping=0.1, gain=0.7, patience=2, steps=40, wrap=False)
_FROM_MEMBER = Pace(damping=0.1, gain=0.7, patience=2, steps=40, wrap=True)
_THOROUGH = Pace(damping=0.02, gain=0.97, patience=5, steps=100, wrap=True)
_TO_CLOSEST = Pace(damping=1.0, gain=1 - 1e-6, patience=6, steps=300, wrap=False)
_HASTY_GENERATIONS = 8  # after these, trials get more patience

_COPIES = (3.0, 2.0, 1.0, 1.0)  # of the best members, among the parents
_NEAR = 0.5  # a start whose error (eq. 3.4, in squared levers) is less is worth searching around
_NEAR_DEVIATION = 0.3


class _Scratch(NamedTuple):
    costs: FloatArray
    order: IntArray
    weights: FloatArray
    mean: FloatArray
    deviation: FloatArray
    mutants: FloatArray


@kernel
def search(
    chain: FloatArray,
    joints: FloatArray,
    aim: FloatArray,
    plan: IntArray,
    goals: FloatArray,
    starts: FloatArray,
    seed: int,
    first: int,
    answers: FloatArray,
    reports: FloatArray,
    history: FloatArray,
) -> bool:
    """Solve each goal, from its start if there are any. False if the input needs mending first.

    `plan` is the population, the generations in a round, and the most generations in all. `first`
    is the first goal's place in its batch, which with `seed` decides its random numbers. If
    `history` has rows, they get the first goal's best error, mean error and spread by generation.
    """
    if not _clean(goals, starts, joints):
        return False
    members, dof, group = plan[0], joints.shape[1], min(len(goals), _GROUP)
    work = new_workspace(chain, dof)
    rows = np.empty(((group + 1) * members + group * WIDTH + 2, dof))
    trials = rows[(group + 1) * members : -2]
    whole = np.empty(group * (WIDTH + 1) + members, np.int64)
    owners, pending = whole[: group * WIDTH], whole[group * WIDTH : -members]
    numbers = np.empty(members + len(_COPIES))
    mutants = rows[group * members : (group + 1) * members]
    scratch = _Scratch(
        numbers[:members], whole[-members:], numbers[members:], rows[-2], rows[-1], mutants
    )
    for rank, copies in enumerate(_COPIES):
        scratch.weights[rank] = copies
    streams = np.empty(group, np.uint64)

    for low in range(0, len(goals), group):
        high = min(low + group, len(goals))
        for i in range(low, high):
            reports[i, COST], reports[i, GENERATIONS] = math.inf, 0
            streams[i - low] = scramble(scramble(seed) + np.uint64(first + i))
        count = _unsolved(reports, low, high, pending)
        if len(starts):
            todo, given = pending[:count], starts[low:high]
            descend(chain, joints, aim, _FROM_START, goals, todo, given, answers, reports, work)

        for generation in range(plan[2]):
            count = _unsolved(reports, low, high, pending)
            if not count:
                break
            for place in range(count):
                i = pending[place]
                x = rows[(i - low) * members : (i - low + 1) * members]
                stream = streams[i - low : i - low + 1]
                start = starts[i : i + (generation == 0)]
                age = generation % plan[1]
                _evolve(chain, joints, aim, goals[i], start, age, x, stream, scratch, work)
                for rank in range(WIDTH):  # every goal's best member before any second best
                    owners[rank * count + place] = i
                    _copy(x[scratch.order[rank]], trials[rank * count + place])
                reports[i, GENERATIONS] = generation + 1
                if i == 0 and generation < len(history):
                    _summarise(x, scratch, history[generation])
                _breed(joints, age, plan[1], x, stream, scratch)
            pace = _FROM_MEMBER if generation < _HASTY_GENERATIONS else _THOROUGH
            todo = owners[: count * WIDTH]
            descend(chain, joints, aim, pace, goals, todo, trials, answers, reports, work)

        count = _unsolved(reports, low, high, pending)
        for place in range(count):
            _copy(answers[pending[place]], trials[place])
        todo = pending[:count]
        descend(chain, joints, aim, _TO_CLOSEST, goals, todo, trials, answers, reports, work)
    for i in range(len(starts)):
        _unwind(answers[i], starts[i], joints)
    return True


@routine
def _evolve(
    chain: FloatArray,
    joints: FloatArray,
    aim: FloatArray,
    goal: FloatArray,
    start: FloatArray,
    age: int,
    x: FloatArray,
    stream: Stream,
    scratch: _Scratch,
    work: Workspace,
) -> None:
    """Rank a population, after drawing it afresh if a round begins."""
    kind, lower, upper = int(aim[KIND]), joints[DRAW_LOWER], joints[DRAW_UPPER]
    if age == 0:
        fill_costs(chain, goal, kind, start, scratch.costs, work.q, work.frames)
        if len(start) and scratch.costs[0] < _NEAR * aim[LEVER] ** 2:
            for j in range(len(lower)):
                scratch.deviation[j] = _NEAR_DEVIATION
            sample_gaussian(start[0], scratch.deviation, stream, x)
        else:
            sample_uniform(lower, upper, stream, x)
    fill_costs(chain, goal, kind, x, scratch.costs, work.q, work.frames)
    _rank_best(scratch.costs, scratch.order)


@routine
def _breed(
    joints: FloatArray, age: int, span: int, x: FloatArray, stream: Stream, scratch: _Scratch
) -> None:
    """Replace a ranked population with its offspring; the last of a round are mutants."""
    if age == span - 1:
        return
    if age == span - 2 and age > 0:
        target_to_2best(x, scratch.order[0], 1.0, stream, scratch.mutants)
        for i in range(len(x)):
            _copy(scratch.mutants[i], x[i])
    else:
        fit_gaussian(x, scratch.order, scratch.weights, scratch.mean, scratch.deviation)
        sample_gaussian(scratch.mean, scratch.deviation, stream, x)
    redraw_outside(x, joints[DRAW_LOWER], joints[DRAW_UPPER], stream)


@inline
def _rank_best(costs: FloatArray, order: IntArray) -> None:
    """Put the indices of the `WIDTH` least costs at the front of `order`, by insertion."""
    for i in range(len(costs)):
        place = min(i, WIDTH)
        while place > 0 and costs[i] < costs[order[place - 1]]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = i


@routine
def _summarise(x: FloatArray, scratch: _Scratch, row: FloatArray) -> None:
    total = variance = 0.0
    for i in range(len(x)):
        total += scratch.costs[i]
    for j in range(x.shape[1]):
        plain = squared = 0.0
        for i in range(len(x)):
            plain, squared = plain + x[i, j], squared + x[i, j] ** 2
        variance += max(squared / len(x) - (plain / len(x)) ** 2, 0.0)
    row[0], row[1] = scratch.costs[scratch.order[0]], total / len(x)
    row[2] = math.sqrt(variance / x.shape[1])


@inline
def _unsolved(reports: FloatArray, low: int, high: int, pending: IntArray) -> int:
    count = 0
    for i in range(low, high):
        if reports[i, COST] > 0:
            pending[count] = i
            count += 1
    return count


@inline
def _copy(source: FloatArray, target: FloatArray) -> None:
    for j in range(len(source)):
        target[j] = source[j]


@inline
def _unwind(q: FloatArray, start: FloatArray, joints: FloatArray) -> None:
    """Of the whole turns that a joint's limits allow, take the one nearest the start."""
    for j in range(len(q)):
        period = joints[PERIOD, j]
        if period and abs(start[j] - q[j]) > 0.5 * period:
            nearer = q[j] + period * np.rint((start[j] - q[j]) / period)
            if joints[LOWER, j] <= nearer <= joints[UPPER, j]:
                q[j] = nearer


@routine
def _clean(goals: FloatArray, starts: FloatArray, joints: FloatArray) -> bool:
    """Whether every goal is a rigid transform and every start is within the limits."""
    fault = 0.0
    for i in range(len(goals)):
        g = goals[i]
        for a in range(3):
            b, c = (a + 1) % 3, (a + 2) % 3
            fault += abs(g[0, a] ** 2 + g[1, a] ** 2 + g[2, a] ** 2 - 1) + abs(g[3, a])
            fault += abs(g[b, 0] * g[c, 1] - g[c, 0] * g[b, 1] - g[a, 2]) + (abs(g[a, 3]) > 1e9)
            fault += abs(g[0, a] * g[0, b] + g[1, a] * g[1, b] + g[2, a] * g[2, b]) + 0 * g[a, 3]
        if not fault + abs(g[3, 3] - 1) < 1e-11:
            return False
        fault = 0.0
    for i in range(len(starts)):
        for j in range(starts.shape[1]):
            value = starts[i, j]
            if not (joints[LOWER, j] <= value <= joints[UPPER, j] and math.isfinite(value)):
                return False
    return True
