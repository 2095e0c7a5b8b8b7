"""The verdict, and each problem and check."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QWidget

from wamik_gui.control.bench import Bench
from wamik_gui.model.findings import Finding, findings
from wamik_gui.model.wording import sentence
from wamik_gui.widgets.icons import icon
from wamik_gui.widgets.notice import Notice
from wamik_gui.widgets.parts import column
from wamik_gui.widgets.theme import LEVELS, THEME
from wamik_gui.widgets.two_lines import TwoLines

_MISFITS = {"out_of_reach", "orientation", "joint_limit", "collision"}


class ChecksPanel(QWidget):
    """A click on an entry takes the arm to where it was found."""

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._session, self._player = bench.session, bench.player
        self.findings: list[Finding] = []
        self.verdict = Notice()
        self.list = QListWidget()
        self.list.setAccessibleName("Checks")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setItemDelegate(TwoLines(self.list))
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(200)
        column(self.verdict, self.list, on=self)
        self.list.itemClicked.connect(self._jump)
        self.list.itemActivated.connect(self._jump)
        self._session.result_changed.connect(self._list_findings)
        self._session.job_changed.connect(self._judge)
        bench.crew.solver.busy_changed.connect(self._judge)
        self._judge()

    def _judge(self, *_: object) -> None:
        session = self._session
        if result := session.result:
            outcome = result.outcome
            misfit = any(stretch.cause in _MISFITS for stretch in outcome.solution.stretches)
            advice = " “Place” looks for where the whole path fits." * misfit
            self.verdict.say("done" if outcome.good else "error", outcome.verdict() + advice)
        elif session.crew.solver.busy:
            self.verdict.say("note", "working…")
        elif not len(session.path):
            self.verdict.say("note", "add or generate waypoints, paste them, or drop a file here")
        elif session.document.result:
            self.verdict.say("warning", "the result is stale. Solve again (F5)")
        else:
            self.verdict.say("note", "not solved yet. Press Solve (F5)")

    def _list_findings(self) -> None:
        self.findings = findings(self._session.result) if self._session.result else []
        self.list.clear()
        for finding in self.findings:
            mark = icon(finding.level, LEVELS.get(finding.level, THEME.colours.muted))
            detail = sentence(finding.detail).replace(" s)", "\N{NO-BREAK SPACE}s)")
            text = f"{finding.title}\n{detail}"
            self.list.addItem(QListWidgetItem(mark, text))
        self._judge()

    def _jump(self, item: QListWidgetItem) -> None:
        finding = self.findings[self.list.row(item)]
        if finding.waypoints:
            self._session.select(finding.waypoints)
            self._player.go_to_selection()
        elif finding.reading is not None:
            self._player.pause_at(finding.reading)
