from support import scene_of

from hsstudio.app.viewer import Viewer
from hsstudio.scene.movie import playback
from hsstudio.scene.results.run import run_for


def test_an_answer_about_the_previous_document_is_dropped(qtbot):
    old, new = (playback.still(scene_of(f'formula = "{formula}"', "dx = 0.5")) for formula in ("x", "-x"))
    viewer = Viewer(new, run := run_for(new))
    try:
        with qtbot.waitSignal(viewer._solver.answered):
            viewer.show(old)
            viewer.start_afresh(run)
            viewer.show(new)
        assert viewer.run is run and not viewer.is_solving
    finally:
        viewer.close()
