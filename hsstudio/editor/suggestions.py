"""An interval, a grid and a t_end that suit a typed or drawn wave, for as long as the user has not set them."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hsstudio.editor.period import period_of
from hsstudio.formulas import parse_formula
from hsstudio.problem.problem import Problem
from hsstudio.problem.solving import one_lap
from hsstudio.problem.wave import Span
from hsstudio.scene.axes import round_number
from hsstudio.scene.scene import Scene
from solver.arrays import Floats, Function
from solver.errors import InputError

AUTOMATIC = frozenset(("interval", "dx", "t_end", "axes"))

_SAMPLES = 8192
_REACHES = (64.0, 2048.0)
_TAIL = 2e-5  # of the energy, which may lie beyond each end
_PLAIN_INTERVAL = (-2.0, 2.0)


class _Sampled(NamedTuple):
    x: Floats
    slope: Floats  # between each two, and 0 where u has no value
    is_defined: np.ndarray


def with_suggested_settings(before: Scene, after: Scene, automatic: frozenset[str]) -> tuple[Scene, frozenset[str]]:
    """Fit the `automatic` settings to a wave that an edit has changed.

    Returns the scene, and the settings that are still automatic because the user has not set them.
    """
    old, new = before.problem.wave, after.problem.wave
    old_text, old_interval = old.as_formula()
    is_switched = after.is_periodic != before.is_periodic
    if after.is_periodic and (is_switched or _is_redrawn(before.problem, after.problem)):
        return _on_circle(after, automatic), automatic
    if after.is_periodic and after.problem.settings.alpha != before.problem.settings.alpha:
        return _with_lap_kept(before, after), automatic
    if (
        new.points is not None
        and (is_switched or new.points != old.points)
        and "t_end" in automatic
        and not _has_numeric_times(after)
    ):
        x, u = new.points.rows.T
        even = np.linspace(x[0], x[-1], _SAMPLES)
        slope = np.diff(np.interp(even, x, u)) / np.diff(even)
        return after.with_settings(t_end=_t_end(_Sampled(even, slope, np.isfinite(slope)))), automatic
    if new.formula is None or (new.formula == old_text and old.points is None and not is_switched):
        set_now = {
            "interval": new.formula is not None and new.interval != old_interval,
            "dx": after.problem.settings.dx != before.problem.settings.dx,
            "t_end": after.t_end != before.t_end,
            "axes": after.view.axes != before.view.axes,
        }
        return after, automatic - {name for name, is_set in set_now.items() if is_set}
    if not automatic:
        return after, automatic
    try:
        return _with_suggestions(after, automatic), automatic
    except InputError:  # Solving it will say what is wrong with the wave.
        return after, automatic


def _is_redrawn(old: Problem, new: Problem) -> bool:
    """Whether u is another function, and not just on another interval."""
    text = new.wave.as_formula()[0]
    if new.wave.points != old.wave.points or text != old.wave.as_formula()[0]:
        return True
    return any(old.slider_values[letter] != new.slider_values[letter] for letter in parse_formula(text).parameters)


def _on_circle(scene: Scene, automatic: frozenset[str]) -> Scene:
    """Suggest one period of a formula that has one, about a thousand cells that fill it exactly, and one lap."""
    wave = scene.problem.wave
    with suppress(InputError):  # Solving it will say what is wrong with the wave.
        if wave.points is None:
            text, interval = wave.as_formula()
            u = parse_formula(text).bind(scene.problem.slider_values)
            if "interval" in automatic and (period := period_of(u)) is not None:
                interval = 0.0, period
                scene = scene.with_wave(replace(wave, example=None, formula=text, interval=interval))
            if "dx" in automatic:
                length = interval[1] - interval[0]
                cells = round_number(length / _dx(_sampled(u, interval)))
                scene = scene.with_settings(dx=length / cells)
        if "t_end" in automatic and not _has_numeric_times(scene):
            scene = scene.with_settings(t_end=one_lap(scene.problem))
    return scene.with_view(axes="run") if "axes" in automatic else scene


def _with_lap_kept(before: Scene, after: Scene) -> Scene:
    """Losses slow the wave down. A run that lasted one lap does so for the new α too."""
    with suppress(InputError):  # Solving it will say what is wrong.
        if not _has_numeric_times(after) and math.isclose(before.t_end, one_lap(before.problem), rel_tol=1e-6):
            return after.with_settings(t_end=one_lap(after.problem))
    return after


def _with_suggestions(scene: Scene, automatic: frozenset[str]) -> Scene:
    wave = scene.problem.wave
    text, interval = wave.as_formula()
    u = parse_formula(text).bind(scene.problem.slider_values)
    if "interval" in automatic:
        interval = _interval(u)
    sampled = _sampled(u, interval)
    settings = {"dx": _dx(sampled), "t_end": _t_end(sampled)}
    if _has_numeric_times(scene):
        del settings["t_end"]
    if scene.problem.settings.accuracy is not None:
        del settings["dx"]
    scene = scene.with_wave(replace(wave, interval=interval))
    scene = scene.with_settings(**{name: value for name, value in settings.items() if name in automatic})
    return scene.with_view(axes="wave") if "axes" in automatic else scene


def _has_numeric_times(scene: Scene) -> bool:
    """Whether some step has a number for its time, which would lose its meaning in a run of another length."""
    return any(isinstance(t := keyframe.changes.get("t"), float) and t > 0 for keyframe in scene.keyframes[1:])


def _sampled(u: Function, interval: Span) -> _Sampled:
    x = np.linspace(*interval, _SAMPLES)
    with np.errstate(all="ignore"):
        slope = np.diff(np.broadcast_to(u(x), x.shape)) / np.diff(x)
    is_defined = np.abs(slope) < 1e100
    return _Sampled(x, np.where(is_defined, slope, 0), is_defined)


def _interval(u: Function) -> Span:
    """Where nearly all the energy is. Or two periods of a wave that goes on for ever; or else a few units about 0."""
    for reach in _REACHES:
        sampled = _sampled(u, (-reach, reach))
        if not sampled.slope.any():
            continue
        low, high = _range_of_the_energy(sampled)
        if max(-low, high) < 0.8 * reach and sampled.is_defined.all():
            for _ in range(2):  # A narrow wave needs a closer look.
                low, high = _range_of_the_energy(_sampled(u, (2 * low - high, 2 * high - low)))
            return _rounded_outwards(low, high)
    x, slope, is_defined = _sampled(u, (-_REACHES[0], _REACHES[0]))
    low, high = _PLAIN_INTERVAL
    if len(turns := np.sort(np.abs(x[1:-1][slope[1:] * slope[:-1] < 0]))) >= 6:
        high = float(f"{turns[3] + (turns[5] - turns[3]) / 2:.1g}")
        low = -high
    if not is_defined[(x[:-1] >= low) & (x[1:] <= high)].all() and is_defined.any():
        # Where it has values, and clear of where they end.
        start = np.argmin(np.where(is_defined, np.abs(x[:-1]), np.inf))
        ends = np.flatnonzero(np.diff(is_defined, prepend=False, append=False)).reshape(-1, 2)
        first, last = x[ends[np.searchsorted(ends[:, 1], start, side="right")]]
        low, high = max(first, min(low, last - (high - low))), min(last, max(high, first + (high - low)))
        step = round_number((high - low) / 40)
        return round(math.ceil(low / step + 0.5) * step, 12), round(math.floor(high / step - 0.5) * step, 12)
    return low, high


def _range_of_the_energy(sampled: _Sampled) -> Span:
    energy = np.cumsum(sampled.slope**2)
    first, last = np.searchsorted(energy, np.array([_TAIL, 1 - _TAIL]) * energy[-1])
    return float(sampled.x[first]), float(sampled.x[min(last + 1, _SAMPLES - 1)])


def _rounded_outwards(low: float, high: float) -> Span:
    step = round_number((high - low) / 8)
    ends = math.floor(low / step + 0.02) * step, math.ceil(high / step - 0.02) * step
    return float(f"{ends[0]:.12g}") + 0.0, float(f"{ends[1]:.12g}")


def _dx(sampled: _Sampled) -> float:
    """A thousand cells, or more if the slope changes quickly."""
    x, slope, _ = sampled
    width, turns = x[-1] - x[0], np.count_nonzero(slope[1:] * slope[:-1] < 0)
    return round_number(width / min(max(1000, 250 * turns), 100_000))


def _t_end(sampled: _Sampled) -> float:
    """Twice the first breaking time, or longer if most of the energy that breaks does so much later."""
    slope = sampled.slope
    falling = np.sort(slope[slope < 0])
    if not slope.any():
        return 4.0
    if not len(falling) or falling[0] > -1e-6 * np.abs(slope).max():
        return float(f"{np.clip(4 / np.abs(slope).max(), 1e-20, 1e20):.1g}")
    energy = np.cumsum(falling**2)
    typical = falling[np.searchsorted(energy, energy[-1] / 2)]
    return float(f"{np.clip(max(-4 / falling[0], -3 / typical), 1e-20, 1e20):.2g}")
