"""The menu bar."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox, QSplitter

import wamik
from wamik.examples import EXAMPLES
from wamik_gui.widgets.parts import Entry, action, menu, plain_name
from wamik_gui.widgets.theme import CHOICES

if TYPE_CHECKING:
    from wamik_gui.window import Window

_Key = QKeySequence.StandardKey
_MOUSE = """\
Drag: orbit
Right or middle drag: pan
Wheel: zoom
Click a waypoint: select it (with Ctrl, add it)
Drag a waypoint or one of its handles: move it
Shift and drag a waypoint: move the whole path
Click a plot: go there. Double click: fit it"""
_ABOUT = f"""\
wamik {wamik.__version__}

From a tool path to a checked, timed motion.
Motions are checked in simulation only."""


def planner_menus(window: "Window") -> list[QMenu]:
    """The menus while the planning tab is on show."""
    tab = window.planner
    commands, edits, view = tab.commands, tab.edits, tab.view
    path = [edits.add, edits.delete, edits.up, edits.down, None, edits.generate, edits.transform]
    solve = [
        commands.solve,
        commands.untimed,
        commands.stop,
        None,
        commands.place,
        commands.compare,
    ]
    clipboard = [edits.copy, edits.paste, edits.select_all]
    return [
        _file_menu(window),
        menu(window, "&Edit", [commands.undo, commands.redo, None, *clipboard]),
        menu(window, "&Path", [*path, edits.reverse, None, tab.scene.adding]),
        menu(window, "&Solve", solve),
        menu(window, "&View", [*view.commands, None, *view.transport.commands]),
    ]


def lab_menus(window: "Window") -> list[QMenu]:
    """The menus while the lab is on show."""
    lab = window.lab
    export = action(window, "Export the &answers…", lab.export, "Ctrl+E")
    return [
        menu(window, "&File", [export, lab.exports, None, window.quit]),
        menu(window, "&Run", [lab.run_action, lab.stop_action, lab.remove_action]),
    ]


def common_menus(window: "Window") -> list[QMenu]:
    """The menus that are always there."""
    themes = menu(window, "&Theme")
    group = QActionGroup(window)
    for choice in CHOICES:
        entry = action(group, choice.title(), partial(window.set_theme, choice))
        entry.setCheckable(True)
        entry.setChecked(choice == window.memory.choice("theme", CHOICES))
        themes.addAction(group.addAction(entry))
    turn = window.pages.setCurrentIndex
    pages = [
        action(window, "&Plan", partial(turn, 0), "F2"),
        action(window, "&Lab", partial(turn, 1), "F3"),
    ]
    reset = action(window, "&Reset the layout", partial(_reset_layout, window))
    help_ = [
        action(window, "Using the &mouse", _telling(window, "Using the mouse", _MOUSE), "F1"),
        action(window, "&About", _telling(window, "About wamik", _ABOUT)),
    ]
    return [menu(window, "&Window", [*pages, None, themes, reset]), menu(window, "&Help", help_)]


def _file_menu(window: "Window") -> QMenu:
    tab, files = window.planner, window.planner.files
    examples = (
        action(window, example.title, partial(files.open, Path(f"example:{name}"), solve=True))
        for name, example in EXAMPLES.items()
    )
    recent = menu(window, "Open &recent")
    recent.aboutToShow.connect(partial(_list_recent, window, recent))
    opening: list[Entry] = [action(window, "&New", files.new, _Key.New), tab.open, recent]
    saving: list[Entry] = [
        tab.save,
        action(window, "Save &as…", files.save_as, "Ctrl+Shift+S"),
        tab.exports,
    ]
    return menu(
        window,
        "&File",
        [*opening, menu(window, "E&xamples", examples), None, *saving, None, window.quit],
    )


def _list_recent(window: "Window", recent: QMenu) -> None:
    recent.clear()
    for file in window.memory.recent():
        opening = partial(window.planner.files.open, file)
        recent.addAction(action(recent, plain_name(str(file)), opening))
    if recent.isEmpty():
        recent.addAction("Nothing yet").setEnabled(False)


def _reset_layout(window: "Window") -> None:
    for splitter in window.findChildren(QSplitter):
        if sizes := splitter.property("usual sizes"):
            splitter.setSizes(sizes)


def _telling(window: "Window", title: str, text: str) -> Callable[[], None]:
    def tell() -> None:
        box = QMessageBox(QMessageBox.Icon.NoIcon, title, text, parent=window)
        box.finished.connect(box.deleteLater)
        box.open()

    return tell
