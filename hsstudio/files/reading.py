"""A scene from its TOML text."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise, zip_longest
from typing import Any

from hsstudio.files import keys
from hsstudio.files.blocks import LISTS, TomlBlock, blocks_of
from hsstudio.files.breakings.readings import in_todays_names
from hsstudio.files.keys import FORMAT, HOMES
from hsstudio.files.lone_step import STILL_FORMAT, with_implied_step
from hsstudio.files.long_points import find_long_points, read_points
from hsstudio.files.slider_e import with_slider_e_kept
from hsstudio.files.toml_syntax import parse_toml
from hsstudio.files.toml_values import as_list, as_number, checked_table
from hsstudio.movie.steps import steps_of, without_repeats, without_unused_sliders
from hsstudio.problem.problem import Problem, Settings, Slider, Variant
from hsstudio.problem.wave import Wave
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.note import Note
from hsstudio.scene.picture import DEFAULT_PANELS, SLIDER, Picture, gathered
from hsstudio.scene.scene import Original, Scene
from hsstudio.scene.view import View
from solver.errors import InputError

_LONGEST_TOML = 4_000_000  # characters, not counting a plain array of points
_SNAPSHOT = {"t", "alpha", "dx", "sliders", "camera", "panels", "pinned"}


def scene_from_text(text: str) -> Scene:
    """Read a scene from TOML. It remembers the text for saving, and has remarks on how it was read.

    One that names breakings may have to be solved, to keep it on the events that it was made for.
    """
    return in_todays_names(*_spelled_in(text))


def scene_as_spelled(text: str) -> Scene:
    """Read a scene from TOML, but leave its names of breakings as they stand. This solves nothing."""
    return _spelled_in(text)[0]


def scene_from_document(document: dict[str, Any]) -> Scene:
    """Read a scene from the dicts and lists that a TOML reader gives."""
    return in_todays_names(_scene_of(document), document)


def _spelled_in(text: str) -> tuple[Scene, dict[str, Any]]:
    document, text, short, remarks = _parsed(text)
    scene = _scene_of(document, blocks_of(short) if document.keys() & LISTS else [])
    return replace(scene, remarks=(*remarks, *scene.remarks), original=Original(text, scene)), document


def default_slider_remark(name: str) -> str:
    """Return the remark on a letter that the scene gives no value."""
    return f"The letter {name} is a slider, and has the default value 1."


def _scene_of(document: dict[str, Any], blocks: Sequence[TomlBlock] = ()) -> Scene:
    """Steps, notes and variants remember their `blocks`."""

    def entries(name: str) -> list[tuple[object, str]]:
        tables = as_list(document.get(name, []), f"{name} in {keys.TOP.place}")
        return list(
            zip_longest(
                tables, (block.source for block in blocks if block.name == name and block.is_entry), fillvalue=""
            )
        )

    version = _checked_format(document.get("format", 1))
    checked_table(document, keys.TOP.place, keys.TOP_NAMES, HOMES)
    document, on_e = with_slider_e_kept(document)
    if "initial" not in document:
        raise InputError("The scene has no [initial], which gives the wave as a formula, points or an example.")
    problem = Problem(
        _wave(document["initial"]),
        Settings(**keys.SOLVER.read(document.get("solver", {}), homes=HOMES)),
        variants=tuple(Variant(**keys.VARIANT.read(table), source=source) for table, source in entries("variants")),
    )
    sliders = checked_table(
        document.get("sliders", {}), "[sliders]", [*problem.slider_values, *problem.obsolete_sliders]
    )
    given = {name for name, content in sliders.items() if not isinstance(content, dict) or "value" in content}
    view = _with_one_arrangement(keys.VIEW.read(document.get("view", {}), homes=HOMES), "[view]")
    if problem.wave.rho is not None:
        view.setdefault("panels", (*DEFAULT_PANELS, "rho"))
    scene = Scene(
        replace(problem, sliders=tuple(_slider(name, value) for name, value in sliders.items())),
        **keys.TOP.read({name: value for name, value in document.items() if name in keys.TOP.keys}),
        view=View(**view),
        notes=tuple(_note(number, *entry) for number, entry in enumerate(entries("notes"), start=1)),
        remarks=(*on_e, *(default_slider_remark(name) for name in problem.slider_values if name not in given)),
    )
    scene = _with_keyframes(scene, entries("keyframes"))
    if version < STILL_FORMAT:
        scene = with_implied_step(scene)
    _check_variants(scene)
    for number, note in enumerate(scene.notes, start=1):
        if note.last_step_named > (count := len(steps_of(scene))):
            raise InputError(
                f"Note {number} is timed by step {note.last_step_named}, but the movie has {count or 'none'}."
            )
    return scene if problem.settings.accuracy is None else _without_dx(scene, "dx" in document["solver"])


def _without_dx(scene: Scene, has_own_dx: bool) -> Scene:
    """A scene with an accuracy, and a remark on each Δx that this replaces."""
    places = ["[solver]"] * has_own_dx + ["the keyframes"] * scene.has_step_setting("dx")
    remarks = [f"The accuracy takes the place of dx in {place}, which is not used." for place in places]
    scene = scene.overridden(accuracy=scene.problem.settings.accuracy)
    return replace(scene, remarks=(*scene.remarks, *remarks))


def _check_variants(scene: Scene) -> None:
    variants = scene.problem.variants
    for number, variant in enumerate(variants, start=1):
        checked_table(dict(variant.sliders), f"sliders in variant {number}", scene.problem.slider_values)
    for numbers in (scene.view.compare, *(keyframe.changes.get("compare") for keyframe in scene.keyframes)):
        if numbers and max(numbers) > len(variants):
            raise InputError(f"`compare` names variant {max(numbers)}, but the scene has {len(variants) or 'none'}.")


def _parsed(text: str) -> tuple[dict[str, Any], str, str, list[str]]:
    """As `parse_toml`, but quick for a long list of points. The text comes twice: with that list, and without."""
    place = find_long_points(text) or slice(0)
    array = text[place]
    points = read_points(array) if array else None
    # The line ends stay, so that a later error is still given its right line.
    blank = "[]" + "\n" * array.count("\n")
    short = text if points is None else text[: place.start] + blank + text[place.stop :]
    if len(short) - short.count("\n") > _LONGEST_TOML:
        raise InputError("The scene is too long: the limit is 4 MB, and 10⁶ points written as plain numbers.")
    document, mended, remarks = parse_toml(short)
    if points is None:
        return document, mended, mended, remarks
    if isinstance(initial := document.get("initial"), dict) and initial.get("points") == []:
        initial["points"] = points
    return document, mended.replace(blank, array, 1) if remarks else text, mended, remarks


def _checked_format(version: object) -> int:
    if isinstance(version, str | float) and re.fullmatch(r" *[0-9]{1,9}(\.0)? *", str(version)):
        version = int(float(version))
    if type(version) is not int or version < 1:
        raise InputError(f"format must be a whole number such as {FORMAT}, not {version!r}.")
    if version > FORMAT:
        raise InputError(
            f"This scene has format {version}, which is newer than this HS Studio reads ({FORMAT}). Upgrade to open it."
        )
    return version


def _wave(content: object) -> Wave:
    given = keys.INITIAL.read(content, homes=HOMES)
    if given.get("example") == "multipeakon":
        given.setdefault("atoms", [[0.0, 0.5]])
    return Wave(**given)


def _slider(name: str, content: object) -> Slider:
    if not isinstance(content, dict):
        return Slider(name, as_number(content, f"The slider {name}"))
    return Slider(name, **keys.SLIDER.read(content, f"the slider {name}"))


def _with_keyframes(scene: Scene, entries: list[tuple[object, str]]) -> Scene:
    keyframes, alpha = [], scene.problem.settings.alpha
    for number, (content, source) in enumerate(entries, start=1):
        given = keys.KEYFRAME.read(content, f"keyframe {number}")
        _with_one_arrangement(given["changes"], f"Keyframe {number}")
        if "at" not in given:
            raise InputError(f"Keyframe {number} needs `at`, its time in the movie in seconds.")
        try:
            keyframe = Keyframe(**given, source=source)
        except InputError as error:
            raise InputError(f"Keyframe {number}: {error}") from None
        problem = scene.with_settings(alpha=(alpha := keyframe.changes.get("alpha", alpha))).problem
        keyframes.append(keyframe.without({SLIDER + name for name in problem.obsolete_sliders}))
        sliders = dict(gathered(keyframes[-1].changes)["sliders"])
        checked_table(sliders, f"sliders in keyframe {number}", problem.slider_values)
    scene = replace(scene, keyframes=_in_order_of_time(scene, keyframes))
    # Format 1 was saved with every key in every keyframe, which would hide what each of them changes.
    return without_repeats(scene) if entries and all(set(table) >= _SNAPSHOT for table, _ in entries) else scene  # type: ignore[call-overload]


def _in_order_of_time(scene: Scene, keyframes: list[Keyframe]) -> tuple[Keyframe, ...]:
    """A keyframe inherits from the one above it in the file, even if that comes later in the movie."""
    if all(first.at <= second.at for first, second in pairwise(keyframes)):
        return tuple(keyframes)
    _, *pictures = accumulate((keyframe.changes for keyframe in keyframes), Picture.changed, initial=scene.picture)
    whole = (keyframe.setting(picture.values()) for keyframe, picture in zip(keyframes, pictures, strict=True))
    return without_unused_sliders(without_repeats(replace(scene, keyframes=tuple(whole)))).keyframes


def _with_one_arrangement(given: dict[str, Any], place: str) -> dict[str, Any]:
    if "panels" in given and "layout" in given:
        raise InputError(f"{place} has both panels and a layout. The layout names the panels, so leave `panels` out.")
    return given


def _note(number: int, content: object, source: str) -> Note:
    given = keys.NOTE.read(content, f"note {number}")
    try:
        return Note(**given, source=source)
    except InputError as error:
        raise InputError(f"Note {number}: {error}") from None
