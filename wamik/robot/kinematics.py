"""Compiled forward kinematics, for four configurations at a time.

A chain is a table with a row for each moving joint and a last one for the tool. A row holds a
constant transform, after which the joint turns about, or slides along, its local z.
"""

import numpy as np

from wamik.arrays import FloatArray
from wamik.compiled import inline, kernel, routine
from wamik.robot.lanes import WIDTH, Lanes, load, spread
from wamik.robot.vectors import Vector, plus, sine_cosine, store_vector, times

# A row's columns: the transform's x, y and z axes and origin; whether the joint slides; which
# variable drives it, and by what ratio (a mimic joint shares another's variable).
X, Y, Z, ORIGIN = 0, 3, 6, 9
SLIDES, VARIABLE, RATIO = 12, 13, 14
COLUMNS = 15

FRAME = 12  # rows that a frame takes in a lane array, laid out like the first columns above


@inline
def _constant(chain: FloatArray, k: int, column: int) -> Vector:
    return spread(chain[k, column]), spread(chain[k, column + 1]), spread(chain[k, column + 2])


@inline
def _combine(x: Vector, y: Vector, z: Vector, local: Vector) -> Vector:
    """A vector taken from the axes x, y, z into the base's frame."""
    return plus(plus(times(x, local[0]), y, local[1]), z, local[2])


@inline
def _turned(a: Vector, b: Vector, sine: Lanes, cosine: Lanes) -> tuple[Vector, Vector]:
    """Two axes after a turn about the third."""
    return plus(times(a, cosine), b, sine), plus(times(b, cosine), a, -1.0 * sine)


@routine
def place_frames(chain: FloatArray, q: FloatArray, frames: FloatArray) -> None:
    """Fill `frames` with the frame after each joint, and last the tool's.

    `q` has a row of lanes for each variable, and `frames` has `FRAME` rows for each of the chain's.
    """
    x, y, z = _constant(chain, 0, X), _constant(chain, 0, Y), _constant(chain, 0, Z)
    origin = _constant(chain, 0, ORIGIN)
    for k in range(len(chain)):
        if k > 0:
            shift = _constant(chain, k, ORIGIN)
            origin = plus(plus(plus(origin, x, shift[0]), y, shift[1]), z, shift[2])
            if chain[k, X + 1] == 0 and chain[k, X + 2] == 0 and chain[k, X] > 0:  # as in DH
                y, z = _turned(y, z, spread(chain[k, Y + 2]), spread(chain[k, Y + 1]))
            else:
                x, y, z = (
                    _combine(x, y, z, _constant(chain, k, X)),
                    _combine(x, y, z, _constant(chain, k, Y)),
                    _combine(x, y, z, _constant(chain, k, Z)),
                )
        if k < len(chain) - 1:
            value = load(q, int(chain[k, VARIABLE])) * chain[k, RATIO]
            if chain[k, SLIDES]:
                origin = plus(origin, z, value)
            else:
                sine, cosine = sine_cosine(value)
                x, y = _turned(x, y, sine, cosine)
        store_vector(frames, k * FRAME + X, x)
        store_vector(frames, k * FRAME + Y, y)
        store_vector(frames, k * FRAME + Z, z)
        store_vector(frames, k * FRAME + ORIGIN, origin)


@inline
def gather(rows: FloatArray, first: int, q: FloatArray) -> None:
    """Put configurations `first` onwards in the lanes of `q`; the last one fills any left over."""
    for slot in range(WIDTH):
        row = min(first + slot, len(rows) - 1)
        for j in range(rows.shape[1]):
            q[j, slot] = rows[row, j]


@kernel
def fill_poses(chain: FloatArray, configurations: FloatArray, poses: FloatArray) -> None:
    """Fill `poses`, (N, K, 4, 4), with the last K frames of each configuration."""
    q = np.empty((configurations.shape[1], WIDTH))
    frames = np.empty((len(chain) * FRAME, WIDTH))
    skipped = len(chain) - poses.shape[1]
    for first in range(0, len(configurations), WIDTH):
        gather(configurations, first, q)
        place_frames(chain, q, frames)
        for i in range(first, min(first + WIDTH, len(configurations))):
            for k in range(poses.shape[1]):
                for column in range(4):
                    start = (skipped + k) * FRAME + 3 * column
                    for row in range(3):
                        poses[i, k, row, column] = frames[start + row, i - first]
                    poses[i, k, 3, column] = column == 3
