"""Points along the curves that a path can be made from, in metres and radians."""

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.errors import InputError
from wamik_gui.model.arithmetic import evaluate

PLANES = {"xy": (0, 1, 2), "yz": (1, 2, 0), "zx": (2, 0, 1)}  # its two axes, then the normal


def line(start: ArrayLike, end: ArrayLike, count: int) -> FloatArray:
    """From one point to another."""
    return np.linspace(np.asarray(start, dtype=float), np.asarray(end, dtype=float), count)


def arc(
    centre: ArrayLike, radius: float, plane: str, first: float, sweep: float, count: int
) -> FloatArray:
    """From the angle `first`, counted from the plane's first axis, through `sweep`."""
    angles = np.linspace(first, first + sweep, count)
    points = np.zeros((count, 3))
    points[:, PLANES[plane][:2]] = radius * np.column_stack([np.cos(angles), np.sin(angles)])
    return points + np.asarray(centre)


def circle(centre: ArrayLike, radius: float, plane: str, count: int) -> FloatArray:
    """Once round, ending where it began."""
    return arc(centre, radius, plane, 0, 2 * np.pi, count)


def helix(
    centre: ArrayLike, radius: float, plane: str, turns: float, rise: float, count: int
) -> FloatArray:
    """Round `centre`, while moving `rise` in all along the plane's normal."""
    points = arc(centre, radius, plane, 0, 2 * np.pi * turns, count)
    points[:, PLANES[plane][2]] += np.linspace(0, rise, count)
    return points


def typed(x: str, y: str, z: str, span: tuple[float, float], count: int) -> FloatArray:
    """Three formulas in t, as in Gao 2017, section 3.4."""
    t = np.linspace(*span, count)
    points = np.empty((count, 3))
    for column, (axis, formula) in enumerate(zip("xyz", (x, y, z), strict=True)):
        points[:, column] = evaluate(formula, {"t": t})
        if (wild := ~(np.abs(points[:, column]) < 1e6)).any():
            raise InputError(
                f"{axis}(t) has no usable value at t = {t[wild.argmax()]:g}; "
                "change the formula or the range of t"
            )
    return points
