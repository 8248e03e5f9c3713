"""The report of a run against the theory's identities and bounds."""

import html
import re

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QDialog, QLabel, QTreeWidget, QTreeWidgetItem, QWidget

from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import column, named, show_text, text_label
from hsstudio.app.worker import Task
from hsstudio.results.convergence import checks_of
from solver.checks import Check

_SYMBOLS = re.compile(r"(?<![A-Za-z])(?:d?[yUV]|[uFGHLTtx])(?![A-Za-z])")


def as_rich_text(name: str) -> str:
    """A check's plain name with italic symbols, and with true subscripts and superscripts."""
    text = _SYMBOLS.sub(r"<i>\g<0></i>", html.escape(name).replace("²", "^2").replace("¹", "^1"))
    text = re.sub(r"_([^\s‖/,]+(?:/i>)?(?:,ξ)?)", r"<sub>\1</sub>", text)
    return re.sub(r"\^(.)", r"<sup>\1</sup>", text)


class ChecksDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Checks")
        self._session = session
        self.task: Task | None = None
        self.table = named(QTreeWidget(), "Checks", "Each measured value beside the bound that the theory gives.")
        self.table.setHeaderLabels(["Check", "Measured", "Bound", "Holds"])
        self.table.setRootIsDecorated(False)
        self.table.setAlternatingRowColors(True)
        self.table.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        self.table.setColumnWidth(0, 410)
        self.status = text_label(wrap=True)
        self.omissions = text_label(tone="remark", wrap=True)
        layout = column(self.status, self.table, self.omissions)
        layout.setContentsMargins(14, 14, 14, 14)
        self.setLayout(layout)
        self.resize(760, 540)

    def check(self) -> None:
        self.shut_down()
        scene = self._session.shown
        self.table.clear()
        show_text(self.omissions, "")
        self.status.setText("Checking…")
        self.task = Task(lambda task: checks_of(scene))
        self.task.succeeded.connect(self._show)
        self.task.refused.connect(self.status.setText)
        self.task.start()
        self.show()
        self.raise_()

    def shut_down(self) -> None:
        if self.task is not None:
            self.task.cancel()

    def _show(self, report: tuple[list[Check], tuple[str, ...]]) -> None:
        checks, omissions = report
        show_text(self.omissions, " ".join(omissions))
        for check in checks:
            cells = [
                "",
                f"{check.measured:.3g}",
                f"{check.bound:.3g}",
                "yes" if check.holds else "NO",
            ]
            row = QTreeWidgetItem(cells)
            row.setData(0, Qt.ItemDataRole.AccessibleTextRole, check.name)
            self.table.addTopLevelItem(row)
            name = QLabel(as_rich_text(check.name))
            name.setTextFormat(Qt.TextFormat.RichText)
            name.setContentsMargins(4, 1, 4, 1)
            name.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            self.table.setItemWidget(row, 0, name)
        failed = sum(not check.holds for check in checks)
        self.status.setText(f"{failed} of {len(checks)} checks fail." if failed else f"All {len(checks)} checks hold.")
