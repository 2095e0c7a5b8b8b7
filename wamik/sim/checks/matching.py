"""Finding the nearest point of one line of poses to each pose of another, in order."""

import numpy as np

from wamik.arrays import FloatArray, IntArray
from wamik.compiled import kernel
from wamik.ik.goal import GoalKind, Tolerance
from wamik.planning.timing.grid import subdivide, value_at
from wamik.planning.toolpath import ToolPath
from wamik.robot.transforms import rotation_angle
from wamik.watch import Watcher

_STRAIGHT = 0.05  # radians of rotation that still count as a straight step
_ON_TRACK = 2.0  # the squared distance, in tolerances, of a pose that meets both of them
_NEARER = 0.01  # by this much, a later pass of the line must beat an earlier one
_BATCH = 2048


def nearest_places(
    poses: FloatArray,
    track: ToolPath,
    tolerance: Tolerance,
    watcher: Watcher,
    windows: tuple[FloatArray, FloatArray] | None = None,
) -> FloatArray:
    """The fractional index of the point on `track` nearest to each pose.

    `windows` are the first and last index to consider for each. Without them, the poses are taken
    to run along the track from its start, so that a track which crosses or retraces itself is
    matched with the right pass.
    """
    if len(track) == 1:
        return np.zeros(len(poses))
    batches = [slice(first, first + _BATCH) for first in range(0, len(track) - 1, _BATCH)]
    turns = [rotation_angle(track.poses[1:][b], track.poses[:-1][b]) for b in batches]
    corners = subdivide(np.concatenate(turns) / _STRAIGHT)
    pieces = []
    for first in range(0, len(corners), _BATCH):
        watcher.check()
        pieces.append(_embedded(track.at(corners[first : first + _BATCH]), track.goal, tolerance))
    line = np.concatenate(pieces)
    bounds = np.tile([0, len(line) - 1], (len(poses), 1))
    if windows is not None:
        bounds[:, 0] = np.minimum(np.searchsorted(corners, windows[0], "right") - 1, len(line) - 2)
        bounds[:, 1] = np.clip(
            np.searchsorted(corners, windows[1]), bounds[:, 0] + 1, len(line) - 1
        )
    places, reached = np.empty(len(poses)), 0.0
    for first in range(0, len(poses), _BATCH):
        watcher.report("Matching the path", first / len(poses))
        batch = slice(first, first + _BATCH)
        points = _embedded(poses[batch], track.goal, tolerance)
        before = _embedded(poses[max(first - 1, 0)][None], track.goal, tolerance)
        strides = np.linalg.norm(np.diff(points, axis=0, prepend=before), axis=1)
        reached = _walk(
            points, line, bounds[batch], 2 * strides + 4, windows is None, reached, places[batch]
        )
    return value_at(corners, places)


def _embedded(poses: FloatArray, goal: GoalKind, tolerance: Tolerance) -> FloatArray:
    """Poses as points whose distance, while small, is their error in tolerances."""
    turned = {
        "pose": poses[:, :3, :3].reshape(-1, 9) / np.sqrt(2),
        "axis": poses[:, :3, 2],
        "position": poses[:, :0, 0],
    }[goal]
    return np.hstack([poses[:, :3, 3] / tolerance.position, turned / tolerance.orientation])


@kernel
def _walk(
    points: FloatArray,
    line: FloatArray,
    bounds: IntArray,
    slack: FloatArray,
    in_order: bool,
    reached: float,
    places: FloatArray,
) -> float:
    """Fill `places`, and return how far along the line the last point is known to be.

    In order, the search for a point starts at the earliest place that the one before it could have
    had. It ends where the line has drawn away by more than the point's `slack`, or has left it
    twice: just past a sharp corner, the leg before is still near, but the next one is nearer.
    """
    for i in range(len(points)):
        start = reached if in_order else float(bounds[i, 0])
        best, entry, departures = np.inf, -1.0, 0
        for j in range(min(int(start), bounds[i, 1] - 1), bounds[i, 1]):
            length, along, away = 1e-12, 0.0, 0.0
            for k in range(points.shape[1]):
                step, offset = line[j + 1, k] - line[j, k], points[i, k] - line[j, k]
                length += step * step
                along += step * offset
                away += offset * offset
            least = max(start - j, 0.0)
            share = min(max(along / length, least), 1.0)
            squared = max(away - share * (2 * along - share * length), 0.0)
            if squared < best - _NEARER * departures:
                best, places[i] = squared, j + share
            if not in_order:
                continue
            if entry < 0 and squared <= _ON_TRACK:
                entry = j + max(share - np.sqrt((_ON_TRACK - squared) / length), least)
            if squared <= _ON_TRACK < away - 2 * along + length:
                departures += 1
            if departures == 2 or np.sqrt(squared) > np.sqrt(best) + slack[i]:
                break
        reached = entry if entry >= 0 else places[i]
    return reached
