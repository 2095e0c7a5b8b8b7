"""The organisers' data files. They have no licence, so users bring their own copy."""

import os
import zipfile
import zlib
from pathlib import Path, PureWindowsPath

import numpy as np

from wamik.arrays import FloatArray
from wamik.errors import InputError
from wamik.text import MEGABYTE, decode, read_bytes

VARIABLE = "WAMIK_CEC2020_DATA"
HOW_TO_GET = (
    "download SOFTWARE.zip from https://github.com/P-N-Suganthan/2020-RW-Constrained-Optimisation "
    f"and name it, or a folder with its input data, in --data (data= in Python) or {VARIABLE}"
)

_INSIDE_ARCHIVE = ("Software", "CEC2020", "input data")


def data_source(data: str | Path | None) -> Path | None:
    """The folder or archive that the caller or else the environment names."""
    named = data or os.environ.get(VARIABLE)
    if named and not isinstance(named, str | os.PathLike):
        raise InputError(f"data must be the path of a folder or of SOFTWARE.zip, not {named!r}")
    return Path(named) if named else None


class DataFiles:
    """The files in SOFTWARE.zip, in the folder that it was unpacked to, or in any folder."""

    def __init__(self, data: str | Path | None, problem: str) -> None:
        source = data_source(data)
        if source is None:
            raise InputError(f"{problem} needs the organisers' data files: {HOW_TO_GET}")
        self._source = source

    def table(self, name: str, *shape: int) -> FloatArray:
        """The numbers in `Function<name>.txt`, which must have this shape."""
        file = f"Function{name}.txt"
        place = f"{self._source}: {file}"
        lines = [line.split() for line in decode(self._read(file), place).splitlines()]
        try:
            numbers = np.array([line for line in lines if line], dtype=float).squeeze()
        except ValueError:
            numbers = np.empty(0)
        if numbers.shape != shape or not np.isfinite(numbers).all():
            size = " × ".join(map(str, shape))
            raise InputError(f"{place} must hold {size} numbers; for a good copy, {HOW_TO_GET}")
        return numbers

    def _read(self, file: str) -> bytes:
        try:
            content = (
                self._from_folder(file) if self._source.is_dir() else _unzip(self._source, file)
            )
        except OSError as error:
            reason = error.strerror or error
            raise InputError(f"{self._source}: cannot be read ({reason}); {HOW_TO_GET}") from None
        if content is None:
            raise InputError(f"{self._source}: has no {file}; {HOW_TO_GET}")
        return content

    def _from_folder(self, file: str) -> bytes | None:
        for skipped in range(len(_INSIDE_ARCHIVE), -1, -1):
            path = self._source.joinpath(*_INSIDE_ARCHIVE[skipped:], file)
            if path.is_file():
                return read_bytes(path, MEGABYTE)
        archive = self._source / "SOFTWARE.zip"
        return _unzip(archive, file) if archive.is_file() else None


def _unzip(path: Path, file: str) -> bytes | None:
    try:
        with zipfile.ZipFile(path) as archive:
            found = [m for m in archive.infolist() if PureWindowsPath(m.filename).name == file]
            if not found:
                return None
            official = "/".join(_INSIDE_ARCHIVE[1:])
            with archive.open(max(found, key=lambda m: official in m.filename)) as stream:
                content = stream.read(MEGABYTE + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise InputError(
            f"{path}: is neither a folder nor a sound zip file; {HOW_TO_GET}"
        ) from None
    if len(content) > MEGABYTE:
        raise InputError(f"{path}: {file} is larger than the limit of 1 MB; {HOW_TO_GET}")
    return content
