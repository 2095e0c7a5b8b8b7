"""What BP-εMAg-ES reached in 25 runs (Hellwig and Beyer 2020, Tables II to V)."""

import csv
import functools
from importlib.resources import files
from typing import Any

REDEFINED = ("RC28", "RC30")  # the paper ran earlier versions of these


def comparable_median(label: str) -> float | None:
    """The paper's median, if that run was feasible and on the problem as it now stands."""
    figures = published_results()[label]
    return None if label in REDEFINED or figures.get("median ν") else figures.get("median")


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
