"""The figures that can be drawn: a grid of snapshots, the projections side by side, and error plots."""

import math
from collections.abc import Sequence

import numpy as np

from hsstudio.scene.axes import padded
from hsstudio.scene.results.convergence import MEASURES, Findings
from hsstudio.scene.results.initial_curves import given_line
from hsstudio.scene.results.run import Run
from hsstudio.scene.scene import Scene
from hsstudio.scene.wave import Span
from hsstudio.stage.figures.chart import Chart, Series
from hsstudio.stage.figures.figure import Sheet
from hsstudio.stage.legend import Entry, described
from hsstudio.stage.text.labels import exact_number, number
from hsstudio.stage.theme import DASHED, DOTTED, VARIANT_DASHES, Theme, theme_of
from solver import State
from solver.arrays import Floats

_EXACT_NODES = 2000
_PATTERNS = ((2.8, 1.4), (4.5, 1.2, 1.0, 1.2), (1.0, 1.2), (7.0, 1.6))  # of the variants, beside a solid black run


def snapshots(scene: Scene, run: Run, times: Sequence[float], is_on_page: bool = False) -> Sheet:
    """u above F at each time: the scene's run, its variants, and the exact solution if it is known."""
    theme = theme_of(scene.view)
    styles = _styles(run, theme)
    time_text = exact_number if is_on_page or theme.is_serif else number
    exact = _reference_style("exact", theme)
    rows: list[list[Chart]] = [[], []]
    for t in times:
        states = [
            (solution.at(t), style) for solution, style in zip((run.solution, *run.variants), styles, strict=True)
        ]
        if run.exact is not None:
            states.insert(0 if theme.exact_is_band else len(states), (run.exact.sample(t, _EXACT_NODES), exact))
        x_span = padded(min(state.y[0] for state, _ in states), max(state.y[-1] for state, _ in states), 0.1)
        for row, name, values in zip(rows, "uF", "UV", strict=True):
            series = [_over_x(state, getattr(state, values), x_span, style) for state, style in states]
            row.append(
                Chart(
                    f"${name}$  at  $t = {time_text(t)}$",
                    "$x$",
                    series,
                    x_span,
                    run.fit["F"] if name == "F" else None,
                    short_title=f"${name}({time_text(t)})$",
                )
            )
    legend = styles + ([exact] if run.exact is not None else [])
    return Sheet(scene.title, _about_alpha(scene), rows, legend, theme)


def projections(scene: Scene, run: Run) -> Sheet:
    """The given u, F and G against the scene's projection of them and its variants'."""
    theme, data, x_span = theme_of(scene.view), run.solution.data, run.fit["x0"]
    styles, given = _styles(run, theme), _reference_style("given", theme)
    starts = [solution.at(0) for solution in (run.solution, *run.variants)]
    charts = []
    for name, values in zip("uFG", "UVH", strict=True):
        series = [
            _over_x(state, getattr(state, values), x_span, style) for state, style in zip(starts, styles, strict=True)
        ]
        if (line := given_line(data, name, x_span)) is not None:
            series.insert(0 if theme.exact_is_band else len(series), Series(*line, given))
        charts.append(Chart(f"${name}_0$", "$x$", series, x_span, None if name == "u" else run.fit["F0"]))
    subtitle = f"{_about_alpha(scene)}   $Δx = {number(scene.problem.settings.dx)}$"
    return Sheet(scene.title, subtitle, [charts], [*styles, given], theme)


def error_plots(findings: Findings, measures: Sequence[str] = tuple(MEASURES)) -> Sheet:
    scene = findings.scene
    theme = theme_of(scene.view)
    reference = "against the exact solution" if findings.is_exact else "against a much finer run"
    subtitle = f"{_about_alpha(scene)}   $T = {number(scene.t_end)}$   {reference}"
    return Sheet(
        scene.title,
        subtitle,
        [[_error_plot(findings, name, theme) for name in measures]],
        [],
        theme,
    )


def _error_plot(findings: Findings, measure: str, theme: Theme) -> Chart:
    dx, error = findings.column("dx"), findings.column(measure)
    x, y = np.log10(dx[error > 0]), np.log10(error[error > 0])
    series = [Series(x, y, Entry("", (theme.variants[0],), 1.5 * theme.line, marker="dot"))]
    x_span = padded(math.log10(dx.min()), math.log10(dx.max()), 0.1) if len(dx) > 1 else None
    note = "zero, to rounding" if len(dx) > 1 else ""
    if not math.isnan(order := findings.order(measure)):
        ends = np.array([x.min(), x.max()])
        series.insert(
            0,
            Series(
                ends,
                np.median(y - order * x) + order * ends,
                Entry("", (theme.ink,), 0.5 * theme.line, DASHED),
            ),
        )
        note = f"order ${order:.2f}$"
    return Chart(MEASURES[measure].label, "$Δx$", series, x_span, is_logarithmic=True, note=note)


def _over_x(state: State, values: Floats, x_span: Span, style: Entry) -> Series:
    x = np.concatenate(([min(x_span[0], state.y[0])], state.y, [max(x_span[1], state.y[-1])]))
    return Series(x, np.concatenate((values[:1], values, values[-1:])), style)


def _styles(run: Run, theme: Theme) -> list[Entry]:
    own, *others = described(run.problem.settings, run.problem.variants)
    if theme.exact_is_band:
        patterns = zip(others, (theme.variants[1], theme.variants[0], *theme.variants[2:]), _PATTERNS, strict=False)
        others_styles = (Entry(name, (colour,), 0.85 * theme.line, dashes) for name, colour, dashes in patterns)
        return [Entry(own, (theme.ink,), 0.65 * theme.line), *others_styles]
    variants = zip(others, (*theme.variants[1:], theme.rule), (*VARIANT_DASHES[1:], DASHED), strict=False)
    return [
        Entry(own, (theme.variants[0],), 1.1 * theme.line),
        *(Entry(name, (colour,), 0.7 * theme.line, dashes) for name, colour, dashes in variants),
    ]


def _reference_style(name: str, theme: Theme) -> Entry:
    if theme.exact_is_band:
        return Entry(name, (theme.exact,), 2.8 * theme.line)
    return Entry(name, (theme.exact or theme.ink,), 0.55 * theme.line, DOTTED)


def _about_alpha(scene: Scene) -> str:
    alpha = scene.problem.settings.alpha
    return "$α(x)$" if isinstance(alpha, str) else f"$α = {number(alpha)}$"
