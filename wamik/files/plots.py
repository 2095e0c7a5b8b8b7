"""Plots of a motion: joints against their limits, errors, convergence, velocity and torque."""

import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from wamik.arrays import FloatArray
from wamik.atomic import replacing
from wamik.errors import SettingsError
from wamik.planning.motion import Motion
from wamik.planning.result import PathResult
from wamik.planning.timing.limits import velocity_limits
from wamik.robot.robot import Robot
from wamik.sim.report import Report

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from wamik.optimize.record import Progress

Convergence = Mapping[int, Sequence["Progress"]]  # by the waypoint's index

_FORMATS = ("png", "svg", "pdf")
_STYLE = {
    "text.parse_math": False,  # names come from users' files
    "text.usetex": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.grid": True,
    "axes.xmargin": 0.01,
    "grid.alpha": 0.25,
    "lines.linewidth": 1.3,
    "legend.frameon": False,
    "legend.fontsize": 8,
}
_ALARM = "#d62d2d"
_JOINTS_IN_ROW = 4
_MOST_POINTS = 4000
_MOST_CURVES = 300
_TINY = 1e-16


def plot_format(file: str | Path) -> str:
    """The format that a file's name asks for."""
    kind = Path(file).suffix.lower().removeprefix(".")
    if kind not in _FORMATS:
        raise SettingsError(f"{file}: plots are saved as .png, .svg or .pdf; change the name's end")
    return kind


def save_plots(
    file: str | Path,
    robot: Robot,
    motion: Motion,
    *,
    result: PathResult | None = None,
    report: Report | None = None,
    convergence: Convergence | None = None,
    max_velocity: ArrayLike | None = None,
    title: str = "",
) -> None:
    """Save one page with every plot that the arguments allow."""
    import matplotlib

    kind = plot_format(file)
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = _Page(robot, motion, result, report).figure(convergence or {}, max_velocity)
        figure.suptitle(f"{title}  ({robot.name})" if title else robot.name, fontweight="bold")
        with replacing(file) as scratch:
            figure.savefig(scratch, format=kind, dpi=110)


@dataclass(frozen=True, eq=False)
class _Page:
    robot: Robot
    motion: Motion
    result: PathResult | None
    report: Report | None

    def figure(self, convergence: Convergence, max_velocity: ArrayLike | None) -> "Figure":
        from matplotlib.figure import Figure  # not pyplot: no window, and no state between threads

        panels = self._error_panels() + self._rate_panels(max_velocity)
        if any(convergence.values()):
            panels.append(partial(_convergence, convergence))
        joints: list[Callable[[Axes], None]] = [
            partial(self._joint, joint) for joint in range(self.robot.dof)
        ]
        groups = [(joints, min(len(joints), _JOINTS_IN_ROW), 1.8)]
        if panels:
            groups.append((panels, 2 if len(panels) in (2, 4) else min(len(panels), 3), 2.9))
        heights = [math.ceil(len(group) / columns) * height for group, columns, height in groups]
        figure = Figure(figsize=(12, sum(heights) + 0.4), layout="constrained")
        parts = figure.subfigures(len(groups), squeeze=False, height_ratios=heights)[:, 0]
        for part, (group, columns, _) in zip(parts, groups, strict=True):
            grid = part.add_gridspec(math.ceil(len(group) / columns), columns)
            for cell, draw in enumerate(group):
                draw(part.add_subplot(grid[cell]))
        return figure

    def _along(self, axes: "Axes") -> FloatArray:
        """Label the x axis, and give each sample's place on it."""
        if self.motion.times is not None:
            axes.set_xlabel("time (s)")
            return self.motion.times
        progress = self.motion.progress
        self._number(axes, "sample" if progress is None else "waypoint")
        return 1 + (np.arange(len(self.motion), dtype=float) if progress is None else progress)

    def _number(self, axes: "Axes", label: str) -> None:
        """Make the x axis one of whole numbers, shaded where waypoints are not solved."""
        axes.set_xlabel(label)
        axes.locator_params("x", integer=True, min_n_ticks=1)
        for stretch in self.result.stretches[:_MOST_CURVES] if self.result else ():
            axes.axvspan(
                stretch.first + 0.5, stretch.last + 1.5, color=_ALARM, alpha=0.1, linewidth=0
            )

    def _joint(self, joint: int, axes: "Axes") -> None:
        _line(axes, self._along(axes), self.motion.q[:, joint], color=f"C{joint}")
        for limit in (self.robot.lower[joint], self.robot.upper[joint]):
            _limit(axes, limit)
        axes.set_title(self.robot.joint_names[joint])
        axes.set_ylabel("m" if self.robot.prismatic[joint] else "rad")

    def _error_panels(self) -> list[Callable[["Axes"], None]]:
        """At the waypoints as solved, or along a motion as PyBullet measured it."""
        series = self.report.series if self.report else None
        measured = series if series and series.position_error is not None else None
        source = self.result or measured if self.motion.times is None else measured or self.result
        if source is None:
            return []
        errors = (("position", source.position_error), ("orientation", source.orientation_error))
        return [
            partial(self._error, measure, values, source is self.result)
            for measure, values in errors
            if values is not None and (measure == "position" or values.any())
        ]

    def _error(self, measure: str, errors: FloatArray, at_waypoints: bool, axes: "Axes") -> None:
        name = f"{'waypoint' if at_waypoints else 'path'} {measure}"
        if at_waypoints:
            self._number(axes, "waypoint")
            _line(axes, np.arange(1.0, len(errors) + 1), np.maximum(errors, _TINY))
            _logarithmic(axes)
            axes.set_ylabel("m" if measure == "position" else "rad")
        scale, unit = (1e3, "mm") if measure == "position" else (180 / math.pi, "degrees")
        if not at_waypoints:
            _line(axes, self._along(axes), scale * errors)
            axes.set_ylabel(unit)
        for check in self.report.checks if self.report else ():
            if check.name == name and check.limit:
                _limit(axes, check.limit * (1 if at_waypoints else scale))
        axes.set_title(
            f"{measure.capitalize()} error {'at waypoints' if at_waypoints else 'from the path'}"
        )

    def _rate_panels(self, max_velocity: ArrayLike | None) -> list[Callable[["Axes"], None]]:
        motion, panels = self.motion, []
        if motion.times is None or len(motion) < 2:
            return []
        velocities = np.gradient(motion.q, motion.times, axis=0)
        panels.append(
            ("Velocity", velocities, velocity_limits(self.robot, max_velocity), "rad/s", "m/s")
        )
        if self.report and self.report.series.torque is not None:
            panels.append(("Torque", self.report.series.torque, self.robot.effort, "N m", "N"))
        return [partial(self._all_joints, *panel) for panel in panels]

    def _all_joints(
        self,
        title: str,
        values: FloatArray,
        limits: FloatArray,
        turning: str,
        sliding: str,
        axes: "Axes",
    ) -> None:
        """In the joints' own colours. Limits that differ are shown as shares of each."""
        unit = f"{turning} or {sliding}" if self.robot.prismatic.any() else turning
        if np.isfinite(limits).all() and np.ptp(limits):
            values, limits, unit = (
                100 * values / limits,
                np.array([100.0]),
                "% of each joint's limit",
            )
        for joint, column in enumerate(values.T):
            _line(axes, self._along(axes), column, color=f"C{joint}")
        for limit in np.unique([limits, -limits]):
            _limit(axes, limit)
        axes.set(title=title, ylabel=unit)


def _convergence(convergence: Convergence, axes: "Axes") -> None:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Normalize

    waypoints = sorted(index for index, steps in convergence.items() if steps)
    colours = ScalarMappable(Normalize(waypoints[0] + 1, waypoints[-1] + 1), "viridis")
    for index in waypoints[:: len(waypoints) // _MOST_CURVES + 1]:
        best = np.maximum([step.best for step in convergence[index]], _TINY**2)
        colour = colours.to_rgba(np.array(index + 1))
        _line(axes, np.arange(1.0, len(best) + 1), best, color=colour, alpha=0.7, linewidth=0.9)
    if len(waypoints) > 1:
        axes.figure.colorbar(colours, ax=axes, label="waypoint")
    _logarithmic(axes)
    axes.locator_params("x", integer=True, min_n_ticks=1)
    axes.set(title="Convergence", xlabel="generation", ylabel="best error")


def _line(axes: "Axes", x: FloatArray, y: FloatArray, **style: object) -> None:
    """A long series is thinned to the lowest and highest point of each of many pieces."""
    if (size := len(y) // _MOST_POINTS) > 2:
        pieces = np.pad(y, (0, -len(y) % size), "edge").reshape(-1, size)
        starts = np.arange(0, len(y), size)
        kept = np.union1d(starts + pieces.argmin(axis=1), starts + pieces.argmax(axis=1))
        x, y = x[kept], y[kept]
    axes.plot(x, y, marker="." if len(y) < 8 else "", **style)  # type: ignore[arg-type]


def _limit(axes: "Axes", value: float) -> None:
    if math.isfinite(value):
        axes.axhline(value, color=_ALARM, linestyle="--", linewidth=0.8)


def _logarithmic(axes: "Axes") -> None:
    """Matplotlib's own labels for this scale are mathtext, which is off."""
    axes.set_yscale("log")
    axes.yaxis.set_major_formatter("{x:.0e}")
    axes.yaxis.set_minor_formatter("")
