"""Decides by which rules a scene's names of breakings were written, and reads them so."""

from dataclasses import replace
from typing import Any

from hsstudio.files.breakings.old_rules import marks_of_format_2, marks_of_format_3
from hsstudio.files.breakings.records import Rules, fingerprint, needs_of, read_records, record_of
from hsstudio.files.breakings.translation import translated
from hsstudio.files.keys import NAMES_FORMAT
from hsstudio.files.writing import format_of_keys
from hsstudio.scene.scene import Scene

# Both releases saved most scenes as format 2. But only one of them wrote each of these words into a movie.
_WORDS_OF_FORMAT_2 = ("energy lost: ${{breaking", "This wave breaks all the time: one particle")
_WORDS_OF_FORMAT_3 = (
    "lost so far: ${{breaking",
    "the wave starts to break. Where the wave breaks",
    "This wave breaks from $t = 0$ on: one particle",
    "}}$ it starts to break again, at",
    "the slope becomes infinite at the one particle that has",
)
_WHOSE: dict[Rules | None, str] = {marks_of_format_2: "format 2", marks_of_format_3: "format 3", None: "this version"}


def in_todays_names(scene: Scene, document: dict[str, Any]) -> Scene:
    """Return the scene that shows today what this one was made to show. `document` is what it was read from.

    If it can be read in two ways, the result has a remark and an `other_reading`.
    """
    saved = read_records(document.get("breakings", {}))
    if not (needs := needs_of(scene)):
        return scene
    stated, least = int(float(document.get("format", 0))), format_of_keys(scene)
    if (stated or least) >= NAMES_FORMAT:
        return translated(scene, {problem: saved.get(fingerprint(problem), {}) for problem in needs})

    def reading(rules: Rules | None) -> Scene:
        return translated(scene, {p: record_of(p, names, rules) for p, names in needs.items()}) if rules else scene

    first, *others = _possible_rules(scene, stated, least)
    taken = reading(first)
    for rules in others:
        if (other := reading(rules)) != taken:
            return replace(_remarked(taken, first, rules), other_reading=_remarked(other, rules, first))
    return taken


def _possible_rules(scene: Scene, stated: int, least: int) -> list[Rules | None]:
    """The likeliest first. None stands for today's, by which someone may have written a scene with no format."""
    texts = "\n".join((*(each.caption for each in scene.keyframes), *(note.text for note in scene.notes)))
    today: list[Rules | None] = [] if stated else [None]
    if max(stated, least) >= 3 or any(words in texts for words in _WORDS_OF_FORMAT_3):
        return [marks_of_format_3, *today]
    if any(words in texts for words in _WORDS_OF_FORMAT_2):
        return [marks_of_format_2]
    return [marks_of_format_2, marks_of_format_3] if stated else [marks_of_format_3, *today, marks_of_format_2]


def _remarked(scene: Scene, taken: Rules | None, other: Rules | None) -> Scene:
    remark = (
        "This scene does not show which version it was made for, and its names of breakings have two readings. "
        f"They were read by the rules of {_WHOSE[taken]}, and not by those of {_WHOSE[other]}. Saving settles this."
    )
    if other is None:
        remark += f" For this version's rules, start the scene with format = {NAMES_FORMAT}."
    return replace(scene, remarks=(*scene.remarks, remark))
