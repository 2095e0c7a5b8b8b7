"""Tasks on local processes.

The standard pools lose every task when one process dies, and outlive a parent that is killed. Here
each worker holds one task at a time, so a death costs that task alone.
"""

import multiprocessing
import os
import signal
import threading
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")

_ATTEMPTS = 2
_THREAD_COUNTS = (
    "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS",
)  # fmt: skip


class _Worker:
    """A process, and the task that it is working on."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        context = multiprocessing.get_context("spawn")  # forking is unsafe beside Qt and BLAS
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(function, far_end), daemon=True)
        with _single_threaded():
            self.process.start()
        far_end.close()

    def give(self, index: int, task: Any, attempt: int = 1) -> None:
        self.index, self.task, self.attempt = index, task, attempt
        with suppress(OSError):  # a death shows when the answer is read
            self.pipe.send(task)

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def run_on_processes(
    function: Callable[[T], R], tasks: Iterable[T], count: int, if_lost: Callable[[T], R]
) -> Generator[tuple[int, R], None, None]:
    """`run_tasks` on up to `count` new processes."""
    waiting = enumerate(tasks)
    busy: list[_Worker] = []
    try:
        first = list(islice(waiting, count))
        busy.extend(_Worker(function) for _ in first)
        for worker, numbered in zip(busy, first, strict=True):
            worker.give(*numbered)
        while busy:
            following = next(waiting, None)  # made while the workers are busy
            index, result, worker = _next_finished(busy, function, if_lost)
            if following:
                worker.give(*following)
            else:
                busy.remove(worker)
                worker.stop()
            yield index, result
    finally:
        for worker in busy:
            worker.stop()


def _next_finished(
    busy: list[_Worker], function: Callable[[T], R], if_lost: Callable[[T], R]
) -> tuple[int, R, _Worker]:
    """The next task's index and result, and the worker now free. Replaces workers that die."""
    while True:
        ready = wait([worker.pipe for worker in busy])
        place, worker = next((i, each) for i, each in enumerate(busy) if each.pipe in ready)
        try:
            error, result = worker.pipe.recv()
        except (EOFError, OSError):
            worker.stop()
            busy[place] = _Worker(function)
            if worker.attempt == _ATTEMPTS:
                return worker.index, if_lost(worker.task), busy[place]
            busy[place].give(worker.index, worker.task, worker.attempt + 1)
            continue
        if error is not None:
            raise error
        return worker.index, result, worker


@contextmanager
def _single_threaded() -> Iterator[None]:
    """Keep BLAS to one thread in the processes started meanwhile, unless the user chose a count."""
    unset = [name for name in _THREAD_COUNTS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        for name in unset:
            del os.environ[name]


def _serve(function: Callable[[Any], Any], pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears Ctrl-C, and stops its workers
    threading.Thread(target=_die_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            task = pipe.recv()
            try:
                pipe.send((None, function(task)))
            except Exception as error:
                error.add_note(f"In a worker:\n{traceback.format_exc()}")
                pipe.send((error, None))


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
