"""Errors against Δx on logarithmic axes, with their orders, and errors against the number of cells."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from hsstudio.results.convergence import MEASURES, Costs, Findings
from hsstudio.scene.axes import padded
from hsstudio.stage.figures.chart import Chart, Series, Text
from hsstudio.stage.legend import Entry
from hsstudio.stage.text.labels import LEFT, RIGHT
from hsstudio.stage.theme import DASHED, Theme
from solver.arrays import Floats
from solver.convergence.orders import above_rounding

_LINE = 24.0  # between lines of text


def error_chart(findings: Findings, measure: str, theme: Theme) -> Chart:
    """The errors, and the line of their fitted order."""
    dx, style = findings.column("dx"), Entry("", (theme.variants[0],), 1.5 * theme.line, marker="dot")
    x, y, at_rounding = _points(findings, measure)
    series = [Series(x, y, style)]
    x_span = padded(math.log10(dx.min()), math.log10(dx.max()), 0.1) if len(dx) > 1 else None
    note = "zero, to rounding" if len(dx) > 1 and not len(x) else ""
    if not math.isnan((order := findings.order(measure)).value):
        series.insert(0, _fitted_line(x, y, order.value, Entry("", (theme.ink,), 0.5 * theme.line, DASHED)))
        note = f"order {order}"
    names = MEASURES[measure]
    chart = Chart(names.label, "$Δx$", series, x_span, is_logarithmic=True, note=note, short_title=names.short)
    if x_span is None or not len(at_rounding) or not len(x):
        return chart
    return _with_exact_grids(replace(chart, y_span=padded(y.min(), y.max(), 0.15)), at_rounding, theme)


def slope_chart(studies: Mapping[str, tuple[Findings, Fraction]], measure: str, theme: Theme) -> Chart:
    """One or two named studies, each with its fitted order in words, and a line of the given slope beside it.

    Of two, the first has the larger errors.
    """
    points = {name: _points(findings, measure) for name, (findings, _) in studies.items()}
    series: list[Series] = []
    texts = []
    for (name, (_, slope)), style in zip(studies.items(), study_entries(list(studies), theme), strict=True):
        x, y, _ = points[name]
        ends = x.min() + np.ptp(x) * np.array([0.3, 0.7])
        near = (x > ends[0] - 0.3) & (x < ends[1] + 0.3)
        is_above = len(studies) > 1 and not series
        offsets, gap = (y - float(slope) * x)[near], 0.05 * _height(points)
        heights = (offsets.max() + gap if is_above else offsets.min() - gap) + float(slope) * ends
        series += [Series(x, y, style), Series(ends, heights, Entry("", (theme.ink,), 0.5 * theme.line, DASHED))]
        power = "Δx" if slope == 1 else f"Δx^{{{slope}}}"
        align, offset = (RIGHT, (0, 10)) if is_above else (LEFT, (2, -22))
        texts.append(Text(f"$∝ {power}$", float(ends.mean()), float(heights.mean()), align, offset))
    all_x = np.log10(np.concatenate([findings.column("dx") for findings, _ in studies.values()]))
    all_y = np.concatenate([each.y for each in series])
    x_span = padded(all_x.min(), all_x.max(), 0.06)
    y_span = all_y.min() - 0.16 * np.ptp(all_y), all_y.max() + (0.1 if len(studies) == 1 else 0.32) * np.ptp(all_y)
    for line, (name, (findings, _)) in enumerate(studies.items(), start=1):
        words = f"{name}: order" if len(studies) > 1 else "fitted order"
        texts.append(
            Text(f"{words} ${findings.order(measure).value:.2f}$", x_span[0], y_span[1], offset=(10, 4 - line * _LINE))
        )
    chart = Chart(MEASURES[measure].label, "$Δx$", series, x_span, y_span, is_logarithmic=True, texts=tuple(texts))
    return _with_exact_grids(chart, np.concatenate([at_rounding for _, _, at_rounding in points.values()]), theme)


def cost_chart(costs: Costs, styles: Sequence[Entry]) -> Chart:
    """The error of u against the number of cells. The styles are those of the graded and of the uniform grids."""
    graded = [(row.cells, row.u_error) for row in costs.rows]
    uniform = [(row.uniform_cells, row.uniform_error) for row in costs.rows]
    series, exact = [], []
    for pairs, style in zip((graded, uniform), styles, strict=True):
        cells, errors = np.array(sorted(pairs), dtype=np.float64).reshape(-1, 2).T
        counts = above_rounding(errors)
        x, y = np.log10(cells[counts]), np.log10(errors[counts])
        if len(x) > 1:
            series.append(Series(x, y, Entry("", style.colours, style.width / 3)))
        series.append(Series(x, y, style))
        if not counts.all():
            exact.append(style.markup)
    note = f"not shown: {' and '.join(exact)} grids that are exact to rounding" if exact else ""
    x_span = None if any(len(each.x) for each in series) else (1.0, 4.0)
    return Chart(MEASURES["u_error"].label, "cells", series, x_span, is_logarithmic=True, note=note)


def study_entries(names: Sequence[str], theme: Theme) -> list[Entry]:
    """The markers that `slope_chart` gives to its studies."""
    styles = ((theme.fates[0], "dot"), (theme.variants[1], "ring"))
    return [
        Entry(name, (ink,), 1.5 * theme.line, marker=mark) for name, (ink, mark) in zip(names, styles, strict=False)
    ]


def _points(findings: Findings, measure: str) -> tuple[Floats, Floats, Floats]:
    """log₁₀ of Δx and of the error, and log₁₀ Δx of the grids that are exact to rounding."""
    x, error = np.log10(findings.column("dx")), findings.column(measure)
    counts = findings.counts(measure)
    return x[counts], np.log10(error[counts]), x[~counts]


def _height(points: Mapping[str, tuple[Floats, Floats, Floats]]) -> float:
    return float(np.ptp(np.concatenate([y for _, y, _ in points.values()])))


def _fitted_line(x: Floats, y: Floats, order: float, style: Entry) -> Series:
    ends = np.array([x.min(), x.max()])
    return Series(ends, np.median(y - order * x) + order * ends, style)


def _with_exact_grids(chart: Chart, x: Floats, theme: Theme) -> Chart:
    """A logarithmic axis has no place for an error of zero, so those grids are marked at its foot, and named."""
    if not len(x):
        return chart
    assert chart.x_span is not None and chart.y_span is not None
    low, high = chart.y_span
    foot = low + 0.025 * (high - low)
    marks = Series(x, np.full(len(x), foot), Entry("", (theme.ink,), 1.8 * theme.line, marker="triangle"))
    words = f"{'triangles' if len(x) > 1 else 'triangle'}: exact to rounding, not fitted"
    text = Text(words, chart.x_span[1], foot, RIGHT, (-4, 12))
    return replace(chart, series=[*chart.series, marks], texts=(*chart.texts, text))
