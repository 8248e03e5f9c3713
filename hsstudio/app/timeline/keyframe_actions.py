"""The storyboard's commands, as the menus, the inspector and the track give them."""

from collections.abc import Callable
from dataclasses import replace

from hsstudio.app.session import Session
from hsstudio.scene.movie import storyboard
from hsstudio.scene.movie.director import directed
from hsstudio.scene.scene import Scene

FIELD = "keyframe"


def add(session: Session) -> None:
    if not session.is_unsolvable:  # Its message is on show already.
        session.edit_storyboard(lambda scene: storyboard.added(scene, session.seconds), FIELD)


def on_selected(session: Session, change: Callable[[Scene, int], tuple[Scene, int]], gesture: object = None) -> None:
    if session.scene.keyframes:
        session.edit_storyboard(lambda scene: change(scene, session.selected), FIELD, gesture)


def select(session: Session, index: int) -> None:
    if 0 <= index < len(session.scene.keyframes):
        session.edit_storyboard(lambda scene: (scene, index))


def direct(session: Session) -> None:
    if (run := session.run) is not None:
        session.edit_storyboard(lambda scene: (directed(scene, run), 0), FIELD)


def clear(session: Session) -> None:
    session.edit_storyboard(lambda scene: (replace(scene, keyframes=()).with_view(caption=""), 0), FIELD)
