"""The report of a run against the theory's identities and bounds."""

from PyQt6.QtWidgets import QDialog, QTreeWidget, QTreeWidgetItem, QWidget

from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import column, named, text_label
from hsstudio.app.worker import Task
from hsstudio.scene.results.convergence import checks_of
from solver.checks import Check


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
        self.table.setColumnWidth(0, 350)
        self.status = text_label(wrap=True)
        layout = column(self.status, self.table)
        layout.setContentsMargins(14, 14, 14, 14)
        self.setLayout(layout)
        self.resize(690, 340)

    def check(self) -> None:
        self.shut_down()
        scene = self._session.shown
        self.table.clear()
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

    def _show(self, checks: list[Check]) -> None:
        for check in checks:
            cells = [
                check.name,
                f"{check.measured:.3g}",
                f"{check.bound:.3g}",
                "yes" if check.holds else "NO",
            ]
            self.table.addTopLevelItem(QTreeWidgetItem(cells))
        failed = sum(not check.holds for check in checks)
        self.status.setText(f"{failed} of {len(checks)} checks fail." if failed else f"All {len(checks)} checks hold.")
