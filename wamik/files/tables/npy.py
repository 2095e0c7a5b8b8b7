"""NumPy's .npy files."""

from io import BytesIO
from tokenize import TokenError

import numpy as np

from wamik.errors import InputError
from wamik.files.tables.headings import Heading
from wamik.files.tables.table import Table, check_size, no_rows


def read_npy(data: bytes, source: str) -> Table:
    """The table in an array of rows, of 4×4 or 3×4 poses, or of named fields."""
    try:
        array = np.load(BytesIO(data), allow_pickle=False)
    except (ValueError, EOFError, MemoryError, OverflowError, SyntaxError, TokenError):
        raise InputError(
            f"{source}: is damaged, or holds Python objects; save an array of numbers"
        ) from None
    if array.ndim == 0 or array.size == 0:
        raise no_rows(source)
    if names := array.dtype.names:
        names = [name for name in names if array[name].ndim == 1 and _is_real(array[name])]
        headings, columns = [Heading.parse(name) for name in names], [array[n] for n in names]
    else:
        if array.shape == (4, 4) and _is_real(array) and list(array[3]) == [0, 0, 0, 1]:
            array = array[None]
        array = np.atleast_2d(array)
        check_size(source, len(array), array[0].size)
        headings = _headings(array, source)
        columns = list(array.reshape(len(array), -1).T)
    check_size(source, len(array), len(columns))
    places = range(1, len(array) + 1)
    return Table(source, headings, [column.astype(float) for column in columns], places)


def _headings(array: np.ndarray, source: str) -> list[Heading]:
    if _is_real(array) and array.ndim == 2:
        return [Heading()] * array.shape[1]
    if _is_real(array) and array.shape[1:] in ((3, 4), (4, 4)):
        return [Heading.parse(f"m{i + 1}{j + 1}") for i, j in np.ndindex(array.shape[1:])]
    raise InputError(
        f"{source}: holds {array.dtype} of shape {array.shape}; "
        "save real numbers of shape (N, columns) or (N, 4, 4)"
    )


def _is_real(array: np.ndarray) -> bool:
    return array.dtype.kind in "fiu"
