"""Every command, declared once. Menus, keys, buttons and Help all come from this table."""

from typing import Protocol

from hsstudio.app.commands.command import Command, Menu
from hsstudio.app.dialogs.opener import Dialogs
from hsstudio.app.documents.documents import Documents
from hsstudio.app.inspector.compare import EXACT_TIP, EXTREMES, EXTREMES_TIP, has_exact, shows_exact, with_extremes
from hsstudio.app.inspector.movie import ADD_TIP, DIRECT_TIP
from hsstudio.app.inspector.view import AXES_TIP, FOLLOW_TIP, PARTICLES_TIP, TRAILS_TIP
from hsstudio.app.session import Session
from hsstudio.app.timeline import keyframe_actions as board
from hsstudio.app.timeline.player import Player
from hsstudio.app.viewport import camera
from hsstudio.scene.movie import playback
from hsstudio.scene.panels import PANELS
from hsstudio.scene.view import THEME_NAMES, View


class Window(Protocol):
    """What the commands act on."""

    session: Session
    player: Player
    documents: Documents
    dialogs: Dialogs

    def close(self) -> bool: ...
    def present(self) -> None: ...
    def copy_frame(self) -> None: ...
    def paste(self) -> None: ...
    def focus_formula(self) -> None: ...
    def focus_caption(self) -> None: ...
    def show_keyframe_menu(self) -> None: ...
    def direct(self) -> None: ...
    def escape(self) -> None: ...


def menus(window: Window) -> list[Menu]:
    return [
        _file(window),
        _edit(window),
        _view(window),
        _play(window),
        _movie(window),
        _verify(window),
        _help(window),
    ]


# fmt: off
def _file(window: Window) -> Menu:
    documents, dialogs = window.documents, window.dialogs
    return "&File", [
        Command("new", "&New", "Ctrl+N", "Start from a simple formula.", documents.new),
        Command("open", "&Open…", "Ctrl+O", "Open a scene, a table of points, or an exported picture or movie.",
                documents.open_dialog),
        ("Open &Recent", []),
        Command("gallery", "&Gallery…", "Ctrl+G", "Browse the lessons and presets.", dialogs.show_gallery),
        None,
        Command("save", "&Save", "Ctrl+S", "Save the scene.", documents.save),
        Command("save as", "Save &As…", "Ctrl+Shift+S", "Save the scene under a new name.", documents.save_as),
        None,
        Command("export", "&Export…", "Ctrl+E", "Write a movie or a picture.", dialogs.show_export),
        Command("csv", "Numbers of This &Frame…", "", "Write every node as CSV.",
                lambda: dialogs.show_export(".csv")),
        Command("npz", "Numbers of the &Whole Run…", "", "Write every node at every frame as NPZ.",
                lambda: dialogs.show_export(".npz")),
        None,
        Command("quit", "&Quit", "Ctrl+Q", "Close HS Studio.", window.close),
    ]


def _edit(window: Window) -> Menu:
    session = window.session
    return "&Edit", [
        Command("undo", "&Undo", "Ctrl+Z", "Take back the last edit.", session.undo,
                is_possible=lambda: session.history.can_undo),
        Command("redo", "&Redo", "Ctrl+Shift+Z Ctrl+Y", "Make that edit again.", session.redo,
                is_possible=lambda: session.history.can_redo),
        None,
        Command("copy", "&Copy Frame", "Ctrl+C", "Put the present picture on the clipboard.", window.copy_frame),
        Command("paste", "&Paste Table or Scene", "Ctrl+V", "Open two columns, x and u, from the clipboard.",
                window.paste),
        None,
        Command("formula", "Type a &Formula", "Ctrl+L", "Go to the wave's formula.", window.focus_formula),
    ]


def _view(window: Window) -> Menu:
    session = window.session

    def view() -> View:
        return session.shot.scene.view

    def theme(name: str) -> Command:
        return Command(name, name.capitalize(), "", f"Use the {name} theme.",
                       lambda: session.edit(lambda scene: scene.with_view(theme=name)), lambda: view().theme == name)

    def panel(name: str) -> Command:
        entry = PANELS[name]
        return Command(f"panel {name}", entry.plain_title, "", entry.explanation,
                       lambda: camera.show_panel(session, name, name not in view().panels),
                       lambda: name in view().panels)

    def switch(name: str, text: str, keys: str, tip: str, on: object, off: object) -> Command:
        def is_on() -> bool:
            return bool(getattr(view(), name) != off)

        return Command(name, text, keys, tip,
                       lambda: session.edit(lambda scene: scene.with_view(**{name: off if is_on() else on})), is_on)

    return "&View", [
        ("&Theme", [theme(name) for name in THEME_NAMES]),
        ("&Panels", [panel(name) for name in PANELS]),
        Command("enlarge", "&Enlarge Next Panel", "E", "Show each panel alone in turn.",
                lambda: camera.enlarge_next(session)),
        switch("particles", "P&articles", "B", PARTICLES_TIP, True, False),
        switch("trails", "Trai&ls", "R", TRAILS_TIP, True, False),
        None,
        switch("axes", "Axes Follow the &Wave", "W", AXES_TIP, "wave", "run"),
        Command("refit", "&Refit", "F", "Undo all zooming and panning.", lambda: camera.refit(session)),
        Command("zoom in", "Zoom &In", "+ =", "Zoom in.", lambda: camera.zoom(session, 0.7)),
        Command("zoom out", "Zoom &Out", "-", "Zoom out.", lambda: camera.zoom(session, 1 / 0.7)),
        Command("pan left", "Pan Left", "Shift+Left", "Look further left.", lambda: camera.pan(session, -0.1)),
        Command("pan right", "Pan Right", "Shift+Right", "Look further right.", lambda: camera.pan(session, 0.1)),
        None,
        Command("pin left", "Pin Previous Particle", ",", "Move the pin left.", lambda: camera.move_pin(session, -1)),
        Command("pin right", "Pin Next Particle", ".", "Move the pin right.", lambda: camera.move_pin(session, 1)),
        Command("select", "Select Next Particles", "S", "Move the pin right, and select what it passes.",
                lambda: camera.move_pin(session, 1, selecting=True)),
        Command("follow", "&Follow Pinned Particle", "C", FOLLOW_TIP,
                lambda: camera.follow(session, not view().camera.follow), lambda: view().camera.follow),
        Command("clear", "&Clear Marks", "Esc", "End drawing, or clear the pin, the selection and the enlarging.",
                window.escape),
    ]


def _play(window: Window) -> Menu:
    session, player = window.session, window.player
    return "&Play", [
        Command("play", "&Play or Pause", "Space", "Play or pause.", player.toggle),
        Command("loop", "&Loop", "L", "Start again at the end.", lambda: player.set_loop(not player.loop),
                lambda: player.loop),
        None,
        Command("back", "One Frame &Back", "Left", "One frame back.", lambda: player.step(-1)),
        Command("forward", "One Frame &On", "Right", "One frame on.", lambda: player.step(1)),
        Command("previous breaking", "P&revious Breaking", "Ctrl+Left [", "Jump to the previous breaking.",
                lambda: player.jump_to_breaking(-1)),
        Command("next breaking", "&Next Breaking", "Ctrl+Right ]", "Jump to the next breaking.",
                lambda: player.jump_to_breaking(1)),
        Command("start", "To the &Start", "Home", "Go to the start.", lambda: player.go_to(0)),
        Command("end", "To the &End", "End", "Go to the end.", lambda: player.go_to(playback.duration(session.scene))),
        None,
        Command("previous stop", "Play to Previous Stop", "PgUp", "Play back to a keyframe, or else a breaking.",
                lambda: player.play_to_stop(-1)),
        Command("next stop", "Play to Next Stop", "PgDown", "Play on to a keyframe, or else a breaking.",
                lambda: player.play_to_stop(1)),
        None,
        Command("present", "Presen&t", "F5 Shift+F5", "Show only the stage, full screen.", window.present),
        ("Present O&n", []),
    ]


def _movie(window: Window) -> Menu:
    session = window.session

    def has_keyframes() -> bool:
        return bool(session.scene.keyframes)

    return "&Movie", [
        Command("direct", "&Direct It for Me…", "Ctrl+D", DIRECT_TIP, window.direct),
        Command("keyframe", "&Add Keyframe", "K", ADD_TIP, lambda: board.add(session)),
        Command("caption", "Type a &Caption", "T", "Go to the caption shown here.", window.focus_caption),
        Command("keyframe menu", "This &Keyframe…", "Shift+K", "Its time, easing and timing.",
                window.show_keyframe_menu, is_possible=has_keyframes),
        Command("delete", "De&lete Keyframe", "Del Backspace", "Delete the keyframe that is here or next.",
                lambda: board.delete(session), is_possible=has_keyframes),
        Command("plain", "Delete All Key&frames", "", "Go back to plain playback.", lambda: board.clear(session),
                is_possible=has_keyframes),
    ]


def _verify(window: Window) -> Menu:
    session = window.session
    return "&Check", [
        Command("exact", "&Exact Solution", "X", EXACT_TIP,
                lambda: session.edit(lambda scene: scene.with_view(exact=not scene.view.exact)),
                lambda: shows_exact(session), lambda: has_exact(session)),
        Command("extremes", "Compare with α = &0 and 1", "A", EXTREMES_TIP,
                lambda: session.edit(lambda scene: with_extremes(scene, scene.problem.variants != EXTREMES)),
                lambda: session.scene.problem.variants == EXTREMES),
        None,
        Command("lab", "Convergence &Lab…", "Ctrl+K", "Measure how the errors fall with Δx.", window.dialogs.show_lab),
        Command("checks", "&Identities and Bounds…", "", "Hold this run against what the theory promises.",
                window.dialogs.show_checks),
    ]


def _help(window: Window) -> Menu:
    show = window.dialogs.show_help
    return "&Help", [
        Command("help", "The &Equation and α", "F1", "What this is all about.", lambda: show(0)),
        Command("panels", "What Am I &Looking At?", "", "Each panel in a few words.", lambda: show(1)),
        Command("keys", "&Keys and Mouse", "?", "List the keys.", lambda: show(2)),
        Command("citation", "&Citation", "", "The papers behind the method.", lambda: show(3)),
    ]
# fmt: on
