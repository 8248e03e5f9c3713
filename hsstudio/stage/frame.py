"""Everything that one picture shows, worked out once for all its panels."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from PyQt6.QtCore import QRectF

from hsstudio.movie.playback import Shot
from hsstudio.movie.steps import steps_of
from hsstudio.movie.story import story, story_of
from hsstudio.numerals import number, steady_number
from hsstudio.problem.solving import spacing_of
from hsstudio.results.overlays import Overlay, Sight
from hsstudio.results.ranges import Spans
from hsstudio.results.run import Run
from hsstudio.results.thinning import Graph, thinned
from hsstudio.scene.moments import DIFFERENCE, LIVE_NAME, live_value_of
from hsstudio.scene.view import View
from hsstudio.stage.plot import Plot
from hsstudio.stage.text.captions import formulas_of
from hsstudio.stage.text.markup import LIVE, WORDED, expanded, is_worded
from hsstudio.stage.theme import Theme
from solver import Solution
from solver.arrays import Floats
from solver.drawing.course import Course, Lap, Particles
from solver.drawing.milestones import Milestone
from solver.drawing.outline import XI, Outline, Y
from solver.drawing.particles import Particle, particle, particles, slope_of

_SAMPLES = 600
_RETURN = 0.08  # of a lap


@dataclass(eq=False)
class Frame:
    shot: Shot
    run: Run
    theme: Theme
    pixel: float  # in stage units
    fit: Spans  # of the whole run
    fixed: Spans  # ranges that stand in for the fitted ones, whatever the view's `axes` say
    hovered: float | None
    plots: Mapping[str, Plot]  # the panels that are shown
    graphs: list[Graph] = field(default_factory=list)  # theirs, once their ranges are set
    note_boxes: list[QRectF] = field(default_factory=list)  # On a page, labels give way to these.
    least_opacity: float = 0.0  # of a text's parts that are still to come
    _curves: dict[Overlay, Floats] = field(default_factory=dict)

    @cached_property
    def spans(self) -> Spans:
        return self.shot.spans(self.shot.fit(self.run, self.fit) | self.fixed, self.run)

    @cached_property
    def spans_of_run(self) -> Spans:
        """For the panels that show all times at once, whose axes do not follow the wave."""
        return self.spans if self.view.axes == "run" else self.shot.spans(self.fit | self.fixed, self.run)

    @cached_property
    def beads(self) -> Particles:
        return particles(self.solution, self.t, self.run.survey.beads)

    def __post_init__(self) -> None:
        """As a lap ends, all that has broken is about to break again. Its colour goes back without a jump."""
        if (lap := self.lap).stop < math.inf and (
            late := 1 - (lap.stop - self.t) / (lap.stop - lap.start) / _RETURN
        ) > 0:
            self.theme = replace(self.theme, returning=late)

    @property
    def view(self) -> View:
        return self.shot.scene.view

    @cached_property
    def t(self) -> float:
        return min(self.shot.t, self.run.t_end)

    @property
    def solution(self) -> Solution:
        return self.run.solution

    @property
    def course(self) -> Course:
        return self.run.course

    @cached_property
    def lap(self) -> Lap:
        return self.course.lap_at(self.t)

    @cached_property
    def milestones(self) -> list[Milestone]:
        """Those of the present lap."""
        return self.run.milestones_at(self.t)

    @cached_property
    def outline(self) -> Outline:
        return thinned(self.solution, self.t, self.graphs, self.pixel)

    @cached_property
    def overlays(self) -> dict[Overlay, float]:
        """Those that show, each with its opacity."""
        folded = 1 - self.view.lagrangian  # What has no particles has no place against ξ.
        opacities = (
            (each, self.shot.opacity_of_variant(each.number) * (1 if XI in each.rows else folded))
            for each in self.run.overlays
        )
        return {overlay: opacity for overlay, opacity in opacities if opacity}

    @cached_property
    def exact_error(self) -> str:
        """‖u − u_Δx‖_∞ now, with its sign "=" or "≈"."""
        assert self.run.exact is not None
        return self.run.exact.error_of(self.solution, self.outline)

    def curve_of(self, overlay: Overlay) -> Floats:
        """An overlay's nodes now, fine enough for every panel."""
        if overlay not in self._curves:
            window = None if self.spans["x"] == self.run.fit["x"] else self.spans["x"]
            self._curves[overlay] = overlay.curve(self.t, Sight(self.graphs, self.pixel, window, _SAMPLES))
        return self._curves[overlay]

    @cached_property
    def pinned(self) -> Particle | None:
        return self._particle(self.view.pinned_xi)

    @cached_property
    def pointed_at(self) -> Particle | None:
        return self._particle(self.hovered)

    @cached_property
    def selected(self) -> tuple[Particle, Particle] | None:
        if (selection := self.view.selection) is None:
            return None
        return particle(self.solution, self.t, selection[0]), particle(self.solution, self.t, selection[1])

    @cached_property
    def energies(self) -> list[float]:
        """F_∞ at the start, and now."""
        return self.solution.energy([0, self.t]).tolist()

    @cached_property
    def alpha_text(self) -> str:
        """As the header and the captions write it. While it is swept it keeps its decimals, so that nothing jitters."""
        alpha = self.solution.alpha
        if callable(alpha):
            return "α(x)"
        if (place := self.shot.in_movie) is not None and place.moving_from is not None:
            here, there = place.moving_from, place.step.picture
            if here.alpha != there.alpha or (isinstance(here.alpha, str) and here.sliders != there.sliders):
                return f"{alpha:.3f}"
        return number((round(alpha, 3) or alpha) if self.shot.also_fit else alpha, 3)

    @property
    def t_text(self) -> str:
        return steady_number(self.t, self.run.t_end)

    @property
    def energy_text(self) -> str:
        return steady_number(self.energies[1], self.energies[0])

    @cached_property
    def live_values(self) -> dict[str, str]:
        """What titles and captions can show in double braces."""
        settings = self.run.problem.settings
        initial, energy = self.energies
        dxs = [spacing_of(settings, self.solution)[1]] if settings.accuracy is None else self.run.dx_range
        return {
            **{name: number(value, 3) for name, value in self.run.problem.slider_values.items()},
            "t": self.t_text,
            "alpha": self.alpha_text,
            "α": self.alpha_text,
            "dx": "…".join(number(dx, 3) for dx in dxs),
            "t_end": number(settings.t_end),
            "energy": self.energy_text,
            "dissipated": steady_number(initial - energy, initial),
            "cells": str(len(self.solution.tau)),
            **(formulas_of(self.run.problem) if not (asked := self._asked).isdisjoint(WORDED) else {}),
            **{name: value for name in asked if (value := self._asked_value(name)) is not None},
        }

    def slope_of(self, xi: float) -> float:
        """u_x at a particle. At a marked one it is the wave's own, which is infinite at exactly the marked time."""
        mark = self.run.milestone_of(xi)
        if mark is not None and mark.is_resolved:
            return self.course.slope_at_mark(mark, self.t)
        return slope_of(self.solution, self.t, xi)

    def lost_so_far(self, mark: Milestone) -> str:
        """As a running number, with the same decimals on any grid."""
        energy = self.course.gathered_on_grid(mark)
        return steady_number(self.course.lost_by(mark, self.t), 10 * float(f"{energy or self.energies[0]:.1g}"))

    def worded(self, text: str, is_earlier: bool = False) -> str:
        """The text with the live values that are no numbers written out, for this step or for the one before it."""
        if not is_worded(text):
            return text
        story = self.story(is_earlier) if "story" in LIVE.findall(text) else ""
        return expanded(text, formulas_of(self.run.problem) | {"story": story})

    def story(self, is_earlier: bool = False) -> str:
        """The sentence on this step, or on the one before it."""
        if (place := self.shot.place) is None:
            return story(self.shot.scene.picture, None, self.run)
        return story_of(steps_of(place.scene), max((place.step.scene_index or 0) - is_earlier, 0), self.run)

    @property
    def _asked(self) -> set[str]:
        """The names in the texts that may show. What takes time is worked out only for these."""
        scene, place = self.shot.scene, self.shot.in_movie
        views = scene.view, *(self.shot.glide or ())[:1]
        texts = (text for view in views for text in (view.caption, view.title, view.text))
        speaker = "" if place is None else place.step.keyframe.speaker
        return set(
            LIVE_NAME.findall(
                " ".join(filter(None, (scene.title, speaker, *texts, *(note.text for note in scene.notes))))
            )
        )

    def _asked_value(self, name: str) -> str | None:
        if name == "story":
            return self.story()
        if (difference := DIFFERENCE.fullmatch(name)) and int(difference[1]) <= len(self.run.problem.variants):
            overlay = next((each for each in self.run.overlays if each.number == int(difference[1])), None)
            return "?" if overlay is None else number(overlay.difference(self.solution, self.t), 3)
        if (asked := live_value_of(name)) is None:
            return None
        if not (timetable := self.run.timetable).has(asked[0]):
            return "?"
        mark, quantity = self.run.milestone_named(asked[0]), asked[1]
        if quantity == "t":
            return number(mark.t)
        if quantity == "x":
            t = timetable.event(asked[0])[0]
            x = particle(self.solution, t, mark.xi).values[Y] if t else mark.fall.x
            x += float(self.course.shift(x, sum(self.fit["x"]) / 2))
            return number(x if abs(x) > 1e-9 * np.ptp(self.fit["x"]) else 0.0)
        return number(self.course.gathered(mark), 3) if quantity == "energy" else self.lost_so_far(mark)

    def _particle(self, xi: float | None) -> Particle | None:
        return None if xi is None else particle(self.solution, self.t, xi)
