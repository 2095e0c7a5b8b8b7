"""Mechanical design: a robot gripper whose force varies least over its stroke (RC24).

The suite finds the force's extremes by a local search, so the objective has jumps, and its best
known value lies at one. Lengths are in mm.
"""

import math

import numpy as np

from wamik.arrays import FloatArray
from wamik.compiled import kernel, routine
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import define, values

_STROKE = 99.9999
_ACTUATOR_FORCE = 100.0
_CANNOT_CLOSE = 1e4  # stands for a value that does not exist because the links do not meet

_GOLDEN = (3 - math.sqrt(5)) / 2
_TOLERANCE = 1e-4
_PRECISION = math.sqrt(np.finfo(float).eps)


@define(
    24,
    "Robot gripper",
    [(10, 150), (10, 150), (100, 200), (0, 50), (10, 150), (100, 300), (1, 3.14)],
    2.5437856,
)
def gripper(x: FloatArray) -> Evaluation:
    """A rod from the actuator turns a lever, which carries the finger at a fixed angle."""
    rod, lever, finger, offset, pivot, length, finger_angle = x
    run = length - [[_STROKE], [0]]
    span = np.hypot(run, offset)
    swing = np.arccos((lever**2 + span**2 - rod**2) / (2 * lever * span)) - np.arctan(offset / run)
    closed, opened = 2 * (offset + pivot + finger * np.sin(swing + finger_angle))
    openings = np.array([closed - 50, -closed, 100 - opened, opened - 150])
    spread = np.empty(len(rod))
    _force_spread(x, spread)
    return values(
        np.where(np.isnan(spread), _CANNOT_CLOSE, spread),
        g=[
            *np.where(np.isnan(openings), _CANNOT_CLOSE, openings),
            length**2 + offset**2 - (rod + lever) ** 2,
            lever**2 - (rod - offset) ** 2 - run[0] ** 2,
            -run[0],
        ],
    )


@kernel
def _force_spread(x: FloatArray, out: FloatArray) -> None:
    for i in range(len(out)):
        links = x[0, i], x[1, i], x[2, i], x[3, i], x[5, i]
        out[i] = -_least_force(links, -1.0) - _least_force(links, 1.0)


@routine
def _force(links: tuple[float, ...], travel: float) -> float:
    rod, lever, finger, offset, length = links
    run = length - travel
    span = math.sqrt(run**2 + offset**2)
    at_actuator = math.acos((rod**2 + span**2 - lever**2) / (2 * rod * span))
    at_pivot = math.acos((lever**2 + span**2 - rod**2) / (2 * lever * span))
    rod_force = _ACTUATOR_FORCE / (2 * math.cos(at_actuator + math.atan(offset / run)))
    return rod_force * math.sin(at_actuator + at_pivot) * lever / finger


@routine
def _least_force(links: tuple[float, ...], sign: float) -> float:
    """A local minimum of the signed force over the stroke, by Brent's method (1973).

    It is NaN if the search meets a travel at which the links do not close.
    """
    low, high = 0.0, _STROKE
    best = second = third = _GOLDEN * _STROKE
    f_best = f_second = f_third = sign * _force(links, best)
    step = earlier_step = 0.0
    while not math.isnan(f_best):
        middle, least_step = (low + high) / 2, _PRECISION * abs(best) + _TOLERANCE / 3
        if abs(best - middle) <= 2 * least_step - (high - low) / 2:
            break
        near, far = (best - second) * (f_best - f_third), (best - third) * (f_best - f_second)
        to_vertex = ((best - second) * near - (best - third) * far) / (2 * (far - near))
        shrinking = abs(earlier_step) > max(least_step, 2 * abs(to_vertex))
        if shrinking and math.isfinite(to_vertex) and low < best + to_vertex < high:
            earlier_step, step = step, to_vertex
            if min(best + step - low, high - best - step) < 2 * least_step:
                step = math.copysign(least_step, middle - best)
        else:
            earlier_step = (low if best >= middle else high) - best
            step = _GOLDEN * earlier_step

        trial = best + math.copysign(max(abs(step), least_step), step)
        f_trial = sign * _force(links, trial)
        if f_trial <= f_best or math.isnan(f_trial):
            low, high = (best, high) if trial >= best else (low, best)
            best, second, third = trial, best, second
            f_best, f_second, f_third = f_trial, f_best, f_second
            continue
        low, high = (trial, high) if trial < best else (low, trial)
        if f_trial <= f_second or second == best:
            second, third, f_second, f_third = trial, second, f_trial, f_second
        elif f_trial <= f_third or third in (best, second):
            third, f_third = trial, f_trial
    return f_best
