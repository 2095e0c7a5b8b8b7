"""What BP-εMAg-ES reached in 25 runs (Hellwig and Beyer 2020, Tables II to V)."""

import csv
import functools
from importlib.resources import files
from typing import Any


@functools.cache
def published_results() -> dict[str, dict[str, Any]]:
    """The figures of each problem, by column. Those that were illegible are left out."""
    lines = (
        files("wamik.problems.cec2020").joinpath("published.csv").read_text("utf-8").splitlines()
    )
    return {
        row.pop("problem"): {
            column: cell if column == "c" else float(cell) for column, cell in row.items() if cell
        }
        for row in csv.DictReader(lines)
    }
