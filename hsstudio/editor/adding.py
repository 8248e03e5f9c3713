"""The commands that make a step. Nothing else does."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from hsstudio.editor.comparing import BURGERS, EXTREMES, numbers_of, with_variants
from hsstudio.editor.director import directed
from hsstudio.editor.slides import ENDING, MOST_PANELS, for_a_talk, plain_picture, title_card, zoom_to_front
from hsstudio.editor.state import EditorState, Mode
from hsstudio.movie.arranging import with_steps
from hsstudio.movie.reading import rest_to_read
from hsstudio.movie.step_words import has_broken
from hsstudio.movie.steps import Step, steps_of
from hsstudio.problem.problem import Variant
from hsstudio.results.looking import breaking_in_view
from hsstudio.results.run import Run
from hsstudio.scene.camera import Camera
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.moments import END, STORY, breaking_of, missing_breaking, name_of
from hsstudio.scene.note import Note, StepMark
from hsstudio.scene.picture import SLIDER, Picture, Values
from hsstudio.scene.scene import Scene
from solver.errors import InputError

USUAL_MOVE, _QUICK_MOVE, _GLIDE, _REST = 3.0, 1.5, 0.8, 1.0  # seconds
_SAME = 1e-9


class NewStep(NamedTuple):
    """How a step differs from the one that it is to follow."""

    values: Values
    move: float = USUAL_MOVE
    easing: str = "smooth"
    caption: str = STORY
    after: "NewStep | None" = None  # one that it needs in front of it
    variants: tuple[Variant, ...] = ()  # the only ones that it shows, if any
    place: int | None = None  # its index among the steps, if it is not to follow the selected one


Recipe = Callable[[EditorState], NewStep]
"""It raises InputError, with the reason, if no such step can follow the selected one."""


def add(state: EditorState, recipe: Recipe) -> EditorState:
    """Add the recipe's step after the selected one. An empty movie first gets its starting step."""
    last = recipe(state)
    within = replace(state, scene=with_variants(state.scene, *last.variants, shown=False))
    picture, steps = _selected(within), []
    if last.variants:
        last = last._replace(values=last.values | {"compare": numbers_of(within.scene, *last.variants)})
    if last.place is not None:
        picture = _selected(within.on_step(last.place - 1))
    for new in filter(None, (last.after, last)):
        picture = picture.changed(new.values)
        steps.append(_readable(Step(Keyframe(0.0, caption=new.caption, easing=new.easing), picture, new.move, _REST)))
    return _with_new(state, within.scene, steps, state.step_index + 1 if last.place is None else last.place)


def why_not(state: EditorState, recipe: Recipe) -> str:
    """Return why such a step cannot be added, or "" if it can."""
    if state.mode is Mode.EXPLORE:
        return "Steps are added in Movie."
    try:
        with_variants(state.scene, *recipe(state).variants)
    except InputError as error:
        return str(error)
    return ""


def start_by_hand(state: EditorState) -> EditorState:
    """Give an empty movie its first step: the wave at t = 0."""
    return _with_new(state, state.scene, [], 1)


def direct(state: EditorState, run: Run, length: float | None, title: str) -> EditorState:
    """Replace the steps by the director's. `run` is that of the scene itself."""
    return state.edited(
        "Direct the Movie", directed(replace(state.scene, title=title), run, length), lambda new: new.on_step(0)
    )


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
    values: Values = {}
    if (named := breaking_of(picture.t)) is None:
        now = timetable.time(picture.t) * (1 - _SAME)
        number = next((k for k, t in timetable.distinct_times.items() if t >= now), len(timetable.distinct_times))
        if now or timetable.distinct_times[number]:  # A cusp breaks at t = 0, so there is nothing to play.
            values["t"] = name_of(number)
    else:
        number = named.number
    breaking = breaking_in_view(timetable, number, picture.camera, timetable.particle(picture.pinned))
    values |= zoom_to_front(picture, breaking)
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
    return NewStep({name: goal}, after=after)


def compare_extremes(state: EditorState) -> NewStep:
    """Return a step that brings in α = 0 and α = 1. If the wave has not broken yet, it first plays to the end."""
    if not state.timetable.times:
        raise InputError(f"{missing_breaking()} So α makes no difference.")
    after = None if has_broken(_selected(state), state.timetable) else play_to_end(state)
    return NewStep({}, _QUICK_MOVE, after=after, variants=EXTREMES)


def compare_with_burgers(state: EditorState) -> NewStep:
    """Return a step that brings in the solution of Burgers' equation from the same wave."""
    return NewStep({}, _QUICK_MOVE, variants=(BURGERS,))


def unfold(state: EditorState) -> NewStep:
    """Return a step that unfolds the wave and its energy into ξ, or folds them back if they are unfolded."""
    picture = _selected(state)
    if picture.lagrangian:
        return NewStep({"lagrangian": 0.0})
    wanted = {"panels": ("u", "F"), "layout": None, "enlarged": None, "camera": Camera()}
    is_ready = picture.camera == Camera() and {"u", "F"} <= set(picture.panels) and not picture.enlarged
    return NewStep({"lagrangian": 1.0}, after=None if is_ready else NewStep(wanted, 1.0, caption=""))


def title(state: EditorState) -> NewStep:
    """Return a title card with the equation and the wave. It opens the movie, unless a text does already."""
    is_opening = not (state.steps and state.steps[0].picture.panels == ("text",))
    return NewStep(title_card(state.scene), _GLIDE, caption="", place=0 if is_opening else None)


def ending(state: EditorState) -> NewStep:
    """Return a last step, with the wave's history and the balance of its energy."""
    return NewStep(ENDING | {"camera": Camera(), "t": END}, _QUICK_MOVE, caption="", place=len(state.steps) or 1)


def text(state: EditorState) -> NewStep:
    """Return a step with a text beside the wave, to type over."""
    words = "At $t = {{t}}$ the energy is {{energy}}."
    return NewStep({"panels": ("text", "u"), "layout": None, "enlarged": None, "text": words}, _GLIDE, caption="")


def same_picture(state: EditorState) -> NewStep:
    """Return a step that changes nothing."""
    own = state.steps[state.step_index].picture.values() if state.steps else {}
    return NewStep(own, _QUICK_MOVE, caption="")


def add_picture(state: EditorState, shown: Scene) -> EditorState:
    """Make a step of the picture that is `shown`.

    In Explore that is the last step. In Movie it follows the selected step, or splits the move under the playhead.
    """
    named = {"t": state.timetable.named_time(shown.view.t), "pinned": state.timetable.named_particle(shown.view.pinned)}
    picture, steps = shown.picture.changed(named), list(state.steps)
    if state.mode is Mode.EXPLORE:
        keyframe = Keyframe(0.0, caption=shown.view.caption, caption_from="arrival")
        step = Step(keyframe, picture, USUAL_MOVE if steps else 0.0, _REST)
        # A picture with many panels has no room for the look of a talk.
        is_new_talk = not steps and len(shown.view.shown_panels) <= MOST_PANELS
        scene = state.scene.with_view(look="talk") if is_new_talk else state.scene
        scene = with_steps(scene, [*steps, _readable(step)], state.timetable, len(steps))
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
    """The picture that a new step starts from. After a page of text, it has the panels of the nearest plots."""
    if not state.scene.keyframes:
        return plain_picture(state.scene)
    steps, index = state.steps, state.step_index
    nearest = (step.picture for step in (*steps[index::-1], *steps[index:]) if step.picture.panels != ("text",))
    plots = next(nearest, None) or plain_picture(state.scene)
    return steps[index].picture.changed({key: getattr(plots, key) for key in ("panels", "layout", "enlarged", "text")})


def _readable(step: Step) -> Step:
    """The new step, with a rest that is long enough for its words."""
    before = Step(Keyframe(0.0), Picture(), 0.0, 0.0)
    rest = max(step.rest, rest_to_read([before, step], 1))
    return step._replace(keyframe=replace(step.keyframe, may_grow=True), rest=rest)


def _zoomed_out(picture: Picture) -> Values:
    """Return the values that undo a zoom into a breaking, which the wave would outgrow as it plays on."""
    return {} if picture.camera.breaking is None else {"camera": Camera(), "enlarged": None}


def _with_new(state: EditorState, scene: Scene, new: list[Step], place: int) -> EditorState:
    steps = list(steps_of(scene))
    if not steps:
        scene = for_a_talk(scene)
        steps = [_readable(Step(Keyframe(0.0, caption=STORY), plain_picture(scene), 0.0, _REST))]
    if not place:  # The first step has no move, and the one that was first needs one.
        new, steps[0] = [_readable(new[0]._replace(move=steps[0].move))], steps[0]._replace(move=new[0].move)
    steps[place:place] = new
    index = place + len(new) - 1
    name = f"Add Step {index + 1}" if new else "Start the Movie"
    return state.edited(name, with_steps(scene, steps, state.timetable, index), lambda after: after.on_step(index))
