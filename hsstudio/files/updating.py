"""Saving a scene into the text that it was read from, which keeps that text's comments, order and spellings.

The scene as read and the scene to save are both turned into documents, and only their differences are applied to
the text, table by table. The result is used only if it reads back as the scene to save.
"""

import re
import tomllib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import zip_longest
from pathlib import Path
from typing import Any

from hsstudio.files import atomic
from hsstudio.files.blocks import LISTS, TomlBlock, blocks_of
from hsstudio.files.breakings.records import COMMENT
from hsstudio.files.long_points import find_long_points, in_pieces, points_text
from hsstudio.files.reading import scene_as_spelled
from hsstudio.files.toml_syntax import STRING_OR_COMMENT
from hsstudio.files.writing import for_toml_1_0, inline_table, scene_to_document, scene_to_text
from hsstudio.problem.wave import Points
from hsstudio.scene.scene import Scene

# tomlkit needs minutes for a million points, so these two take the place of a long list while the text is edited.
_PLACEHOLDER = Points([-0.7310585786300049, 0.2689414213699951], [0, 0])
_PLACEHOLDER_TEXT = str(_PLACEHOLDER.rows.tolist())
_PLACEHOLDER_PATTERN = re.compile(r"\s*".join(map(re.escape, re.findall(r"[][,]|[-.\d]+", _PLACEHOLDER_TEXT))))
_MOST_EDITED_POINTS = 500
_PROBE = 65_536  # bytes


def write_pieces(path: Path, pieces: Iterable[str], line_end: str = "\n") -> None:
    """Replace the file by this text, or else leave it as it was."""
    with atomic.replacing(path) as draft, draft.open("w", encoding="utf-8", newline=line_end) as file:
        file.writelines(pieces)


def line_end_of(path: Path) -> str | None:
    """How the first line of this text file ends. None if there is no such file, or it has only one line."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                found = re.search(rb"\r\n|\r|\n", file.read(_PROBE).replace(b"\0", b""))  # UTF-16 has the zeros.
            return found[0].decode() if found else None
    return None


def pieces_to_save(scene: Scene) -> tuple[str, ...]:
    """Return the scene as TOML: the text that it was read from with the changes made, or else new text.

    It comes in pieces, since copying the text of a million points whole would stall the window.
    It has no table [breakings], which takes solving. A copy that this very version is to read needs none.
    """
    text, old, *_ = scene.original or ("", scene)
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
    from tomlkit.exceptions import TOMLKitError

    fresh = scene_to_text(new)
    if not text:
        return fresh
    wanted = scene_as_spelled(fresh)
    for afresh in (False, True):
        # tomlkit cannot edit every arrangement of tables.
        with suppress(TOMLKitError, ValueError, LookupError, TypeError):
            if scene_as_spelled(candidate := _edited(text, old, new, afresh)) == wanted:
                return candidate
    return _lost_comments(text.replace(COMMENT, ""), fresh) + fresh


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


def _edited(text: str, old_scene: Scene, new_scene: Scene, afresh: bool) -> str:
    """With single values changed. With `afresh`, steps, notes and variants are written anew below their comments."""
    old, new = _document(old_scene), _document(new_scene)
    top, *blocks, end = blocks_of(text)
    at_top = tomllib.loads(top.body)
    if "breakings" in at_top:
        raise ValueError("The table is written anew, so it must have a heading of its own.")
    for records in [block for block in blocks if block.name == "breakings"]:
        blocks.remove(records)
        if comments := _lost_comments(records.source.replace(COMMENT, ""), ""):
            end = end._replace(comments=records.gap + comments + end.comments)
    # A text without `format` is only given one when it needs more than format 1.
    old["format"] = min(int(float(at_top.get("format", 1))), new["format"])
    sections = [
        name for name, content in (new | old).items() if isinstance(content, dict | list) and name not in at_top
    ]
    top = _with_changes(top, *({k: v for k, v in each.items() if k not in sections} for each in (old, new)))
    for name in sections:
        slots = [index for index, block in enumerate(blocks) if block.name == name]
        if name in LISTS:
            before, after = _entries(old_scene, old, name), _entries(new_scene, new, name)
            if before != after or afresh:
                entries = [_entry(name, {} if afresh else dict(before), *entry) for entry in after]
                blocks = _with_entries(blocks, slots, entries)
        elif old.get(name) != new.get(name):
            block = blocks[slots[0]] if slots else TomlBlock(name, "\n", "", f"[{name}]\n")
            block = _with_changes(block, {name: old.get(name, {})}, {name: new.get(name, {})})
            place = slots[0] if slots else next((k for k, each in enumerate(blocks) if each.is_entry), len(blocks))
            blocks[place : place + len(slots)] = [block]
    return "".join(block.gap + block.source for block in (top, *blocks, end))


def _entries(scene: Scene, document: dict[str, Any], name: str) -> list[tuple[str, dict[str, Any]]]:
    """Each step, note or variant as the text that it was read from, and its keys now."""
    values = getattr(scene.problem if name == "variants" else scene, name)
    return [(value.source, content) for value, content in zip(values, document.get(name, []), strict=True)]


def _entry(name: str, as_read: dict[str, dict[str, Any]], source: str, content: dict[str, Any]) -> TomlBlock:
    """Return the block of one step, note or variant. One that was not read from this file is written anew."""
    comments = re.match(r"(?:[ \t]*(?:#.*)?\n)*", source)[0]  # type: ignore[index]
    if source not in as_read:
        block, before = TomlBlock(name, "\n", comments, f"[[{name}]]\n"), {}
    else:
        block, before = TomlBlock(name, "\n", comments, source.removeprefix(comments)), as_read[source]
        # A key that was read as a repeat of the step before may no longer be one.
        written = tomllib.loads(block.body)[name][0]
        before = {key: value for key, value in written.items() if key not in content and before != content} | before
    return _with_changes(block, {name: [before]}, {name: [content]})


def _with_entries(blocks: list[TomlBlock], slots: list[int], entries: list[TomlBlock]) -> list[TomlBlock]:
    """The entries take the old ones' places among the other tables, and any further ones follow the last."""
    places = [[block] for block in blocks] + [[]]
    for slot, entry in zip_longest(slots, entries[: len(slots)]):
        is_same = entry is not None and entry.comments == blocks[slot].comments
        places[slot] = [] if entry is None else [entry._replace(gap=blocks[slot].gap) if is_same else entry]
    places[slots[-1] if slots else -1] += entries[len(slots) :]
    return [block for place in places for block in place]


def _with_changes(block: TomlBlock, old: dict[str, Any], new: dict[str, Any]) -> TomlBlock:
    import tomlkit

    if old == new:
        return block
    document = tomlkit.parse(block.body)
    _update_table(document, old, new, depth=0)
    body = for_toml_1_0(document.as_string())
    # The comments on keys that are gone stay in their table, under its heading.
    start = body.index("\n") + 1 if block.name else 0
    return block._replace(body=body[:start] + _lost_comments(block.body, body) + body[start:])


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


def _lost_comments(original: str, text: str) -> str:
    """Those comments of the original that the text lacks, one on each line."""
    kept = set(STRING_OR_COMMENT.findall(text))
    lost = [token for token in STRING_OR_COMMENT.findall(original) if token.startswith("#") and token not in kept]
    return "".join(f"{comment}\n" for comment in lost)
