"""A display, private settings, and a check that nothing is left running."""

import multiprocessing
import os
import shutil
import subprocess
import sys
import threading
import time

import pytest


@pytest.fixture(scope="session")
def display():
    """The variables that lead to a screen: the user's own, or else a new Xvfb's, or else none."""
    if sys.platform != "linux" or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        return {}
    if not shutil.which("Xvfb"):
        return {"QT_QPA_PLATFORM": "offscreen"}
    # With -terminate it ends when this process does. Ending it sooner would make Qt abort.
    options = ["-displayfd", "1", "-terminate", "-nolisten", "tcp", "-screen", "0", "1600x1000x24"]
    server = subprocess.Popen(["Xvfb", *options], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    with server.stdout:
        number = int(server.stdout.readline())
    server.returncode = 0  # so that it is not waited for
    return {"DISPLAY": f":{number}"}


@pytest.fixture(scope="session")
def qapp(display):
    """The application. Other tests go on seeing no display."""
    from PySide6.QtWidgets import QApplication
    from wamik_gui.widgets.theme import THEME

    with pytest.MonkeyPatch.context() as patch:
        for name, value in display.items():
            patch.setenv(name, value)
        app = QApplication.instance() or QApplication(["wamik-tests"])
    THEME.apply("light")
    return app


@pytest.fixture(autouse=True)
def private_settings(tmp_path_factory):
    """Each test starts with no remembered layout, and leaves the user's alone."""
    from PySide6.QtCore import QSettings

    folder = str(tmp_path_factory.mktemp("settings"))
    for format in (QSettings.Format.IniFormat, QSettings.Format.NativeFormat):
        QSettings.setPath(format, QSettings.Scope.UserScope, folder)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_teardown(item, nextitem):
    """The tests of a folder may share workers, but none may outlive the last of them."""
    yield
    if nextitem is None or nextitem.path.parent != item.path.parent:
        deadline = time.monotonic() + 5
        while _workers() and time.monotonic() < deadline:
            time.sleep(0.05)
        assert not _workers(), "threads or processes were left running"


def _workers():
    running = [*threading.enumerate(), *multiprocessing.active_children()]
    return [each.name for each in running if each.name.startswith("wamik-")]
