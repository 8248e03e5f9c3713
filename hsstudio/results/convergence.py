"""A scene under test: its convergence study and its checks, and their results as text."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, dataclass, fields, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hsstudio.problem.solving import bound_alpha, initial_data, is_exact_known
from hsstudio.scene.scene import Scene
from hsstudio.tables.solutions import read_solution
from solver import InputError, checks, convergence
from solver.arrays import Floats, Mask, never_cancel
from solver.convergence import Cost, Errors, Order, Study
from solver.convergence.base import EXTRA_MEASURES, AnyStudy
from solver.convergence.orders import above_rounding
from solver.convergence.others import OtherStudy, SchemeStudy
from solver.periodic.closing import only_on_line_error


class Measure(NamedTuple):
    plain: str
    label: str  # for the stage
    short: str  # likewise, for a narrow plot
    latex: str


MEASURES = {
    "u_error": Measure("sup error of u", "Sup error of $u$", "$u$ error", r"$\sup_t \|u - u_{\Delta x}\|_\infty$"),
    "energy_error": Measure(
        "error of F∞(T)", "Error of $F_∞(T)$", "$F_∞$ error", r"$|F_\infty(T) - F_{\Delta x,\infty}(T)|$"
    ),
    "lagrangian_error": Measure("𝒜(T)", "Lagrangian bound $𝒜_{Δx}(T)$", "$𝒜_{Δx}(T)$", r"$\mathcal{A}_{\Delta x}(T)$"),
    "F_error": Measure("L¹ error of F(T)", "$L^1$ error of $F(T)$", "$F$ error", r"$\|F(T) - F_{\Delta x}(T)\|_1$"),
    "distance": Measure("metric d(T)", "Metric $d$ at $T$", "$d(T)$", r"$d(X(T), X_{\Delta x}(T))$"),
}
_SLOW_ORDER = 0.75  # Below it, a run 16 times finer keeps more than an eighth of the error.
USUAL_MEASURES = tuple(name for name in MEASURES if name not in EXTRA_MEASURES)


@dataclass(frozen=True)
class Findings:
    """A scene's convergence study, with the rows of errors that have been measured so far."""

    scene: Scene
    study: AnyStudy | None = None  # None until it has begun
    rows: tuple[Errors, ...] = ()

    @property
    def is_exact(self) -> bool:
        """Whether the errors are against an exact solution, and not a finer run."""
        return self.study is None or self.study.is_exact

    @property
    def origins(self) -> int:
        """The number of shifted grids that each error is the worst of."""
        return 1 if self.study is None else self.study.origins

    @property
    def measures(self) -> tuple[str, ...]:
        """The names of the errors that are measured."""
        return tuple(
            name for name in MEASURES if name in (USUAL_MEASURES if self.study is None else self.study.measures)
        )

    @property
    def t_end(self) -> float:
        """The time up to which the errors are measured. Files have their own."""
        return self.scene.t_end if self.study is None else self.study.t_end

    @property
    def remarks(self) -> tuple[str, ...]:
        """Warnings on what the errors mean."""
        return () if self.study is None else self.study.remarks

    @property
    def about(self) -> tuple[str, ...]:
        """Phrases that say whose errors these are, unless they are the paper's method's, and against what."""
        study, reference = self.study, reference_words(self.is_exact)
        if not isinstance(study, OtherStudy):
            return (f"against {reference}",)
        if not study.is_exact:
            reference = f"a Lagrangian solution that is {'not ' * bool(study.doubtful)}much finer"
        if not isinstance(study, SchemeStudy):
            return (f"against {reference}",)
        limit = f", which tends to α = {study.limit:g}" * study.misses_alpha
        return f"{study.method} scheme{limit}", f"against {reference}"

    def column(self, name: str) -> Floats:
        """Return one field of every row."""
        return np.array([getattr(row, name) for row in self.rows], dtype=np.float64)

    def counts(self, measure: str) -> Mask:
        """Return which rows are more than rounding, and so count in the order."""
        return above_rounding(self.column(measure), 0.0 if self.study is None else self.study.floor_for(measure))

    def order(self, measure: str) -> Order:
        """Return the fitted order of convergence in this measure."""
        return Order(math.nan, math.nan, 0) if self.study is None else self.study.orders(self.rows)[measure]

    def summary(self) -> str:
        """Return a sentence with the fitted orders."""
        orders = ", ".join(f"{MEASURES[name].plain} {self.order(name)}" for name in self.measures)
        text = f"Fitted orders{f', for the worst of {self.origins} origins' * (self.origins > 1)}: {orders}."
        if isinstance(self.study, Study) and not self.is_exact and self.order("u_error").value < _SLOW_ORDER:
            text += " At so low an order the reference's own error counts, so take the finest grids' errors as rough."
        return text

    def csv(self) -> str:
        """Return the rows as CSV, at full precision."""
        names = ("dx", *self.measures)
        rows = (",".join(repr(float(getattr(row, name))) for name in names) for row in self.rows)
        return "\n".join((",".join(names), *rows)) + "\n"

    def latex(self) -> str:
        """Return the rows and the orders as a LaTeX table."""
        body = [[_scientific(getattr(row, name)) for name in ("dx", *self.measures)] for row in self.rows]
        heading = [r"$\Delta x$", *(MEASURES[name].latex for name in self.measures)]
        orders = [str(self.order(name)).replace("±", r"$\pm$") for name in self.measures]
        worst = f", each the worst of {self.origins} origins" * (self.origins > 1)
        sentences = f"Errors {'of the ' * (len(self.about) > 1)}{', '.join(self.about)}{worst}.", *self.remarks
        comment = "".join(f"% {line}\n" for sentence in sentences for line in sentence.splitlines())
        return comment + latex_table([[heading], body, [["order", *orders]]])


@dataclass(frozen=True)
class Costs:
    """The rows so far of the error against the number of cells, on graded and on uniform grids."""

    scene: Scene
    is_exact: bool = True
    rows: tuple[Cost, ...] = ()

    @property
    def reference(self) -> str:
        """A sentence on what the errors are measured against."""
        return f"The reference is {reference_words(self.is_exact)}."

    def summary(self) -> str:
        """Return a sentence that compares the two grids at the finest accuracy."""
        best = min(self.rows, key=lambda row: row.accuracy)
        return (
            f"The error of u is {best.u_error:.2g} on {best.cells:,} graded cells, "
            f"and {best.uniform_error:.2g} on {best.uniform_cells:,} uniform ones."
        )

    def csv(self) -> str:
        """Return the rows as CSV, at full precision."""
        rows = (",".join(map(str, astuple(row))) for row in self.rows)
        return "\n".join((",".join(field.name for field in fields(Cost)), *rows)) + "\n"

    def latex(self) -> str:
        """Return the rows as a LaTeX table."""
        heading = ["accuracy", "graded cells", "error", "estimate", "uniform cells", "error"]
        body = [[str(v) if isinstance(v, int) else _scientific(v) for v in astuple(row)] for row in self.rows]
        return f"% Sup errors of u against {reference_words(self.is_exact)}.\n" + latex_table([[heading], body])


def reference_words(is_exact: bool) -> str:
    """Name what the errors are measured against, for use in a sentence."""
    return "the exact solution" if is_exact else "a much finer run"


def default_accuracies(scene: Scene) -> Floats:
    """Return accuracies from 10⁻² to 10⁻⁵ of the wave's height, taken to the nearest power of ten."""
    data = initial_data(scene.problem)
    height = np.ptp(data.u(np.linspace(*data.interval, 1001))) or 1.0
    return np.geomspace(1e-2, 1e-5, 7) * 10.0 ** round(math.log10(height))


def costs_of(
    scene: Scene, accuracies: Sequence[float] | Floats, check: Callable[[], None] = never_cancel
) -> Iterator[Costs]:
    """Yield the `Costs` with no rows, and again with each new row. To cancel, raise from `check`."""
    problem, settings = scene.problem, scene.problem.settings
    if problem.is_periodic:
        raise only_on_line_error("an accuracy in place of Δx")
    if settings.projection == "linear":
        raise InputError('A graded grid needs the projection "energy", not "linear".')
    data, alpha = initial_data(problem), bound_alpha(settings.alpha, problem)
    rows = convergence.costs(
        data,
        alpha,
        settings.t_end,
        accuracies,
        origin=settings.origin or None,
        sign=settings.sign,
        form=settings.form,
        check=check,
    )
    costs = Costs(scene, is_exact_known(data, alpha, settings.form))
    yield costs
    for row in rows:
        yield (costs := replace(costs, rows=(*costs.rows, row)))


def default_ladder(scene: Scene, method: str | None = None) -> Floats:
    """Return the Δx of a study: 0.2 to 0.0005 for data a few units wide, and in proportion for any other.

    A scheme, which `method` names, has to step in time, and gets fewer grids from 0.1 to 0.002.
    """
    left, right = scene.problem.wave.ends
    ladder = convergence.ladder() if method is None else convergence.ladder(0.1, 0.002, 12)
    return ladder * (1 if 1 <= right - left <= 20 else (right - left) / 4)


def study_of(
    scene: Scene,
    dxs: Sequence[float] | Floats,
    origins: float = 1,
    extra: Sequence[str] = (),
    method: str | None = None,
) -> AnyStudy:
    """Return the scene's convergence study, of the paper's method or of the scheme that `method` names.

    An unprojected scene is studied under the paper's projection.
    """
    problem, settings = scene.problem, scene.problem.settings
    projection = "energy" if settings.projection == "none" else settings.projection
    of_paper = partial(convergence.study, projection=projection, sign=settings.sign)
    return (of_paper if method is None else partial(convergence.scheme_study, method))(
        initial_data(problem),
        bound_alpha(settings.alpha, problem),
        settings.t_end,
        dxs,
        origin=settings.origin,
        form=settings.form,
        origins=origins,  # type: ignore[arg-type]
        extra=extra,
        periodic=settings.periodic,
    )


def study_of_files(scene: Scene, paths: Sequence[Path], t_end: float | None = None) -> AnyStudy:
    """Return the study of the solutions in these files against the scene's, at all their times or up to `t_end`."""
    problem, settings = scene.problem, scene.problem.settings
    has_twins = len({path.name for path in paths}) < len(set(paths))
    solutions = {str(path) if has_twins else path.name: read_solution(path) for path in paths}
    data, alpha = initial_data(problem), bound_alpha(settings.alpha, problem)
    return convergence.sampled_study(
        solutions, data, alpha, t_end=t_end, form=settings.form, periodic=settings.periodic
    )


def checks_of(scene: Scene) -> tuple[list[checks.Check], tuple[str, ...]]:
    """Hold the scene against the theory. Returns the checks, and sentences on the bounds that do not apply."""
    problem, settings = scene.problem, scene.problem.settings
    data, alpha = initial_data(problem), bound_alpha(settings.alpha, problem)
    report = checks.report(
        data,
        alpha,
        settings.dx,
        settings.t_end,
        origin=settings.origin,
        projection=settings.projection,
        sign=settings.sign,
        form=settings.form,
        accuracy=settings.accuracy,
        later=True,
        periodic=settings.periodic,
    )
    return report, checks.omissions(
        data, alpha, projection=settings.projection, form=settings.form, periodic=settings.periodic
    )


def latex_table(blocks: list[list[list[str]]]) -> str:
    """Write blocks of rows of cells as a tabular, with a rule between blocks. It needs no packages."""
    ruled = "".join("".join(" & ".join(row) + " \\\\\n" for row in block) + "\\hline\n" for block in blocks)
    return f"\\begin{{tabular}}{{{'r' * len(blocks[0][0])}}}\n\\hline\n{ruled}\\end{{tabular}}\n"


def _scientific(value: float) -> str:
    mantissa, exponent = f"{value:.2e}".split("e")
    return f"${mantissa} \\cdot 10^{{{int(exponent)}}}$" if value else "$0$"
