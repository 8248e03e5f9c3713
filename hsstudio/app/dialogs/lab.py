"""The convergence lab: errors over a ladder of grids, with their fitted orders or against the number of cells."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtWidgets import QDialog, QFileDialog, QProgressBar, QSizePolicy, QWidget

from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import (
    Choice,
    Field,
    boxed,
    button,
    check_box,
    column,
    named,
    row,
    scaled,
    show_text,
    text_label,
)
from hsstudio.app.widgets.prompts import ask_where
from hsstudio.app.worker import Task
from hsstudio.export.convergence import write_findings
from hsstudio.formulas import parse_number
from hsstudio.results.convergence import (
    Costs,
    Findings,
    costs_of,
    default_accuracies,
    default_ladder,
    study_of,
    study_of_files,
)
from hsstudio.scene.scene import Scene
from hsstudio.stage.figures.charts import error_plots
from hsstudio.stage.figures.figure import Figure
from solver.arrays import Floats
from solver.cancelling import cancellable
from solver.convergence import ladder
from solver.convergence.base import AnyStudy
from solver.errors import InputError
from solver.schemes.rules import RULES

_OUTPUTS = {
    "CSV…": (".csv", "Save the errors at full precision.", "CSV (*.csv)"),
    "LaTeX table…": (".tex", "Save the errors and the orders as a tabular.", "LaTeX (*.tex)"),
    "Figure…": (".pdf", "Save the plots as PDF, SVG or PNG.", "PDF (*.pdf);;SVG (*.svg);;PNG (*.png)"),
}
_FILES = "files"
_SUBJECTS = {None: "the paper's method"} | {name: f"the {name} scheme" for name in RULES} | {_FILES: "my files…"}
_SUBJECT_TIP = "What is measured against the solution at the scene's α. Your files hold t, x and u, one for each grid."
_FILE_FILTERS = "Solutions with t, x and u (*.npz *.csv *.tsv *.txt *.dat);;All files (*)"
_KIND_TIP = "Against Δx gives the orders on uniform grids. Against cells compares graded grids with uniform ones."
_ORIGINS_TIP = "Each error is the worst of this many shifted grids, so that an order depends less on luck."
_EXTRAS = {
    "F_error": ("F in L¹", "The error of the energy F, in L¹."),
    "distance": ("the metric d", "The paper's distance between the run and the reference."),
}


class LabDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Convergence lab")
        self._session = session
        self.task: Task | None = None
        self.findings: Findings | Costs = Findings(session.shown)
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
        self.remark = text_label(tone="remark", wrap=True)
        self.subject = Choice("Measure", _SUBJECT_TIP, _SUBJECTS)
        self.subject.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.subject.chosen.connect(self._choose_subject)
        self._subject: str | None = None  # a key of _SUBJECTS, to go back to if no files are chosen
        self._files: list[Path] = []
        self._file_count = text_label()
        self.kind = Choice("Plot", _KIND_TIP, {False: "against Δx", True: "against cells"})
        self.kind.setFixedWidth(scaled(130))
        self.kind.chosen.connect(self._start_afresh)
        self.origins = Field("Origins", _ORIGINS_TIP, 40)
        self.origins.setText("1")
        self.origins.returnPressed.connect(self._run)  # also during a run, when Run is disabled
        self.extras = {name: check_box(*words, self._run) for name, words in _EXTRAS.items()}
        self._ladder_name = text_label()
        self._options = boxed(row("The worst of", self.origins, "origins.   Also measure", *self.extras.values(), None))
        self._ladder = boxed(row(self._ladder_name, self.coarsest, "to", self.finest, "in", self.count, "grids"))
        self._ladder.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Preferred)
        top = row("Error of", self.subject, self.kind, self._ladder, self._file_count, self.run, self.cancel, None)
        bottom = row(self.status, self.progress, *self.outputs.values())
        bottom.setStretch(0, 1)
        layout = column(top, self._options, self.error, self.remark, self.figure, bottom, spacing=8)
        layout.setStretch(4, 1)
        layout.setContentsMargins(14, 14, 14, 14)
        self.setLayout(layout)
        screen = parent.screen()
        assert screen is not None
        self.resize(QSize(1120, 640).boundedTo(screen.availableSize() - QSize(20, 50)))
        self.rejected.connect(self.shut_down)

    def open_for(self, stem: Path) -> None:
        """Show the lab, and start a study unless it already has this scene's results."""
        self._stem = stem
        self.show()
        self.raise_()
        if self.task is None and (not self.findings.rows or self.findings.scene.problem != self._session.shown.problem):
            self._start_afresh()

    def shut_down(self) -> None:
        if self.task is not None:
            self.task.cancel()
        self._stop()

    @property
    def _is_against_cells(self) -> bool:
        return self._subject is None and bool(self.kind.value)

    def _choose_subject(self, subject: str | None) -> None:
        if subject == _FILES:
            folder = (self._files[0] if self._files else self._stem).parent
            names = QFileDialog.getOpenFileNames(self, "Choose a file for each grid", str(folder), _FILE_FILTERS)[0]
            if not names:
                self.subject.show_value(self._subject)
                return
            self._files = [Path(name) for name in names]
            self._file_count.setText(f"{len(names)} file{'s' * (len(names) > 1)}, read again at each run")
        self._subject = subject
        self._start_afresh()

    def _start_afresh(self) -> None:
        """Show the controls that apply, fill in the scene's usual ladder of Δx or of accuracies, and run it."""
        scene, against_cells, has_files = self._session.shown, self._is_against_cells, self._subject == _FILES
        what = "accuracy" if against_cells else "Δx"
        self.kind.setVisible(self._subject is None)
        self.extras["distance"].setVisible(self._subject is None)
        self._ladder.setVisible(not has_files)
        self._file_count.setVisible(has_files)
        self._options.setVisible(not (against_cells or has_files))
        self._ladder_name.setText(f"for {what} from")
        named(self.coarsest, f"Coarsest {what}", f"The ladder's first {what}, the largest number.")
        named(self.finest, f"Finest {what}", f"The ladder's last {what}, the smallest number.")
        try:
            steps = default_accuracies(scene) if against_cells else default_ladder(scene, self._subject)
        except InputError as error:
            self.shut_down()
            self._stop(str(error))
            return
        for field, value in ((self.coarsest, steps[0]), (self.finest, steps[-1]), (self.count, len(steps))):
            field.setText(f"{value:g}")
        self._run()

    def _run(self, *_: object) -> None:
        self.shut_down()
        scene, against_cells = self._session.shown, self._is_against_cells
        try:
            count, work = self._work(scene)
        except InputError as error:
            self._stop(str(error).replace("Δx", "accuracy") if against_cells else str(error))
            return
        self.progress.setRange(0, count)
        self.task = Task(work)
        self.task.reported.connect(self._show)
        self.task.succeeded.connect(self._finish)
        self.task.refused.connect(self._stop)
        self._show((Costs(scene) if against_cells else Findings(scene), ""))
        self.task.start()

    def _work(self, scene: Scene) -> tuple[int, Callable[[Task], None]]:
        """The number of grids that the controls ask for, and the work of measuring them."""
        if self._subject == _FILES:
            return len(self._files), partial(_study, scene, partial(study_of_files, scene, self._files))
        coarsest, finest, count = (parse_number(field.text()) for field in (self.coarsest, self.finest, self.count))
        steps = ladder(coarsest, finest, count)  # type: ignore[arg-type]
        if self._is_against_cells:
            return len(steps), partial(_costs, scene, steps)
        extra = [name for name, box in self.extras.items() if box.isChecked() and not box.isHidden()]
        make = partial(study_of, scene, steps, parse_number(self.origins.text()), extra, self._subject)
        return len(steps), partial(_study, scene, make)

    def _show(self, report: tuple[Findings | Costs, str]) -> None:
        self.findings, reference = report
        self.figure.present(error_plots(self.findings))
        self.progress.setValue(len(self.findings.rows))
        self.status.setText(f"{reference}\n{self.findings.summary() if self.findings.rows else ''}")
        show_text(self.remark, "\n".join(self.findings.remarks if isinstance(self.findings, Findings) else ()))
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


def _study(scene: Scene, make: Callable[[], AnyStudy], task: Task) -> None:
    with cancellable(task.check):
        study, rows = make(), []
    task.report((Findings(scene, study), study.reference))
    for errors in study.run(task.check):
        rows.append(errors)
        task.report((Findings(scene, study, tuple(rows)), study.reference))


def _costs(scene: Scene, accuracies: Floats, task: Task) -> None:
    for costs in costs_of(scene, accuracies, task.check):
        task.report((costs, costs.reference))
