"""Taking a newer version of the scene from its file, as an edit."""

from dataclasses import replace

from hsstudio.editor.state import EditorState
from hsstudio.movie.steps import with_first_picture_of
from hsstudio.scene.picture import UNTOUCHED
from hsstudio.scene.scene import Scene

_LOOKS = tuple(key for key in (*UNTOUCHED, "theme") if key != "t")


def reloaded(state: EditorState, old: Scene | None, new: Scene) -> EditorState:
    """Replace the scene by `new`, where the file had `old` before. The playhead keeps its place in its step.

    The window's own zoom, marks and theme stay, unless the file has changed them.
    """
    kept = [key for key in _LOOKS if old is not None and getattr(old.view, key) == getattr(new.view, key)]
    scene = with_first_picture_of(new, new.with_view(**{key: getattr(state.scene.view, key) for key in kept}))
    if scene == state.scene:  # Only its comments or its spelling are new, and the next save must keep them.
        return replace(state, scene=scene)
    opening = EditorState.opening(scene)

    def place(after: EditorState) -> EditorState:
        if bool(scene.keyframes) != bool(state.scene.keyframes):
            return after.in_mode(opening.mode)
        if state.is_moving and (before := state.step) and (step := after.step) and after.step_index:
            if (before.move, before.arrival) == (step.move, step.arrival):
                return replace(after, second=state.second)
            return replace(after, second=step.arrival - step.move * (before.arrival - state.second) / before.move)
        return after

    return state.edited("Reload", scene, place, note=None, automatic=opening.automatic)
