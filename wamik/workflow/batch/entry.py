"""What became of one input: a row of the summary."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields
from typing import Literal

from wamik.files.exports import text_csv


@dataclass(frozen=True)
class Entry:
    """`incomplete` is not solved throughout, `unverified` failed a check, `error` did not run."""

    input: str = ""
    result: str = ""  # the file in the batch's folder, if one was written
    status: Literal["ok", "incomplete", "unverified", "error"] = "error"
    waypoints: int | None = None
    solved: int | None = None
    position_error: float | None = None  # the largest among the solved waypoints
    orientation_error: float | None = None
    duration: float | None = None
    message: str = ""


def summary_csv(entries: Iterable[Entry]) -> str:
    """The summary table. File names that are not Unicode get a question mark."""
    text = text_csv([[field.name for field in fields(Entry)], *map(astuple, entries)])
    return text.encode(errors="replace").decode()
