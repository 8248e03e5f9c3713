"""A scene under test: its convergence study and its checks, and their results as text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hsstudio.scene.results.solving import bound_alpha, initial_data
from hsstudio.scene.scene import Scene
from solver import checks, convergence
from solver.arrays import Floats
from solver.convergence import Errors, Study


class Measure(NamedTuple):
    plain: str
    label: str  # for the stage
    latex: str


MEASURES = {
    "u_error": Measure("sup error of u", "Sup error of $u$", r"$\sup_t \|u - u_{\Delta x}\|_\infty$"),
    "energy_error": Measure("error of F∞(T)", "Error of $F_∞(T)$", r"$|F_\infty(T) - F_{\Delta x,\infty}(T)|$"),
    "lagrangian_error": Measure("𝒜(T)", "Lagrangian bound $𝒜_{Δx}(T)$", r"$\mathcal{A}_{\Delta x}(T)$"),
}


@dataclass(frozen=True)
class Findings:
    scene: Scene
    is_exact: bool
    rows: tuple[Errors, ...]

    def column(self, name: str) -> Floats:
        return np.array([getattr(row, name) for row in self.rows], dtype=np.float64)

    def order(self, measure: str) -> float:
        return convergence.fitted_order(self.column("dx"), self.column(measure))

    def order_text(self, measure: str) -> str:
        return "none" if math.isnan(order := self.order(measure)) else f"{order:.2f}"

    def summary(self) -> str:
        return "Fitted orders: " + ", ".join(f"{m.plain} {self.order_text(name)}" for name, m in MEASURES.items()) + "."

    def csv(self) -> str:
        names = ("dx", *MEASURES)
        rows = (",".join(repr(float(getattr(row, name))) for name in names) for row in self.rows)
        return "\n".join((",".join(names), *rows)) + "\n"

    def latex(self) -> str:
        body = [[_scientific(getattr(row, name)) for name in ("dx", *MEASURES)] for row in self.rows]
        heading = [r"$\Delta x$", *(measure.latex for measure in MEASURES.values())]
        reference = "the exact solution" if self.is_exact else "a much finer run"
        return f"% Errors against {reference}.\n" + latex_table(
            [[heading], body, [["order", *map(self.order_text, MEASURES)]]]
        )


def default_ladder(scene: Scene) -> Floats:
    """The usual 0.2 to 0.0005 for data a few units wide, and in proportion for any other."""
    left, right = scene.problem.wave.as_formula()[1]
    return convergence.ladder() * (1 if 1 <= right - left <= 20 else (right - left) / 4)


def study_of(scene: Scene, dxs: Sequence[float] | Floats) -> Study:
    """A scene that is solved unprojected is studied under the paper's projection."""
    problem, settings = scene.problem, scene.problem.settings
    return convergence.study(
        initial_data(problem),
        bound_alpha(settings.alpha, problem),
        settings.t_end,
        dxs,
        origin=settings.origin,
        projection="energy" if settings.projection == "none" else settings.projection,
        sign=settings.sign,
        form=settings.form,
    )


def checks_of(scene: Scene) -> list[checks.Check]:
    problem, settings = scene.problem, scene.problem.settings
    return checks.report(
        initial_data(problem),
        bound_alpha(settings.alpha, problem),
        settings.dx,
        settings.t_end,
        origin=settings.origin,
        projection=settings.projection,
        sign=settings.sign,
        form=settings.form,
        accuracy=settings.accuracy,
    )


def latex_table(blocks: list[list[list[str]]]) -> str:
    """Blocks of rows of cells, with a rule between blocks. It needs no packages."""
    ruled = "".join("".join(" & ".join(row) + " \\\\\n" for row in block) + "\\hline\n" for block in blocks)
    return f"\\begin{{tabular}}{{{'r' * len(blocks[0][0])}}}\n\\hline\n{ruled}\\end{{tabular}}\n"


def _scientific(value: float) -> str:
    mantissa, exponent = f"{value:.2e}".split("e")
    return f"${mantissa} \\cdot 10^{{{int(exponent)}}}$" if value else "$0$"
