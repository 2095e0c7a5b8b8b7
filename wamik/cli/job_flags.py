"""The flags that say how to solve and time a path, and the job that all the flags make."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from wamik.cli.arm_flags import RobotFlags, SceneFlags
from wamik.cli.options import SolverSettings, assignments, numbers
from wamik.cli.path_flags import PathFlags
from wamik.errors import look_up

if TYPE_CHECKING:
    from wamik.ik.goal import Tolerance
    from wamik.workflow.job import Job, Settings

_STRATEGIES = {"steered": "steered", "warm-start": "warm-start"}


@dataclass(frozen=True)
class SolverFlags:
    solver: Annotated[
        str | None, Option(help="hybrid (the default), ee-eda, ee-eda-dm, or any other that suits.")
    ] = None
    set_: SolverSettings = None
    no_refine: Annotated[
        bool, Option("--no-refine", help="Stop a published solver at its paper's threshold.")
    ] = False
    seed: Annotated[int | None, Option(help="The same seed gives the same result.")] = None
    start: Annotated[
        str | None, Option(metavar="Q1,Q2,...", help="Joint values to start from (rad).")
    ] = None
    tolerance: Annotated[
        str | None, Option(metavar="M[,RAD]", help="At waypoints; 1e-6,1e-6 by default.")
    ] = None

    def apply(self, settings: "Settings") -> "Settings":
        """The settings with the flags that were given."""
        kept = settings.solver_settings if self.solver in (None, settings.solver) else {}
        return _changed(
            settings,
            solver=self.solver,
            solver_settings={**kept, **assignments("--set", self.set_)},
            refine=False if self.no_refine else None,
            seed=self.seed,
            start=self.start and numbers("--start", self.start),
            tolerance=_tolerance("--tolerance", self.tolerance, settings.tolerance),
        )


@dataclass(frozen=True)
class FollowFlags:
    strategy: Annotated[
        str | None,
        Option(help="steered (the default), or warm-start: one waypoint at a time, as published."),
    ] = None
    path_tolerance: Annotated[
        str | None,
        Option(
            metavar="M[,RAD]",
            help=f"Between waypoints; 0.001,{math.radians(0.5):.4f} (0.5°) by default.",
        ),
    ] = None
    room: Annotated[
        float | None, Option(metavar="RAD", help="To keep from joint limits if possible; 0.1.")
    ] = None

    def apply(self, settings: "Settings") -> "Settings":
        """The settings with the flags that were given."""
        between = _tolerance("--path-tolerance", self.path_tolerance, settings.path_tolerance)
        strategy = self.strategy and look_up("strategy", self.strategy, _STRATEGIES)
        return _changed(settings, strategy=strategy, path_tolerance=between, room=self.room)


@dataclass(frozen=True)
class TimingFlags:
    max_velocity: Annotated[
        str | None, Option(metavar="RAD/S", help="For all joints, or for each; 0.5 by default.")
    ] = None
    max_acceleration: Annotated[
        str | None, Option(metavar="RAD/S²", help="For all joints, or for each; 0.5 by default.")
    ] = None
    tool_speed: Annotated[
        float | None, Option(metavar="M/S", help="Move the tool at this speed where possible.")
    ] = None
    ignore_times: Annotated[
        bool, Option("--ignore-times", help="Go as fast as possible, whatever the file's times.")
    ] = False
    rate: Annotated[
        float | None, Option(metavar="HZ", help="Samples a second; 500 by default.")
    ] = None

    def apply(self, settings: "Settings") -> "Settings":
        """The settings with the flags that were given."""
        return _changed(
            settings,
            max_velocity=self.max_velocity and numbers("--max-velocity", self.max_velocity),
            max_acceleration=self.max_acceleration
            and numbers("--max-acceleration", self.max_acceleration),
            tool_speed=self.tool_speed,
            keep_times=False if self.ignore_times else None,
            rate=self.rate,
        )


def load_job(
    file: Path,
    reading: PathFlags,
    arm: RobotFlags,
    surroundings: SceneFlags,
    *changes: SolverFlags | FollowFlags | TimingFlags,
) -> "Job":
    """The job for a path file, a shipped example or a saved project, as the flags change it."""
    from wamik.workflow.job import Job
    from wamik.workflow.opening import open_saved

    if saved := open_saved(file):
        job = replace(saved, path=reading.place(saved.path), robot=arm.choice(saved.robot))
    else:
        job = Job(reading.read(file, arm.choice().load()), arm.choice())
    settings = job.settings
    for flags in changes:
        settings = flags.apply(settings)
    if surroundings.no_collisions:
        settings = replace(settings, collisions=False)
    return replace(job, scene=surroundings.load(job.scene), settings=settings)


def _changed(settings: "Settings", **given: Any) -> "Settings":
    return replace(settings, **{name: v for name, v in given.items() if v not in (None, "")})


def _tolerance(flag: str, text: str | None, old: "Tolerance") -> "Tolerance":
    if text is None:
        return old
    position, *angle = numbers(flag, text, 1, 2)
    return replace(old, position=position, orientation=angle[0] if angle else old.orientation)
