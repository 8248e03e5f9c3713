"""A convergence study as a file: CSV, a LaTeX table, or a figure."""

from collections.abc import Sequence
from pathlib import Path

from hsstudio.export.job import Job
from hsstudio.scene.files import atomic
from hsstudio.scene.files.formats import STILL_ENDINGS
from hsstudio.scene.results.convergence import MEASURES, Findings
from solver.errors import InputError

ENDINGS = (".csv", ".tex", *STILL_ENDINGS)


def check_target(path: Path) -> None:
    if path.suffix.lower() not in ENDINGS:
        raise InputError(f"Unknown format {path.suffix!r} of {path.name!r}. End it in one of {', '.join(ENDINGS)}.")
    atomic.check_writable(path)


def write_findings(path: Path, findings: Findings, measures: Sequence[str] = tuple(MEASURES)) -> None:
    """For a figure, Qt must have been started."""
    check_target(path)
    if path.suffix.lower() in STILL_ENDINGS:
        from hsstudio.export.pictures import write_sheet
        from hsstudio.stage.figures.charts import error_plots

        write_sheet(Job(findings.scene, path, (400 + 540 * len(measures), 800)), error_plots(findings, measures))
    else:
        atomic.write_text(path, findings.csv() if path.suffix.lower() == ".csv" else findings.latex(), rescue=True)
