"""What a right-click on the stage offers: on a note, or else on a panel."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.app.viewport import camera
from hsstudio.app.viewport.live_stage import LiveStage
from hsstudio.app.viewport.note_editing import NoteEditor, change_note, delete_note, new_note, note_at, place_tie
from hsstudio.app.widgets.popups import Form, PopupMenu
from hsstudio.formulas import parse_number
from hsstudio.problem.wave import Span
from hsstudio.scene.limits import checked_span
from hsstudio.scene.panels import PANELS
from hsstudio.stage.notes import PlacedNote
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.stage import Stage
from solver.errors import InputError

_AXIS_NAMES = {"xi": "ξ", "x0": "x", "tau": "τ", "mu": "μ", "rho": "ρ", "u0": "u₀", "F0": "F₀"}
_MOST_BREAKINGS = 12


def stage_menu(session: Session, stage: LiveStage, editor: NoteEditor, panel: Panel, point: QPointF) -> PopupMenu:
    menu = PopupMenu(stage)
    if (found := note_at(stage, point)) is not None:
        session.do(lambda state: state.on_note(found[0].number))
        _fill_note_menu(menu, session, found[0].number, editor.open)
        _offer_ties(menu, session, stage, found[0])
        return menu
    for text, style in (("Add a Note with an Arrow", "arrow"), ("Add a Note", "words"), ("Shade a Range", "range")):
        menu.offer(text, partial(editor.add, new_note(stage, panel, point, style)))
    for placed in stage.notes:
        if placed.band is not None and placed.band.contains(point):
            _fill_note_menu(menu.submenu("This Range"), session, placed.number, editor.open)
    menu.addSeparator()
    if session.state.step is not None:  # In Explore, a click does this.
        menu.offer("Pin This Particle", lambda: stage.pin(panel, point), is_possible=panel.area.contains(point))
    _offer_view(menu, session, stage, panel)
    return menu


def _fill_note_menu(menu: PopupMenu, session: Session, index: int, edit: Callable[[int], object]) -> None:
    menu.offer("Edit the Words", lambda: edit(index))
    menu.offer("Delete the Note", lambda: delete_note(session, index))


def _offer_ties(menu: PopupMenu, session: Session, stage: Stage, placed: PlacedNote) -> None:
    note, frame, panel = placed.note, stage.frame, stage.panels[placed.note.panel]
    if note.range is not None or frame is None:
        return
    change = partial(change_note, session, placed.number)
    menu.offer("Arrow", lambda: change(arrow=not note.arrow, offset=None), note.arrow)
    ties, xi = menu.submenu("Tie To"), panel.particle_at(frame, placed.anchor)
    ties.offer("This Place", partial(change, **place_tie(panel, placed.anchor)), note.at is not None)
    ties.offer(
        "This Particle", partial(change, at=None, breaking=None, particle=xi), note.particle is not None, xi is not None
    )
    for name in list(session.state.timetable.breakings)[:_MOST_BREAKINGS]:
        ties.offer(f"Breaking {name}", partial(change, at=None, particle=None, breaking=name), note.breaking == name)


def _offer_view(menu: PopupMenu, session: Session, stage: Stage, panel: Panel) -> None:
    view, name = session.shot.scene.view, panel.entry.name

    def setter(**changes: object) -> Callable[[], object]:
        return lambda: session.edit(lambda scene: scene.with_view(**changes))

    follows = camera.follows_wave(view)
    menu.offer("Particles", setter(particles=not view.particles), view.particles)
    menu.offer("Trails", setter(trails=not view.trails), bool(view.trails))
    menu.offer("Axes Follow the Wave", lambda: camera.let_axes_follow(session, not follows), follows)
    menu.offer("Axis Limits…", lambda: ask_limits(session, stage, panel), is_possible=panel.entry.x_axis is not None)
    menu.offer("Refit", lambda: camera.refit(session), is_possible=bool(view.camera.moved_axes))
    menu.addSeparator()
    others = menu.submenu("Add a Panel")
    for other, entry in PANELS.items():
        if other not in view.panels:
            others.offer(entry.plain_title, partial(camera.show_panel, session, other, True))
    menu.offer("Hide This Panel", lambda: camera.show_panel(session, name, False), is_possible=len(view.panels) > 1)
    menu.offer("Arrange Automatically", setter(layout=None), is_possible=view.layout is not None)


def ask_limits(session: Session, parent: QWidget, panel: Panel, is_vertical: bool = False) -> None:
    """Open a form for the ranges of the panel's axes, with the cursor in that of the horizontal or the vertical one."""
    now, entry = camera.present_spans(session), panel.entry
    axes = {
        _AXIS_NAMES.get(axis.name, axis.name): axis.name for axis in (entry.x_axis, entry.y_axis) if axis is not None
    }
    texts = {
        f"{shown} {word}": _short(now[axis], end)
        for shown, axis in axes.items()
        for end, word in enumerate(("from", "to"))
    }

    def apply(typed: dict[str, str]) -> None:
        limits: dict[str, Span | None] = {}
        for shown, axis in axes.items():
            low, high = ends = typed[f"{shown} from"], typed[f"{shown} to"]
            if bool(low) != bool(high):
                raise InputError(f"Give both limits of {shown}, or neither.")
            if ends != (texts[f"{shown} from"], texts[f"{shown} to"]):
                limits[axis] = (
                    checked_span((parse_number(low), parse_number(high)), f"The limits of {shown}") if low else None
                )
        camera.set_limits(session, limits)

    form = Form(parent, "Axis limits", texts, apply, "Leave both limits empty to fit that axis again.")
    if is_vertical:
        list(form.fields.values())[-2].setFocus(Qt.FocusReason.TabFocusReason)
    form.open()


def _short(span: Span, end: int) -> str:
    """Write one end of the range, with just enough digits to tell it from the other."""
    digits = next(
        count for count in range(3, 18) if abs(float(f"{span[end]:.{count}g}") - span[end]) < (span[1] - span[0]) / 200
    )
    return f"{span[end]:.{digits}g}"
