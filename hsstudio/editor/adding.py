"""The commands that make a step. Nothing else does."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from hsstudio.editor.state import EditorState, Mode
from hsstudio.editor.timing import reading_time
from hsstudio.movie.arranging import with_steps
from hsstudio.movie.director import directed
from hsstudio.movie.step_words import has_broken
from hsstudio.movie.steps import Step, steps_of
from hsstudio.results.looking import breaking_in_view
from hsstudio.results.run import Run
from hsstudio.scene.camera import Camera
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.moments import END, breaking_of, missing_breaking, name_of
from hsstudio.scene.note import Note, StepMark
from hsstudio.scene.picture import SLIDER, UNTOUCHED, Picture, Values
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import CLIP_PANELS
from solver.errors import InputError

USUAL_MOVE, _QUICK_MOVE, _REST = 3.0, 1.5, 1.0  # seconds
_ZOOM = 9.0
_SAME = 1e-9


class NewStep(NamedTuple):
    """How a step differs from the one that it is to follow."""

    values: Values
    move: float = USUAL_MOVE
    easing: str = "smooth"
    caption_from: str = "arrival"
    after: "NewStep | None" = None  # one that it needs in front of it


Recipe = Callable[[EditorState], NewStep]
"""It raises InputError, with the reason, if no such step can follow the selected one."""


def add(state: EditorState, recipe: Recipe) -> EditorState:
    """Add the recipe's step after the selected one. An empty movie first gets its starting step."""
    last, picture, steps = recipe(state), _selected(state), []
    for new in filter(None, (last.after, last)):
        picture = picture.changed(new.values)
        steps.append(Step(Keyframe(0.0, easing=new.easing, caption_from=new.caption_from), picture, new.move, _REST))
    return _with_new(state, f"Add Step {state.step_index + 1 + len(steps)}", steps)


def why_not(state: EditorState, recipe: Recipe) -> str:
    """Return why such a step cannot be added, or "" if it can."""
    if state.mode is Mode.EXPLORE:
        return "Steps are added in Movie."
    try:
        recipe(state)
    except InputError as error:
        return str(error)
    return ""


def start_by_hand(state: EditorState) -> EditorState:
    """Give an empty movie its first step: the wave at t = 0, with the close-up and the energy strip."""
    return _with_new(state, "Start the Movie", [])


def direct(state: EditorState, run: Run, length: float | None, sweep: bool) -> EditorState:
    """Replace the steps by the director's. `run` is that of the scene itself."""
    return state.edited("Direct the Movie", directed(state.scene, run, length, sweep), lambda new: new.on_step(0))


def play_to_next_breaking(state: EditorState) -> NewStep:
    """Return a step that plays on to the next marked breaking, and slows down as it gets there."""
    picture, timetable = _selected(state), state.timetable
    now = timetable.time(picture.t) * (1 + _SAME)
    if (number := next((k for k, t in timetable.distinct_times.items() if t > now), None)) is None:
        if not timetable.times:
            raise InputError(missing_breaking())
        if not timetable.times[-1]:
            raise InputError("This wave breaks from t = 0 on, so there is no later breaking to play to.")
        raise InputError("No later breaking is marked before the run ends.")
    return NewStep(_zoomed_out(picture) | {"t": name_of(number)}, easing="slow-down")


def play_to_end(state: EditorState) -> NewStep:
    """Return a step that plays on to t_end."""
    if state.timetable.time((picture := _selected(state)).t) >= state.scene.t_end:
        raise InputError("This step is at the end of the run already.")
    return NewStep(_zoomed_out(picture) | {"t": END})


def zoom_into_breaking(state: EditorState) -> NewStep:
    """Return a step that zooms into the breaking that the selected step is at.

    From any other time it also plays to the next breaking, or back to the last.
    Of two at one time, it takes the one that the step pins or has zoomed into.
    """
    picture, timetable = _selected(state), state.timetable
    if not timetable.times:
        raise InputError(missing_breaking())
    values: Values = {"enlarged": "u"}
    if (named := breaking_of(picture.t)) is None:
        now = timetable.time(picture.t) * (1 - _SAME)
        number = next((k for k, t in timetable.distinct_times.items() if t >= now), len(timetable.distinct_times))
        if now or timetable.distinct_times[number]:  # A cusp breaks at t = 0, so there is nothing to play.
            values["t"] = name_of(number)
    else:
        number = named.number
    breaking = breaking_in_view(timetable, number, picture.camera, timetable.particle(picture.pinned))
    zoom = picture.camera.zoom * _ZOOM**0.5 if picture.camera.breaking == breaking else _ZOOM
    values["camera"] = Camera(breaking=breaking, zoom=float(f"{zoom:.2g}"))
    return NewStep(values, USUAL_MOVE if "t" in values else _QUICK_MOVE)


def sweeps(state: EditorState) -> list[str]:
    """Return the names of the values that a step could sweep."""
    problem = _selected(state).problem(state.scene.problem)
    has_dx = problem.settings.accuracy is None and problem.settings.projection != "none"
    return ["alpha", *(SLIDER + name for name in problem.slider_values), *["dx"] * has_dx]


def sweep(state: EditorState, name: str) -> NewStep:
    """Return a step in which time stands still while α, a slider or Δx changes.

    α or a slider goes to its further end, and Δx shrinks or grows tenfold.
    α makes no difference until the wave has broken. Before that, a step that plays to the end comes first.
    """
    picture, after = _selected(state), None
    problem = picture.problem(state.scene.problem)
    if name == "alpha":
        if isinstance(picture.alpha, str):
            raise InputError("A sweep needs a constant α, since α(x) cannot be changed gradually.")
        if not state.timetable.times:
            raise InputError(f"{missing_breaking()} So α makes no difference.")
        goal = 0.0 if picture.alpha > 0.75 else 1.0
        after = None if has_broken(picture, state.timetable) else play_to_end(state)
    elif name == "dx":
        left, right = problem.wave.ends
        goal = float(f"{picture.dx * (0.1 if (right - left) / picture.dx < 200 else 10):.6g}")
    else:
        slider = next(slider for slider in problem.sliders if SLIDER + slider.name == name)
        # Upwards if there is room, since a wave often vanishes or turns over at 0.
        goal = slider.high if slider.high - slider.value > (slider.high - slider.low) / 5 else slider.low
    return NewStep({name: goal}, caption_from="departure", after=after)


def same_picture(state: EditorState) -> NewStep:
    """Return a step that changes nothing."""
    return NewStep({}, _QUICK_MOVE)


def add_picture(state: EditorState, shown: Scene) -> EditorState:
    """Make a step of the picture that is `shown`.

    In Explore that is the last step. In Movie it follows the selected step, or splits the move under the playhead.
    """
    named = {"t": state.timetable.named_time(shown.view.t), "pinned": state.timetable.named_particle(shown.view.pinned)}
    picture, steps = shown.picture.changed(named), list(state.steps)
    if state.mode is Mode.EXPLORE:
        keyframe = Keyframe(0.0, caption=shown.view.caption, caption_from="arrival")
        step = Step(keyframe, picture, USUAL_MOVE if steps else 0.0, max(_REST, reading_time(keyframe.caption)))
        scene = with_steps(state.scene, [*steps, step], state.timetable, len(steps))
        added = state.edited(f"Add Step {len(steps) + 1}", scene, lambda new: new.on_step(len(steps)))
        return added.in_mode(Mode.EXPLORE)
    if not state.is_moving:
        return add(state, same_picture) if steps else start_by_hand(state)
    index, goal = state.step_index, steps[state.step_index]
    keyframe = replace(goal.keyframe, caption=shown.view.caption, source="")
    if shown.view.caption:  # It may be a message in place of the author's text.
        keyframe = replace(keyframe, caption=goal.keyframe.caption)
    move = round(state.second - goal.start, 2)
    halves = Step(keyframe, picture, move, 0.0), goal._replace(move=max(goal.move - move, 0.0))
    scene = with_steps(state.scene, [*steps[:index], *halves, *steps[index + 1 :]], state.timetable, index)
    return state.edited(f"Split Step {index + 1}", scene, lambda new: new.on_step(index))


def paste(state: EditorState, step: Step, notes: Sequence[Note], title: str) -> EditorState:
    """Insert a copied step after the selected one, with its notes."""
    steps = list(state.steps)
    index = state.step_index + 1 if steps else 0
    steps.insert(index, step._replace(move=step.move if index else 0.0, scene_index=None))
    scene = with_steps(state.scene, steps, state.timetable)
    own = (
        replace(note, start=StepMark(index + 1, getattr(note.start, "is_move", False)), end=StepMark(index + 1))
        for note in notes
    )
    return state.edited(title, replace(scene, notes=(*scene.notes, *own)), lambda new: new.on_step(index))


def _selected(state: EditorState) -> Picture:
    return state.steps[state.step_index].picture if state.scene.keyframes else _first_picture(state.scene)


def _first_picture(scene: Scene) -> Picture:
    return scene.picture.changed(UNTOUCHED | {"panels": CLIP_PANELS, "layout": None})


def _zoomed_out(picture: Picture) -> Values:
    """Return the values that undo a zoom into a breaking, which the wave would outgrow as it plays on."""
    return {} if picture.camera.breaking is None else {"camera": Camera(), "enlarged": None}


def _with_new(state: EditorState, title: str, new: list[Step]) -> EditorState:
    scene, steps, index = state.scene, list(steps_of(state.scene)), state.step_index + len(new)
    if not steps:
        scene = scene.with_view(axes="wave")
        steps = [Step(Keyframe(0.0, caption_from="arrival"), _first_picture(scene), 0.0, _REST)]
    steps[state.step_index + 1 : state.step_index + 1] = new
    return state.edited(title, with_steps(scene, steps, state.timetable, index), lambda after: after.on_step(index))
