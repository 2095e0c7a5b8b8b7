"""A child process that runs tasks in turn.

A thread would not do: the compiler, PyBullet and JSON all hold the interpreter's lock for longer
than a window may freeze, and only a process can be stopped in the middle of them.
"""

import multiprocessing
import pickle
import queue
import shutil
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from wamik_gui.model.serving import Message, serve


class Worker:
    """`deliver` gets every message on a thread of the worker's own. No method waits for a task."""

    def __init__(self, deliver: Callable[[Message], object], niceness: int = 0) -> None:
        context = multiprocessing.get_context("spawn")  # forking is unsafe beside Qt
        self._cancelled = context.RawValue("q", 0)
        self._scratch = tempfile.mkdtemp(prefix="wamik-gui-")
        self._pipe, far_end = context.Pipe()
        arguments = far_end, self._cancelled, self._scratch, niceness
        self.process = context.Process(None, serve, "wamik-worker", arguments, daemon=True)
        self.process.start()
        far_end.close()
        self._outbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._closed = False
        self._sender = threading.Thread(target=self._send, name="wamik-send", daemon=True)
        self._receiver = threading.Thread(
            target=self._receive, args=(deliver,), name="wamik-receive", daemon=True
        )
        self._sender.start()
        self._receiver.start()

    def give(self, number: int, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        """Queue `function(channel, *arguments)`. Numbers must increase."""
        self._outbox.put(pickle.dumps((number, function, arguments), pickle.HIGHEST_PROTOCOL))

    def cancel(self, number: int) -> None:
        """Ask the tasks up to this one to stop."""
        self._cancelled.value = number

    def close(self, wait: bool = True) -> None:
        """End the process, whatever it is doing."""
        self._closed = True
        self.process.kill()
        self._outbox.put(b"")
        if wait:
            self._receiver.join(5)

    def _send(self) -> None:
        with suppress(OSError):  # a death is noticed by the receiver
            while task := self._outbox.get():
                self._pipe.send_bytes(task)

    def _receive(self, deliver: Callable[[Message], object]) -> None:
        with suppress(EOFError, OSError):
            while not self._closed:
                deliver(self._pipe.recv())
        self.process.join()
        self._outbox.put(b"")
        self._sender.join()
        self._pipe.close()
        shutil.rmtree(self._scratch, ignore_errors=True)
        if not self._closed:
            deliver(Message(0, "lost", self.process.exitcode))
