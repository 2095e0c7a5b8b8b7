"""Built-in problems by name. Each suite lists its own in `ENTRIES`."""

import functools
import re
from importlib import import_module
from typing import Any

from wamik.errors import unknown_name
from wamik.optimize.problem import Problem
from wamik.problems.entry import Entry

_SUITES = ("gao", "cec2020", "zhang", "hedar")


@functools.cache
def entries() -> dict[str, Entry]:
    """Every built-in problem."""
    suites = (import_module(f"wamik.problems.{suite}") for suite in _SUITES)
    return {entry.name: entry for suite in suites for entry in suite.ENTRIES}


def find_entry(name: str) -> Entry:
    """The entry of that name or alias. Letter case and punctuation within it do not matter."""
    for entry in entries().values():
        if _letters(name) in map(_letters, (entry.name, *entry.aliases)):
            return entry
    raise unknown_name("problem", name, entries())


def load_problem(name: str, **options: Any) -> Problem:
    """A built-in problem, such as `"gao/P1"` or `("gao/griewank", dimension=30)`."""
    return find_entry(name).load(**options)


def _letters(name: str) -> str:
    return re.sub(r"[-_.\s]", "", str(name)).lower()
