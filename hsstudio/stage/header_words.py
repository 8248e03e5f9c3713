"""What a header says: the title, the present values, and the legend of the lines that the panels draw."""

from dataclasses import replace
from functools import lru_cache
from itertools import compress

from hsstudio.numerals import steady_number
from hsstudio.problem.problem import Problem
from hsstudio.results.overlays import EXACT, Overlay
from hsstudio.results.variant_names import described
from hsstudio.scene.panels import PANELS
from hsstudio.scene.view import View
from hsstudio.stage.frame import Frame
from hsstudio.stage.legend import Entry, about_equation, about_grid, overlay_entry
from hsstudio.stage.medium import PAGE
from hsstudio.stage.panels import PANEL_CLASSES
from hsstudio.stage.text.captions import Prose, prose
from hsstudio.stage.theme import DOTTED
from solver.drawing.outline import XI

_FATES = ("never breaks", "will break", "has broken")


def title_in(frame: Frame, view: View) -> str:
    """Return the title over this view: a step's own, or else the scene's unless the theme hides that."""
    if view.title is not None:
        return frame.worded(view.title, is_earlier=view is not frame.view) if frame.theme.shows_header else ""
    return frame.worded(frame.shot.scene.title) if frame.theme.shows_title else ""


def typeset_title(frame: Frame, text: str) -> Prose:
    """Return a title with its live values."""
    return prose(text, frame.live_values if "{{" in text else {}).as_title()


def value_texts(frame: Frame, view: View) -> list[tuple[str, str]]:
    """Return t and the settings, each with a sample text that sets the width of its place. Text alone has none."""
    if not view.has_plots:
        return []
    problem, theme = frame.run.problem, frame.theme
    about_alpha = "$α(x)$" if callable(frame.solution.alpha) else f"$α = {frame.alpha_text}$"
    values = [(f"$t = {frame.t_text}$", _widest_time(frame)), (about_alpha, "$α = 0.000$")]
    if theme.medium is PAGE and view.shown_panels == ("energy",):  # A printed plot of all times has no present.
        values = values[1:] * (not any(each.alpha is not None for each in problem.variants))
    varies = len({each.settings.dx for each in frame.shot.also_fit}) > 1
    is_compared = any(each.dx is not None or each.method in ("upwind", "reprojection") for each in problem.variants)
    if problem.settings.projection != "none" and (varies or is_compared or not theme.is_for_talk):
        values.append((about_grid(problem.settings, frame.solution), "$Δx = 0.00123$" * (varies and theme.is_for_talk)))
    if problem.settings.projection == "linear":
        values.append(("interpolated", ""))
    return values + [(words, "") for words in about_equation(problem)]


def wave_entries(frame: Frame, view: View) -> list[Entry]:
    """Return the legend of the particles' fates and of the dotted initial wave, as far as the panels have them."""
    theme, panels = frame.theme, view.shown_panels
    styles = zip(_FATES, theme.fates, theme.fate_weights, strict=True)
    fates = [
        Entry(text, (name,), 1.2 * weight * theme.line) for text, name, weight in compress(styles, frame.run.fates)
    ]
    start = Entry("at $t = 0$", (theme.rule,), 0.52 * theme.line, DOTTED)
    return fates * _has_fates(view) + [start] * any(PANEL_CLASSES[name].draws_start for name in panels)


def run_entries(frame: Frame, view: View | None) -> list[Entry]:
    """Return the legend of the overlays that the view draws, or of all, after the run that they are compared with."""
    theme, run = frame.theme, frame.run
    drawn = [overlay for overlay in run.overlays if view is None or _is_drawn(overlay, view)]
    entries = []
    if any(overlay.number != EXACT for overlay in drawn):
        colours = theme.fates if view is None or _has_fates(view) else (theme.ink,)
        entries.append(
            Entry(run.name.text, colours, theme.line, sample=_widest_name(frame), is_prose=run.name.is_prose)
        )
    for overlay in drawn:
        entries.append(overlay_entry(overlay, theme))
        if (t := overlay.stored_time(frame.t)) is not None:
            entries.append(Entry(f"at $t = {steady_number(t, run.t_end)}$", (), 0, sample=f"at {_widest_time(frame)}"))
    return entries


def shows_error(frame: Frame, view: View) -> bool:
    """Return whether the header gives the error against the exact solution."""
    return frame.run.exact is not None and _is_drawn(frame.run.exact, view)


def _has_fates(view: View) -> bool:
    return any(PANELS[name].has_fates for name in view.shown_panels)


def _is_drawn(overlay: Overlay, view: View) -> bool:
    panels = (PANEL_CLASSES[name].shows(PANELS[name], overlay) for name in view.shown_panels)
    return view.shows_variant(overlay.number) and (XI in overlay.rows or view.lagrangian < 1) and any(panels)


def _widest_time(frame: Frame) -> str:
    return f"$t = {steady_number(frame.run.t_end, frame.run.t_end)}$"


def _widest_name(frame: Frame) -> str:
    """The run's own numbers may be swept, and the legend must break in the same places throughout."""
    return _name_with_long_numbers(frame.run.problem) if len(frame.shot.also_fit) > 1 else ""


@lru_cache(maxsize=4)
def _name_with_long_numbers(problem: Problem) -> str:
    own = problem.settings if isinstance(problem.settings.alpha, str) else replace(problem.settings, alpha=0.0)
    own = own if own.accuracy is not None else replace(own, dx=0.00123)
    return described(replace(problem, settings=own))[0].text
