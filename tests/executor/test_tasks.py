"""Tasks are library functions here, since workers cannot import a test module."""

import os
import signal
import subprocess
import sys
import time
from functools import partial
from operator import call

import pytest

from wamik.errors import SettingsError
from wamik.executor import ExecutorError, run_tasks


@pytest.mark.parametrize("workers", [1, 2])
def test_every_task_gives_its_result_under_its_index(workers):
    assert dict(run_tasks(abs, range(0, -20, -1), workers=workers)) == {i: i for i in range(20)}
    assert list(run_tasks(abs, [], workers=workers)) == []


def test_workers_keep_blas_to_one_thread_and_leave_this_process_alone(monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    assert list(run_tasks(os.getenv, ["OPENBLAS_NUM_THREADS"], workers=2)) == [(0, "1")]
    assert "OPENBLAS_NUM_THREADS" not in os.environ


def test_an_error_is_raised_here_and_stops_the_other_workers():
    began = time.monotonic()
    with pytest.raises(ValueError, match="seven"):
        list(run_tasks(call, [partial(time.sleep, 100), partial(int, "seven")], workers=2))
    assert time.monotonic() - began < 100


def test_a_task_that_kills_its_workers_costs_only_itself():
    tasks = [partial(abs, -1), partial(os._exit, 1), partial(abs, -3), partial(abs, -4)]
    results = run_tasks(call, tasks, workers=2, if_lost=lambda task: "lost")
    assert dict(results) == {0: 1, 1: "lost", 2: 3, 3: 4}
    with pytest.raises(ExecutorError, match="died"):
        list(run_tasks(os._exit, [1], workers=2))


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_workers_end_when_their_parent_is_killed():
    script = (
        "import time\nfrom wamik.executor import run_tasks\n"
        "for _ in run_tasks(time.sleep, [0, 100, 100], workers=2): print(flush=True)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        parent.send_signal(signal.SIGKILL)
        parent.communicate(timeout=60)  # returns once no worker holds the pipe
    assert parent.returncode == -signal.SIGKILL


@pytest.mark.parametrize("choice", [{"workers": 0}, {"workers": 2, "scheduler": "nothing://"}])
def test_impossible_choices_are_refused(choice):
    with pytest.raises(SettingsError, match="--workers"):
        run_tasks(abs, [1], **choice)
