"""Numbers as people and spreadsheets spell them."""

import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import InputError

DecimalMark = Literal["point", "comma"]

_NUMBER = re.compile(r"[+-]?(?:(?:\d++(?:[.,]\d++)*+\.?|[.,]\d++)(?:e[+-]?\d+)?|nan|inf)", re.I)
_GROUPED = {  # thousands set apart, under each decimal mark
    "point": re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"),
    "comma": re.compile(r"[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
_SPACED = re.compile(r"[+-]?[1-9]\d{0,2}(?:[ '’]\d{3})+(?:[.,]\d*)?")
_WITH_UNIT = re.compile(r"(.{0,40}\d\.?)\s*([^\W\d_]{1,12}|°)")
_DASHES = str.maketrans("−–‑‐", "----", "\u200b\u200e\u200f")


class DoubtfulMark(InputError):
    """A comma or a point may be either a decimal mark or a thousands separator."""


def is_number(cell: str) -> bool:
    """Whether a cell is spelt like a number, with either decimal mark."""
    return bool(_NUMBER.fullmatch(cell) or _NUMBER.fullmatch(_tidy(cell)))


def split_unit(cell: str) -> tuple[str, str]:
    """The number and the word in a cell such as `12.5 mm`; of any other, the cell and no word."""
    parts = _WITH_UNIT.fullmatch(cell.strip())
    return (parts[1], parts[2]) if parts and is_number(parts[1]) else (cell, "")


def read_numerals(
    columns: Sequence[Sequence[str] | FloatArray], mark: DecimalMark | None, semicolons: bool
) -> FloatArray:
    """The value of each cell, (columns, rows), or NaN. All must use the same decimal mark."""
    if mark != "comma" or isinstance(columns[0], np.ndarray):
        with suppress(ValueError):
            return np.array(columns, dtype=float)
    cells = [str(cell) for column in columns for cell in column]
    if (mark == "comma" or (semicolons and not mark)) and "." not in "".join(cells):
        with suppress(ValueError):
            return np.array([float(c.replace(",", ".")) for c in cells]).reshape(len(columns), -1)
    cells = list(map(_tidy, cells))
    mark = mark or _decimal_mark(cells, semicolons)
    return np.array([_value(cell, mark) for cell in cells]).reshape(len(columns), -1)


def _tidy(cell: str) -> str:
    """A cell without typographic signs and spaces, or a spreadsheet's marks for text."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell.translate(_DASHES))
    cell = cell.strip(" \t\n'\"=")
    return re.sub("[ '’]", "", cell) if _SPACED.fullmatch(cell) else cell


def _decimal_mark(cells: list[str], semicolons: bool) -> DecimalMark:
    commas = [cell for cell in cells if "," in cell and _NUMBER.fullmatch(cell)]
    if not commas:
        return "point"
    points = [cell for cell in cells if "." in cell and _NUMBER.fullmatch(cell)]
    not_point = next((cell for cell in commas if not _GROUPED["point"].fullmatch(cell)), None)
    not_comma = next((cell for cell in points if not _GROUPED["comma"].fullmatch(cell)), None)
    if not_point and not_comma:
        raise InputError(
            f"mixes decimal commas ({not_point[:40]}) and points ({not_comma[:40]}); use one kind"
        )
    if not_comma:
        return "point"
    if any("," in cell for cell in points) or (not points and (not_point or semicolons)):
        return "comma"
    raise DoubtfulMark(
        f"{(points or commas)[0][:40]} could hold a decimal mark or a thousands separator"
    )


def _value(cell: str, mark: DecimalMark) -> float:
    separator = "." if mark == "comma" else ","
    if separator in cell:
        if not _GROUPED[mark].fullmatch(cell):
            return math.nan
        cell = cell.replace(separator, "")
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return math.nan
