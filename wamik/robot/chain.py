"""Folding a description into the table that the kernels read.

Fixed joints, locked joints and axis directions become constant transforms, so that every moving
joint acts about its local z and one compiled kernel serves every robot.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import InputError
from wamik.robot import kinematics
from wamik.robot.description import Description, Joint
from wamik.robot.transforms import rotation_about


@dataclass(frozen=True)
class Drive:
    """A joint's value: `ratio` times a variable, plus `offset`. With no variable it is held."""

    variable: int | None
    ratio: float
    offset: float


@dataclass(frozen=True, eq=False)
class Mount:
    """A link's place: `offset` in the frame after moving joint `frame`, or in the base's (-1)."""

    frame: int
    offset: FloatArray


@dataclass(frozen=True, eq=False)
class Chain:
    """The way from a base link to the tool."""

    table: FloatArray  # laid out as `kinematics` describes
    variables: tuple[Joint, ...]  # the joints that a configuration gives values to
    limits: FloatArray  # (2, n): lower and upper, narrowed by the joints that mimic them
    drives: dict[str, Drive]  # for every joint of the description that is not fixed
    mounts: dict[str, Mount]  # for every link


def fold(
    description: Description, base: str, tip: str, tool: FloatArray, locked: Mapping[str, float]
) -> Chain:
    """The chain from `base` down to `tip`, and on by `tool`.

    Joints beside the chain, such as a gripper's, are held where `locked` says, or else at the value
    within their limits that is nearest zero.
    """
    route = _route(description, base, tip)
    for joint in route:
        if joint.name in description.loose_joints:
            raise InputError(
                f"joint {joint.name} moves in more than one direction; make it fixed, "
                f"or start below it with --base {joint.child}"
            )
    by_name = {joint.name: joint for joint in description.joints}
    leaders = (_leader(joint, by_name)[0] for joint in route if joint.kind != "fixed")
    variables = tuple(dict.fromkeys(joint for joint in leaders if joint.name not in locked))
    drives = _drives(by_name, variables, locked, route)

    rows, here = [], Mount(-1, np.eye(4))
    mounts = {base: here}
    for joint in route:
        drive = drives.get(joint.name, Drive(None, 0, 0))
        reached = here.offset @ _displaced(joint, drive.offset)
        if drive.variable is None:
            here = Mount(here.frame, reached)
        else:
            onto_axis = _z_onto(np.array(joint.axis))
            slides = joint.kind == "prismatic"
            rows.append(_row(reached @ onto_axis, slides, drive.variable, drive.ratio))
            here = Mount(len(rows) - 1, onto_axis.T)
        mounts[joint.child] = here
    rows.append(_row(here.offset @ tool, False, 0, 0))
    _mount_the_rest(description, drives, mounts)
    return Chain(np.array(rows), variables, _limits(variables, route, drives), drives, mounts)


def _route(description: Description, base: str, tip: str) -> list[Joint]:
    into = {joint.child: joint for joint in description.joints}
    route: list[Joint] = []
    link = tip
    while link != base:
        if link not in into or len(route) > len(into):
            raise InputError(f"{tip} is not below {base}; choose another --base or --tip")
        route.append(into[link])
        link = into[link].parent
    return route[::-1]


def _leader(joint: Joint, by_name: Mapping[str, Joint]) -> tuple[Joint, float, float]:
    """The joint that this one follows in the end, with the ratio and offset."""
    ratio, offset = 1.0, 0.0
    for _ in by_name:
        if joint.mimic is None:
            return joint, ratio, offset
        leader = by_name.get(joint.mimic.joint)
        if leader is None or leader.kind == "fixed":
            raise InputError(
                f"joint {joint.name} mimics {joint.mimic.joint}, which is no moving joint; "
                "correct the name"
            )
        ratio, offset = ratio * joint.mimic.multiplier, offset + ratio * joint.mimic.offset
        joint = leader
    raise InputError(f"joint {joint.name} mimics itself in a loop; remove one of the mimic tags")


def _drives(
    by_name: Mapping[str, Joint],
    variables: tuple[Joint, ...],
    locked: Mapping[str, float],
    route: list[Joint],
) -> dict[str, Drive]:
    drives = {}
    for joint in by_name.values():
        if joint.kind == "fixed":
            continue
        leader, ratio, offset = _leader(joint, by_name)
        if leader in variables and joint in route:
            drives[joint.name] = Drive(variables.index(leader), ratio, offset)
        else:
            held = locked.get(leader.name, min(max(0.0, leader.lower), leader.upper))
            drives[joint.name] = Drive(None, 0.0, ratio * held + offset)
    return drives


def _limits(
    variables: tuple[Joint, ...], route: list[Joint], drives: dict[str, Drive]
) -> FloatArray:
    limits = np.array([[joint.lower for joint in variables], [joint.upper for joint in variables]])
    for joint in route:
        drive = drives.get(joint.name)
        if joint.mimic and drive and drive.variable is not None and drive.ratio:
            low, high = sorted(
                (end - drive.offset) / drive.ratio for end in (joint.lower, joint.upper)
            )
            limits[0, drive.variable] = max(limits[0, drive.variable], low)
            limits[1, drive.variable] = min(limits[1, drive.variable], high)
    return limits


def _mount_the_rest(
    description: Description, drives: dict[str, Drive], mounts: dict[str, Mount]
) -> None:
    """Attach the links beside the chain and above the base to their nearest mounted neighbour."""
    attached: dict[str, list[Joint]] = {link.name: [] for link in description.links}
    for joint in description.joints:
        attached[joint.parent].append(joint)
        attached[joint.child].append(joint)
    frontier = list(mounts)
    while frontier:
        link = frontier.pop()
        for joint in attached[link]:
            other = joint.child if joint.parent == link else joint.parent
            if other not in mounts:
                step = _displaced(joint, drives[joint.name].offset if joint.name in drives else 0)
                step = step if other == joint.child else np.linalg.inv(step).astype(float)
                mounts[other] = Mount(mounts[link].frame, mounts[link].offset @ step)
                frontier.append(other)


def _displaced(joint: Joint, value: float) -> FloatArray:
    """The child's frame in the parent's, with the joint at `value`."""
    motion = np.eye(4)
    if joint.kind == "prismatic":
        motion[:3, 3] = value * np.array(joint.axis)
    elif value:
        motion[:3, :3] = rotation_about(value * np.array(joint.axis))
    return joint.origin @ motion


def _z_onto(axis: FloatArray) -> FloatArray:
    """A rotation that takes z to `axis`."""
    x = np.eye(3)[np.abs(axis).argmin()]
    x = x - (x @ axis) * axis
    x = x / float(np.linalg.norm(x))
    rotation = np.eye(4)
    rotation[:3, :3] = np.column_stack([x, np.cross(axis, x), axis])
    return rotation


def _row(constant: FloatArray, slides: bool, variable: int, ratio: float) -> FloatArray:
    row = np.empty(kinematics.COLUMNS)
    row[: kinematics.FRAME] = constant[:3].T.ravel()
    row[[kinematics.SLIDES, kinematics.VARIABLE, kinematics.RATIO]] = slides, variable, ratio
    return row
