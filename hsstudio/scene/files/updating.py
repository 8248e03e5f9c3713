"""Saving a scene into the text that it was read from, which keeps that text's comments, order and spellings.

The scene as read and the scene to save are both turned into documents, and only their differences are applied to
the text. The result is used only if it reads back as the scene to save.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import zip_longest
from pathlib import Path
from typing import Any

from hsstudio.scene.files import atomic
from hsstudio.scene.files.long_points import find_long_points, in_pieces, points_text
from hsstudio.scene.files.reading import scene_from_text
from hsstudio.scene.files.toml_syntax import STRING_OR_COMMENT
from hsstudio.scene.files.writing import for_toml_1_0, inline_table, scene_to_document, scene_to_text
from hsstudio.scene.scene import Scene
from hsstudio.scene.wave import Points

# tomlkit needs minutes for a million points, so these two take the place of a long list while the text is edited.
_PLACEHOLDER = Points([-0.7310585786300049, 0.2689414213699951], [0, 0])
_PLACEHOLDER_TEXT = str(_PLACEHOLDER.rows.tolist())
_PLACEHOLDER_PATTERN = re.compile(r"\s*".join(map(re.escape, re.findall(r"[][,]|[-.\d]+", _PLACEHOLDER_TEXT))))
_MOST_EDITED_POINTS = 500


def write_pieces(path: Path, pieces: Iterable[str]) -> None:
    """Replace the file by this text, or else leave it as it was."""
    with atomic.replacing(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(pieces)


def pieces_to_save(scene: Scene) -> tuple[str, ...]:
    """The scene as TOML: the text that it was read from with the changes made, or else new text.

    It comes in pieces, since copying the text of a million points whole would stall the window.
    """
    text, old = scene.original or ("", scene)
    points, old_points = scene.problem.wave.points, old.problem.wave.points
    array: tuple[str, ...] = ()
    if place := find_long_points(text):
        array = in_pieces(text, place) if points == old_points else ()
        text, old = text[: place.start] + _PLACEHOLDER_TEXT + text[place.stop :], _with_placeholder(old)
    if points is None or not (place or (len(points) > _MOST_EDITED_POINTS and (not text or points != old_points))):
        return (_updated(text, old, scene),)
    before, *after = _PLACEHOLDER_PATTERN.split(_updated(text, old, _with_placeholder(scene)))
    return (before, *(array or points_text(points)), *after) if len(after) == 1 else (scene_to_text(scene),)


def _updated(text: str, old: Scene, new: Scene) -> str:
    fresh = scene_to_text(new)
    if not text:
        return fresh
    wanted = scene_from_text(fresh)
    for candidate in _candidates(text, _document(old), _document(new)):
        with suppress(ValueError):
            if scene_from_text(candidate) == wanted:
                return candidate
    return _with_comments_of(text, fresh)


def _with_placeholder(scene: Scene) -> Scene:
    wave = scene.problem.wave
    return scene if wave.points is None else scene.with_problem(wave=replace(wave, points=_PLACEHOLDER))


def _document(scene: Scene) -> dict[str, Any]:
    return _plain(scene_to_document(scene))


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, Points):
        return value.rows.tolist()
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value


def _candidates(text: str, old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    """The text with single values changed; then with one section written afresh; then with every changed one."""
    import tomlkit
    from tomlkit.exceptions import TOMLKitError

    sections = [name for name, content in new.items() if isinstance(content, dict | list)]
    changed = [name for name in sections if old.get(name) != new[name]]
    for afresh in ([], *([name] for name in sections), changed):
        try:
            document = tomlkit.parse(text if text.endswith("\n") else text + "\n")
            for name in afresh:
                document.pop(name, None)
            # A text without `format` is only given one when it needs more than format 1.
            stated = {"format": min(int(float(document.get("format", 1))), new["format"])}
            _update_table(document, {k: v for k, v in old.items() if k not in afresh} | stated, new, depth=0)
            result = for_toml_1_0(document.as_string())
        except (TOMLKitError, ValueError, LookupError, TypeError):  # tomlkit cannot edit every arrangement of tables.
            continue
        yield _with_comments_of(text, result) if afresh else result


def _update_table(table: Any, old: dict[str, Any], new: dict[str, Any], depth: int) -> None:
    for name in old:
        if name not in new and name in table:
            del table[name]
    for name, value in new.items():
        before = old.get(name)
        if before == value:
            continue
        if name in table:
            _update_item(table, name, before, value, depth)
        elif depth == 0 and isinstance(before, dict):  # Of a section that was left out, the defaults stay unwritten.
            table[name] = _item({key: own for key, own in value.items() if before.get(key) != own}, depth)
        else:
            table[name] = _item(value, depth)


def _update_item(parent: Any, key: str | int, old: Any, new: Any, depth: int) -> None:
    written = parent[key]
    if isinstance(new, dict) and isinstance(written, dict):
        _update_table(written, old if isinstance(old, dict) else {}, new, depth + 1)
    elif all(isinstance(each, list) for each in (written, old, new)) and len(written) == len(old):
        _update_list(written, old, new, depth)
    elif isinstance(old, dict) and "value" in old and old | {"value": new["value"]} == new:
        parent[key] = new["value"]  # A slider may be written as its value alone.
    else:
        parent[key] = _item(new, depth)


def _update_list(items: Any, old: list[Any], new: list[Any], depth: int) -> None:
    """Entries are matched by content, so that an insertion leaves the others with their own comments."""
    from tomlkit.items import AoT

    depth = depth if isinstance(items, AoT) else depth + 1
    matcher = SequenceMatcher(None, list(map(repr, old)), list(map(repr, new)))
    for _, start, stop, new_start, new_stop in reversed(matcher.get_opcodes()):
        for index in reversed(range(start + new_stop - new_start, stop)):
            del items[index]
        for offset, (before, after) in enumerate(zip_longest(old[start:stop], new[new_start:new_stop])):
            if before is None:
                items.insert(start + offset, _item(after, depth))
            elif after is not None and before != after:
                _update_item(items, start + offset, before, after, depth)


def _item(value: Any, depth: int) -> Any:
    """A new value for tomlkit. Tables are sections at the top of the file, and take one line elsewhere."""
    if isinstance(value, list):
        return [_item(entry, depth) for entry in value]
    if isinstance(value, dict):
        return inline_table(value) if depth else {name: _item(own, 1) for name, own in value.items()}
    return value


def _with_comments_of(original: str, text: str) -> str:
    """The text, below those comments of the original that have lost their place in it."""
    kept = set(STRING_OR_COMMENT.findall(text))
    lost = [token for token in STRING_OR_COMMENT.findall(original) if token.startswith("#") and token not in kept]
    return "".join(f"{comment}\n" for comment in lost) + text
