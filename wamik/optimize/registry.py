"""Solvers by name. Each paper's module lists its own in a `SOLVERS` table."""

import functools
from importlib import import_module

from wamik.errors import look_up
from wamik.optimize.solver import Solver

_FAMILIES = ("gao", "hellwig", "zhang", "hedar")


@functools.cache
def _family(name: str) -> dict[str, Solver]:
    return import_module(f"wamik.optimize.{name}").SOLVERS


def solvers() -> dict[str, Solver]:
    """Every solver, with its default settings."""
    return {name: solver for family in _FAMILIES for name, solver in _family(family).items()}


def find_solver(solver: str | Solver) -> Solver:
    """The solver of that name; a solver itself passes through."""
    if hasattr(solver, "search") and not isinstance(solver, str):
        return solver
    return _family("gao").get(str(solver)) or look_up("solver", str(solver), solvers())


def solver_title(solver: Solver) -> str:
    """What a solver is, in a line: its `title`, or else the start of its docstring."""
    return getattr(solver, "title", "") or (solver.__doc__ or "").partition("\n")[0].rstrip(".")
