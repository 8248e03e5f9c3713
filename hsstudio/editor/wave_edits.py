"""Edits to a wave by hand: its corner points, a freehand stroke, its atoms, its ρ."""

import math
from dataclasses import replace

import numpy as np

from hsstudio.formulas import parse_formula
from hsstudio.problem.solving import initial_data
from hsstudio.problem.wave import Atom, Points, Wave
from hsstudio.scene.camera import Camera
from hsstudio.scene.scene import Scene
from solver.arrays import Floats
from solver.drawing.simplify import simplified
from solver.errors import InputError
from solver.periodic.closing import only_on_line_error

_SAMPLES = 4001
_CLOSENESS = 0.004  # of the wave's width and height


def as_points(scene: Scene) -> Scene:
    """Replace the wave by a few dozen corner points that follow it, to be solved without a grid."""
    wave = scene.problem.wave
    if wave.points is not None:
        return scene
    data = initial_data(scene.problem)
    x = np.linspace(*data.interval, _SAMPLES)
    u = data.u(x)
    keep = simplified((x - x[0]) / (x[-1] - x[0]), (u - u.min()) / (np.ptp(u) or 1), _CLOSENESS)
    tidy = u[keep].round(4 - math.floor(math.log10(np.ptp(u) or 1))) + 0.0
    if scene.is_periodic:
        tidy[-1] = tidy[0]
    drawn = replace(wave, example=None, formula=None, interval=None, points=Points(x[keep], tidy))
    return _drawn(scene, drawn)


def flat_line(scene: Scene) -> Scene:
    """Replace the wave by u = 0 between the wave's two ends, with no atoms and no zoom."""
    wave = scene.problem.wave
    ends = wave.ends
    flat = Wave(points=Points(ends, (0, 0)), rho=wave.rho)
    return _drawn(scene, flat).with_view(camera=Camera(), pinned=None, selection=None)


def _drawn(scene: Scene, wave: Wave) -> Scene:
    """A steep stroke has much energy, and soon flies far apart. On axes for the whole run it would be a dot."""
    return scene.with_wave(wave).with_settings(projection="none").with_view(axes="wave")


def corners(scene: Scene) -> Floats:
    """Return the rows (x, u) of a scene that is given by points; else none."""
    points = scene.problem.wave.points
    return np.empty((0, 2)) if points is None else points.rows


def with_corners(scene: Scene, rows: Floats) -> Scene:
    """Replace the wave's points by these rows (x, u).

    On a circle the two ends are one point, so the end that was not changed follows the other.
    """
    points = Points(*rows.T)
    if scene.is_periodic:
        (x, u), before = points.rows.T.copy(), corners(scene)
        u[[0, -1]] = u[-1] if len(before) and u[0] == before[0, 1] else u[0]
        points = Points(x, u)
    return scene.with_wave(replace(scene.problem.wave, points=points))


def in_period(scene: Scene, x: float) -> float:
    """Return x, or on a circle its copy in the wave's interval."""
    left, right = scene.problem.wave.ends
    if not scene.is_periodic or left <= x <= right:
        return x
    return float(f"{left + (x - left) % (right - left):.6g}")


def sketched(scene: Scene, rows: Floats, stroke: Floats, pixel: tuple[float, float]) -> Floats:
    """Return the rows with a stroke drawn in. On a circle, what is drawn beyond one end comes in at the other."""
    if not scene.is_periodic or with_stroke(rows, stroke, pixel) is rows:
        return with_stroke(rows, stroke, pixel)
    left, right = rows[[0, -1], 0]
    period = np.array([right - left, 0])
    stroke = stroke - period * ((stroke[0, 0] - left) // period[0])
    stroke = stroke[np.abs(stroke[:, 0] - stroke[0, 0]) < period[0] - 8 * pixel[0]]  # once round at most
    rows = np.vstack([rows[:-1] + turn * period for turn in (-1, 0, 1)])
    for turn in (-1, 1, 0):
        rows = with_stroke(rows, stroke + turn * period, pixel)
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    u, rim = float(np.interp(left, *rows.T)), pixel[0] / 2
    return np.vstack(((left, u), rows[(rows[:, 0] > left + rim) & (rows[:, 0] < right - rim)], (right, u)))


def with_periodic(scene: Scene, is_periodic: bool) -> Scene:
    """Put the wave on a circle or on the line. A circle refuses what only the line has, such as ρ."""
    problem, every = scene.problem, scene.problem.all_settings
    alphas = [*(each.alpha for each in every), *(keyframe.changes.get("alpha") for keyframe in scene.keyframes)]
    in_the_way = {
        "a density ρ": problem.wave.rho is not None,
        "an excess of ν over μ": problem.wave.excess is not None,
        "an accuracy in place of Δx": problem.settings.accuracy is not None,
        "an α that depends on x": any(parse_formula(alpha).uses_x for alpha in alphas if isinstance(alpha, str)),
        'the projection "linear"': any(each.projection == "linear" for each in every),
    }
    if is_periodic and (what := next((what for what, is_there in in_the_way.items() if is_there), None)):
        raise only_on_line_error(what)
    return scene.on_circle() if is_periodic else scene.with_settings(periodic=False)


def with_corner_moved(scene: Scene, index: int, x: float, u: float, gap: float) -> Scene:
    """Move a corner. It stays between its neighbours, `gap` from each if it can, and a period keeps its length."""
    rows = corners(scene).copy()
    low = rows[index - 1, 0] if index > 0 else -np.inf
    high = rows[index + 1, 0] if index + 1 < len(rows) else np.inf
    gap = min(gap, (high - low) / 4)
    if scene.is_periodic and index in (0, len(rows) - 1):
        x = rows[index, 0]
    rows[index] = np.clip(x, low + gap, high - gap), u
    return with_corners(scene, rows)


def without_corners(scene: Scene, indices: list[int]) -> Scene:
    """Delete these corner points. Raises InputError if the wave cannot do without them."""
    if scene.is_periodic and {0, len(corners(scene)) - 1} & set(indices):
        raise InputError("The two ends mark the period, so they stay. The table can move them.")
    rows = np.delete(corners(scene), indices, axis=0)
    if len(rows) < 2:
        raise InputError("A wave needs at least two points.")
    return with_corners(scene, rows)


def with_stroke(rows: Floats, stroke: Floats, pixel: tuple[float, float]) -> Floats:
    """The stroke's rows (x, u) replace the corners under them. Where the hand turned back, that part is left out."""
    x = stroke[:, 0] if stroke[-1, 0] >= stroke[0, 0] else -stroke[:, 0]
    # Pixels are the hand's resolution: any finer step would make a slope, and a breaking, of mere tremor.
    _, onward = np.unique(np.maximum.accumulate((x - x[0]) // (3 * pixel[0])), return_index=True)
    stroke = stroke[onward]
    if len(stroke) < 2:
        return rows
    stroke = stroke[simplified(stroke[:, 0] / pixel[0], stroke[:, 1] / pixel[1], 1.5)]
    margin = 8 * pixel[0]
    beside = (rows[:, 0] < stroke[:, 0].min() - margin) | (rows[:, 0] > stroke[:, 0].max() + margin)
    return np.vstack((rows[beside], stroke))


def with_atoms(scene: Scene, atoms: list[Atom]) -> Scene:
    """Replace the wave's atoms."""
    return scene.with_wave(replace(scene.problem.wave, atoms=tuple(atoms)))


def with_rho(scene: Scene, text: str) -> Scene:
    """Set the formula of ρ, or remove ρ if the text is blank. Its panel comes and goes with it."""
    wave, rho = scene.problem.wave, text if text.strip() else None
    scene, others = scene.with_wave(replace(wave, rho=rho)), tuple(name for name in scene.view.panels if name != "rho")
    if (rho is None) == (wave.rho is None) or not others:
        return scene
    if rho is not None:
        return scene.with_view(panels=(*others, "rho"))
    return scene.with_view(panels=others, enlarged=None if scene.view.enlarged == "rho" else scene.view.enlarged)
