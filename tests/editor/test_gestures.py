from editing import opened
from tents import ALPHA, LINE

from hsstudio.editor import changing
from hsstudio.editor.state import abandon, redo


def test_a_gesture_that_was_abandoned_cannot_be_redone():
    state = opened(LINE.scene())
    typed = changing.change(state, lambda scene: scene.with_settings(alpha=1)).merged_with_gesture(state, "typing")
    assert redo(abandon(typed, "typing")).scene.problem.settings.alpha == ALPHA
    assert abandon(typed, "another").scene.problem.settings.alpha == 1
