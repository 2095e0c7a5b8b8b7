"""Built-in problems by name. Each suite lists its own in `ENTRIES`."""

import functools
import inspect
from importlib import import_module
from typing import Any

from wamik.errors import SettingsError, look_up
from wamik.optimize.problem import Problem
from wamik.problems.entry import Entry

_SUITES = ("gao", "cec2020", "zhang", "hedar")


@functools.cache
def entries() -> dict[str, Entry]:
    """Every built-in problem."""
    suites = (import_module(f"wamik.problems.{suite}") for suite in _SUITES)
    return {entry.name: entry for suite in suites for entry in suite.ENTRIES}


def load_problem(name: str, **options: Any) -> Problem:
    """A built-in problem, such as `"gao/P1"` or `("gao/griewank", dimension=30)`."""
    entry = look_up("problem", name, entries())
    known = inspect.signature(entry.build).parameters
    for option in options.keys() - known.keys():
        takes = f"it takes {', '.join(known)}" if known else "it takes none"
        raise SettingsError(f"{entry.name} has no option {option!r}; {takes}")
    return entry.build(**options)
