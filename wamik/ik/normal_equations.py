"""The 6×6 linear system of a damped least-squares step, for four arms at a time. Compiled."""

from wamik.arrays import FloatArray
from wamik.compiled import inline, routine
from wamik.robot.lanes import Lanes, load, spread, store
from wamik.robot.vectors import load_vector, plus, store_vector, times

RIGHT_SIDE = 36  # the matrix's entry (i, j) is row 6 i + j of a system; its right side follows
SYSTEM = 42


@routine
def fill_gram(jacobian: FloatArray, free: FloatArray, system: FloatArray) -> None:
    """Fill the lower triangle with J Jᵀ, counting only the variables whose `free` is 1."""
    _fill_block(jacobian, free, 0, 0, system)
    _fill_block(jacobian, free, 3, 0, system)
    _fill_block(jacobian, free, 3, 3, system)


@inline
def _fill_block(
    jacobian: FloatArray, free: FloatArray, top: int, left: int, system: FloatArray
) -> None:
    zero = spread(0.0)
    first = second = third = (zero, zero, zero)
    for j in range(len(free)):
        a = times(load_vector(jacobian, 6 * j + top), load(free, j))
        b = load_vector(jacobian, 6 * j + left)
        first, second, third = plus(first, b, a[0]), plus(second, b, a[1]), plus(third, b, a[2])
    store_vector(system, 6 * top + left, first)
    store_vector(system, 6 * top + left + 6, second)
    store_vector(system, 6 * top + left + 12, third)


@routine
def solve_damped(system: FloatArray, damping: Lanes) -> None:
    """Replace the right side b with (A + damping I)⁻¹ b, by symmetric Gaussian elimination."""
    for k in range(6):
        inverse = 1 / (load(system, 7 * k) + damping)
        right = load(system, RIGHT_SIDE + k)
        store(system, RIGHT_SIDE + k, right * inverse)
        for i in range(k + 1, 6):
            factor = load(system, 6 * i + k) * inverse
            store(system, 6 * k + i, factor)
            store(system, RIGHT_SIDE + i, load(system, RIGHT_SIDE + i) - factor * right)
            for j in range(k + 1, i + 1):
                store(system, 6 * i + j, load(system, 6 * i + j) - factor * load(system, 6 * j + k))
    for k in range(4, -1, -1):
        value = load(system, RIGHT_SIDE + k)
        for i in range(k + 1, 6):
            value = value - load(system, 6 * k + i) * load(system, RIGHT_SIDE + i)
        store(system, RIGHT_SIDE + k, value)
