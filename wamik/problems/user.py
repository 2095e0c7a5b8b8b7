"""A user's own problem, named as `file.py:name`. The file is run, as any Python script would be."""

import inspect
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from wamik.errors import Cancelled, InputError, unknown_name
from wamik.optimize.problem import Problem
from wamik.problems.catalog import find_entry
from wamik.problems.entry import Entry

_MODULE = "wamik_user_problem"
_MAX_DIMENSION = 100_000


def resolve_entry(name: str) -> Entry:
    """The entry for a built-in problem's name, or for `file.py:name`.

    In a file, `name` is a `Problem`, a function with no required arguments that returns one, or an
    objective. An objective's box is the option `bounds`, or else the file's own `bounds`.
    """
    file, attribute = split_name(name)
    if file is None:
        return find_entry(name)
    module = _run_file(file)
    if not hasattr(module, attribute):
        offers = [key for key, value in vars(module).items() if _is_candidate(value)]
        if not offers:
            raise InputError(f"{file}: it defines no Problem and no function")
        raise InputError(f"{file}: {unknown_name('name', attribute, offers)}")
    build = _builder(getattr(module, attribute), module, f"{file}:{attribute}")
    return Entry(f"{file}:{attribute}", "your own problem", build, solver="")


def split_name(name: str) -> tuple[Path | None, str]:
    """The file of a user's problem, or None, and the name within it: `problem` if none is given."""
    file, _, attribute = name.rpartition(":")
    if file.lower().endswith(".py"):
        return Path(file), attribute
    return (Path(name), "problem") if name.lower().endswith(".py") else (None, name)


@contextmanager
def blaming(file: Path | None) -> Iterator[None]:
    """Turn what a user's code raises into an `InputError` that names its line."""
    try:
        yield
    except Cancelled:
        raise
    except (Exception, SystemExit) as error:
        ours = str(file.resolve()) if file else None
        lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == ours]
        if file and not lines and isinstance(error, SyntaxError):
            raise InputError(f"{file}, line {error.lineno}: {error.msg}") from error
        if not lines:
            raise
        raise InputError(f"{file}, line {lines[-1]}: {type(error).__name__}: {error}") from error


def _run_file(file: Path) -> ModuleType:
    spec = spec_from_file_location(_MODULE, file.resolve()) if file.is_file() else None
    if spec is None:
        raise InputError(f"{file}: there is no such Python file; name a problem as FILE.py:NAME")
    module = sys.modules[_MODULE] = module_from_spec(spec)
    if (folder := str(file.resolve().parent)) not in sys.path:
        sys.path.append(folder)  # for the modules beside it
    try:
        source = file.read_bytes()
    except OSError as error:
        raise InputError(f"{file}: cannot be read ({error.strerror})") from error
    with blaming(file):  # compiled afresh: cached bytecode can outlive a quick edit
        exec(compile(source, str(file.resolve()), "exec"), vars(module))
    return module


def _is_candidate(value: object) -> bool:
    return isinstance(value, Problem) or (inspect.isfunction(value) and value.__module__ == _MODULE)


def _builder(found: Any, module: ModuleType, name: str) -> Callable[..., Problem]:
    if isinstance(found, Problem):
        return lambda: found
    if not callable(found):
        raise InputError(f"{name} is a {type(found).__name__}; name a Problem or a function")
    try:
        inspect.signature(found).bind()
    except (TypeError, ValueError):
        own = getattr(module, "bounds", getattr(module, "BOUNDS", None))
        return _objective_builder(found, own, name)
    return found


def _objective_builder(
    objective: Callable[..., Any], own: Any, name: str
) -> Callable[..., Problem]:
    def build(
        bounds: Any = None,
        dimension: int | None = None,
        vectorized: bool = False,
        noisy: bool = False,
    ) -> Problem:
        box = own if bounds is None else bounds
        if box is None:
            raise InputError(f"{name} needs a box: give --bounds LOW,HIGH, or `bounds` in the file")
        pairs = Problem(objective, box).bounds
        if dimension is not None:
            if len(pairs) not in (1, dimension) or dimension not in range(1, _MAX_DIMENSION):
                raise InputError(f"{name}: {len(pairs)} bounds do not fit dimension {dimension}")
            pairs = np.broadcast_to(pairs, (dimension, 2))
        return Problem(objective, pairs, vectorized=vectorized, name=name, noisy=noisy)

    return build
