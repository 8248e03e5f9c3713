"""Writes a movie for any scene, and chooses how much to say in the time that it is given.

Each step changes one thing. All words are live values, so they stay true when the movie or the wave is edited.
"""

from collections.abc import Container, Iterator
from contextlib import suppress
from enum import Enum, auto

from hsstudio.editor.comparing import EXTREMES, numbers_of, with_variants
from hsstudio.editor.slides import ENDING, for_a_talk, plain_picture, title_card, zoom_to_front
from hsstudio.movie import arranging
from hsstudio.movie.reading import HASTY, rest_to_read
from hsstudio.movie.steps import Step
from hsstudio.results.magnifier import visited
from hsstudio.results.run import Run
from hsstudio.scene.camera import Camera
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.moments import END, STORY, Breaking, name_of
from hsstudio.scene.picture import Picture, Values
from hsstudio.scene.scene import Scene
from solver.errors import InputError

_MOST_BREAKINGS = 3
_GLIDE, _LEAST_REST = 0.7, 1.0  # seconds
_QUICKEST = HASTY + 0.05  # of the natural length. The margin is for rounding.


class Topic(Enum):
    """What a movie can say besides playing the wave, with the most important first."""

    TITLE = auto()
    BREAKING = auto()
    CLOSE_LOOK = auto()
    ALPHA = auto()
    ENDING = auto()
    WAVE = auto()
    STEEPENING = auto()
    CHOICE = auto()
    PARTICLES = auto()
    UNFOLDING = auto()
    LATER_BREAKINGS = auto()
    LATER_CLOSE_LOOKS = auto()
    ENERGY = auto()
    REPLAY = auto()


_ESSENTIAL = (Topic.TITLE, Topic.BREAKING, Topic.CLOSE_LOOK, Topic.ALPHA, Topic.ENDING)
"""For these the movie hurries. The others must fit at their natural pace."""
_USUAL = (*_ESSENTIAL, Topic.WAVE, Topic.STEEPENING)

# These hold for every wave.
_PARTICLES = (
    "Each point of the wave is a particle that moves at the speed $u$.\n\n"
    "\\pause Where the wave falls, fast particles catch up with slow ones."
)
_CHOICE = (
    "A breaking gathers energy, and the equation does not say what becomes of it.\n\n"
    "\\pause We remove the fraction $\\alpha$ of it."
)

_Beat = tuple[Values, float, str, str]  # what changes, the seconds of the move, its easing, and the caption


def directed(scene: Scene, run: Run, length: float | None = None, sweep: bool = False) -> Scene:
    """Return the scene with new steps, which last `length` seconds or else about half a minute.

    `sweep` ends the movie with a sweep of α.
    """
    scene = arranging.with_steps(scene, [], run.timetable)
    sweep = sweep and bool(run.milestones) and can_sweep(scene)
    topics = _USUAL if length is None else _fitting(scene, run, length, sweep)
    scene, steps = _script(scene, run, topics, sweep)
    result = arranging.with_steps(for_a_talk(scene), steps, run.timetable)
    return result if length is None else arranging.fitted(result, length, run.timetable)


def can_sweep(scene: Scene) -> bool:
    """Return whether α is a constant. A sweep needs one, since α(x) cannot be changed gradually."""
    return not isinstance(scene.problem.settings.alpha, str)


def _fitting(scene: Scene, run: Run, length: float, sweep: bool) -> tuple[Topic, ...]:
    """The topics that fit the length. None goes ahead of an essential one that does not."""
    topics: tuple[Topic, ...] = ()
    for topic in Topic:
        _, steps = _script(scene, run, (*topics, topic), sweep)
        if sum(step.move + step.rest for step in steps) * (_QUICKEST if topic in _ESSENTIAL else 1) <= length:
            topics += (topic,)
        elif topic in _ESSENTIAL:
            break
    return topics


def _script(scene: Scene, run: Run, topics: Container[Topic], sweep: bool) -> tuple[Scene, list[Step]]:
    """The scene with the variants that the topics need, and their steps at a natural pace."""
    picture, compared = plain_picture(scene), None
    numbers = (k for k in range(1, len(scene.problem.variants) + 1) if scene.view.shows_variant(k))
    own = tuple(k for k in numbers if scene.problem.variants[k - 1] not in EXTREMES)
    if Topic.ALPHA in topics and run.milestones and run.first_breaking < run.t_end:
        with suppress(InputError):  # There may be no room for two more variants.
            scene = with_variants(scene, *EXTREMES, shown=False)
            compared = numbers_of(scene, *EXTREMES)
    picture = picture.changed({"compare": own if scene.problem.variants else None})
    steps: list[Step] = []
    for values, move, easing, caption in _beats(scene, run, topics, picture, compared, sweep):
        picture = picture.changed(values)
        steps.append(Step(Keyframe(0.0, caption=caption, easing=easing), picture, move * bool(steps), 0.0))
        least = _LEAST_REST * (bool(caption) or len(steps) == 1)
        steps[-1] = steps[-1]._replace(rest=max(least, rest_to_read(steps, len(steps) - 1)))
    return scene, steps


def _beats(
    scene: Scene, run: Run, topics: Container[Topic], plain: Picture, compared: tuple[int, ...] | None, sweep: bool
) -> Iterator[_Beat]:
    plots: Values = {"panels": plain.panels, "layout": plain.layout, "text": ""}
    if Topic.TITLE in topics:
        yield title_card(scene), 0.0, "smooth", ""
    yield plots, _GLIDE, "smooth", STORY * (Topic.WAVE in topics)
    if Topic.PARTICLES in topics:
        yield {"panels": ("text", "characteristics"), "layout": None, "text": _PARTICLES}, _GLIDE, "smooth", ""
        yield plots, _GLIDE, "smooth", ""
    marks = visited(run, _MOST_BREAKINGS if Topic.LATER_BREAKINGS in topics else 1) if Topic.BREAKING in topics else []
    for index, mark in enumerate(marks):
        number = run.timetable.nearest_number(mark.t)
        if Topic.STEEPENING in topics and mark.t and not index:
            yield {"t": name_of(number, "just before")}, 4.0, "smooth", STORY
        # A wave that breaks from the start has no moment to stop at.
        yield {"t": name_of(number, "" if mark.t else "after")}, 2.8, "slow-down", STORY
        if (Topic.LATER_CLOSE_LOOKS if index else Topic.CLOSE_LOOK) in topics:
            yield zoom_to_front(plain, Breaking(number)), 1.6, "smooth", STORY
            yield {"camera": Camera(), "enlarged": None}, 1.0, "smooth", ""
        if Topic.UNFOLDING in topics and not index:
            yield {"panels": ("u", "F"), "layout": None}, _GLIDE, "smooth", ""
            yield {"lagrangian": 1.0}, 4.0, "smooth", STORY
            yield {"lagrangian": 0.0}, 2.5, "smooth", STORY
            yield plots, _GLIDE, "smooth", ""
    if compared and Topic.CHOICE in topics:
        yield {"panels": ("text", "F"), "layout": None, "text": _CHOICE}, _GLIDE, "smooth", ""
        yield plots, _GLIDE, "smooth", ""
    if compared:
        yield {"compare": compared}, _GLIDE, "smooth", ""
    yield {"t": END}, 3.0, "smooth", STORY
    if compared and Topic.ENERGY in topics and not sweep:
        yield {"panels": ("energy",), "layout": None}, _GLIDE, "smooth", STORY
    if sweep:
        yield from [({"alpha": 0.0}, 1.5, "smooth", "")] * (plain.alpha != 0)
        yield {"alpha": 1.0}, 4.0, "smooth", STORY
        return
    if Topic.REPLAY in topics:
        yield {"panels": ("history",), "layout": None}, _GLIDE, "smooth", ""
        yield {"t": 0.0}, 2.0, "smooth", STORY
        yield {"t": END}, 6.0, "linear", STORY
    if Topic.ENDING in topics:
        yield ENDING, _GLIDE, "smooth", ""
