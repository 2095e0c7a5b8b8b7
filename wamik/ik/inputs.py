"""Checking and mending the poses and starts that callers give."""

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import BoolArray, FloatArray
from wamik.errors import InputError
from wamik.robot.robot import Robot

_ROUNDING = 2e-3  # the most that a rotation may be off and still be taken as rounded
_FARTHEST = 1e6
_BLOCK = 50_000  # poses checked at a time, to bound the memory


def is_packed(poses: object) -> bool:
    """Whether poses are already an array of the kind that `checked_poses` returns."""
    if not isinstance(poses, np.ndarray) or poses.dtype != float:
        return False
    return poses.shape[1:] == (4, 4) and poses.flags.c_contiguous and poses.flags.writeable


def checked_poses(poses: ArrayLike) -> FloatArray:
    """Poses as a new (N, 4, 4) array, with rounded rotations made exact."""
    try:
        stack = np.array(poses, dtype=float, order="C")
    except (TypeError, ValueError):
        raise InputError("poses must be 4×4 matrices of numbers") from None
    if stack.ndim not in (2, 3) or stack.shape[-2:] != (4, 4):
        raise InputError(f"poses must have shape (4, 4) or (N, 4, 4), not {stack.shape}")
    stack = stack.reshape(-1, 4, 4)
    for first in range(0, len(stack), _BLOCK):
        _mend(stack[first : first + _BLOCK], first)
    return stack


def _mend(poses: FloatArray, first: int) -> None:
    def refuse(faulty: BoolArray | np.bool_, fault: str) -> None:
        if faulty.any():
            raise InputError(f"pose {first + faulty.argmax() + 1} {fault}")

    refuse(~np.isfinite(poses).all(axis=(1, 2)), "holds NaN or infinity; give finite numbers")
    refuse(np.abs(poses).max(axis=(1, 2)) > _FARTHEST, "is over 1,000 km away; give metres")
    refuse(
        np.abs(poses[:, 3] - (0, 0, 0, 1)).max(axis=1) > _ROUNDING,
        "does not end in the row 0, 0, 0, 1; is it transposed?",
    )
    poses[:, 3] = 0, 0, 0, 1
    rotation = np.ascontiguousarray(poses[:, :3, :3])
    excess = rotation.swapaxes(1, 2) @ rotation - np.eye(3)
    size = np.abs(excess).max(axis=(1, 2))
    refuse(
        size > _ROUNDING, "has no rotation in its upper left 3×3; its columns must be orthonormal"
    )
    handedness = np.sum(np.cross(rotation[:, 0], rotation[:, 1]) * rotation[:, 2], axis=1)
    refuse(handedness < 0, "is mirrored; make its axes right-handed")
    if np.any(rounded := size > 1e-13):
        left, _, right = np.linalg.svd(rotation[rounded])
        poses[rounded, :3, :3] = left @ right


def checked_starts(
    robot: Robot, starts: ArrayLike, count: int
) -> tuple[FloatArray, tuple[str, ...]]:
    """A start within the limits for each of `count` poses, and a note if any had to be clamped."""
    given = robot.configurations(starts, "the start").reshape(-1, robot.dof)
    if len(given) not in (1, count):
        raise InputError(f"there are {len(given)} starts for {count} poses; give one, or one each")
    clamped = np.clip(given, robot.lower, robot.upper)
    excess = np.abs(given - clamped).max(axis=0, initial=0)
    beyond = [
        f"{name} by {size:.3g} {'m' if slides else 'rad'}"
        for name, size, slides in zip(robot.joint_names, excess, robot.prismatic, strict=True)
        if size
    ]
    note = f"the start lies beyond the limits ({', '.join(beyond)}) and was clamped to them"
    return clamped if len(given) == count else clamped.repeat(count, axis=0), (note,) * bool(beyond)
