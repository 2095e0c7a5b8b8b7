"""Checks on the options that built-in problems take."""

import numbers

from wamik.errors import SettingsError


def check_dimension(name: str, dimension: object, high: int = 10_000) -> None:
    """Refuse a number of variables that the problem cannot have."""
    if not (isinstance(dimension, numbers.Integral) and 2 <= int(dimension) <= high):
        raise SettingsError(f"{name}: dimension must be from 2 to {high}, not {dimension!r}")
