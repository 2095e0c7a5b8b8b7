"""The ways in which JSON holds a table."""

from dataclasses import replace
from functools import lru_cache
from itertools import chain, repeat
from typing import Any

from wamik.errors import InputError
from wamik.files.tables.headings import Heading, key_of
from wamik.files.tables.layout import Row, arrange
from wamik.files.tables.table import Table, check_size, no_rows

_ROWS = ("waypoints", "poses", "points", "path", "trajectory", "data", "rows")
_UNITS = ("unit", "units", "lengthunit", "lengthunits", "angleunit", "angleunits")
_POSITIONS = ("p", "pos", "position", "positions", "xyz", "translation", "point", "points")
_ROLL_PITCH_YAW = ("roll", "pitch", "yaw")


def read_records(document: Any, source: str) -> Table:
    """The table in a list of objects or of lists, or in an object that holds one or columns."""
    entries = _entries(document, source)
    if not entries:
        raise no_rows(source)
    check_size(source, len(entries))
    if all(isinstance(entry, list) and not _is_matrix(entry) for entry in entries):
        rows: list[Row] = [
            (number, [_cell(item) for item in entry]) for number, entry in enumerate(entries, 1)
        ]
        return replace(arrange(source, rows), place="entry")
    records, names = [], dict[str, str]()
    for entry in entries:
        records.append(record := dict[str, str]())
        _flatten("", entry, record)
        names |= record
        check_size(source, len(entries), len(names))
    columns = [[record.get(name, "") for record in records] for name in names]
    headings = [Heading.parse(name) for name in names]
    return Table(source, headings, columns, range(1, len(records) + 1), "entry")


def stated_units(document: Any) -> list[str]:
    """The units that an object gives beside its rows, as in `"units": "mm"`."""
    items = document.items() if isinstance(document, dict) else ()
    values = [value for key, value in items if key_of(key) in _UNITS]
    groups = [
        value.values() if isinstance(value, dict) else _listed(value) or [value] for value in values
    ]
    return [str(unit) for group in groups for unit in group]


def _entries(document: Any, source: str) -> list[Any]:
    if isinstance(document, list):
        one_row = bool(document) and not isinstance(document[0], list | dict)
        one_pose = _is_matrix(document) and document[3:] == [[0, 0, 0, 1]]
        return [document] if one_row or one_pose else document
    if not isinstance(document, dict):
        return []
    if isinstance(names := document.get("joint_names"), list) and _listed(document.get("q")):
        return _with_status([names, *_listed(document["q"])], _listed(document.get("status")))
    parts = {k: v for k, v in document.items() if key_of(k) not in _UNITS}
    if isinstance(parts.get("columns"), list) and isinstance(parts.get("data"), list):
        return [parts["columns"], *parts["data"]]
    lists = {k: _listed(v) for k, v in parts.items() if _listed(v)}
    known = [value for key, value in parts.items() if key_of(key) in _ROWS]
    if not (lists or known) or any(_is_position(key, value) for key, value in lists.items()):
        return [parts]  # a single pose
    if len(known) == 1 and sum(len(v) == len(_listed(known[0])) for v in lists.values()) <= 1:
        return _entries(known[0], source)
    if len(lists) == 1:
        return _entries(next(iter(lists.values())), source)
    if len({len(column) for column in lists.values()}) > 1:
        lengths = ", ".join(f"{key!r} has {len(column)}" for key, column in [*lists.items()][:20])
        raise InputError(
            f"{source}: its lists differ in length ({lengths}); "
            'even them out, or put the rows under "waypoints"'
        )
    return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]


def _is_position(key: str, value: list[Any]) -> bool:
    return Heading.parse(key).key in _POSITIONS and not isinstance(value[0], list | dict)


def _with_status(rows: list[Any], status: list[Any]) -> list[Any]:
    """The rows that `--json` prints, header first, each with its status if there are any."""
    if not status:
        return rows
    words = chain(["status"], status, repeat(None))
    return [[word, *_listed(row)] for word, row in zip(words, rows, strict=False)]


def _listed(value: Any) -> list[Any]:
    """A list, also from a data frame's `{"0": …, "1": …}`; empty for anything else."""
    if isinstance(value, dict) and all(key.isdigit() for key in value):
        return list(value.values())
    return value if isinstance(value, list) else []


def _flatten(name: str, value: Any, record: dict[str, str]) -> None:
    """Enter a value's cells in `record`, under names such as `position.x`."""
    if isinstance(value, dict):
        for key, item in value.items():
            _flatten(f"{name}.{key}" if name else key, item, record)
    elif isinstance(value, list) and _is_matrix(value):
        for i, row in enumerate(value, 1):
            record.update((f"m{i}{j}", _cell(item)) for j, item in enumerate(row, 1))
    elif isinstance(value, list):
        record.update(zip(_item_names(name, len(value)), map(_cell, value), strict=True))
    else:
        record[name] = _cell(value)


@lru_cache(maxsize=64)
def _item_names(name: str, count: int) -> list[str]:
    """Names for a list's items: telling ones where its own name gives their order, else numbers."""
    heading = Heading.parse(name.rpartition(".")[2])
    key, unit = heading.key, f" ({heading.unit})" if heading.unit else ""
    if count == 4 and key.endswith(("xyzw", "wxyz")):
        return [f"q{axis}" for axis in key[-4:]]
    if count == 3 and key.endswith(("rpy", "rollpitchyaw")):
        return [angle + unit for angle in _ROLL_PITCH_YAW]
    if count == 3 and key in _POSITIONS:
        return [axis + unit for axis in "xyz"]
    if count == 3 and key.endswith(("rotvec", "rotationvector", "axis")):
        return [f"{key}.{axis}{unit}" for axis in "xyz"]
    return [f"{key}.{index}{unit}" for index in range(count)]


def _is_matrix(value: list[Any]) -> bool:
    return len(value) in (3, 4) and all(isinstance(r, list) and len(r) in (3, 4) for r in value)


def _cell(value: Any) -> str:
    return "" if value is None else str(value)
