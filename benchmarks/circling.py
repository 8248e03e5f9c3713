"""A wave on a circle against the same wave on the line, in the real window."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import solver
from benchmarks.common import Row, cosine, medians, ms, scattered_times
from benchmarks.scrubbing import drag_alpha, open_window, scrub, show, until_painted
from hsstudio import Scene

_LATE = 1e9


def circle(cells: int, **settings: float) -> Scene:
    return cosine(cells).with_settings(periodic=True, **settings)


def measure(rounds: int) -> Iterator[Row]:
    window, lap = open_window(), circle(10**4).solve().lap
    assert lap is not None
    cases = {"line": cosine(10**4), "circle": circle(10**4, t_end=lap), "10⁶": circle(10**6, t_end=lap)}
    taken: dict[str, list[float]] = {name: [] for name in (*cases, "α", "early", "late")}
    for _ in range(2 * rounds):
        for name, case in cases.items():
            show(window, case)
            taken[name] += scrub(window)
            if name == "circle":
                taken["α"] += drag_alpha(window)
        # With α = 0 the laps do not grow, so this run holds hundreds of millions of them.
        show(window, circle(10**4, alpha=0.0, t_end=2 * _LATE))
        for name, start in (("early", 1.0), ("late", _LATE)):
            times = scattered_times(60, 2 * np.sqrt(2))
            taken[name] += [until_painted(window, partial(window.session.set_time, start + t)) for t in times]
    window.is_forced_out = True
    window.close()
    median = {name: float(np.median(values)) for name, values in taken.items()}
    solve = partial(solver.solve, solver.examples.cosine(), 0.6, 4e-6)
    median["solve"], median["solve on line"] = medians((partial(solve, periodic=True), solve), rounds)
    for what, over, under, aim in (
        ("scrubbed frame, circle / line", "circle", "line", "≤ 1.5"),
        ("on a circle, a frame at t = 10⁹ / at t = 1", "late", "early", "≤ 1.1"),
        ("on a circle, dragging α / scrubbing", "α", "circle", "≤ 2"),
        ("on a circle, a frame at 10⁶ / 10⁴ cells", "10⁶", "circle", ""),
        ("solving 10⁶ cells, circle / line", "solve", "solve on line", ""),
    ):
        yield Row(what, f"{ms(median[over])} / {ms(median[under])}", median[over] / median[under], aim)
