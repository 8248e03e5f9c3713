"""Solving what each second of a movie shows. Qt must have been started."""

from collections.abc import Iterator

from hsstudio.export import preflight
from hsstudio.movie import playback
from hsstudio.movie.playback import Shot
from hsstudio.results.run import Run, run_for
from hsstudio.scene.scene import Scene
from hsstudio.stage.frame import Frame
from hsstudio.stage.theme import theme_of
from solver.arrays import Floats


def solved_shots(scene: Scene, seconds: Floats, run: Run) -> Iterator[tuple[Shot, Run]]:
    """Yield each second's shot, resolved, and its run. A second that is repeated costs nothing."""
    shown = None
    for second in seconds.tolist():
        if second != shown:
            shown, shot = second, playback.shot_at(scene, second)
            with preflight.naming_the_second(scene, second):
                run = run_for(shot, run)
            shot = shot.resolved(run.timetable)
        yield shot, run


def unpainted_frames(scene: Scene, seconds: Floats, run: Run) -> Iterator[Frame]:
    """Yield frames that have their words and numbers, but no panels."""
    for shot, its_run in solved_shots(scene, seconds, run):
        yield Frame(shot, its_run, theme_of(scene.view), 1.0, its_run.fit, {}, None, {})
