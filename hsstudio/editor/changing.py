"""Changing what is being edited: the scene in Explore, and the selected step in Movie."""

from collections.abc import Callable
from dataclasses import replace

from hsstudio.editor.state import EditorState
from hsstudio.editor.suggestions import with_suggested_settings
from hsstudio.movie.arranging import with_bound_notes
from hsstudio.movie.steps import leading_to, steps_of, with_first_picture_of
from hsstudio.problem.problem import Problem
from hsstudio.results.looking import tied_to_breaking
from hsstudio.results.run import Run
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.picture import OF_VIEW, SLIDER, STEP_VALUES, Values, with_parts, words_for
from hsstudio.scene.scene import Scene
from solver.errors import InputError

Change = Callable[[Scene], Scene]

_NAMES = {"t_end": "t_end", "exact": "the Exact Solution", "duration": "the Length", "sign": "the Sign Rule"}
"""For the Undo menu, where that is not "the" and the name of the field."""


def change(state: EditorState, how: Change, run: Run | None = None) -> EditorState:
    """Apply `how` to the state's `edited_scene`.

    In Movie, a picture's values go to the step, and the rest to the scene.
    A slider relabels the particles. Given the `run` that is on show, a zoom on a breaking stays with it all the same.
    """
    before = state.edited_scene
    after = _with_old_sliders(state, before, how(before))
    name = f"Change {_what_changed(before, after)}"
    if run is not None and _is_slider_change(run, before.problem, after.problem):
        after = after.with_view(camera=tied_to_breaking(after.view.camera, run, after.view.axes))
    if state.step is not None:
        values = after.picture.differences_from(before.picture)
        if after.view.t == before.view.t:  # A new t_end may cut the time short, but that is no edit of it.
            values.pop("t", None)
        if "pinned" in values:
            values["pinned"] = state.timetable.named_particle(values["pinned"])
        scene = _with_shared_parts(state.scene, after)
        if values:
            scene, name = _with_step_values(scene, state, values), f"{name} in Step {state.step_index + 1}"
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
    """Give the selected step these values. Later steps that only followed it in them change too."""
    name = f"Change {_title(next(iter(values)))} in Step {state.step_index + 1}"
    return state.edited(name, _with_step_values(state.scene, state, values))


def follow_the_step_before(state: EditorState, name: str) -> EditorState:
    """Make the selected step inherit this value from the step before."""
    before = state.steps[state.step_index - 1].picture if state.step_index else state.scene.picture
    return set_in_step(state, {key: before.values().get(key, 1.0) for key in with_parts([name])})


def differs_between_steps(state: EditorState, name: str) -> bool:
    """Return whether some step has another value of this name than the selected one."""
    own = state.steps[state.step_index].picture.values()
    given = [state.steps[0].picture.values(), *(step.keyframe.changes for step in state.steps)]
    return any(values.get(key, own.get(key)) != own.get(key) for values in given for key in with_parts([name]))


def for_all_steps(state: EditorState, *names: str) -> EditorState:
    """Give every step the selected one's values of these names. α, Δx and sliders become the scene's own."""
    names = tuple(with_parts(names))
    values = {name: value for name, value in state.steps[state.step_index].picture.values().items() if name in names}
    shared = {name: value for name, value in values.items() if name not in OF_VIEW}
    scene = replace(state.scene, problem=state.scene.picture.changed(shared).problem(state.scene.problem))
    keyframes, before = [], scene.picture
    for step in state.steps:
        picture = step.picture.changed(values)
        keyframes.append(leading_to(step.keyframe, picture, before, step.keyframe.changes.keys() - names))
        before = picture
    return state.edited(f"Set {_title(names[0])} for All Steps", replace(scene, keyframes=tuple(keyframes)))


def _with_step_values(scene: Scene, state: EditorState, values: Values) -> Scene:
    keyframes: list[Keyframe] = [step.keyframe for step in state.steps]
    step, index = state.steps[state.step_index], state.step_index
    before = state.steps[index - 1].picture if index else scene.picture
    # A value that is set to what the step would inherit follows the step before again.
    kept = (step.keyframe.changes.keys() - values.keys()) | ({"t"} if index == 0 and "t" in values else set())
    keyframes[index] = leading_to(step.keyframe, step.picture.changed(values), before, kept)
    if "t" in values:
        scene = with_bound_notes(scene, state.timetable)
    scene = replace(scene, keyframes=tuple(keyframes))
    if isinstance(t := values.get("t"), float) and t > scene.t_end:
        return scene.with_settings(t_end=t)
    return scene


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
