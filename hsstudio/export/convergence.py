"""A convergence study as a file: CSV, a LaTeX table, or a figure."""

from pathlib import Path

from hsstudio.export.job import Job
from hsstudio.export.page import PictureSize
from hsstudio.files import atomic
from hsstudio.files.formats import STILL_ENDINGS
from hsstudio.results.convergence import Costs, Findings
from solver.errors import InputError

ENDINGS = (".csv", ".tex", *STILL_ENDINGS)


def check_target(path: Path) -> None:
    """Raise InputError unless a study can be written to this path."""
    if path.suffix.lower() not in ENDINGS:
        raise InputError(f"Unknown format {path.suffix!r} of {path.name!r}. End it in one of {', '.join(ENDINGS)}.")
    atomic.check_writable(path)


def write_findings(path: Path, findings: Findings | Costs, size: PictureSize | None = None) -> list[str]:
    """Write a study in the format that the path ends in.

    For a figure, Qt must have been started. Returns remarks on what a page had no room for.
    """
    check_target(path)
    if path.suffix.lower() in STILL_ENDINGS:
        from hsstudio.export.pictures import write_sheet
        from hsstudio.stage.figures.charts import error_plots

        sheet = error_plots(findings)
        size = size or (400 + 540 * max(len(sheet.rows[0]), 2), 200 + 600 * len(sheet.rows))
        return write_sheet(Job(findings.scene, path, size), sheet)
    atomic.write_text(path, findings.csv() if path.suffix.lower() == ".csv" else findings.latex(), rescue=True)
    return []
