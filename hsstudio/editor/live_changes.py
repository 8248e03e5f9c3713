"""What a lecturer changes while presenting. It lies over the picture, and is no edit to the scene."""

import re
from dataclasses import dataclass, replace
from typing import Any

from hsstudio.movie.playback import Shot
from hsstudio.problem.problem import Alpha
from hsstudio.scene.moments import LIVE_NAME
from hsstudio.scene.picture import SHOWN
from hsstudio.scene.scene import Scene

_LOOKS = (*SHOWN, "axes")
_FOLLOWS_ALPHA = re.compile(r"alpha|α|energy|dissipated|breaking\d+[a-z]*_(lost|energy)")
_NAMES_AN_ALPHA = re.compile(r"(α|alpha)[\s$]*(=|\\to|is|reaches)[\s$]*[\d\\½]|conservative|dissipative", re.IGNORECASE)
_ABOUT_LOSSES = re.compile(r"α|alpha|\blos[set]|remov|dissipat|conserv", re.IGNORECASE)


@dataclass(frozen=True)
class LiveChanges:
    """What the lecturer has changed while presenting: α, and `looks`, which are fields of the view."""

    alpha: Alpha | None = None
    looks: tuple[tuple[str, Any], ...] = ()

    def with_edit(self, before: Scene, after: Scene) -> "LiveChanges | None":
        """Add the change from `before` to `after`. Returns None if it changes more than the view and α."""
        old_looks = {name: getattr(before.view, name) for name in _LOOKS}
        alpha, old_alpha = after.problem.settings.alpha, before.problem.settings.alpha
        if after.with_view(**old_looks).with_settings(alpha=old_alpha) != before:
            return None
        looks = tuple((name, getattr(after.view, name)) for name in _LOOKS)
        return LiveChanges(
            self.alpha if alpha == old_alpha else alpha, self.looks if dict(looks) == old_looks else looks
        )

    def moved_on(self) -> "LiveChanges":
        """Return what is left when the movie moves on: α stays, and the view's changes go."""
        return LiveChanges(self.alpha)

    def on(self, shot: Shot, first_breaking: float) -> Shot:
        """Apply the changes to a resolved shot. Words that could be wrong for the new α are left out."""
        scene, hidden = shot.scene.with_view(**dict(self.looks)) if self.looks else shot.scene, shot.hidden_notes
        if self.alpha is not None and self.alpha != scene.problem.settings.alpha:
            where = shot.in_movie
            is_swept = where is not None and where.moving_from is not None
            is_swept = is_swept and where.moving_from.alpha != where.step.picture.alpha  # type: ignore[union-attr]

            def could_be_wrong(text: str) -> bool:
                if not text or shot.t < first_breaking * (1 - 1e-9):  # Until then, α makes no difference.
                    return False
                if is_swept or _NAMES_AN_ALPHA.search(text):
                    return True
                if any(map(_FOLLOWS_ALPHA.fullmatch, LIVE_NAME.findall(text))):
                    return False
                # At the instant of the first breaking, the wave is still the same for every α.
                return shot.t > first_breaking * (1 + 1e-9) or _ABOUT_LOSSES.search(text) is not None

            hidden |= {index for index, note in enumerate(scene.notes) if could_be_wrong(note.text)}
            scene = scene.with_settings(alpha=self.alpha)
            scene = scene.with_view(caption="") if could_be_wrong(scene.view.caption) else scene
        return replace(shot, scene=scene, origin=None if self.looks else shot.origin, hidden_notes=hidden)
