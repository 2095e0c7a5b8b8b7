"""The thesis's figures. The CSV files beside this one hold them as printed, misprints included."""

import csv
from importlib.resources import files

from wamik.reproduce.table import Figures


def published_rows(name: str, labels: int) -> list[tuple[list[str], Figures]]:
    """Each line of a file, as its first `labels` cells and then its figures by column."""
    header, *lines = csv.reader((files(__package__) / f"{name}.csv").read_text().splitlines())
    return [(line[:labels], _figures(header[labels:], line[labels:])) for line in lines]


def _figures(columns: list[str], cells: list[str]) -> Figures:
    return {name: float(cell) if cell else None for name, cell in zip(columns, cells, strict=True)}
