"""The storyboard's commands, as the menus, the inspector and the timeline give them."""

from functools import partial

from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import check_box, number_text
from hsstudio.app.widgets.popups import Form, PopupMenu
from hsstudio.scene.formula import parse_number
from hsstudio.scene.keyframe import EASINGS
from hsstudio.scene.moments import END, PHASES, name_of
from hsstudio.scene.movie import playback, storyboard
from hsstudio.scene.movie.director import can_sweep, directed
from hsstudio.scene.movie.poses import SLIDER, changes_of, holding
from hsstudio.scene.scene import Scene

FIELD = "keyframe"

_MOST_BREAKINGS = 6
_CHANGES = {
    "alpha": "α",
    "dx": "Δx",
    "camera": "zoom",
    "arrangement": "panels",
    "pinned": "pin",
    "enlarged": "enlarging",
}


def add(session: Session) -> None:
    if not session.is_unsolvable:  # Its message is on show already.
        scene, index = storyboard.added(session.document(), session.seconds, session.shown, session.timetable)
        session.edit_movie(lambda _: scene, FIELD, go_to=index)


def delete(session: Session, index: int | None = None) -> None:
    session.edit_movie(lambda scene: storyboard.removed(scene, session.selected if index is None else index), FIELD)


def clear(session: Session) -> None:
    session.edit_movie(storyboard.cleared, FIELD)


def fit(session: Session, length: float) -> None:
    part = session.seconds / playback.duration(session.scene)
    if session.edit_movie(lambda scene: storyboard.fitted(scene, length), FIELD) and session.scene.keyframes:
        session.seek(part * length)


def ask_length(session: Session, parent: QWidget) -> None:
    def apply(typed: dict[str, str]) -> None:
        storyboard.fitted(session.scene, length := parse_number(typed["Seconds"]))  # The form shows a refusal.
        fit(session, length)

    Form(parent, "Fit the movie to a length", {"Seconds": number_text(playback.duration(session.scene))}, apply).open()


def direct(session: Session, parent: QWidget) -> None:
    if (run := session.run) is None or session.is_unsolvable:
        return
    count = len(session.scene.keyframes)
    sweep = check_box("End with a sweep of α", "Time stands still while α goes from 0 to 1.", lambda on: None)
    sweep.setEnabled(bool(run.milestones) and can_sweep(session.scene))

    def apply(typed: dict[str, str]) -> None:
        length = parse_number(typed["Seconds"]) if typed["Seconds"] else None
        scene = directed(session.document(), session.run or run, length, sweep.isChecked())
        session.edit_movie(lambda _: scene, FIELD, go_to=0)

    hint = "Left empty, it takes as long as its captions need."
    replacing = f" This replaces the {count} keyframe{'s' * (count > 1)} that the movie has now." if count else ""
    Form(parent, "Direct it for me", {"Seconds": ""}, apply, hint + replacing, sweep).open()


def changed_things(scene: Scene, index: int) -> dict[str, str]:
    """The names of what a keyframe changes besides t, each with a word for it."""
    names = changes_of(playback.script(scene)[index])
    return {name: _CHANGES.get(name, name.removeprefix(SLIDER)) for name in names if name != "t"}


def fill_keyframe_menu(menu: PopupMenu, session: Session, parent: QWidget, index: int) -> None:
    keyframe = playback.script(session.scene)[index]

    def change(**changes: object) -> None:
        session.edit_movie(lambda scene: storyboard.changed(scene, index, **changes), FIELD, go_to=index)

    def drop(name: str) -> None:
        change(**vars(holding(keyframe, {own: value for own, value in changes_of(keyframe).items() if own != name})))

    times = menu.submenu("Shows the Time")
    names = [
        name_of(k + 1, phase) for k in range(min(len(session.timetable.times), _MOST_BREAKINGS)) for phase in PHASES
    ]
    for text, when in (("t = 0", 0.0), *((name.capitalize(), name) for name in names), ("The end", END)):
        times.offer(text, partial(change, t=when), keyframe.t == when)
    times.offer("As the keyframe before", partial(change, t=None), keyframe.t is None, index > 0)
    easings = menu.submenu("Arrives")
    for easing in EASINGS:
        easings.offer(easing.capitalize(), partial(change, easing=easing), keyframe.easing == easing)
    if things := changed_things(session.scene, index):
        dropping = menu.submenu("Stop Changing")
        for name, word in things.items():
            dropping.offer(word, partial(drop, name))
    menu.offer("Timing…", lambda: _ask_timing(session, parent, index))
    menu.offer("Delete the Keyframe", lambda: delete(session, index), is_possible=index < len(session.scene.keyframes))


def _ask_timing(session: Session, parent: QWidget, index: int) -> None:
    keyframe = playback.script(session.scene)[index]
    texts = {"Arrives at": number_text(keyframe.at), "Holds for": number_text(keyframe.hold)}

    def apply(typed: dict[str, str]) -> None:
        at, hold = map(parse_number, typed.values())
        scene = storyboard.held(storyboard.moved(session.document(), index, at), index, hold)
        session.edit_movie(lambda _: scene, FIELD, go_to=index)

    Form(parent, "Timing", texts, apply, "In seconds. Later keyframes follow.").open()
