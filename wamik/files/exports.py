"""Results as text: joint values for each waypoint, and timed motions in three formats."""

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import InputError, look_up
from wamik.planning.motion import Motion

if TYPE_CHECKING:
    from wamik.planning.result import PathResult
    from wamik.robot.robot import Robot

FORMATS = {"csv": ".csv", "barrett": ".txt", "ros": ".yaml"}  # and the suffix of each

_BARE_EXPONENT = re.compile(r"(?<![\d.])(\d)e")  # YAML 1.1 takes 1e-05 for a string


def solution_csv(robot: "Robot", result: "PathResult") -> str:
    """A path's joint values, with each waypoint's status and errors."""
    return rows_csv(robot, result.q, result.status, result.position_error, result.orientation_error)


def rows_csv(
    robot: "Robot",
    q: FloatArray,
    status: Sequence[str],
    position_error: FloatArray,
    orientation_error: FloatArray,
) -> str:
    """The same table from its columns."""
    header = ["waypoint", "status", *robot.joint_names, "position_error", "orientation_error"]
    rows = zip(status, _joined(q, position_error, orientation_error), strict=True)
    lines = (f"{number},{word},{cells}\n" for number, (word, cells) in enumerate(rows, 1))
    return text_csv([header]) + "".join(lines)


def text_csv(rows: Iterable[Iterable[object]]) -> str:
    """Rows that hold users' text, which no spreadsheet will take for a formula."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return out.getvalue()


def motion_text(robot: "Robot", motion: Motion, format: str = "csv") -> str:
    """A timed motion in one of `FORMATS`."""
    from wamik.files.barrett import barrett_text

    write = look_up("format", format, {"csv": _csv, "barrett": barrett_text, "ros": _ros})
    if motion.times is None or not len(motion):
        raise InputError("the motion has no times; plan it before exporting it")
    parts = (motion.q, motion.times, motion.velocities, motion.accelerations)
    if not all(part is None or np.isfinite(part).all() for part in parts):
        raise InputError("the motion holds NaN or infinity, and cannot be exported")
    if (np.diff(motion.times) <= 0).any():
        raise InputError("the motion's times do not increase, so it cannot be exported")
    return write(robot, motion, motion.times)


def _csv(robot: "Robot", motion: Motion, times: FloatArray) -> str:
    header = ["time", *robot.joint_names]
    parts = [times, motion.q]
    if motion.velocities is not None:
        header += [f"{name}_velocity" for name in robot.joint_names]
        parts.append(motion.velocities)
    return text_csv([header]) + "\n".join(_joined(*parts)) + "\n"


def _ros(robot: "Robot", motion: Motion, times: FloatArray) -> str:
    fields = {
        "positions": motion.q,
        "velocities": motion.velocities,
        "accelerations": motion.accelerations,
    }
    columns = [
        [f"{name}: [{_yaml_floats(cells)}]" for cells in _joined(values, separator=", ")]
        for name, values in fields.items()
        if values is not None
    ]
    stamps = (divmod(round(time * 1e9), 10**9) for time in (times - times[0]).tolist())
    columns.append([f"time_from_start: {{sec: {s}, nanosec: {ns}}}" for s, ns in stamps])
    points = "".join("- " + "\n  ".join(lines) + "\n" for lines in zip(*columns, strict=True))
    names = json.dumps(robot.joint_names, ensure_ascii=False)
    return f"# trajectory_msgs/msg/JointTrajectory\njoint_names: {names}\npoints:\n{points}"


def _joined(*parts: FloatArray, separator: str = ",") -> list[str]:
    """Each row's numbers, with as many digits as give them back exactly."""
    return [separator.join(map(repr, row)) for row in (np.column_stack(parts) + 0.0).tolist()]


def _yaml_floats(cells: str) -> str:
    return _BARE_EXPONENT.sub(r"\1.0e", cells) if "e" in cells else cells


def _inert(cell: object) -> object:
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{cell}"
    return cell
