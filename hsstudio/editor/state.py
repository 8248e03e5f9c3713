"""The editor's state: the scene, which one thing is being edited, the playhead, and what can be undone."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any, NamedTuple

from hsstudio.editor.live_changes import LiveChanges
from hsstudio.editor.suggestions import AUTOMATIC
from hsstudio.files import sources
from hsstudio.movie import playback
from hsstudio.movie.note_timing import second_showing_note, step_index_at, steps_owning
from hsstudio.movie.playback import Shot
from hsstudio.movie.steps import Step, steps_of
from hsstudio.problem.problem import Slider
from hsstudio.results.run import Run
from hsstudio.results.timetable import Timetable
from hsstudio.scene.picture import OF_VIEW, UNTOUCHED
from hsstudio.scene.scene import Scene

_MOST_EDITS = 500


class Mode(Enum):
    """Whether the window edits the scene itself or one step of its movie."""

    EXPLORE = "Explore"  # Edits go to the scene, and the playhead is the time t.
    MOVIE = "Movie"  # Edits go to the selected step, and the playhead is a second of the movie.


class Edit(NamedTuple):
    """The states on its two sides, each with the playhead where the edit can be seen, and with no history."""

    name: str  # such as "Delete Step 2"
    before: "EditorState"
    after: "EditorState"


@dataclass(frozen=True, eq=False)
class EditorState:
    """All that the editor knows, as one frozen value. A command makes a new state from the last."""

    scene: Scene
    timetable: Timetable  # of the last run that was solved
    mode: Mode = Mode.EXPLORE
    t: float = 0.0  # the playhead in Explore
    second: float = 0.0  # the playhead in Movie
    step_index: int = 0  # of the selected step
    others: frozenset[int] = frozenset()  # the indexes of more steps that are selected along with it
    note: int | None = None  # of the selected note, which is then highlighted in place of the step
    automatic: frozenset[str] = frozenset()  # the settings that follow a typed wave, since the user has not set them
    old_sliders: tuple[Slider, ...] = ()  # A letter that is deleted and typed again gets its slider back.
    live_changes: LiveChanges | None = None  # while presenting
    past: tuple[Edit, ...] = ()
    future: tuple[Edit, ...] = ()
    gesture: object = None  # such as a drag. While it lasts, its edits are undone as one.

    @classmethod
    def opening(cls, scene: Scene, run: Run | None = None) -> "EditorState":
        """Return the state in which a scene opens.

        One with steps opens in Movie, at the second that it was exported from or that shows its time.
        """
        timetable = Timetable((), (), scene.t_end) if run is None else run.timetable
        # A ready-made wave's settings were not chosen for whatever the user types over it.
        automatic = AUTOMATIC if sources.is_ready_made(scene) else frozenset()
        state = cls(scene, timetable, t=min(scene.view.t, scene.t_end), automatic=automatic)
        if not scene.keyframes:
            return state
        second = scene.view.second or playback.second_showing(scene, scene.view.t, 0.0, timetable)
        return replace(state, mode=Mode.MOVIE).at_second(second)

    @property
    def steps(self) -> tuple[Step, ...]:
        """The steps of the scene's movie."""
        return steps_of(self.scene)

    @property
    def step(self) -> Step | None:
        """The step that is being edited. There is none in Explore, or in an empty Movie."""
        return self.steps[self.step_index] if self.mode is Mode.MOVIE and self.scene.keyframes else None

    @property
    def selected(self) -> list[int]:
        """The indexes of the steps that an edit changes, in order."""
        return sorted({self.step_index, *self.others})

    @property
    def has_picture(self) -> bool:
        """Whether there is something to show and to edit. An empty Movie has nothing."""
        return self.mode is Mode.EXPLORE or self.step is not None

    @property
    def shape(self) -> str | None:
        """The shape of the export, if what is on show is what would be exported."""
        if self.mode is Mode.MOVIE:
            return self.scene.view.shape or "16:9"
        return None if self.scene.keyframes else self.scene.view.shape

    @property
    def is_moving(self) -> bool:
        """Whether the playhead is in the middle of the selected step's move."""
        return (step := self.step) is not None and self.step_index > 0 and self.second < step.arrival

    @property
    def played_scene(self) -> Scene:
        """The scene that Play goes through: with its steps in Movie, and without them in Explore.

        The look is the movie's, so Explore keeps its numbers and its room for many panels.
        """
        if self.step is None and self.scene.keyframes:
            return replace(self.scene, keyframes=()).with_view(look="plot")
        return self.scene

    @property
    def seconds(self) -> float:
        """The playhead's position in the playback of `played_scene`."""
        return playback.plain_seconds(self.scene, self.t) if self.step is None else self.second

    @property
    def shot(self) -> Shot:
        """The frame under the playhead."""
        if (step := self.step) is not None:
            if self.is_moving:
                return playback.shot_at(self.scene, self.second)
            return playback.resting_shot(self.scene, step, self.second)
        scene = self.scene
        of_steps = (k for k, note in enumerate(scene.notes) if scene.keyframes and note.is_timed_by_movie)
        shown = self.played_scene.with_view(t=self.t, second=None)
        return Shot(shown, seconds=self.seconds, hidden_notes=frozenset(of_steps))

    @property
    def edited_scene(self) -> Scene:
        """What is being edited, as a scene: the scene itself at the present t, or the selected step's picture."""
        if (step := self.step) is None:
            return self.scene.with_view(t=self.t)
        return self.scene_of(step)

    def scene_of(self, step: Step) -> Scene:
        """Return a step's picture, as a scene."""
        shown = playback.resting_shot(self.scene, step).resolved(self.timetable).scene
        return shown.with_view(caption=step.keyframe.caption)

    @property
    def document(self) -> Scene:
        """The scene to save. Without steps, it keeps the present time."""
        return self.scene if self.scene.keyframes else self.scene.with_view(t=self.t)

    def in_mode(self, mode: Mode) -> "EditorState":
        """Switch to Explore or to Movie."""
        return self if mode is self.mode else replace(self, mode=mode, note=None, gesture=None)

    def presenting(self) -> "EditorState":
        """Start to present the movie, or the scene itself if it has no steps."""
        mode = Mode.MOVIE if self.scene.keyframes else Mode.EXPLORE
        return replace(self.in_mode(mode), note=None, live_changes=LiveChanges())

    def at_second(self, second: float) -> "EditorState":
        """Put the playhead at this second of playback. The step that is there becomes the selected one."""
        second = min(max(second, 0.0), playback.duration(self.played_scene))
        if self.step is None:
            return self.at_time(second / self.scene.view.duration * self.scene.t_end)
        index = step_index_at(self.steps, second)
        return self._with_playhead(
            second=second, step_index=index, note=self.note if index == self.step_index else None
        )

    def at_time(self, t: float) -> "EditorState":
        """Show the time t. In Movie the playhead goes to where the movie shows it, or comes closest to it."""
        t = min(max(t, 0.0), self.scene.t_end)
        if self.step is None:
            return self._with_playhead(t=t)
        return self.at_second(playback.second_showing(self.scene, t, self.second, self.timetable))

    def on_step(self, index: int) -> "EditorState":
        """Switch to Movie, and select this step, or the nearest one that there is."""
        index = max(min(index, len(steps := self.steps) - 1), 0)
        return self._with_playhead(
            mode=Mode.MOVIE, step_index=index, second=steps[index].arrival if steps else 0.0, note=None
        )

    def on_steps(self, index: int, others: Iterable[int] = ()) -> "EditorState":
        """Select this step, and just these others with it."""
        state = self.on_step(index)
        return replace(state, others=frozenset(others) - {state.step_index})

    def on_picture(self) -> "EditorState":
        """If the playhead is in the middle of a move, put it on the step's picture, which an edit would change."""
        return replace(self.on_step(self.step_index), note=self.note) if self.is_moving else self

    def on_note(self, note_index: int | None) -> "EditorState":
        """Select this note, or none. In Movie the playhead goes to a step that it belongs to."""
        if note_index is None or self.step is None:
            return replace(self, note=note_index)
        note = self.scene.notes[note_index]
        indices = steps_owning(note, self.steps, self.timetable)
        state = self.on_step(self.step_index if self.step_index in indices else indices[0])
        return replace(
            state, note=note_index, second=second_showing_note(note, state.steps[state.step_index], self.steps)
        )

    def edited(self, name: str, scene: Scene, show: "Command | None" = None, **changes: Any) -> "EditorState":
        """Take the new scene as an edit that can be undone. `show` then moves the playhead to where it is seen."""
        before, scene = self.on_picture(), self.scene if scene == self.scene else scene
        after = replace(before, scene=scene, t=min(self.t, scene.t_end), **changes)
        if (step := before.step) is not None or scene.keyframes != self.scene.keyframes:
            # The selected step may have been retimed, and the playhead stays on it.
            rested = 0.0 if step is None else max(before.second - step.arrival, 0.0)
            after = replace(after.on_step(after.step_index), mode=after.mode, note=after.note)
            after = replace(
                after, second=after.second + min(rested, after.steps[after.step_index].rest if after.steps else 0)
            )
        if len(after.steps) != len(self.steps):
            after = replace(after, others=frozenset())
        after = after if show is None else show(after)
        # Looking around after an undo must not cost the redo.
        if scene is self.scene or (self.future and without_view_state(scene) == without_view_state(self.scene)):
            return after
        edit = Edit(name, before._without_history(), after._without_history())
        return replace(after, past=(*self.past[1 - _MOST_EDITS :], edit), future=(), gesture=None)

    def merged_with_gesture(self, earlier: "EditorState", gesture: object) -> "EditorState":
        """Join the edit that led here from `earlier` to the one before it, if both belong to this gesture."""
        if gesture is None or not self.past or self.past[-1:] == earlier.past[-1:]:
            return self
        if gesture != earlier.gesture:
            return replace(self, gesture=gesture)
        *past, first, last = self.past
        if first.before.scene == self.scene:  # The gesture has come back to where it began.
            return replace(self, past=tuple(past))
        return replace(self, past=(*past, first._replace(after=last.after)), gesture=gesture)

    def _with_playhead(self, **changes: Any) -> "EditorState":
        if self.live_changes is not None and self.scene.keyframes:  # A live zoom ends, since each step has its own.
            changes["live_changes"] = self.live_changes.moved_on()
        if changes.get("step_index", self.step_index) != self.step_index:
            changes |= {"gesture": None, "others": frozenset()}
        return replace(self, **changes)

    def _without_history(self) -> "EditorState":
        return replace(self, past=(), future=(), gesture=None)


Command = Callable[[EditorState], EditorState]
"""It raises InputError if it cannot be done."""


def undo(state: EditorState) -> EditorState:
    """Take back the last edit, and go to where that can be seen."""
    if not state.past:
        return state
    edit = state.past[-1]
    seen = edit.before
    if edit.after.mode is Mode.MOVIE and seen.mode is Mode.EXPLORE:  # A step was added from Explore.
        seen = seen.on_step(len(seen.steps) - 1)
    return _restored(state, seen, state.past[:-1], (*state.future, edit))


def redo(state: EditorState) -> EditorState:
    """Make the edit that was last undone again, and go to where it can be seen."""
    if not state.future:
        return state
    return _restored(state, state.future[-1].after, (*state.past, state.future[-1]), state.future[:-1])


def abandon(state: EditorState, gesture: object) -> EditorState:
    """Take back the edits of this gesture, if it is still going on. They cannot be redone."""
    return replace(undo(state), future=()) if gesture == state.gesture else state


def without_view_state(scene: Scene) -> Scene:
    """Return the scene without Explore's time, zoom, marks and theme, whose changes are not unsaved work."""
    if scene.keyframes:
        first, values = scene.keyframes[0], steps_of(scene)[0].picture.values()
        first = first.setting(first.changes | {name: values[name] for name in OF_VIEW})
        scene = replace(scene, keyframes=(first, *scene.keyframes[1:]))
    return scene.with_view(**UNTOUCHED, theme="light")


def _restored(state: EditorState, to: EditorState, past: tuple[Edit, ...], future: tuple[Edit, ...]) -> EditorState:
    # Moving through time is no edit, so Explore's playhead stays.
    t = min(state.t, to.scene.t_end)
    return replace(to, t=t, timetable=state.timetable, live_changes=state.live_changes, past=past, future=future)


def selected_words(state: EditorState) -> str:
    """Name the selected steps, as in "Step 2" or "3 Steps"."""
    return f"{len(state.selected)} Steps" if state.others else f"Step {state.step_index + 1}"
