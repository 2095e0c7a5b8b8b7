"""A solver's settings as a flat list, for keyword arguments, command lines and forms.

A part's settings are named with a dot, as `selection.copies`; the last word alone will do where it
is unambiguous.
"""

import dataclasses
import functools
import math
import numbers
import types
import typing
from collections.abc import Mapping
from typing import Any, Literal, TypeVar

from wamik.errors import SettingsError, look_up

T = TypeVar("T")

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def setting(default: T, help: str, low: float = -math.inf, high: float = math.inf) -> T:
    """Declare a field that users may set, with its meaning and its inclusive range."""
    return dataclasses.field(default=default, metadata={"help": help, "low": low, "high": high})


@dataclasses.dataclass(frozen=True)
class Setting:
    """One setting. Its `kind` is bool, int, float, a Literal, a tuple or an optional of those."""

    name: str
    kind: Any
    value: Any
    help: str
    low: float
    high: float

    def parse(self, given: Any) -> Any:
        """A value or its text, as this setting's type and within its range."""
        try:
            return self._convert(given, self.kind)
        except (TypeError, ValueError, KeyError, OverflowError):
            raise SettingsError(
                f"{self.name} cannot be {given!r}; it takes {self._describe(self.kind)}"
            ) from None

    def _convert(self, given: Any, kind: Any) -> Any:
        origin, arguments = typing.get_origin(kind), typing.get_args(kind)
        if origin in (typing.Union, types.UnionType):
            unset = str(given).strip().lower() in ("none", "auto", "")
            return None if unset else self._convert(given, arguments[0])
        if origin is tuple:
            parts = (
                given.strip("()[] ").replace(",", " ").split() if isinstance(given, str) else given
            )
            return tuple(self._convert(part, arguments[0]) for part in parts)
        if origin is Literal:
            return {str(choice).lower(): choice for choice in arguments}[str(given).lower()]
        if kind is bool:
            return _TRUTH[str(given).lower()]
        number = float(given)
        within = math.isfinite(number) and self.low <= number <= self.high
        if not within or (kind is int and number != int(number)):
            raise ValueError(given)
        return kind(number)

    def _describe(self, kind: Any) -> str:
        origin, arguments = typing.get_origin(kind), typing.get_args(kind)
        if origin in (typing.Union, types.UnionType):
            return f"{self._describe(arguments[0])}, or none"
        if origin is tuple:
            return f"a list, each {self._describe(arguments[0])}"
        if origin is Literal or kind is bool:
            return " or ".join(map(str, arguments or ("true", "false")))
        low = f" from {self.low:g}" if math.isfinite(self.low) else ""
        high = f" up to {self.high:g}" if math.isfinite(self.high) else ""
        return f"{'a whole number' if kind is int else 'a number'}{low}{high}"


def list_settings(solver: Any, prefix: str = "") -> list[Setting]:
    """The settings of a solver and of its parts, with their present values."""
    found = []
    for field in dataclasses.fields(solver):
        name, value = prefix + field.name, getattr(solver, field.name)
        if field.metadata:
            found.append(Setting(name, _hints(type(solver))[field.name], value, **field.metadata))
        elif dataclasses.is_dataclass(value):
            found += list_settings(value, f"{name}.")
    return found


def configure(solver: T, values: Mapping[str, Any]) -> T:
    """A copy of `solver` with some settings changed."""
    if not values:
        return solver
    known = {entry.name: entry for entry in list_settings(solver)}
    changes = {}
    for name, given in values.items():
        entry = _named(name, known)
        changes[entry.name] = entry.parse(given)
    return _replace(solver, changes)


def applicable(solver: Any, values: Mapping[str, Any]) -> dict[str, Any]:
    """Those of `values` that `solver` has a setting for."""
    names = [entry.name for entry in list_settings(solver)]
    known = {*names, *(name.rpartition(".")[2] for name in names)}
    return {name: value for name, value in values.items() if name in known}


def _named(name: str, known: Mapping[str, Setting]) -> Setting:
    plain = str(name).strip().lower().replace("-", "_")
    ending = [full for full in known if full.endswith(f".{plain}")]
    if plain in known or not ending:
        return known.get(plain) or look_up("setting", name, known)
    if len(ending) > 1:
        raise SettingsError(f"setting {name!r} could be {' or '.join(ending)}; say which")
    return known[ending[0]]


def checked_seed(seed: object) -> int:
    """A seed as a whole number that fits every generator in use."""
    if isinstance(seed, numbers.Integral) and 0 <= int(seed) < 2**63:
        return int(seed)
    raise SettingsError(f"the seed must be a whole number from 0 to 2**63 - 1, not {seed!r}")


def _replace(part: Any, changes: dict[str, Any]) -> Any:
    own = {name: value for name, value in changes.items() if "." not in name}
    for head in {name.partition(".")[0] for name in changes.keys() - own.keys()}:
        inner = {n.partition(".")[2]: v for n, v in changes.items() if n.startswith(f"{head}.")}
        own[head] = _replace(getattr(part, head), inner)
    return dataclasses.replace(part, **own)


_hints: Any = functools.cache(typing.get_type_hints)
