"""The experiments of Christiansen, Grunert, Nordli and Solem (arXiv:2303.08763), with their own settings."""

import math
from dataclasses import dataclass
from pathlib import Path

from hsstudio.export.convergence import write_findings
from hsstudio.export.job import Job
from hsstudio.export.numbers import Progress
from hsstudio.export.offscreen import start_qt
from hsstudio.scene.files import atomic, sources
from hsstudio.scene.movie.playback import Shot
from hsstudio.scene.problem import Variant
from hsstudio.scene.results.convergence import MEASURES, Findings, latex_table, study_of
from hsstudio.scene.results.run import run_for
from solver.convergence import ladder
from solver.errors import InputError

_ENDINGS = (".pdf", ".png")


@dataclass(frozen=True)
class Experiment:
    preset: str  # has the paper's α and T
    dxs: tuple[float, float]
    times: tuple[float, float, float]
    plotted: str  # beside the error of the energy
    paper_orders: tuple[str, str, str]  # where its text gives them


EXPERIMENTS = (
    Experiment("multipeakon", (0.235, 8.02e-3), (0, 2, 4), "u_error", (">=0.99", ">=0.99", "0.56")),
    Experiment("cusp", (0.176, 6.01e-3), (0, 1.5, 3), "u_error", ("", "", "0.24")),
    Experiment("cosine", (9.59e-2, 5.88e-4), (0, 2 / math.pi, 4 / math.pi), "lagrangian_error", ("", "", "")),
)


def reproduce(folder: Path, progress: Progress) -> str:
    """Write every figure as PDF and PNG, and the tables. Returns the table of orders as CSV."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    atomic.check_writable(folder / "orders.csv")
    start_qt()
    with atomic.several_files() as each_file:
        return _write_all(folder, progress, each_file)


def _write_all(folder: Path, progress: Progress, each_file: atomic.EachFile) -> str:
    _draw_signs(folder, each_file)
    table, dxs = [], ladder()
    for number, experiment in enumerate(EXPERIMENTS):
        _draw_snapshots(folder, experiment, each_file)
        scene, rows = sources.load(experiment.preset), []
        for row in study_of(scene, dxs):
            rows.append(row)
            progress(number * len(dxs) + len(rows), len(EXPERIMENTS) * len(dxs))
        findings = Findings(scene, True, tuple(rows))
        for ending in (*_ENDINGS, ".csv"):
            with each_file():
                write_findings(
                    folder / f"{experiment.preset}-errors{ending}", findings, (experiment.plotted, "energy_error")
                )
        table.append([experiment.preset, *map(findings.order_text, MEASURES), *experiment.paper_orders])
    return _write_orders(folder, table, each_file)


def _draw_signs(folder: Path, each_file: atomic.EachFile) -> None:
    from hsstudio.export.pictures import write_sheet
    from hsstudio.stage.figures.charts import projections

    scene = sources.load("signs")
    for ending in _ENDINGS:
        with each_file():
            write_sheet(
                Job(scene, folder / f"sign-choice{ending}", (2000, 820)), projections(scene, run_for(Shot(scene)))
            )


def _draw_snapshots(folder: Path, experiment: Experiment, each_file: atomic.EachFile) -> None:
    from hsstudio.export.pictures import write_sheet
    from hsstudio.stage.figures.charts import snapshots

    coarse, fine = experiment.dxs
    scene = sources.load(experiment.preset).with_settings(dx=fine).with_problem(variants=(Variant(dx=coarse),))
    scene = scene.with_view(exact=True)
    sheet = snapshots(scene, run_for(Shot(scene)), experiment.times)
    for ending in _ENDINGS:
        with each_file():
            write_sheet(Job(scene, folder / f"{experiment.preset}-snapshots{ending}", (1920, 1200)), sheet)


def _write_orders(folder: Path, table: list[list[str]], each_file: atomic.EachFile) -> str:
    names = [name.replace("error", "order") for name in MEASURES]
    text = "".join(",".join(row) + "\n" for row in (["example", *names, *(f"paper_{name}" for name in names)], *table))
    with each_file():
        atomic.write_text(folder / "orders.csv", text, rescue=True)
    heading = ["example", *(measure.latex for measure in MEASURES.values())]
    body = [[row[0], *map(_beside_the_paper, row[1:4], row[4:])] for row in table]
    with each_file():
        atomic.write_text(folder / "orders.tex", latex_table([[heading], body]), rescue=True)
    return text


def _beside_the_paper(measured: str, printed: str) -> str:
    in_maths = printed.replace(">=", r"\geq ")
    return f"{measured} (paper: ${in_maths}$)" if printed else measured
