"""The table of nodes that the collision kernels read. A body is a binary tree of them.

Every node is bounded by both a capsule and a box. A leaf is also a convex solid: the hull of some
points, swept by a disc about the box's z axis, and swept again by a ball. So a cylinder is two
points and a disc, a capsule is two points and a ball, and a box or a triangle is its corners.
"""

from typing import Any

from numba import extending, types
from numba.core import cgutils

START, END, RADIUS = 0, 3, 6  # the bounding capsule
CENTRE, AXES, HALF = 7, 10, 19  # the bounding box: its three axes, and half of each edge
LEFT, RIGHT = 22, 23  # a branch's children; in a leaf LEFT is SOLID or HALF_SPACE
FIRST, STOP, DISC, BALL = 24, 25, 26, 27  # a leaf's rows among the points, and its two radii
OWNER = 28  # a leaf's name, as an index
COLUMNS = 29

SOLID = -1
HALF_SPACE = -2  # all that lies below the leaf's one point

_intrinsic: Any = extending.intrinsic  # its stubs count the typing context as an argument
_VECTOR = types.UniTuple(types.float64, 3)


# Plain indexing tests every index for being negative. These two do not, and compile in no time.


@_intrinsic
def vector_at(_: Any, table: Any, row: Any, column: Any) -> Any:
    """Three numbers side by side in a table."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        numbers = [builder.load(place) for place in _places(context, builder, signature, values)]
        return context.make_tuple(builder, _VECTOR, numbers)

    return _VECTOR(table, types.intp, types.intp), generate


@_intrinsic
def put_vector(_: Any, table: Any, row: Any, column: Any, vector: Any) -> Any:
    """Write three numbers side by side in a table."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        for k, place in enumerate(_places(context, builder, signature, values)):
            builder.store(builder.extract_value(values[3], k), place)
        return context.get_dummy_value()

    return types.none(table, types.intp, types.intp, _VECTOR), generate


def _places(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    table = context.make_array(signature.args[0])(context, builder, values[0])
    first = cgutils.get_item_pointer(context, builder, signature.args[0], table, values[1:3])
    return [cgutils.gep_inbounds(builder, first, k) for k in range(3)]
