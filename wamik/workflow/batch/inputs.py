"""From files, folders and patterns to a list of files."""

import glob
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from wamik.files.paths import PATH_SUFFIXES
from wamik.workflow.project import SUFFIX

_SUFFIXES = (*PATH_SUFFIXES, SUFFIX)
_HIDDEN = (".", "~$")  # the second marks the lock of an open workbook


def find_inputs(arguments: Iterable[str | Path], skip: Iterable[Path] = ()) -> list[Path]:
    """Each file once, in the order given, but none of `skip`. What names no file stays as it is."""
    seen = {os.path.realpath(file) for file in skip}
    files = []
    for file in (file for argument in arguments for file in _expand(Path(argument))):
        if (real := os.path.realpath(file)) not in seen:
            seen.add(real)
            files.append(file)
    return files


def _expand(argument: Path) -> Iterator[Path]:
    """A name that exists is never a pattern, so `weld[1].csv` means itself."""
    matches = [] if os.path.lexists(argument) else glob.glob(str(argument), recursive=True)  # noqa: PTH207
    for match in map(Path, sorted(matches) or [str(argument)]):
        yield from (_within(match) if os.path.isdir(match) else []) or [match]  # noqa: PTH112


def _within(folder: Path) -> list[Path]:
    files = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(_HIDDEN)]
        names = [name for name in names if not name.startswith(_HIDDEN)]
        files += [Path(parent, name) for name in names if name.lower().endswith(_SUFFIXES)]
    return sorted(file for file in files if not file.is_fifo())
