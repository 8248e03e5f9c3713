"""Random edits to steps, held against the editor's rules."""

from functools import cache, partial

from editing import changed, opened, picture_of
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT

from hsstudio.editor import adding, clipboard, notes, timing
from hsstudio.editor.state import Mode, redo, undo, without_view_state
from hsstudio.files import sources
from hsstudio.files.reading import scene_from_text
from hsstudio.files.updating import pieces_to_save
from hsstudio.scene.camera import Camera
from hsstudio.scene.note import Note

# Its first keyframe inherits everything, and its notes are timed in each of the released ways.
INHERITING = """format = 4

[initial]
formula = "-a x"
interval = [0, 1]

[solver]
dx = 0.125

[view]
t = 0.5
pinned = 0.5
selection = [0, 1]
enlarged = "u"
camera = { x = [-1, 1] }

[[keyframes]]
at = 0
hold = 1
caption = "one"

[[keyframes]]
at = 3
hold = 2
t = "breaking 1"
panels = ["u", "F"]
caption = "two"

[[keyframes]]
at = 7
hold = 1
alpha = "b x^2"
sliders = { a = 2, b = 0.5 }
easing = "cut"

[[keyframes]]
at = 10
hold = 1
t = "end"
alpha = 1

[[notes]]
text = "seconds"
from = 2.6
until = 8.4

[[notes]]
text = "until a second"
until = 2

[[notes]]
text = "from a second"
from = 6

[[notes]]
text = "named"
from = "breaking 1"

[[notes]]
text = "mixed"
from = "breaking 1"
until = 9

[[notes]]
text = "always"
"""
SOURCES = ["inheriting", "why-waves-break", "why-project", "format-1", "format-2"]
LOOKS = [
    *({"camera": Camera((("x", (0.0, 1.0)),))}, {"camera": Camera()}, {"pinned": 0.25}, {"pinned": None}),
    *({"panels": ("F", "tau")}, {"layout": ("u closeup",)}, {"enlarged": "F"}, {"enlarged": None}),
    *({"selection": (0.25, 0.5)}, {"selection": None}, {"t": 0.25}),
]
RECIPES = [adding.play_to_next_breaking, adding.play_to_end, adding.zoom_into_breaking, adding.same_picture]
RECIPES.append(partial(adding.sweep, name="alpha"))
KINDS = ("delete", "move", "paste", "add", "retime", "fit", "caption", "note", "span", "edit", "look")
ACTIONS = st.lists(st.tuples(st.sampled_from(KINDS), st.integers(0, 99), st.integers(0, 99)), min_size=1, max_size=8)


@cache
def start(source):
    if source == "inheriting":
        return opened(scene_from_text(INHERITING))
    path = (
        sources.builtins()[source].path if source in sources.builtins() else ROOT / f"tests/files/saved/{source}.toml"
    )
    state = opened(sources.load(path))
    for place, step in enumerate(state.steps):  # So that each step has a moment of its own to look at.
        state = timing.set_rest(state.on_step(place), max(step.rest, 0.5))
    return opened(scene_from_text(saved(state)))


def saved(state):
    return "".join(pieces_to_save(state.document))


def pictures(state):
    return [picture_of(state, place) for place in range(len(state.steps))]


def acted(state, before, kind, which, number):
    """The next state, and what its pictures must be, given those `before`. None stands for any picture."""
    count = len(state.steps)
    state = state.on_step(place := which % count)
    own = [*before[:place], None, *before[place + 1 :]]
    if kind == "delete" and count > 1:
        return timing.delete_step(state), before[:place] + before[place + 1 :]
    if kind == "move":
        before.insert(number % count, before.pop(place))
        return timing.move_step(state, number % count), before
    if kind == "paste":
        copy = clipboard.copy_of(state.on_step(number % count))
        return clipboard.paste(state, copy), [*before[: place + 1], before[number % count], *before[place + 1 :]]
    if kind == "add" and not adding.why_not(state, recipe := RECIPES[number % len(RECIPES)]):
        state = adding.add(state, recipe)
        return state, [*before[: place + 1], *[None] * (len(state.steps) - count), *before[place + 1 :]]
    if kind == "retime":
        return (timing.set_move if number % 2 and place else timing.set_rest)(state, 0.1 + number / 20), before
    if kind == "fit":
        return timing.fit_to_length(state, 10 + number), before
    if kind == "caption":
        return timing.set_caption(state, "word " * (number % 9), number % 2), own
    if kind == "note":
        return notes.add_note(state, Note(f"note {number}")), own
    if kind == "span":
        last = min(place + 2, count)
        state = notes.add_note(state, Note(f"long {number}"))
        return notes.retime_note(state, state.note, "end", f"step {last}"), [
            *before[:place],
            *[None] * (last - place),
            *before[last:],
        ]
    if kind == "edit":
        return changed(state, **LOOKS[number % len(LOOKS)]), [*before[:place], *[None] * (count - place)]
    looked = changed(
        state.at_second(number / 7).in_mode(Mode.EXPLORE).at_time(number / 50), **LOOKS[number % len(LOOKS)]
    )
    is_unsaved = without_view_state(looked.scene) != without_view_state(state.scene)
    old, new = state.scene.view, looked.scene.view
    assert is_unsaved == ((old.panels, old.layout) != (new.panels, new.layout))
    return looked, before


@settings(max_examples=200)
@given(st.sampled_from(SOURCES), ACTIONS)
def test_other_steps_keep_their_pictures_looking_changes_nothing_and_undo_restores_the_file(source, actions):
    state = first = start(source)
    found = pictures(state)
    for action in actions:
        state, wanted = acted(state, found, *action)
        found = pictures(state)
        assert [want and picture for want, picture in zip(wanted, found, strict=True)] == wanted, action
    last = saved(state)
    reopened = type(state)(scene_from_text(last), state.timetable)
    assert pictures(reopened) == found
    while state.past:
        state = undo(state)
    assert saved(state) == first.scene.original.text
    while state.future:
        state = redo(state)
    assert saved(state) == last
