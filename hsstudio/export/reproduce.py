"""The figures of Christiansen, Grunert, Nordli and Solem (arXiv:2303.08763), with their own settings."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from hsstudio.export.job import Job
from hsstudio.export.numbers import Progress
from hsstudio.export.offscreen import start_qt
from hsstudio.export.page import TWO_COLUMNS, Page
from hsstudio.files import atomic, sources
from hsstudio.files.reading import scene_from_text
from hsstudio.movie.playback import Shot
from hsstudio.problem.problem import Variant
from hsstudio.results.convergence import MEASURES, Findings, latex_table, study_of
from hsstudio.results.run import run_for
from hsstudio.scene.scene import Scene
from solver.convergence import ladder
from solver.errors import InputError

if TYPE_CHECKING:
    from hsstudio.stage.figures.figure import FigurePlan

_ENDINGS = (".pdf", ".png")
_MEASURES = ("u_error", "energy_error", "lagrangian_error")
_LADDER = tuple(ladder().tolist())

# The paper gives no data for its Figures 2 and 3. These rise, fall and hold an atom, on two pairs of cells.
_COARSE_EXAMPLE = """
[initial]
points = [[0, 0], [0.5, 0.55], [1, 0.9], [1.5, 0.35], [2, 0.1]]
atoms = [[1, 1]]

[solver]
dx = 0.5

[view]
theme = "paper"
"""


@dataclass(frozen=True)
class PaperStudy:
    """A ladder of grids. `slopes` has each measure that is plotted, with the order of its reference line."""

    name: str  # in file names and the table of orders
    label: str  # in a figure that has two studies
    slopes: dict[str, str]
    paper_orders: tuple[str, str, str] = ("", "", "")  # where its text gives them
    origin: float = 0.0
    dxs: tuple[float, ...] = _LADDER


@dataclass(frozen=True)
class Experiment:
    """The snapshots are on the origin of the first study."""

    preset: str  # has the paper's α and T
    dxs: tuple[float, float]
    times: tuple[float, float, float]
    studies: tuple[PaperStudy, ...]


EXPERIMENTS = (
    Experiment(
        "multipeakon",
        (0.235, 8.02e-3),
        (0, 2, 4),
        (PaperStudy("multipeakon", "", {"u_error": "1", "energy_error": "1"}, (">=0.99", ">=0.99", "0.56")),),
    ),
    # The order depends on whether the cusp lies on a node. The paper's captions have Δx = 3/17 and 3/499, and these
    # odd numbers of cells across [−1.5, 1.5] put it in the middle of one.
    Experiment(
        "cusp",
        (3 / 17, 3 / 499),
        (0, 1.5, 3),
        (
            PaperStudy(
                "cusp-between-nodes",
                "between nodes",
                {"u_error": "1/4", "energy_error": "1/3", "lagrangian_error": "1/4"},
                ("", "", "0.24"),
                origin=-1.5,
                dxs=tuple(3 / cells for cells in (17, 33, 65, 129, 249, 499, 999, 1999, 3999)),
            ),
            PaperStudy("cusp", "on a node", {"u_error": "2/3", "energy_error": "3/2", "lagrangian_error": "1/3"}),
        ),
    ),
    Experiment(
        "cosine",
        (9.59e-2, 5.88e-4),
        (0, 2 / math.pi, 4 / math.pi),
        (PaperStudy("cosine", "", {"lagrangian_error": "1", "energy_error": "1"}),),
    ),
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
    from hsstudio.export.pictures import write_sheet

    def draw(name: str, scene: Scene, sheet: "FigurePlan", height: float) -> None:
        for ending in _ENDINGS:
            with each_file():
                write_sheet(Job(scene, folder / f"{name}{ending}", Page(TWO_COLUMNS.width, height)), sheet)

    def save(name: str, text: str) -> None:
        with each_file():
            atomic.write_text(folder / name, text, rescue=True)

    for name, scene, sheet in _illustrations():
        draw(name, scene, sheet, 5.5)
    done, total = count(1), sum(len(study.dxs) for experiment in EXPERIMENTS for study in experiment.studies)
    table = []
    for experiment in EXPERIMENTS:
        scene = sources.load(experiment.preset).with_view(theme="paper")
        draw(f"{experiment.preset}-snapshots", *_snapshots(scene, experiment), 10.5)
        results = [_measured(scene, study, lambda: progress(next(done), total)) for study in experiment.studies]
        draw(f"{experiment.preset}-errors", results[0].scene, _error_sheet(experiment.studies, results), 7.0)
        for study, findings in zip(experiment.studies, results, strict=True):
            save(f"{study.name}-errors.csv", findings.csv())
            table.append(
                [study.name, *(f"{findings.order(name).value:.2f}" for name in _MEASURES), *study.paper_orders]
            )
    names = [name.replace("error", "order") for name in _MEASURES]
    text = "".join(",".join(row) + "\n" for row in (["example", *names, *(f"paper_{name}" for name in names)], *table))
    save("orders.csv", text)
    heading = ["example", *(MEASURES[name].latex for name in _MEASURES)]
    body = [[row[0], *map(_beside_the_paper, row[1:4], row[4:])] for row in table]
    save("orders.tex", latex_table([[heading], body]))
    return text


def _illustrations() -> Iterator[tuple[str, Scene, "FigurePlan"]]:
    """The paper's Figures 1 to 3."""
    from hsstudio.stage.figures import charts, nodes
    from hsstudio.stage.theme import theme_of

    signs = sources.load("signs").with_view(theme="paper")
    yield "sign-choice", signs, charts.projections(signs, run_for(Shot(signs)))
    coarse = scene_from_text(_COARSE_EXAMPLE)
    yield "lagrangian-grid", coarse, nodes.jump_and_plateau(coarse.solve(), theme_of(coarse.view))
    yield "breaking-times", coarse, nodes.breaking_times(coarse.solve(), theme_of(coarse.view))


def _snapshots(scene: Scene, experiment: Experiment) -> tuple[Scene, "FigurePlan"]:
    from hsstudio.stage.figures.charts import snapshots

    coarse, fine = experiment.dxs
    scene = scene.with_settings(dx=fine, origin=experiment.studies[0].origin).with_view(exact=True)
    scene = scene.with_problem(variants=(Variant(dx=coarse),))
    return scene, snapshots(scene, run_for(Shot(scene)), experiment.times, writes_fractions=True, has_insets=True)


def _measured(scene: Scene, study: PaperStudy, after_each_grid: Callable[[], None]) -> Findings:
    scene, rows = scene.with_settings(origin=study.origin), []
    for row in (measured := study_of(scene, study.dxs)):
        rows.append(row)
        after_each_grid()
    return Findings(scene, measured, tuple(rows))


def _error_sheet(studies: tuple[PaperStudy, ...], results: list[Findings]) -> "FigurePlan":
    from hsstudio.stage.figures import charts, errors
    from hsstudio.stage.figures.figure import FigurePlan
    from hsstudio.stage.theme import theme_of

    theme, pairs = theme_of(results[0].scene.view), list(zip(studies, results, strict=True))
    row = [
        errors.slope_chart({study.label: (found, Fraction(study.slopes[name])) for study, found in pairs}, name, theme)
        for name in studies[0].slopes
    ]
    legend = errors.study_entries([f"cusp {study.label}" for study in studies if study.label], theme)
    return FigurePlan("", charts.about_study(results[0]), [row], legend, theme)


def _beside_the_paper(measured: str, printed: str) -> str:
    in_maths = printed.replace(">=", r"\geq ")
    return f"{measured} (paper: ${in_maths}$)" if printed else measured
