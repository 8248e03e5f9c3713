"""A comment above a table stays with that table through every edit of steps, notes and variants."""

import re
import tomllib
from dataclasses import replace

import pytest
from editing import changed, opened
from hypothesis import given, settings
from hypothesis import strategies as st

from hsstudio.editor import adding, changing, clipboard, notes, timing
from hsstudio.editor.state import Mode
from hsstudio.files.blocks import blocks_of
from hsstudio.files.reading import scene_from_text
from hsstudio.files.updating import pieces_to_save
from hsstudio.problem.problem import Variant
from hsstudio.scene.camera import Camera
from hsstudio.scene.note import Note

# Each comment names what its table alone has: a caption, a text, a Δx or the heading.
TEXT = """# The whole file

# about [initial]
[initial]
points = [
  [0, 1],
  [1, 0],  # [[notes]]
]

# about "one"
[[keyframes]]
at = 0  # of "one"
hold = 1
caption = "one"

# about 0.25
[[variants]]
dx = 0.25

# about "two"

# about "two"
[[keyframes]]
at = 2
hold = 1
t = "breaking 1"
caption = "two"
[keyframes.camera]
x = [0, "2pi"]
# of "two"

# about [solver]
[solver]
dx = 0.125
# about "three"
[[keyframes]]
at = 4
hold = 1
t = "end"
caption = "three"

# about 0.5
[[variants]]
dx = 0.5

# about "first note"
[[notes]]
text = "first note"
from = 1.6
until = 5.4

# about "second note"
[[notes]]
text = "second note"

# The end
"""


def with_variants(state, change):
    return changing.change(state.in_mode(Mode.EXPLORE), lambda s: s.with_problem(variants=change(s.problem.variants)))


def on_a_note(command):
    return lambda state, k: command(state, k % len(state.scene.notes)) if state.scene.notes else state


EDITS = [
    lambda state, k: timing.delete_step(state) if len(state.steps) > 1 else state,
    lambda state, k: timing.move_step(state, k),
    lambda state, k: adding.add(state, adding.same_picture),
    lambda state, k: clipboard.duplicate_step(state),
    lambda state, k: clipboard.paste(state.on_step(k), clipboard.copy_of(state)),
    lambda state, k: timing.set_rest(state, k + 1),
    lambda state, k: timing.fit_to_length(state, 20 + k),
    lambda state, k: changed(state, camera=Camera((("u", (0.0, 1.0 + k)),))),
    lambda state, k: changed(state.in_mode(Mode.EXPLORE), pinned=k / 4, particles=True),
    lambda state, k: changing.change(state.in_mode(Mode.EXPLORE), lambda scene: scene.with_settings(t_end=5 + k)),
    lambda state, k: notes.add_note(state, Note("new")),
    on_a_note(notes.delete_note),
    on_a_note(lambda state, index: notes.change_note(state, index, offset=(1, 2))),
    lambda state, k: with_variants(state, lambda old: old[1:]),
    lambda state, k: with_variants(state, lambda old: (Variant(alpha=1.0), *old[:3])),
    lambda state, k: with_variants(state, lambda old: tuple(replace(each, alpha=k / 4) for each in old[::-1])),
]


@settings(max_examples=120)
@given(st.lists(st.tuples(st.sampled_from(EDITS), st.integers(0, 3), st.integers(0, 3)), max_size=6))
def test_a_comment_stays_with_its_table(edits):
    state = opened(scene_from_text(TEXT))
    for edit, place, number in edits:
        state = edit(state.on_step(place), number)
    saved = "".join(pieces_to_save(state.scene))
    assert scene_from_text(saved) == state.scene and saved.endswith("\n# The end\n") and saved.startswith("# The whole")
    tables = re.findall(r"(?m)((?:^# about .*\n\n?)*)(^\[\[?\w+\]\]?\n(?:(?!# about|\[\[?\w+\]).*\n)*)", saved)
    assert len(tables) >= 2 + len(state.scene.keyframes) + len(state.scene.notes) + len(state.scene.problem.variants)
    for comments, body in tables:
        own = re.findall(r'"one"|"two"|"three"|"\w+ note"|(?<=dx = )0\.2?5$|\[initial\]|\[solver\]', body, re.MULTILINE)
        assert set(re.findall(r"# about (.*)", comments)) == set(own) and len(set(own)) <= 1, saved
        assert ("# of " in body) == bool({'"one"', '"two"'} & set(own)), saved


@pytest.mark.parametrize("text", [TEXT, "", "a = 1\n", 'a = """\n[b]\n\n# c\n"""\n["d"]\n[[e]] # ]\n'])
def test_the_blocks_are_the_text(text):
    blocks = blocks_of(text)
    assert "".join(block.gap + block.source for block in blocks) == text
    assert {block.name for block in blocks} == {"", *(k for k, v in tomllib.loads(text).items() if k != "a")}


def test_a_comment_that_was_edited_in_the_file_is_the_one_that_is_saved():
    for word in ("old", "new"):
        state = opened(scene_from_text(TEXT.replace('about "three"', word)))
        assert f"# {word}\n" in "".join(pieces_to_save(timing.move_step(state.on_step(2), 0).scene))
