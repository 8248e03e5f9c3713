"""What a lecturer changes while presenting a storyboard. It lies over the movie, and is no edit to it."""

import re
from dataclasses import dataclass, replace
from typing import Any

from hsstudio.scene.moments import Timetable
from hsstudio.scene.movie.playback import Shot
from hsstudio.scene.problem import Alpha
from hsstudio.scene.scene import Scene

_LOOKS = ("camera", "pinned", "selection", "enlarged")
_ABOUT_ALPHA = re.compile(r"α|alpha")


@dataclass(frozen=True)
class Improvisation:
    """The α stays until it is reset. The `looks`, such as a zoom, last until the movie moves on."""

    alpha: Alpha | None = None
    looks: tuple[tuple[str, Any], ...] = ()

    def taking(self, before: Scene, after: Scene) -> "Improvisation | None":
        """With this edit in it, or None if the edit is of another kind."""
        old_looks = {name: getattr(before.view, name) for name in _LOOKS}
        alpha, old_alpha = after.problem.settings.alpha, before.problem.settings.alpha
        if after.with_view(**old_looks).with_settings(alpha=old_alpha) != before:
            return None
        looks = tuple((name, getattr(after.view, name)) for name in _LOOKS)
        return Improvisation(
            self.alpha if alpha == old_alpha else alpha, self.looks if dict(looks) == old_looks else looks
        )

    def moved_on(self) -> "Improvisation":
        return Improvisation(self.alpha)

    def on(self, shot: Shot, timetable: Timetable) -> Shot:
        """A resolved shot with the changes. Words that were written for another α are left out."""
        if shot.passage is None or self == Improvisation():
            return shot
        scene = shot.scene.with_view(**dict(self.looks))
        if self.alpha is not None and self.alpha != scene.problem.settings.alpha:
            has_broken = bool(timetable.times) and shot.t >= timetable.times[0] * (1 - 1e-9)
            is_swept = shot.passage.origin.alpha != shot.passage.goal.pose.alpha

            def holds(text: str) -> bool:
                if re.search(r"\{\{\s*(alpha|α|energy|dissipated|breaking\d+_\w+)\s*\}\}", text):
                    return not is_swept  # Its numbers are live.
                return not has_broken and not _ABOUT_ALPHA.search(text)

            notes = tuple(note if holds(note.text) else replace(note, text="", arrow=False) for note in scene.notes)
            scene = replace(scene, notes=notes).with_settings(alpha=self.alpha)
            scene = scene.with_view(caption=scene.view.caption if holds(scene.view.caption) else "")
        return replace(shot, scene=scene, origin=None if self.looks else shot.origin, is_final=True)
