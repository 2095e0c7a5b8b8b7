"""Reading a tool path from any table, and writing one."""

import json
import logging
import math
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, get_args

import numpy as np

from wamik.arrays import FloatArray
from wamik.atomic import write_text
from wamik.errors import InputError, unknown_name
from wamik.files import rotations
from wamik.files.joints import joint_motion, names_joints
from wamik.files.path_columns import Notation, PathColumns
from wamik.files.tables.measures import in_seconds, in_si
from wamik.files.tables.read import parse_table, read_table
from wamik.files.tables.table import Table, TableOptions, check_size
from wamik.files.units import ANGLE, LENGTH
from wamik.ik.goal import GoalKind
from wamik.numerals import is_number
from wamik.planning.toolpath import ToolPath
from wamik.robot.transforms import rotation_about, transform
from wamik.text import tidy

if TYPE_CHECKING:
    from wamik.robot.robot import Robot

PATH_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".json", ".jsonl", ".npy")
MAX_WAYPOINTS = 1_000_000
PLAUSIBLE_LENGTH = 10.0  # metres; without a unit, more looks like millimetres
PLAUSIBLE_ANGLE = 2 * math.pi + 0.02

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class PathOptions(TableOptions):
    """How to read a path, and where to put it. Rotations are roll, pitch and yaw in radians."""

    max_rows = MAX_WAYPOINTS

    goal: GoalKind | None = None  # by default, as much as the file holds
    rotate: tuple[float, ...] | None = None  # the whole path, about the base's origin
    offset: tuple[float, ...] | None = None  # after `rotate`
    turn_tool: tuple[float, ...] | None = None  # the orientations alone, about the base's axes

    def __post_init__(self) -> None:
        if self.goal not in (None, *get_args(GoalKind)):
            raise unknown_name("goal", self.goal, get_args(GoalKind))


def read_path(
    file: str | Path, options: PathOptions = PathOptions(), robot: "Robot | None" = None
) -> ToolPath:
    """The path in a file. For a file of joint values, it is the path of `robot`'s tool."""
    return _path(read_table(file, options), Path(file).stem, options, robot)


def parse_path(
    text: str,
    options: PathOptions = PathOptions(),
    name: str = "pasted text",
    robot: "Robot | None" = None,
) -> ToolPath:
    """The path in a text, such as cells copied from a spreadsheet."""
    return _path(parse_table(tidy(text), name, options), name, options, robot)


def place(path: ToolPath, options: PathOptions) -> ToolPath:
    """The path with the options' goal, rotated, shifted, and with its tool turned."""
    goal = options.goal or path.goal
    if goal == "pose" and path.goal == "axis":
        raise InputError(f"{path.name}: gives only the tool's axis; use --goal axis or position")
    if goal != "position" and path.goal == "position" and options.turn_tool is None:
        raise InputError(
            f"{path.name}: has no orientations for --goal {goal}; give all waypoints one with "
            "--turn-tool (0,180deg,0 points the tool down)"
        )
    if options.rotate or options.offset:
        path = path.moved(transform(options.offset or (0, 0, 0), options.rotate or (0, 0, 0)))
    poses = path.poses.copy()
    if options.turn_tool:
        poses[:, :3, :3] = transform(rpy=options.turn_tool)[:3, :3] @ poses[:, :3, :3]
    return replace(path, poses=poses, goal=goal)


def _path(table: Table, name: str, options: PathOptions, robot: "Robot | None") -> ToolPath:
    check_size(table.source, len(table), max_rows=MAX_WAYPOINTS)
    columns = PathColumns.of(table)
    if columns.has_position or not names_joints(table, robot):
        return replace(place(_waypoints(columns, options), options), name=name)
    if robot is None:
        raise InputError(f"{table.source}: holds joint values; give the robot that they are for")
    motion = joint_motion(table, robot, options)
    return place(ToolPath(robot.fk(motion.q), "pose", motion.times, name), options)


def _waypoints(columns: PathColumns, options: PathOptions) -> ToolPath:
    columns.position()
    if options.goal != "position":
        return _poses(columns, *columns.orientation(), options)
    with suppress(InputError):  # orientations are not needed, but are kept if they are sound
        return _poses(columns, *columns.orientation(), options)
    return _poses(columns, None, [], options)


def _poses(
    columns: PathColumns, notation: Notation | None, turning: list[int], options: PathOptions
) -> ToolPath:
    table, position = columns.table, columns.position()
    time, corner = ([columns.roles[r]] if r in columns.roles else [] for r in ("t", "r41"))
    if time and not any(map(is_number, map(str, table.columns[time[0]]))):
        _log.warning("%s: %s holds no seconds, and is ignored", table.source, table.label(time[0]))
        time = []
    values = table.numbers([*position, *turning, *time], options.decimal)
    poses = np.tile(np.eye(4), (len(table), 1, 1))
    poses[:, :3, 3] = in_si(
        table, position, values[:, :3], LENGTH, options.length_unit, PLAUSIBLE_LENGTH
    )
    if corner:
        bottom = [columns.roles[role] for role in ("r41", "r42", "r43") if role in columns.roles]
        table.require(
            np.abs(table.numbers(bottom, options.decimal)).max(axis=1, initial=0) < 5e-7,
            "the matrix's last row is not 0, 0, 0, 1; if it holds the position, transpose it",
        )
    if notation:
        numbers = values[:, 3 : 3 + len(turning)]
        poses[:, :3, :3] = _rotations(table, notation, turning, numbers, options.angle_unit)
    goal: GoalKind = "position" if not notation else "axis" if notation == "axis" else "pose"
    times = in_seconds(table, time[0], values[:, -1].copy()) if time else None
    return ToolPath(poses, goal, times, table.source)


def _rotations(
    table: Table, notation: Notation, columns: list[int], values: FloatArray, unit: str | None
) -> FloatArray:
    if notation == "matrix":
        matrices = values.reshape(-1, 3, 3)
        table.require(
            rotations.skewness(matrices) <= rotations.ROUNDING,
            "the matrix is no rotation: its columns are not of length 1 and at right angles",
        )
        table.require(
            np.linalg.det(matrices) > 0,
            "the matrix is mirrored (its determinant is -1); reverse one of its axes",
        )
        return rotations.nearest_rotations(matrices)
    if notation in ("quaternion", "axis"):
        lengths = np.linalg.norm(values, axis=1)
        if (off := np.abs(lengths - 1) > rotations.ROUNDING).any():
            row = int(off.argmax())
            raise table.fault(row, f"the {notation} has length {lengths[row]:.4g}; it must be 1")
        return rotations.from_axis(values) if notation == "axis" else rotations.from_xyzw(values)
    angles = in_si(table, columns, values, ANGLE, unit, PLAUSIBLE_ANGLE)
    if notation == "rpy":
        return rotations.from_rpy(angles)
    if table.headings[columns[0]].key == "rx" and not np.array_equal(angles, values):
        _log.warning(
            "%s: rx, ry, rz are read as a rotation vector; if they are angles about x, y and z, "
            "call them roll, pitch, yaw in --columns",
            table.source,
        )
    return rotation_about(angles)


def write_path(file: str | Path, path: ToolPath) -> None:
    """Save a path as CSV, or as TSV or JSON if the file's name ends so."""
    suffix = Path(file).suffix.lower()
    if suffix in (".xlsx", ".npy"):
        raise InputError(f"{file}: a path is written as .csv, .tsv or .json; choose one of those")
    if suffix == ".json":
        names, values = _columns(path)
        rows = ",\n".join(json.dumps(dict(zip(names, row, strict=True))) for row in values.tolist())
        write_text(file, f"[\n{rows}\n]\n")
    else:
        write_text(file, path_csv(path, "\t" if suffix == ".tsv" else ","))


def path_csv(path: ToolPath, separator: str = ",") -> str:
    """A path as text, with the columns that its goal needs."""
    names, values = _columns(path)
    return "".join(separator.join(map(str, row)) + "\n" for row in [names, *values.tolist()])


def _columns(path: ToolPath) -> tuple[list[str], FloatArray]:
    positions, turns = path.poses[:, :3, 3], path.poses[:, :3, :3]
    unit = " (m)" if np.abs(positions).max(initial=0) > PLAUSIBLE_LENGTH else ""
    names, parts = [axis + unit for axis in "xyz"], [positions]
    if path.goal == "pose":
        names, parts = [*names, "qx", "qy", "qz", "qw"], [*parts, rotations.to_xyzw(turns)]
    if path.goal == "axis":
        names, parts = [*names, "axis_x", "axis_y", "axis_z"], [*parts, turns[:, :, 2]]
    values = np.hstack(parts).round(12) + 0.0  # without the noise of the last digits, or -0.0
    if path.times is None:
        return names, values
    return ["t", *names], np.column_stack([path.times, values])
