"""A built-in problem's place in the catalogue.

What is known of the answer stays here, outside the `Problem`, where no solver can see it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from wamik.optimize.problem import Problem


@dataclass(frozen=True)
class Entry:
    """How to build a problem, how its paper ran it, and what the paper found."""

    name: str  # with its suite, as "gao/P1"
    title: str
    build: Callable[..., Problem]  # its keyword arguments are the options of `load_problem`
    solver: str  # the paper's solver for it
    settings: Mapping[str, Any] = field(default_factory=dict)  # and that solver's settings
    max_evaluations: int | None = None  # and its budget
    best_known: float | None = None  # the least objective known, with the default options
    published: float | None = None  # the paper's typical result, with the default options
