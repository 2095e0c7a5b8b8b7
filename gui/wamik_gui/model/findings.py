"""What a result has to say, an entry for each stretch, check and note."""

from typing import NamedTuple

from wamik.sim.report import Check
from wamik_gui.model.solved import Solved

_LEVELS = {"failed": "error", "passed": "done", "not checked": "skipped"}
_MOST_STRETCHES = 100


class Finding(NamedTuple):
    """It concerns some `waypoints`, or a `reading` of the playback's clock, or neither."""

    level: str
    title: str
    detail: str
    waypoints: range = range(0)
    reading: float | None = None


def findings(result: Solved) -> list[Finding]:
    """Problems first."""
    outcome = result.outcome
    stretches = outcome.solution.stretches
    found = [
        Finding("error", "Cannot be followed", s.message, range(s.first, s.last + 1))
        for s in stretches[:_MOST_STRETCHES]
    ]
    if more := len(stretches) - len(found):
        found.append(Finding("error", "Cannot be followed", f"{more} more stretches"))
    checks = [_of_check(result, check) for check in outcome.report.checks]
    found += [check for check in checks if check.level == "error"]
    found += [Finding("note", "Note", note) for note in outcome.notes]
    return found + [check for check in checks if check.level != "error"]


def _of_check(result: Solved, check: Check) -> Finding:
    timeline, progress = result.timeline, result.outcome.report.series.progress
    reading = None
    if timeline.timed and check.time is not None:
        reading = check.time
    elif progress is not None and check.sample is not None:
        reading = timeline.reading_at(progress[check.sample])
    elif check.waypoint is not None:
        reading = timeline.reading_at(check.waypoint)
    return Finding(_LEVELS[check.status], check.name.capitalize(), check.message, reading=reading)
