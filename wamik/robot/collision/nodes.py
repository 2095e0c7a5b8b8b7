"""The table of nodes that the collision kernels read. A body is a binary tree of them.

Every node is bounded by both a capsule and a box. A leaf is also a convex solid: the hull of some
points, swept by a disc about the box's z axis, and swept again by a ball. So a cylinder is two
points and a disc, a capsule is two points and a ball, and a box or a triangle is its corners.
"""

from wamik.arrays import FloatArray
from wamik.compiled import inline
from wamik.robot.vectors import Vector

START, END, RADIUS = 0, 3, 6  # the bounding capsule
CENTRE, AXES, HALF = 7, 10, 19  # the bounding box: its three axes, and half of each edge
LEFT, RIGHT = 22, 23  # a branch's children; in a leaf LEFT is SOLID or HALF_SPACE
FIRST, STOP, DISC, BALL = 24, 25, 26, 27  # a leaf's rows among the points, and its two radii
OWNER = 28  # a leaf's name, as an index
COLUMNS = 29

SOLID = -1
HALF_SPACE = -2  # all that lies below the leaf's one point


@inline
def vector_at(table: FloatArray, row: int, column: int) -> Vector:
    return table[row, column], table[row, column + 1], table[row, column + 2]
