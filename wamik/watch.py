"""How long work reports its progress and hears that it should stop."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from wamik.errors import Cancelled

if TYPE_CHECKING:
    from wamik.optimize.record import Progress


@dataclass(frozen=True)
class Watcher:
    """Callbacks for long work, all optional. They are called on the working thread."""

    on_progress: Callable[[str, float], object] | None = None  # a stage's name and fraction done
    on_generation: "Callable[[int, Progress], object] | None" = None  # with the waypoint's index
    cancelled: Callable[[], bool] | None = None

    def check(self) -> None:
        """Raise `Cancelled` if the work should stop."""
        if self.cancelled and self.cancelled():
            raise Cancelled("stopped")

    def report(self, stage: str, fraction: float) -> None:
        """Report progress, and stop if asked to."""
        self.check()
        if self.on_progress:
            self.on_progress(stage, fraction)

    def at(self, waypoint: int) -> "Watcher":
        """For solving one waypoint: its generations are heard under its index, and no progress."""
        hear = self.on_generation
        tell = (lambda _, progress: hear(waypoint, progress)) if hear else None
        return Watcher(None, tell, self.cancelled)

    def named(self, stage: str) -> "Watcher":
        """For a part of the work: its progress is shown under this name, and no generations."""
        return Watcher(lambda _, fraction: self.report(stage, fraction), None, self.cancelled)


UNWATCHED = Watcher()
