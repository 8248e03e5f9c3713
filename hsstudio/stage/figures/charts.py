"""The figures that can be drawn: a grid of snapshots, the projections side by side, and error plots."""

from collections.abc import Sequence

import numpy as np

from hsstudio.numerals import exact_number, number
from hsstudio.problem.wave import Span
from hsstudio.results.convergence import Costs, Findings, reference_words
from hsstudio.results.initial_curves import given_line
from hsstudio.results.overlays import ALL_ROWS, Overlay, rows_of_state
from hsstudio.results.run import Run
from hsstudio.scene.axes import padded
from hsstudio.scene.scene import Scene
from hsstudio.stage.figures.chart import Chart, Series
from hsstudio.stage.figures.errors import cost_chart, error_chart, study_entries
from hsstudio.stage.figures.figure import FigurePlan
from hsstudio.stage.legend import Entry, about_equation, about_grid, overlay_entry
from hsstudio.stage.theme import DOTTED, Theme, theme_of
from solver import Solution
from solver.arrays import Floats
from solver.drawing.outline import H, U, V, Y

_INSET_REACH = 0.025  # of the x axis, to each side


def snapshots(
    scene: Scene, run: Run, times: Sequence[float], writes_fractions: bool = False, has_insets: bool = False
) -> FigurePlan:
    """u above F at each time: the scene's run, its variants, and the exact solution if it is known.

    `writes_fractions` gives a time as 2/π where it is that. An inset magnifies u where it breaks, at each time after 0.
    """
    theme = theme_of(scene.view)
    overlays = [overlay for overlay in run.overlays if scene.view.shows_variant(overlay.number)]
    styles = _styles(run, overlays, theme)
    time_text = exact_number if writes_fractions or theme.is_serif else number
    rows: list[list[Chart]] = [[], []]
    for t in times:
        curves = [(rows_of_state(run.solution.at(t)), ALL_ROWS, styles[0])]
        curves += [(each.curve(t), each.rows, style) for each, style in zip(overlays, styles[1:], strict=True)]
        if theme.exact_is_band:  # The band lies under the others, and the solid run on top.
            curves.reverse()
        places = np.concatenate([values[Y, [0, -1]] for values, *_ in curves])
        x_span = run.course.without_copies(padded(places.min(), places.max(), 0.1))
        for row, name, shown in zip(rows, "uF", (U, V), strict=True):
            series = [
                _over_x(run.course.unrolled(values, x_span).values, shown, x_span, style)
                for values, has, style in curves
                if shown in has
            ]
            row.append(
                Chart(
                    f"${name}$  at  $t = {time_text(t)}$",
                    "$x$",
                    series,
                    x_span,
                    run.fit["F"] if name == "F" else None,
                    short_title=f"${name}({time_text(t)})$",
                    inset=_inset(run.solution, t, series, x_span) if has_insets and name == "u" and t > 0 else None,
                )
            )
    for index, overlay in enumerate(overlays, start=1):
        if (stored := [overlay.stored_time(t) for t in times]) not in (list(times), [None] * len(times)):
            at = ", ".join(number(t) for t in stored if t is not None).replace("×", "\\times")
            styles[index] = styles[index]._replace(markup=f"{overlay.name.text} at $t = {at}$")
    has_alpha = any(variant.alpha is not None for variant in scene.problem.variants) and theme.shows_legend
    return FigurePlan(scene.title, _about_problem(scene, not has_alpha), rows, styles, theme)


def projections(scene: Scene, run: Run) -> FigurePlan:
    """The given u, F and G against the scene's projection of them and its variants'."""
    theme, data, x_span = theme_of(scene.view), run.solution.data, run.fit["x0"]
    solutions = run.solution, *(overlay.solution for overlay in run.solved_overlays)
    styles, given = _styles(run, run.solved_overlays, theme), _reference_style("given", theme)
    starts = [rows_of_state(solution.at(0)) for solution in solutions]
    charts = []
    for name, row in zip("uFG", (U, V, H), strict=True):
        series = [_over_x(values, row, x_span, style) for values, style in zip(starts, styles, strict=True)]
        if (line := given_line(data, name, x_span)) is not None:
            series.append(Series(*line, given))
        if theme.exact_is_band:
            series.reverse()
        charts.append(Chart(f"${name}_0$", "$x$", series, x_span, None if name == "u" else run.fit["F0"]))
    subtitle = f"{_about_problem(scene)}   {_about_grid(run)}"
    return FigurePlan(scene.title, subtitle, [charts], [*styles, given], theme)


def error_plots(findings: Findings | Costs, measures: Sequence[str] = ()) -> FigurePlan:
    """Each measure of the error against Δx, with its fitted order; or the error of u against the cells."""
    theme = theme_of(findings.scene.view)
    if isinstance(findings, Costs):
        styles = study_entries(("graded", "uniform"), theme)
        return FigurePlan(findings.scene.title, about_study(findings), [[cost_chart(findings, styles)]], styles, theme)
    row = [error_chart(findings, name, theme) for name in measures or findings.measures]
    half = (len(row) + 1) // 2
    rows = [row] if len(row) <= 3 else [row[:half], row[half:]]
    return FigurePlan(findings.scene.title, about_study(findings), rows, [], theme)


def about_study(findings: Findings | Costs) -> str:
    """α, T and the reference, as a sheet's subtitle."""
    t_end, reference = findings.scene.t_end, f"against {reference_words(findings.is_exact)}"
    if isinstance(findings, Findings):
        t_end = findings.t_end
        reference = "   ".join(findings.about) + f"   worst of {findings.origins} origins" * (findings.origins > 1)
    return f"{_about_problem(findings.scene)}   $T = {number(t_end)}$   {reference}"


def _inset(solution: Solution, t: float, series: list[Series], x_span: Span) -> tuple[Span, Span]:
    """The ranges around the cell that breaks nearest to the time t."""
    cell = int(np.argmin(np.abs(solution.tau - t)))
    x = solution.at(t).y[cell] + _INSET_REACH * (x_span[1] - x_span[0]) * np.linspace(-1, 1, 101)
    values = np.array([np.interp(x, each.x, each.y) for each in series])
    return (x[0], x[-1]), padded(values.min(), values.max(), 0.15)


def _over_x(values: Floats, row: int, x_span: Span, style: Entry) -> Series:
    x = np.concatenate(([min(x_span[0], values[Y, 0])], values[Y], [max(x_span[1], values[Y, -1])]))
    return Series(x, np.pad(values[row], 1, mode="edge"), style)


def _styles(run: Run, overlays: Sequence[Overlay], theme: Theme) -> list[Entry]:
    """Those of the scene's own run, and then of each overlay as it is on the stage."""
    colour, width = (theme.ink, 0.65) if theme.exact_is_band else (theme.fates[0], 1.1)
    own = Entry(run.name.text, (colour,), width * theme.line, is_prose=run.name.is_prose)
    return [own, *(overlay_entry(overlay, theme) for overlay in overlays)]


def _reference_style(name: str, theme: Theme) -> Entry:
    if theme.exact_is_band:
        return Entry(name, (theme.exact,), 2.8 * theme.line)
    return Entry(name, (theme.exact or theme.ink,), 0.55 * theme.line, DOTTED)


def _about_grid(run: Run) -> str:
    settings = run.problem.settings
    return f"$Δx = {number(settings.dx)}$" if settings.accuracy is None else about_grid(settings, run.solution)


def _about_problem(scene: Scene, with_alpha: bool = True) -> str:
    alpha = scene.problem.settings.alpha
    about_alpha = "$α(x)$" if isinstance(alpha, str) else f"$α = {number(alpha)}$"
    return "   ".join([about_alpha] * with_alpha + about_equation(scene.problem))
