"""Every command, declared once. Menus, keys, buttons and Help all come from this table."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from hsstudio.app.commands.command import Command, Menu
from hsstudio.app.dialogs.opener import Dialogs
from hsstudio.app.documents.documents import Documents
from hsstudio.app.inspector.compare import EXACT_TIP, EXTREMES_TIP, has_exact, shows_exact
from hsstudio.app.inspector.view import AXES_TIP, FOLLOW_TIP, PARTICLES_TIP, TRAILS_TIP
from hsstudio.app.modes import MODES
from hsstudio.app.session import Session
from hsstudio.app.timeline.player import Player
from hsstudio.app.timeline.step_row import RECIPES
from hsstudio.app.viewport import camera
from hsstudio.editor import adding, clipboard, timing
from hsstudio.editor.adding import Recipe
from hsstudio.editor.comparing import has_extremes, with_extremes
from hsstudio.editor.state import Mode, selected_words
from hsstudio.scene.panels import PANELS
from hsstudio.scene.view import THEME_NAMES, VIEWS, View


class Window(Protocol):
    """What the commands act on."""

    session: Session
    player: Player
    documents: Documents
    dialogs: Dialogs

    def close(self) -> bool: ...
    def present(self) -> None: ...
    def rehearse(self) -> None: ...
    def undo(self) -> None: ...
    def redo(self) -> None: ...
    def copy(self) -> None: ...
    def paste(self) -> None: ...
    def focus_formula(self) -> None: ...
    def focus_caption(self) -> None: ...
    def add_step(self) -> None: ...
    def direct(self) -> None: ...
    def escape(self) -> None: ...


def menus(window: Window) -> list[Menu]:
    """Return the window's menus with all their commands."""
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

    def highlighted() -> str:
        state = session.state
        return "the Note" if state.note is not None else "" if state.step is None else selected_words(state)

    def delete() -> None:
        session.do(clipboard.delete_highlighted)

    def cut() -> None:
        window.copy()
        delete()

    return "&Edit", [
        Command("undo", "&Undo", "Ctrl+Z", "Take back the last edit.", window.undo,
                is_possible=lambda: bool(session.state.past),
                subject=lambda: "".join(edit.name for edit in session.state.past[-1:])),
        Command("redo", "&Redo", "Ctrl+Shift+Z Ctrl+Y", "Make that edit again.", window.redo,
                is_possible=lambda: bool(session.state.future),
                subject=lambda: "".join(edit.name for edit in session.state.future[-1:])),
        None,
        Command("cut", "Cu&t", "Ctrl+X", "Copy the highlighted step or note, and delete it.", cut,
                is_possible=lambda: bool(highlighted()), subject=highlighted),
        Command("copy", "&Copy", "Ctrl+C", "Copy the highlighted step or note. Other programs get the picture.",
                window.copy, subject=lambda: highlighted() or "the Picture"),
        Command("paste", "&Paste", "Ctrl+V", "Paste a step or a note, or open a copied scene or table of x and u.",
                window.paste),
        Command("duplicate", "Dup&licate the Step", "Ctrl+Shift+D", "Add a copy after the selected step.",
                lambda: session.do(clipboard.duplicate_step), is_possible=lambda: session.state.step is not None),
        Command("delete", "&Delete", "Del Backspace", "Delete the highlighted step or note.", delete,
                is_possible=lambda: bool(highlighted()), subject=highlighted),
        Command("all steps", "Select &All", "Ctrl+A", "Select every step, to edit them together.",
                lambda: session.do(lambda state: state.on_steps(state.step_index, range(len(state.steps)))),
                is_possible=lambda: session.state.step is not None),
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

    def named_view(name: str, key: int) -> Command:
        panels, tip = VIEWS[name]
        return Command(name, name, str(key), tip, lambda: camera.show_view(session, name),
                       lambda: view().shows_panels_as(panels))

    def switch(name: str, text: str, keys: str, tip: str) -> Command:
        def is_on() -> bool:
            return bool(getattr(view(), name))

        return Command(name, text, keys, tip,
                       lambda: session.edit(lambda scene: scene.with_view(**{name: not is_on()})), is_on)

    def mode(mode: Mode) -> Command:
        return Command(mode.value.lower(), mode.value, MODES[mode].keys, MODES[mode].tip,
                       lambda: session.set_mode(mode), lambda: session.state.mode is mode)

    return "&View", [
        *map(mode, MODES),
        None,
        *(named_view(name, key) for key, name in enumerate(VIEWS, start=1)),
        ("&Panels", [panel(name) for name in PANELS]),
        ("&Theme", [theme(name) for name in THEME_NAMES]),
        Command("enlarge", "&Enlarge Next Panel", "E", "Show each panel alone in turn.",
                lambda: camera.enlarge_next(session)),
        switch("particles", "P&articles", "B", PARTICLES_TIP),
        switch("trails", "Trai&ls", "R", TRAILS_TIP),
        None,
        Command("axes", "Axes Follow the &Wave", "W", AXES_TIP,
                lambda: camera.let_axes_follow(session, not camera.follows_wave(view())),
                lambda: camera.follows_wave(view())),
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
        Command("clear", "&Clear Marks", "Esc", "End drawing. In Explore, clear the pin, selection and enlarging.",
                window.escape),
    ]


def _play(window: Window) -> Menu:
    session, player = window.session, window.player

    def from_the_start(begin: Callable[[], None]) -> None:
        if session.scene.keyframes:
            player.pause()
            session.do(lambda state: state.on_step(0))
        begin()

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
        Command("end", "To the &End", "End", "Go to the end.", lambda: player.go_to(player.length)),
        None,
        Command("previous stop", "Play to Previous Step", "PgUp", "Play back to a step, or else a breaking.",
                lambda: player.play_to_stop(-1)),
        Command("next stop", "Play to Next Step", "PgDown", "Play on to a step, or else a breaking.",
                lambda: player.play_to_stop(1)),
        None,
        Command("present", "Presen&t", "F5", "Show only the stage, full screen, from the first step.",
                lambda: from_the_start(window.present)),
        Command("present from here", "Present From &Here", "Shift+F5", "Present from the playhead.", window.present),
        ("Present O&n", []),
        Command("rehearse", "Rehe&arse", "Ctrl+F5", "Show the speaker's screen: the notes, the next step and a clock.",
                lambda: from_the_start(window.rehearse)),
    ]


def _movie(window: Window) -> Menu:
    session = window.session

    def can_move(by: int) -> bool:
        state = session.state
        return state.step is not None and 0 <= state.selected[0] + by <= len(state.steps) - len(state.selected)

    def moving(name: str, keys: str, by: int) -> Command:
        return Command(name, f"Move the Step {name.capitalize()}", keys, f"Move the selected step one place {name}.",
                       lambda: session.do(lambda state: timing.move_step(state, state.selected[0] + by)),
                       is_possible=lambda: can_move(by))

    def recipe(text: str, made: Recipe, tip: str) -> Command:
        return Command(text, text, "", tip, lambda: session.do(lambda state: adding.add(state, made)),
                       is_possible=lambda: not adding.why_not(session.state, made))

    sweep = partial(adding.sweep, name="alpha"), "Time stands still while α changes."
    return "&Movie", [
        Command("direct", "&Direct It for Me…", "Ctrl+D",
                "Write a movie of any length, with a title, the breaking, what α does and an ending.", window.direct),
        Command("step", "Add This &Picture as a Step", "K",
                "In Explore it becomes the movie's last step. In Movie it follows the selected step, or splits a move.",
                window.add_step),
        ("&Add a Step", [recipe(text, *entry) for text, entry in (RECIPES | {"Sweep α": sweep}).items()]),
        Command("caption", "Type a &Caption", "T", "Go to the caption shown here.", window.focus_caption),
        None,
        moving("earlier", "Ctrl+Shift+Left", -1),
        moving("later", "Ctrl+Shift+Right", 1),
        Command("plain", "Delete All &Steps", "", "Go back to plain playback.",
                lambda: session.do(timing.delete_all_steps), is_possible=lambda: bool(session.scene.keyframes)),
    ]


def _verify(window: Window) -> Menu:
    session = window.session
    return "&Check", [
        Command("exact", "&Exact Solution", "X", EXACT_TIP,
                lambda: session.edit(lambda scene: scene.with_view(exact=not scene.view.exact)),
                lambda: shows_exact(session), lambda: has_exact(session)),
        Command("extremes", "Compare with α = &0 and 1", "A", EXTREMES_TIP,
                lambda: session.edit(lambda scene: with_extremes(scene, not has_extremes(scene))),
                lambda: has_extremes(session.scene)),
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
