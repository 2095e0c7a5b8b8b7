"""The main window: the planning tab and the lab."""

from pathlib import Path

from PySide6.QtCore import QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow

from wamik_gui import menus
from wamik_gui.control.bench import Bench
from wamik_gui.control.runner import Crew
from wamik_gui.lab.tab import LabTab
from wamik_gui.memory import Memory
from wamik_gui.model.tasks import writing
from wamik_gui.model.units import ANGLES, LENGTHS
from wamik_gui.planner import PlannerTab
from wamik_gui.widgets.icons import icon
from wamik_gui.widgets.parts import action, finish_typing, tabs
from wamik_gui.widgets.theme import CHOICES, SERIES, THEME

_SIZE = QSize(1366, 740)


class Window(QMainWindow):
    """Closing it ends the crew's processes."""

    def __init__(self, crew: Crew, opengl: bool = True) -> None:
        super().__init__()
        self.memory = memory = Memory()
        THEME.apply(memory.choice("theme", CHOICES))
        self.bench = Bench(crew)
        self.session = self.bench.session
        self.session.set_units(
            length=memory.choice("length", LENGTHS), angle=memory.choice("angle", ANGLES)
        )
        self._leaving = False  # whether unsaved changes have been asked about
        self.planner, self.lab = PlannerTab(self.bench, memory, opengl), LabTab()
        self.pages = tabs("", {"Plan": self.planner, "Lab": self.lab})
        self.quit = action(self, "&Quit", self.close, "Ctrl+Q")
        self._menus = menus.planner_menus(self), menus.lab_menus(self)
        self._common_menus = menus.common_menus(self)

        self.setCentralWidget(self.pages)
        self.setWindowIcon(icon("arm", SERIES[0]))
        self.setAcceptDrops(True)
        room = QGuiApplication.primaryScreen().availableSize()
        unbounded = QGuiApplication.platformName() == "offscreen"
        self.resize(_SIZE if unbounded else _SIZE.boundedTo(room))
        memory.restore_layout(self)
        self.pages.currentChanged.connect(self._show_menus)
        self.session.job_changed.connect(self._show_title)
        self.session.saved.connect(self._show_title)
        self._show_menus(0)
        self._show_title()

    @property
    def busy(self) -> bool:
        """Whether any work is under way."""
        return self.bench.crew.busy or self.lab.busy

    def set_theme(self, choice: str) -> None:
        """Take on a look, and remember it."""
        self.memory.choose("theme", choice)
        THEME.apply(choice)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        """Files may be dropped."""
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        """Open them."""
        self.pages.setCurrentIndex(0)
        for url in event.mimeData().urls():
            if url.isLocalFile():
                self.planner.files.open(Path(url.toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        """Ask about unsaved changes, and let a file that is being written be finished."""
        finish_typing()
        if self.bench.crew.files.runs(writing.save, writing.motion, writing.joints):
            event.ignore()
            QTimer.singleShot(50, self, self.close)
        elif self.session.document.modified and not self._leaving:
            event.ignore()
            self.planner.files.leave(self._leave)
        else:
            self.memory.keep_layout(self)
            for name in ("length", "angle"):
                self.memory.choose(name, self.session.units.name(name))
            self.shut_down()

    def shut_down(self) -> None:
        """End all work."""
        self.bench.player.play(False)
        self.bench.crew.close()
        self.lab.shut_down()

    def _leave(self) -> None:
        self._leaving = True
        QTimer.singleShot(0, self, self.close)

    def _show_menus(self, page: int) -> None:
        """A shortcut works only while its menu is there, so each tab has its own."""
        self.bench.player.play(False)
        bar = self.menuBar()
        for entry in bar.actions():
            bar.removeAction(entry)
        for each in (*self._menus[page], *self._common_menus):
            bar.addMenu(each)

    def _show_title(self) -> None:
        document = self.session.document
        self.setWindowTitle(f"{document.title.replace('[*]', '[*][*]')}[*] — wamik")
        self.setWindowModified(document.modified)
