"""Writes the steps of a movie for any scene: the wave, slow motion through each notable breaking, and what is left."""

from dataclasses import replace

from hsstudio.movie import arranging
from hsstudio.results.magnifier import visited
from hsstudio.results.run import Run
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.moments import END, Breaking, name_of
from hsstudio.scene.note import Note
from hsstudio.scene.picture import DEFAULT_PANELS, UNTOUCHED
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import CLIP_PANELS
from solver.drawing.milestones import Kind

_MOST_BREAKINGS = 3
_BLOW_UP = "$u_x \\to -\\infty$"
_LOST = "lost so far: ${{breakingN_lost}}$"
_EVENTS = {
    Kind.COLLAPSE: "the wave breaks: the slope becomes infinite, while $u$ stays continuous",
    Kind.ONSET: "the wave starts to break. Where the wave breaks its slope is infinite, but $u$ stays continuous",
    Kind.LONE: "the slope becomes infinite at the one particle that has $\\rho = 0$",
}
_AGAIN = {
    Kind.COLLAPSE: "it breaks again",
    Kind.ONSET: "it starts to break again",
    Kind.LONE: "another particle breaks",
}


def directed(scene: Scene, run: Run, length: float | None = None, sweep: bool = False) -> Scene:
    """Return the scene with steps and notes that go through its breakings.

    They name the breakings, and so stay true when the wave is edited.
    Without a `length` in seconds, it takes as long as its captions need. `sweep` ends it with a sweep of α.
    """
    numbers = [run.timetable.nearest_number(mark.t) for mark in visited(run, _MOST_BREAKINGS)]
    steps = _through_breakings(scene, run, numbers) if numbers else _without_breaking()
    if sweep and numbers and can_sweep(scene):
        text = (
            "Time stands still while $\\alpha$ goes from 0 to 1. With $\\alpha = {{alpha}}$ the energy is {{energy}}."
        )
        steps += [
            Keyframe(1.5, {"alpha": 0.0}, hold=0.5, caption=text),
            Keyframe(4.0, {"alpha": 1.0}, hold=2.0, caption=text),
        ]
    own = {note.text for number in range(1, len(run.milestones) + 25) for note in _notes(number)}
    own |= {text.replace("lost so far", "energy lost") for text in own}  # as saved scenes may have it
    notes = [note for note in scene.notes if note.text not in own or note.panel != "closeup"]
    notes = [note for note in notes if not note.last_step_named]  # They go with the steps that are replaced.
    notes += [note for number in numbers for note in _notes(number)]
    result = replace(_with_movie_view(scene, bool(numbers)), keyframes=_with_arrival_times(steps), notes=tuple(notes))
    return result if length is None else arranging.fitted(result, length, run.timetable)


def can_sweep(scene: Scene) -> bool:
    """Return whether α is a constant. A sweep needs one, since α(x) cannot be changed gradually."""
    return not isinstance(scene.problem.settings.alpha, str)


def _with_movie_view(scene: Scene, breaks: bool) -> Scene:
    panels, layout = scene.view.panels, scene.view.layout
    if len(panels) >= len(DEFAULT_PANELS):
        # With a caption, so many are too many for a clip.
        panels, layout = CLIP_PANELS if breaks else ("u", "F", "energy"), None
    shown = (*panels, "closeup") if breaks else panels
    unmarked = scene.with_view(
        **UNTOUCHED | {"selection": scene.view.selection}, caption="", second=None, layout=layout
    )
    return unmarked.with_view(panels=shown, particles=True, axes="wave")


def _without_breaking() -> list[Keyframe]:
    text = "At $t = {{t}}$ the energy is {{energy}}. Only a breaking can remove any."
    return [
        Keyframe(0.0, {"t": 0.0}, hold=2.0, caption=text),
        Keyframe(8.5, {"t": END}, easing="linear", hold=2.0, caption=text),
    ]


def _through_breakings(scene: Scene, run: Run, numbers: list[int]) -> list[Keyframe]:
    """Return the keyframes, each with the length of its move in place of `at`."""
    alpha = "\\alpha(x)" if isinstance(scene.problem.settings.alpha, str) else "\\alpha = {{alpha}}"
    fate = f"The fraction ${alpha}$ of the energy that gathers is removed. What is left spreads out again."
    first, *others = numbers
    mark = run.milestone_named(Breaking(first))
    event = _breaks(first, _EVENTS[mark.kind])
    if not mark.t:
        event = "This wave breaks from $t = 0$ on: one particle after another gets an infinite slope."
    if mark.kind is Kind.LONE:
        fate = "One particle holds no energy, so nothing is lost. The density pushes its neighbours apart again."
    steps = [
        Keyframe(
            0.0, {"t": 0.0}, hold=2.8, caption="Each point of the wave is a particle that moves at the speed $u$."
        ),
        Keyframe(
            5.5,
            {"t": name_of(first, "just before")},
            caption="Where the wave falls, fast particles catch up with slow ones, and it steepens.",
        ),
        Keyframe(2.0, {"t": name_of(first)}, easing="slow-down", hold=2.2, caption=event),
        Keyframe(4.0, {"t": name_of(first, "after")}, easing="speed-up", hold=0.8, caption=fate),
    ]
    if not mark.t:  # Nothing leads up to it.
        steps[1:3] = [Keyframe(4.0, {"t": name_of(first, "just after")}, easing="speed-up", hold=2.2, caption=event)]
    for number in others:
        again = _breaks(number, _AGAIN[run.milestone_named(Breaking(number)).kind] + ", at $x = {{breakingN_x}}$")
        steps += [
            Keyframe(4.0, {"t": name_of(number)}, easing="slow-down", hold=1.2, caption=again),
            Keyframe(2.0, {"t": name_of(number, "after")}, easing="speed-up", caption=again),
        ]
    aftermath = "At $t = {{t}}$ the energy is {{energy}}, and {{dissipated}} has been dissipated."
    return [*steps, Keyframe(3.0, {"t": END}, hold=2.2, caption=aftermath)]


def _breaks(number: int, what: str) -> str:
    return ("At $t = {{breakingN_t}}$ " + what + ".").replace("breakingN", f"breaking{number}")


def _notes(number: int) -> list[Note]:
    before, at, just_after, after = (name_of(number, phase) for phase in ("just before", "", "just after", "after"))
    lost = _LOST.replace("breakingN", f"breaking{number}")
    return [
        Note(_BLOW_UP, "closeup", breaking=Breaking(number), offset=(28, 20), start=before, end=at),
        Note(lost, "closeup", breaking=Breaking(number), offset=(27, -22), start=just_after, end=after),
    ]


def _with_arrival_times(steps: list[Keyframe]) -> tuple[Keyframe, ...]:
    keyframes, now = [], 0.0
    for step in steps:
        keyframes.append(replace(step, at=round(now + step.at, 3)))
        now = keyframes[-1].until
    return tuple(keyframes)
