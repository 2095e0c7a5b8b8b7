"""How wamik's kernels are compiled with Numba, and where the machine code is kept.

The cache lives in the user's cache folder, so a read-only install compiles once too. Numba itself
notices only a change to a kernel's own file; here the cache is keyed on this file too, and on every
file that the kernel can call into, so an upgrade never runs stale code.
"""

import functools
import getpass
import hashlib
import logging
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import event

Kernel = Callable[..., Any]

# No fastmath: with it, fresh code rounds differently from the same code out of the cache.
_OPTIONS = {"nogil": True, "error_model": "numpy"}


def kernel(function: Kernel) -> Kernel:
    """Compile a function that Python calls, and cache it on disk."""
    dispatcher = numba.njit(**_OPTIONS, no_cfunc_wrapper=True)(function)
    root = cache_folder()
    if root is not None and not numba.config.DISABLE_JIT:
        theirs = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(root / _fingerprint(function.__module__))
        try:
            dispatcher.enable_caching()
        finally:
            numba.config.CACHE_DIR = theirs
    return dispatcher


def routine(function: Kernel) -> Kernel:
    """Compile a function that only kernels call. It cannot allocate, and counts no references."""
    return _internal(function, forceinline=False)


def inline(function: Kernel) -> Kernel:
    """Compile a small routine into its callers."""
    return _internal(function, forceinline=True)


def _internal(function: Kernel, forceinline: bool) -> Kernel:
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(**_OPTIONS, **options, forceinline=forceinline)(function)


@functools.cache
def cache_folder() -> Path | None:
    """The first folder that can hold compiled code, or None if there is none."""
    chosen = os.environ.get("WAMIK_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    candidates: list[Callable[[], Path]] = [
        lambda: Path(chosen) if chosen else _user_cache() / "wamik",
        lambda: Path(tempfile.gettempdir()) / f"wamik-{getpass.getuser()}",
    ]
    for candidate in candidates:
        try:
            folder = candidate()
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except (OSError, KeyError, RuntimeError):
            continue
        # Cached code is run, so a folder that someone else planted will not do.
        if chosen or not hasattr(os, "getuid") or folder.stat().st_uid == os.getuid():
            return folder
    return None


def _user_cache() -> Path:
    named = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(named) if named else Path.home() / ".cache"


@functools.cache
def _fingerprint(module_name: str) -> str:
    """A digest of a module's source, and of the modules whose compiled code it imports."""
    module = sys.modules[module_name]
    digest = hashlib.sha256(Path(module.__file__ or "").read_bytes())
    digest.update(Path(__file__).read_bytes())  # for the compiler's options
    compiled = (value for value in vars(module).values() if numba.extending.is_jitted(value))
    intrinsics = (value._defn for value in vars(module).values() if hasattr(value, "_defn"))
    for name in sorted({value.__module__ for value in (*compiled, *intrinsics)} - {module_name}):
        digest.update(_fingerprint(name).encode())
    return digest.hexdigest()[:16]


class _Announcer(event.Listener):
    """Says once that the wait is for the compiler."""

    announced = False

    def on_start(self, event: event.Event) -> None:
        ours = event.data["dispatcher"].py_func.__module__.startswith("wamik.")
        if ours and not self.announced:
            self.announced = True
            logging.getLogger("wamik").warning(
                "Compiling for this machine. This happens once and takes up to half a minute."
            )

    def on_end(self, event: event.Event) -> None:
        """Nothing is said at the end: more kernels may follow."""


event.register("numba:compile", _Announcer())
