"""Changing what is being edited: the scene in Explore, and the selected steps in Movie."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from hsstudio.editor.state import EditorState, selected_words
from hsstudio.editor.suggestions import with_suggested_settings
from hsstudio.movie.arranging import with_bound_notes, with_rests_grown
from hsstudio.movie.steps import leading_to, steps_of, with_first_picture_of
from hsstudio.problem.problem import Problem
from hsstudio.results.looking import tied_to_breaking
from hsstudio.results.run import Run
from hsstudio.scene.picture import OF_VIEW, SHOWN, SLIDER, STEP_VALUES, Values, with_parts, words_for
from hsstudio.scene.scene import Scene
from solver.errors import InputError

Change = Callable[[Scene], Scene]

_NAMES = {"t_end": "t_end", "exact": "the Exact Solution", "duration": "the Length", "sign": "the Sign Rule"}
"""For the Undo menu, where that is not "the" and the name of the field."""


def change(state: EditorState, how: Change, run: Run | None = None) -> EditorState:
    """Apply `how` to the state's `edited_scene`.

    In Movie, a picture's values go to the selected steps, and the rest to the scene.
    A slider relabels the particles. Given the `run` that is on show, a zoom on a breaking stays with it all the same.
    """
    before = state.edited_scene
    after = _with_old_sliders(state, before, how(before))
    name = f"Change {_what_changed(before, after)}"
    if run is not None and _is_slider_change(run, before.problem, after.problem):
        after = after.with_view(camera=tied_to_breaking(after.view.camera, run, after.view.axes))
    if state.step is not None:
        others = {index: state.scene_of(state.steps[index]) for index in state.others}
        values = {index: _changed_values(state, own, how(own)) for index, own in others.items()}
        values[state.step_index] = _changed_values(state, before, after)
        scene = _with_shared_parts(state.scene, after)
        if any(values.values()):
            if after == before:  # Only the other steps change.
                name = f"Change {_title(next(key for own in values.values() for key in own))}"
            scene, name = _with_step_values(scene, state, values), f"{name} in {selected_words(state)}"
        return state.edited(name, _with_zooms_tied(state, scene, run))
    if not state.has_picture and after.picture != before.picture:
        raise InputError("The movie has no step to edit yet. Start it below, or go back to Explore.")
    if after.view.pinned != before.view.pinned or _wave_of(after.problem) != _wave_of(before.problem):
        after = after.with_view(pinned=state.timetable.named_particle(after.view.pinned))
    after, automatic = with_suggested_settings(before, after, state.automatic)
    scene = with_first_picture_of(state.scene, after.with_view(t=state.scene.view.t), OF_VIEW)
    scene = _with_zooms_tied(state, scene, run)
    sliders = {slider.name: slider for slider in (*state.old_sliders, *before.problem.sliders)}
    state = state.edited(name, scene, automatic=automatic, old_sliders=tuple(sliders.values()))
    return replace(state, t=min(after.view.t, after.t_end))


def set_in_step(state: EditorState, values: Values) -> EditorState:
    """Give the selected steps these values. What is solved is handed on to the later steps that only followed."""
    name = f"Change {_title(next(iter(values)))} in {selected_words(state)}"
    return state.edited(name, _with_step_values(state.scene, state, dict.fromkeys(state.selected, values)))


def followers(state: EditorState, name: str) -> range:
    """Return the indexes of the steps after the selected ones that take over this value of what is solved."""
    steps, first = state.steps, state.selected[-1] + 1
    return range(first, next((k for k in range(first, len(steps)) if name in steps[k].keyframe.changes), len(steps)))


def follow_the_step_before(state: EditorState, name: str) -> EditorState:
    """Make the selected step inherit this value from the step before."""
    before = state.steps[state.step_index - 1].picture if state.step_index else state.scene.picture
    return set_in_step(state, {key: before.values().get(key, 1.0) for key in with_parts([name])})


def _changed_values(state: EditorState, before: Scene, after: Scene) -> Values:
    values = after.picture.differences_from(before.picture)
    if after.view.t == before.view.t:  # A new t_end may cut the time short, but that is no edit of it.
        values.pop("t", None)
    if "pinned" in values:
        values["pinned"] = state.timetable.named_particle(values["pinned"])
    return values


def _with_step_values(scene: Scene, state: EditorState, values: Mapping[int, Values]) -> Scene:
    """`values` has the new ones of some steps, by their indexes."""
    keyframes, before = [], scene.picture
    for index, step in enumerate(state.steps):
        own, keyframe = values.get(index, {}), step.keyframe
        picture = before.inherited_by(keyframe.changes).changed(keyframe.changes)
        wanted = picture.changed({key: getattr(step.picture, key) for key in SHOWN} | own)
        if own or wanted != picture:
            # A value that is set to what the step would inherit follows the step before again.
            kept = (keyframe.changes.keys() - own.keys()) | ({"t"} if index == 0 and "t" in own else set())
            keyframe = leading_to(keyframe, wanted, before, kept)
        keyframes.append(keyframe)
        before = wanted
    times = [own["t"] for own in values.values() if "t" in own]
    scene = replace(with_bound_notes(scene, state.timetable) if times else scene, keyframes=tuple(keyframes))
    scene = with_rests_grown(scene, (index for index, own in values.items() if "text" in own), state.timetable)
    latest = max((t for t in times if isinstance(t, float)), default=0.0)
    return scene.with_settings(t_end=latest) if latest > scene.t_end else scene


def _with_shared_parts(scene: Scene, after: Scene) -> Scene:
    """Copy into the scene what the edit of a step changed and no step can hold, such as the theme."""
    settings = replace(after.problem.settings, alpha=scene.problem.settings.alpha)
    problem = replace(after.problem, settings=settings, sliders=scene.problem.sliders)
    shared = replace(after, problem=problem).showing(scene.picture)
    return shared.with_view(t=scene.view.t, camera=scene.view.camera, caption=scene.view.caption)


def _wave_of(problem: Problem) -> object:
    return problem.wave, problem.slider_values


def _is_slider_change(run: Run, before: Problem, after: Problem) -> bool:
    """Whether a slider takes the wave away from that of the run."""
    return _wave_of(run.problem) == _wave_of(before) != _wave_of(after) and before.wave == after.wave


def _with_zooms_tied(state: EditorState, scene: Scene, run: Run | None) -> Scene:
    """The edited scene. In the steps that a slider has changed, a zoom on a breaking is tied to it."""
    keyframes = list(scene.keyframes)
    for index, (keyframe, old, new) in enumerate(zip(scene.keyframes, state.steps, steps_of(scene), strict=False)):
        if run is None or (camera := keyframe.changes.get("camera")) is None or camera.track is None:
            continue
        if _is_slider_change(run, old.picture.problem(state.scene.problem), new.picture.problem(scene.problem)):
            keyframes[index] = keyframe.setting(
                keyframe.changes | {"camera": tied_to_breaking(camera, run, scene.view.axes)}
            )
    return scene if tuple(keyframes) == scene.keyframes else replace(scene, keyframes=tuple(keyframes))


def _with_old_sliders(state: EditorState, before: Scene, after: Scene) -> Scene:
    known = {slider.name: slider for slider in state.old_sliders if slider.name not in before.problem.slider_values}
    if known.keys().isdisjoint(after.problem.slider_values):
        return after
    return after.with_problem(sliders=tuple(known.get(slider.name, slider) for slider in after.problem.sliders))


def _what_changed(before: Scene, after: Scene) -> str:
    """Name the edit for the Undo menu. Of several changes, it takes the likeliest cause of the others."""
    old, new = before.problem, after.problem
    if old.wave != new.wave:
        return _title("wave")
    for first, second in ((old.settings, new.settings), (old, new), (before.view, after.view), (before, after)):
        for name, value in vars(second).items():
            if value != getattr(first, name) and name != "t":
                moved = [s.name for s in new.sliders if s not in old.sliders] if name == "sliders" else []
                return moved[0] if len(moved) == 1 else _title(name)
    return _title("t")


def _title(key: str) -> str:
    words = words_for(key) if key in STEP_VALUES or key.startswith(SLIDER) else key
    is_symbol = key.startswith(SLIDER) or not words.isascii()
    return _NAMES.get(key) or (words if is_symbol else f"the {words.title()}")
