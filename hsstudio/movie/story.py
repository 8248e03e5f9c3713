"""A sentence on what a step does, worked out from its move and its picture as they now are.

A sentence may show during the whole move, so whatever it says holds in every frame of that. A number that runs is
left as a live value.
"""

import math
import weakref
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from hsstudio.formulas import parse_formula
from hsstudio.movie.steps import Step
from hsstudio.numerals import number
from hsstudio.problem.equation import wave_latex
from hsstudio.problem.problem import Variant
from hsstudio.results.run import Run
from hsstudio.scene.moments import END, breaking_of, missing_breaking
from hsstudio.scene.picture import OF_VIEW, Picture, words_for
from solver.arrays import Floats
from solver.drawing.falls import TOGETHER
from solver.drawing.milestones import Kind, Milestone
from solver.drawing.outline import U, Y

_ROUNDING = 1e-9
_LONGEST_WAVE = 60  # characters of LaTeX
_EVENTS = {Kind.COLLAPSE: "the wave breaks", Kind.ONSET: "the wave starts to break", Kind.LONE: "one particle breaks"}
_WITH_VARIANTS = {"u", "closeup", "F", "energy"}  # the panels in which a sentence on them can be checked
_SYMBOLS = {"alpha": r"\alpha", "dx": r"\Delta x"}


def story_of(steps: Sequence[Step], index: int, run: Run) -> str:
    """Return the sentence for one of a movie's steps."""
    return story(steps[index].picture, steps[index - 1].picture if index else None, run)


def story(picture: Picture, before: Picture | None, run: Run) -> str:
    """Return the sentence for a move to the picture from the one before, or for the picture alone."""
    return _story(picture, before, weakref.ref(run))


@lru_cache(maxsize=64)
def _story(picture: Picture, before: Picture | None, solved: "weakref.ref[Run]") -> str:
    run = solved()
    assert run is not None
    before, timetable = before or picture, run.timetable
    changes = picture.differences_from(before)
    if (breaking := breaking_of(picture.t)) is not None and not timetable.has(breaking):
        return missing_breaking(breaking)
    start, t = (min(timetable.time(each.t), run.t_end) for each in (before, picture))
    if swept := [_sweep(key, before.values()[key], value) for key, value in changes.items() if key not in OF_VIEW]:
        # The run changes from frame to frame, and with it the time of a breaking.
        is_held = "t" not in changes and (not isinstance(picture.t, str) or picture.t == END)
        return f"{'Time stands still while' if is_held else 'Now'} {' and '.join(swept)}."
    if t < start:
        return f"Back to $t = {_latex(t)}$."
    if "lagrangian" in changes and {"u", "F"} & set(picture.panels):
        if picture.lagrangian < before.lagrangian:
            return r"The labels $\xi$ fold back into places $x$."
        return r"Against the particles' labels $\xi$, no slope is infinite."
    shown, earlier = (_variants_in(each, run) for each in (picture, before))
    breaking = picture.camera.breaking if "camera" in changes else None
    mark = run.milestone_named(breaking) if breaking is not None and timetable.has(breaking) else None
    if t > start and (mark is None or abs(t - mark.t) > _ROUNDING * t):
        return _comparison(shown, run, start, t) or _passage(run, start, t)
    if new := [number for number in shown if number not in earlier]:
        return _comparison(new, run, t, t) or "Here it is beside " + _listed(run, new) + "."
    if mark is not None:
        return _close_look(run, mark, t)
    return _comparison(shown, run, t, t) or _state(run, t)


def _passage(run: Run, start: float, stop: float) -> str:
    if (mark := _mark_at(run, stop)) is not None:
        again = " again" * (mark.t > run.first_breaking * (1 + TOGETHER) and mark.kind is not Kind.LONE)
        return f"At $t = {_latex(mark.t)}$ {_EVENTS[mark.kind]}{again}."
    if _can_break(run) and stop < run.first_breaking < math.inf:
        return "Fast particles catch up with slow ones, and the wave steepens."
    if _has_lost(run, start, stop):
        return "Breaking removes energy: {{energy}} is left."
    if run.solution.alpha == 0 and _can_break(run) and run.first_breaking <= stop:
        return r"With $\alpha = 0$, breaking removes no energy."
    return "The wave moves on, and keeps its energy of {{energy}}."


def _state(run: Run, t: float) -> str:
    if not t:
        is_short = run.problem.wave.points is None and len(wave_latex(run.problem)) <= _LONGEST_WAVE
        return "The wave starts as $u_0 = {{wave}}$." if is_short else "This is the wave at $t = 0$."
    if (mark := _mark_at(run, t)) is not None:
        return f"At $t = {_latex(mark.t)}$ {_EVENTS[mark.kind]}."
    if _has_lost(run, 0.0, t):
        return "Breaking has removed the energy {{dissipated}}."
    return "The wave still has all its energy."


def _close_look(run: Run, mark: Milestone, t: float) -> str:
    if not _can_break(run):
        return "Interpolated like this, a curved wave does not break."
    if abs(t - mark.t) > _ROUNDING * t:
        return f"A closer look at where it {'will break' if t < mark.t else 'broke'}."
    what = "the front is one point" if mark.kind is Kind.COLLAPSE else "the slope is infinite"
    return f"At $t = {_latex(mark.t)}$ {what}, with no jump."


def _comparison(numbers: list[int], run: Run, start: float, stop: float) -> str:
    """A sentence on the usual comparisons, or nothing."""
    variants = [run.problem.variants[number - 1] for number in numbers]
    if variants == [Variant(alpha=0.0), Variant(alpha=1.0)] and _can_break(run) and _loses_energy(run, stop):
        return r"$\alpha = 0$ keeps the energy that breaks, and $\alpha = 1$ loses it."
    if variants != [Variant(method="burgers")]:
        return ""
    burgers = next(overlay for overlay in run.overlays if overlay.number == numbers[0])
    had, has = (_has_jump(burgers.curve(t)) for t in (start, stop))
    if has and (had or stop > start):
        return f"Burgers' equation {'has' if had else 'forms'} a shock, but our wave has no jump."
    return "Burgers' equation starts from the same wave."


def _has_jump(curve: Floats) -> bool:
    return bool(((np.diff(curve[Y]) == 0) & (np.diff(curve[U]) < -1e-3 * np.ptp(curve[U]))).any())


def _loses_energy(run: Run, t: float) -> bool:
    return run.first_breaking <= t * (1 + _ROUNDING) and any(mark.kind is not Kind.LONE for mark in run.milestones)


def _variants_in(picture: Picture, run: Run) -> list[int]:
    numbers = (overlay.number for overlay in run.overlays if overlay.number and _WITH_VARIANTS & set(picture.panels))
    return [number for number in numbers if picture.compare is None or number in picture.compare]


def _listed(run: Run, numbers: list[int]) -> str:
    names = (overlay.name for overlay in run.overlays if overlay.number in numbers)
    return " and ".join(name.text if name.is_prose else name.text.replace("×", r"\times ") for name in names)


def _mark_at(run: Run, t: float) -> Milestone | None:
    return next((mark for mark in run.milestones if abs(mark.t - t) <= _ROUNDING * t and _can_break(run)), None)


def _can_break(run: Run) -> bool:
    """Plain interpolation has the given wave's marks, but does not break at them."""
    return run.problem.settings.projection != "linear"


def _has_lost(run: Run, start: float, stop: float) -> bool:
    """Before the first mark, a cell at a corner may collapse early. That is the grid's loss and not the wave's."""
    before, after = run.solution.energy([start, stop]).tolist()
    return after < before * (1 - _ROUNDING) and (stop >= run.first_breaking or after < before * 0.999)


def _sweep(key: str, first: float | str, last: float | str) -> str:
    symbol = _SYMBOLS.get(key) or parse_formula(words_for(key)).latex
    if isinstance(first, str) or isinstance(last, str):
        return f"${symbol}$ changes"
    return f"${symbol}$ goes from ${_latex(first)}$ to ${_latex(last)}$"


def _latex(value: float) -> str:
    return number(value).replace("×", r"\times ")
