"""Each trial's statistics."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHeaderView, QTableWidget, QTableWidgetItem

from wamik_gui.model.lab.series import Series
from wamik_gui.model.lab.survey import Facts
from wamik_gui.widgets.icons import icon
from wamik_gui.widgets.parts import plain_tip
from wamik_gui.widgets.theme import series

_FIGURES = {"f": "f", "igd": "IGD", "points": "points"}
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_COLUMNS = (
    "Trial",
    "Runs",
    "Feasible",
    "Best {}",
    "Median",
    "Mean",
    "Worst",
    "Deviation",
    "Evaluations",
)


class StatisticsTable(QTableWidget):
    """The figures are those of the finished runs that found a feasible answer."""

    def __init__(self) -> None:
        super().__init__(0, len(_COLUMNS))
        self._board: list[Series] = []
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.setAccessibleName("Statistics")
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setDefaultAlignment(_RIGHT)
        header.setMinimumSectionSize(64)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.present(None, [])

    def selected(self) -> list[Series]:
        """The series whose rows are selected."""
        return [self._board[index.row()] for index in self.selectionModel().selectedRows()]

    def present(self, facts: Facts | None, board: list[Series]) -> None:
        """Show a row for each series."""
        if board != self._board:
            self.clearSelection()
        self._board, figure = list(board), facts.figure if facts else "f"
        self.setHorizontalHeaderLabels([title.format(_FIGURES[figure]) for title in _COLUMNS])
        if first := self.horizontalHeaderItem(0):
            first.setTextAlignment(_LEFT)
        self.setRowCount(len(board))
        for row, each in enumerate(board):
            for place, text in enumerate(_cells(each, figure)):
                item = QTableWidgetItem(f"  {text}" if place else text)
                item.setTextAlignment(_RIGHT if place else _LEFT)
                if not place:
                    item.setIcon(icon("dot", series(each.colour)))
                    item.setToolTip(plain_tip(text))
                self.setItem(row, place, item)


def _cells(each: Series, figure: str) -> list[str]:
    finished, found = each.finished, each.statistics(figure)
    runs = str(len(finished))
    if each.state != "done":
        runs = f"{len(finished)} of {each.trial.runs}, {each.state}"
    cost = [run.answer["evaluations"] for run in finished]
    return [
        each.trial.label,
        runs,
        str(len(each.figures(figure))) if finished else "",
        *(
            "" if v is None else _written(v, name == "std" or figure != "f")
            for name, v in found.items()
        ),
        f"{np.mean(cost):,.0f}" if cost else "",
    ]


def _written(value: float, rough: bool) -> str:
    """Runs often agree to many digits, unless the optimum is zero."""
    return f"{value:.{4 if rough or abs(value) < 1e-3 else 9}g}"
