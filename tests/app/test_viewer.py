from support import scene_of

from hsstudio.app.viewer import Viewer
from hsstudio.movie import playback
from hsstudio.results.run import run_for
from solver import InputError


def test_an_answer_about_the_previous_document_is_dropped(qtbot):
    old, new = (playback.scene_shot(scene_of(f'formula = "{formula}"', "dx = 0.5")) for formula in ("x", "-x"))
    viewer = Viewer(new, run := run_for(new))
    try:
        with qtbot.waitSignal(viewer._solver.answered):
            viewer.show(old)
            viewer.reset(run)
            viewer.show(new)
        assert viewer.run is run and not viewer.is_solving
    finally:
        viewer.close()


def test_the_refusal_of_a_request_that_was_overtaken_is_not_shown(qtbot):
    good = playback.scene_shot(scene_of('formula = "x"', "dx = 0.5"))
    viewer = Viewer(good, run_for(good))
    try:
        viewer.show(playback.scene_shot(good.scene.with_settings(alpha=0.25)))
        overtaken = viewer._generation
        viewer.show(good)
        viewer._solver.answered.emit(overtaken, InputError("Too sharp."))
        assert viewer.refusal is None and viewer.is_solving
    finally:
        viewer.close()
