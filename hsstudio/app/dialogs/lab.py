"""The convergence lab: errors over a ladder of grids, and their fitted orders."""

from functools import partial
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QDialog, QProgressBar, QWidget

from hsstudio.app.dialogs.prompts import ask_where
from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import Field, button, column, named, row, show_text, text_label
from hsstudio.app.worker import Task
from hsstudio.export.convergence import write_findings
from hsstudio.scene.formula import parse_number
from hsstudio.scene.results.convergence import Findings, default_ladder, study_of
from hsstudio.scene.scene import Scene
from hsstudio.stage.figures.charts import error_plots
from hsstudio.stage.figures.figure import Figure
from solver.arrays import Floats
from solver.convergence import ladder
from solver.errors import InputError

_OUTPUTS = {
    "CSV…": (".csv", "Save the errors at full precision.", "CSV (*.csv)"),
    "LaTeX table…": (".tex", "Save the errors and the orders as a tabular.", "LaTeX (*.tex)"),
    "Figure…": (".pdf", "Save the plots as PDF, SVG or PNG.", "PDF (*.pdf);;SVG (*.svg);;PNG (*.png)"),
}


class LabDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Convergence lab")
        self._session = session
        self.task: Task | None = None
        self.findings = Findings(session.shown, True, ())
        self.coarsest = Field("Coarsest Δx", "The largest Δx of the ladder.", 80)
        self.finest = Field("Finest Δx", "The smallest Δx of the ladder.", 80)
        self.count = Field("Number of grids", "Errors wobble with where the grid falls, so fit over many.", 48)
        self.run = button("Run", "Solve the window's scene on every grid.", self._run, primary=True)
        self.run.setDefault(True)
        self.cancel = button("Cancel", "Stop, and keep the grids that are done.", self.shut_down)
        self.progress = named(QProgressBar(), "Progress", "How many grids are done.")
        self.figure = Figure(error_plots(self.findings))
        self.figure.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.figure.setAccessibleName("Error plots")
        self.status, self.error = text_label(tone="muted", wrap=True), text_label(tone="error", wrap=True)
        self.outputs = {text: button(text, spec[1], partial(self._save, text)) for text, spec in _OUTPUTS.items()}
        top = row(
            "Δx from",
            self.coarsest,
            "to",
            self.finest,
            "in",
            self.count,
            "grids",
            self.run,
            self.cancel,
            self.progress,
            None,
        )
        bottom = row(self.status, *self.outputs.values())
        bottom.setStretch(0, 1)
        layout = column(top, self.error, self.figure, bottom, spacing=10)
        layout.setStretch(2, 1)
        layout.setContentsMargins(14, 14, 14, 14)
        self.setLayout(layout)
        self.resize(1120, 560)
        self.rejected.connect(self.shut_down)

    def open_for(self, stem: Path) -> None:
        """It starts at once, unless it already has this scene's results."""
        self._stem = stem
        self.show()
        self.raise_()
        if self.task is None and (not self.findings.rows or self.findings.scene.problem != self._session.shown.problem):
            dxs = default_ladder(self._session.shown)
            for field, value in ((self.coarsest, dxs[0]), (self.finest, dxs[-1]), (self.count, len(dxs))):
                field.setText(f"{value:g}")
            self._run()

    def shut_down(self) -> None:
        if self.task is not None:
            self.task.cancel()
        self._stop()

    def _run(self) -> None:
        try:
            coarsest, finest, count = (parse_number(field.text()) for field in (self.coarsest, self.finest, self.count))
            dxs = ladder(coarsest, finest, count)  # type: ignore[arg-type]
        except InputError as error:
            self._stop(str(error))
            return
        scene = self._session.shown
        self.progress.setRange(0, len(dxs))
        self.task = Task(lambda task: _study(scene, dxs, task))
        self.task.reported.connect(self._show)
        self.task.succeeded.connect(self._finish)
        self.task.refused.connect(self._stop)
        self._show((Findings(scene, True, ()), ""))
        show_text(self.error, "")
        self.task.start()

    def _show(self, report: tuple[Findings, str]) -> None:
        self.findings, reference = report
        self.figure.present(error_plots(self.findings))
        self.progress.setValue(len(self.findings.rows))
        self.status.setText(f"{reference}\n{self.findings.summary() if self.findings.rows else ''}")
        self._show_controls()

    def _finish(self) -> None:
        self._stop()

    def _stop(self, message: str = "") -> None:
        self.task = None
        show_text(self.error, message)
        self._show_controls()

    def _show_controls(self) -> None:
        is_running = self.task is not None
        self.run.setEnabled(not is_running)
        self.cancel.setVisible(is_running)
        self.progress.setVisible(is_running)
        for made in self.outputs.values():
            made.setEnabled(bool(self.findings.rows) and not is_running)

    def _save(self, output: str) -> None:
        ending, _, filters = _OUTPUTS[output]
        if path := ask_where(self, "Save the study", Path(f"{self._stem}-errors{ending}"), filters):
            try:
                write_findings(path, self.findings)
            except (InputError, OSError) as error:
                show_text(self.error, str(error))


def _study(scene: Scene, dxs: Floats, task: Task) -> None:
    study, rows = study_of(scene, dxs), []
    task.report((Findings(scene, study.is_exact, ()), study.reference))
    for errors in study.run(task.check):
        rows.append(errors)
        task.report((Findings(scene, study.is_exact, tuple(rows)), study.reference))
