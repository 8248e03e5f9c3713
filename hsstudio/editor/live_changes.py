"""What a lecturer changes while presenting. It lies over the picture, and is no edit to the scene."""

from dataclasses import dataclass, replace
from typing import Any

from hsstudio.movie.playback import Shot
from hsstudio.problem.problem import Alpha
from hsstudio.scene.picture import SHOWN
from hsstudio.scene.scene import Scene

_LOOKS = (*SHOWN, "axes")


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

    def on(self, shot: Shot) -> Shot:
        """Apply the changes to a resolved shot."""
        scene = shot.scene.with_view(**dict(self.looks)) if self.looks else shot.scene
        scene = scene if self.alpha is None else scene.with_settings(alpha=self.alpha)
        return replace(shot, scene=scene, origin=None if self.looks else shot.origin)
