"""A DH table as a spreadsheet saves it: settings, a header, and a row for each joint."""

import csv
import re
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from wamik.errors import InputError
from wamik.robot.description import Description
from wamik.robot.dh import ROW_KEYS, SETTING_KEYS, describe

_NEEDED = ("a", "alpha", "d")
_ALIASES = {
    "α": "alpha",
    "θ": "theta",
    "offset": "theta",
    "thetaoffset": "theta",
    "joint": "name",
    "jointtype": "type",
    "min": "lower",
    "max": "upper",
    "qmin": "lower",
    "qmax": "upper",
    "lowerlimit": "lower",
    "upperlimit": "upper",
}
_UNITS = {"degree": "deg", "degrees": "deg", "radian": "rad", "radians": "rad"}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]$")
_SUBSCRIPT = re.compile(r"(?:_\{?|\()[ijn](?:-1)?[})]?|(?<=[adαθ])i(?:-1)?\b")
_SETTING = re.compile(r"""[#"\s]*+(\w++)["\s]*[=:,;\s]["\s]*+([^;\t"]*)""")
_WORDS = re.compile(r"[^\s(\[]+(?:\s?[(\[][^()\[\]]*[)\]])*")


@dataclass(frozen=True)
class _Column:
    key: str
    unit: str


def read_table(text: str, source: str, name: str) -> Description:
    """The arm in a table separated by commas, semicolons, tabs or spaces."""
    lines = list(enumerate(text.split("\n"), 1))
    header, delimiter, columns = _find_header(lines, source)
    document: dict[str, Any] = {}
    for _, line in lines[: header - 1]:
        if (match := _SETTING.match(line)) and match[1].lower() in SETTING_KEYS:
            document[match[1].lower()] = match[2].strip(", ").replace(",", ".")
    if "convention" not in document:
        raise InputError(
            f"{source}: does not say which DH convention it uses; put the line "
            "'convention: standard' or 'convention: modified' above the header"
        )
    rows = {
        f"line {number}": _row(cells, columns, f"{source}, line {number}")
        for number, line in lines[header:]
        if not line.lstrip().startswith("#") and any(cells := _cells(line, delimiter))
    }
    return describe({**document, "joints": list(rows.values())}, source, name, list(rows))


def _find_header(lines: list[tuple[int, str]], source: str) -> tuple[int, str, list[_Column]]:
    for number, line in lines[:100]:
        for delimiter in "\t;, ":
            columns = [_column(cell) for cell in _cells(line[:2000].lstrip("# "), delimiter)]
            keys = [column.key for column in columns]
            if set(_NEEDED) <= set(keys):
                _check_header(keys, f"{source}, line {number}")
                return number, delimiter, columns
    raise InputError(
        f"{source}: is no URDF, and has no DH header; name the columns a, alpha and d, and any of "
        f"{', '.join(key for key in ROW_KEYS if key not in _NEEDED)}"
    )


def _check_header(keys: list[str], place: str) -> None:
    """Other columns are passed over, unless one looks like a slip for a column that is absent."""
    absent = [key for key in ROW_KEYS if key not in keys]
    for key in keys:
        if key in ROW_KEYS and keys.count(key) > 1:
            raise InputError(f"{place}: two columns give {key}; remove one")
        if key not in ROW_KEYS and (near := get_close_matches(key, absent, n=1, cutoff=0.7)):
            raise InputError(f"{place}: unknown column {key!r}; did you mean {near[0]}?")


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return _WORDS.findall(line)
    reader = csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip() for cell in next(reader, [])]


def _column(heading: str) -> _Column:
    heading = _SUBSCRIPT.sub("", heading.lower()).strip()
    unit = match[1].strip().removesuffix("/s") if (match := _BRACKETS.search(heading)) else ""
    key = re.sub(r"[\s_]", "", _BRACKETS.sub("", heading))
    return _Column(_ALIASES.get(key, key), _UNITS.get(unit, unit))


def _row(cells: list[str], columns: list[_Column], place: str) -> dict[str, str]:
    if any(cells[len(columns) :]):
        raise InputError(
            f"{place}: has {len(cells)} cells under {len(columns)} headings; if its numbers have "
            "decimal commas, separate the cells with semicolons"
        )
    row = {}
    for column, cell in zip(columns, cells, strict=False):
        if cell and column.key in ("name", "type"):
            row[column.key] = f"joint{cell}" if cell.isdigit() else cell
        elif cell and column.key in ROW_KEYS:
            bare = re.fullmatch(r"[-+−\d.,e]+", cell.lower()) and column.key != "effort"
            row[column.key] = cell.replace(",", ".") + (column.unit if bare else "")
    for column in columns:
        if column.key in (*_NEEDED, "theta") and column.key not in row:
            raise InputError(f"{place}: {column.key} is empty; write 0 if that is meant")
    return row
