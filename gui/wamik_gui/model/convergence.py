"""The generations of a run, as they come in."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from wamik.arrays import FloatArray
from wamik.workflow.job import Job

if TYPE_CHECKING:
    from wamik.optimize.record import Progress

WAYPOINT, GENERATION, BEST, MEAN, SPREAD = range(5)  # the columns of a run's rows


def as_row(waypoint: int, step: "Progress") -> tuple[float, ...]:
    """A generation as one of a run's rows."""
    return waypoint, step.generation, step.best, step.mean, step.spread


@dataclass(eq=False)
class Run:
    """How the solver fared on each waypoint of a job."""

    job: Job
    rows: FloatArray = field(default_factory=lambda: np.empty((0, 5)))

    @property
    def label(self) -> str:
        """The solver, and whatever was changed about it. A newer run replaces one so labelled."""
        settings = self.job.settings
        words = [settings.solver]
        words += ["warm start"] * (settings.strategy == "warm-start" and settings.refine)
        words += ["unrefined"] * (not settings.refine)
        words += [f"seed {settings.seed}"] * bool(settings.seed)
        words += [f"{name} {value}" for name, value in settings.solver_settings.items()]
        return ", ".join(words)

    def add(self, rows: FloatArray) -> None:
        """Take in more generations."""
        self.rows = np.concatenate([self.rows, rows])

    def at(self, waypoint: int) -> FloatArray:
        """The rows of one waypoint."""
        return self.rows[self.rows[:, WAYPOINT] == waypoint]

    def searching(self) -> int:
        """The last waypoint that a population took a while over, or else the one that took most."""
        searched = self.rows[(self.rows[:, SPREAD] > 0) & (self.rows[:, GENERATION] > 3), WAYPOINT]
        return int(searched[-1] if len(searched) else self.generations().argmax())

    def generations(self) -> FloatArray:
        """How many generations or refinement steps each waypoint has had so far."""
        return np.bincount(self.rows[:, WAYPOINT].astype(int)).astype(float)

    def compares_with(self, other: "Run") -> bool:
        """Whether both ran the same path on the same arm."""
        return self.job.path is other.job.path and self.job.robot == other.job.robot

    def begins_like(self, other: "Run") -> bool:
        """Whether their curves coincide at first, as those of EE-EDA and EE-EDA/DM do."""
        return np.array_equal(self.rows[:3], other.rows[:3])

    def history(self) -> "dict[int, list[Progress]]":
        """The rows as the library's plots take them."""
        from wamik.optimize.record import Progress

        found: dict[int, list[Progress]] = {}
        for waypoint, generation, best, mean, spread in self.rows.tolist():
            step = Progress(int(generation), 0, best, 0, mean, spread)
            found.setdefault(int(waypoint), []).append(step)
        return found
