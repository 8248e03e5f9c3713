"""How a coarse grid looks in Lagrangian coordinates: Figures 2 and 3 of Christiansen et al. (arXiv:2303.08763).

Both take a solution on two pairs of cells, with an atom at the node x_2j between them.
"""

import numpy as np

from hsstudio.scene.axes import padded
from hsstudio.stage.figures.chart import Chart, Series, Text
from hsstudio.stage.figures.figure import FigurePlan
from hsstudio.stage.legend import Entry
from hsstudio.stage.text.labels import CENTRE, HAT
from hsstudio.stage.theme import DOTTED, Theme
from hsstudio.stage.ticks import Ticks
from solver import Solution
from solver.arrays import Floats


def jump_and_plateau(solution: Solution, theme: Theme) -> FigurePlan:
    """A jump of G at t = 0, beside the interval of ξ on which it makes y constant."""
    state, atom = solution.at(0), _atom_cell(solution)
    line, marked, dot = _styles(theme)
    x_span, xi_span = (padded(values[0], values[-1], 0.08) for values in (state.y, state.xi))
    grid, left, right = np.unique(state.y), slice(atom + 1), slice(atom + 1, None)
    nodes = _ticks(grid, "x", 2, int(np.searchsorted(grid, state.y[atom])))
    jump = slice(atom, atom + 2)
    energy = [
        Series(np.append(x_span[0], state.y[left]), np.append(state.H[0], state.H[left]), line),
        Series(np.append(state.y[right], x_span[1]), np.append(state.H[right], state.H[-1]), line),
        Series(state.y[jump], state.H[jump], marked._replace(width=0.8 * theme.line, dashes=DOTTED)),
        Series(state.y[state.y != state.y[atom]], state.H[state.y != state.y[atom]], dot),
        Series(state.y[jump][:1], state.H[jump][:1], dot),
        Series(state.y[jump][1:], state.H[jump][1:], dot._replace(marker="ring")),
    ]
    xi = np.concatenate(([xi_span[0]], state.xi, [xi_span[1]]))
    y = np.concatenate(([state.y[0] + xi[0] - xi[1]], state.y, [state.y[-1] + xi[-1] - xi[-2]]))
    position = [Series(xi, y, line), Series(state.xi[jump], state.y[jump], marked), Series(state.xi, state.y, dot)]
    about_jump = Text("jump", state.y[atom], state.H[jump].mean(), offset=(10, -5))
    about_plateau = Text("as long as the jump", state.xi[jump].mean(), state.y[atom], offset=(-30, -26))
    charts = [
        Chart("$G_{Δx}(0, x)$", "$x$", energy, x_span, x_ticks=nodes, texts=(about_jump,)),
        Chart(
            "$y_{Δx}(0, ξ)$",
            "$ξ$",
            position,
            xi_span,
            x_ticks=_label_ticks(solution),
            y_ticks=nodes,
            texts=(about_plateau,),
        ),
    ]
    return FigurePlan("", "", [charts], [], theme)


def breaking_times(solution: Solution, theme: Theme) -> FigurePlan:
    """U at t = 0, beside the breaking time τ of each of its segments. Where τ = ∞ is shaded."""
    state, tau = solution.at(0), solution.tau
    line, marked, dot = _styles(theme)
    span, ticks = padded(state.xi[0], state.xi[-1], 0.08), _label_ticks(solution)
    xi, U = np.concatenate(([span[0]], state.xi, [span[1]])), np.pad(state.U, 1, mode="edge")
    cells = np.flatnonzero(np.isfinite(tau) & (np.diff(state.xi) > 0))
    styles = [marked if tau[k] == 0 else marked._replace(colours=(theme.fates[1],)) for k in cells]
    segments = [Series(state.xi[k : k + 2], state.U[k : k + 2], style) for k, style in zip(cells, styles, strict=True)]
    steps = [Series(state.xi[k : k + 2], np.full(2, tau[k]), style) for k, style in zip(cells, styles, strict=True)]
    edges = [span[0], *np.column_stack((state.xi[cells], state.xi[cells + 1])).ravel().tolist(), span[1]]
    never = tuple((low, high) for low, high in zip(edges[::2], edges[1::2], strict=True) if high > low)
    widest, latest = max(never, key=lambda ends: ends[1] - ends[0]), float(tau[cells].max())
    infinite = Text("$τ_{Δx} = ∞$", sum(widest) / 2, 0.55 * latest, CENTRE)
    charts = [
        Chart(
            "$U_{Δx}(0, ξ)$",
            "$ξ$",
            [Series(xi, U, line), *segments, Series(state.xi, state.U, dot)],
            span,
            x_ticks=ticks,
        ),
        Chart(
            "$τ_{Δx}(ξ)$", "$ξ$", steps, span, padded(0, latest, 0.1), x_ticks=ticks, shaded=never, texts=(infinite,)
        ),
    ]
    legend = [
        line._replace(markup="never breaks"),
        marked._replace(markup="will break", colours=(theme.fates[1],)),
        marked._replace(markup="an atom, broken at $t = 0$"),
    ]
    return FigurePlan("", "", [charts], legend, theme)


def _styles(theme: Theme) -> tuple[Entry, Entry, Entry]:
    return (
        Entry("", (theme.fates[0],), 0.85 * theme.line),
        Entry("", (theme.broken,), 1.6 * theme.line),
        Entry("", (theme.ink,), 1.4 * theme.line, marker="dot"),
    )


def _atom_cell(solution: Solution) -> int:
    return int(np.argmax(np.diff(solution.at(0).xi) * (solution.tau == 0)))


def _label_ticks(solution: Solution) -> Ticks:
    """From the node before the atom on."""
    labels = solution.at(0).xi
    nodes = np.unique(labels)
    before = int(np.searchsorted(nodes, labels[_atom_cell(solution)])) - 1
    return _ticks(nodes[before:], f"ξ{HAT}", 3, 1)


def _ticks(values: Floats, symbol: str, factor: int, middle: int) -> Ticks:
    """Named like x_2j, x_2j+1, with the index `factor`·j at the position `middle`."""
    offsets = (f"{k - middle:+d}" if k != middle else "" for k in range(len(values)))
    return Ticks(values.tolist(), [f"${symbol}_{{{factor}j{offset}}}$" for offset in offsets])
