"""Whether the tool reaches every waypoint, and stays on the path between them."""

from dataclasses import dataclass

import numpy as np

from wamik.arrays import FloatArray
from wamik.ik.goal import Tolerance, pose_errors
from wamik.planning.timing.grid import value_at
from wamik.planning.toolpath import ToolPath
from wamik.sim.checks.matching import nearest_places
from wamik.sim.checks.sweep import Sweep
from wamik.sim.checks.trial import Trial, angle_text, length_text
from wamik.sim.report import Check, Series

# PyBullet's link frames pass through float32: metres for each metre of reach, and radians.
_ROUNDING = np.array([3e-7, 1.5e-6])
_LEAD = 0.5  # waypoints by which a smoothed motion may be ahead of its progress, or behind
_MEASURES = (("position", "m", length_text), ("orientation", "rad", angle_text))


@dataclass(frozen=True, eq=False)
class Following:
    """A motion held against the waypoints of a path, of which `path.poses[0]` is number `first`."""

    trial: Trial
    sweep: Sweep
    path: ToolPath
    first: int
    tolerance: Tolerance
    path_tolerance: Tolerance

    def check(self) -> tuple[list[Check], Series]:
        """The checks at the waypoints and between them, and each sample's place and error."""
        claimed = self._claimed_progress()
        progress, errors = self._strays(claimed)
        limits = np.broadcast_to(self._loose, errors.shape)
        checks = self._at_waypoints(claimed)
        checks += self._findings("path", "strays by", errors, limits, self.sweep.places, progress)
        samples = self.sweep.samples
        return checks, Series(self.first + progress[samples], *errors[samples].T)

    @property
    def _loose(self) -> FloatArray:
        return np.maximum(_pair(self.tolerance), _pair(self.path_tolerance))

    def _claimed_progress(self) -> FloatArray | None:
        """Each sample's place on the path, if the motion says so or has a row for each waypoint."""
        motion, last = self.trial.motion, len(self.path) - 1
        if motion.progress is not None:
            progress = motion.progress - self.first
            if np.all(np.diff(progress, prepend=0, append=last) >= -1e-9):
                return np.maximum.accumulate(np.clip(progress, 0, last))
        if motion.times is None and len(motion) == len(self.path):
            return np.arange(len(motion), dtype=float)
        return None

    def _strays(self, claimed: FloatArray | None) -> tuple[FloatArray, FloatArray]:
        """Each probe's place on the path, and its errors there."""
        if claimed is None:
            return self._nearest(self.sweep.tool, self.path)
        places = self.sweep.places
        lead = 0.0 if self.trial.motion.times is None else _LEAD
        before, after = claimed[np.floor(places).astype(int)], claimed[np.ceil(places).astype(int)]
        windows = np.maximum(before - lead, 0), after + lead
        return self._nearest(self.sweep.tool, self.path, windows, value_at(claimed, places))

    def _at_waypoints(self, claimed: FloatArray | None) -> list[Check]:
        sweep, poses = self.sweep, self.path.poses
        track, waypoints = ToolPath(sweep.tool, self.path.goal), np.arange(len(poses), dtype=float)
        limits = np.tile(self._loose, (len(poses), 1))
        if claimed is None:
            probes, errors = self._nearest(poses, track)
        else:
            samples, last = sweep.samples.astype(float), len(claimed) - 1
            before = samples[np.maximum(np.searchsorted(claimed, waypoints + 1e-9) - 1, 0)]
            after = samples[np.minimum(np.searchsorted(claimed, waypoints - 1e-9), last)]
            windows = np.minimum(before, after), np.maximum(before, after)
            if self.trial.motion.times is None:
                limits[np.isin(waypoints, np.round(claimed, 9))] = _pair(self.tolerance)
            guess = np.interp(waypoints, claimed, samples)
            probes, errors = self._nearest(poses, track, windows, guess, limits)
        places = value_at(sweep.places, probes)
        return self._findings("waypoint", "misses by", errors, limits, places, waypoints)

    def _nearest(
        self,
        poses: FloatArray,
        track: ToolPath,
        windows: tuple[FloatArray, FloatArray] | None = None,
        guess: FloatArray | None = None,
        limits: FloatArray | None = None,
    ) -> tuple[FloatArray, FloatArray]:
        """Each pose's place on a track and its two errors there; at `guess`, if that is better."""
        places = nearest_places(poses, track, Tolerance(*self._loose), self.trial.watcher, windows)
        errors = np.empty((len(poses), 2))
        for batch in self.trial.batches("Measuring errors", len(poses), 2048):
            tried = np.array([places[batch]] if guess is None else [guess[batch], places[batch]])
            found = np.stack(pose_errors(poses[batch], track.at(tried), track.goal), axis=-1)
            scale = self._loose if limits is None else limits[batch]
            better = (found / scale).max(axis=-1).argmin(axis=0), np.arange(tried.shape[1])
            places[batch], errors[batch] = tried[better], found[better]
        return places, errors

    def _findings(
        self,
        where: str,
        verb: str,
        errors: FloatArray,
        limits: FloatArray,
        places: FloatArray,
        progress: FloatArray,
    ) -> list[Check]:
        reach = float(np.abs(self.sweep.tool[:, :3, 3]).max())
        margins = 1 - errors / (limits + _ROUNDING * (max(reach, 1), 1))
        checks = []
        for column, (measure, unit, words) in enumerate(_MEASURES):
            if measure == "orientation" and self.path.goal == "position":
                continue
            row = margins[:, column].argmin()
            worst, limit = float(errors[row, column]), float(limits[row, column])
            checks.append(
                self.trial.finding(
                    f"{where} {measure}",
                    margins[row, column],
                    f"the tool {verb} up to {words(worst)}; the tolerance is {words(limit)}",
                    places[row],
                    self.first + round(progress[row]),
                    worst=worst,
                    limit=limit,
                    unit=unit,
                )
            )
        return checks


def _pair(tolerance: Tolerance) -> FloatArray:
    return np.array([tolerance.position, tolerance.orientation])
