"""The selected step: its picture, and its move and rest."""

import re
from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import QPoint
from PyQt6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from hsstudio.app.inspector.controls import FIELD_WIDTH, Scale, Section, SliderField, dx_scale
from hsstudio.app.viewport import camera
from hsstudio.app.widgets.basic import (
    Choice,
    Field,
    Part,
    TypedChoice,
    boxed,
    button,
    column,
    labelled,
    link,
    number_text,
    row,
    row_label,
    text_label,
)
from hsstudio.app.widgets.popups import PopupMenu
from hsstudio.editor import changing, clipboard, comparing, timing
from hsstudio.editor.state import EditorState
from hsstudio.formulas import parse_number
from hsstudio.movie.step_words import has_broken, is_sweep, time_words
from hsstudio.results.timetable import Timetable
from hsstudio.scene.camera import Camera
from hsstudio.scene.moments import END, PHASES, checked_when, name_of
from hsstudio.scene.panels import PANELS
from hsstudio.scene.picture import SLIDER, words_for
from hsstudio.scene.scene import Scene
from hsstudio.stage.text.spoken import summary

FIELD = "step"

_MOST_BREAKINGS = 6
_EASINGS = {
    "smooth": "smoothly",
    "linear": "at an even pace",
    "slow-down": "slowing down",
    "speed-up": "speeding up",
    "cut": "as a cut",
}
_TIME_TIP = "The time of this step's picture: choose one, or type a number. A breaking's time follows the wave."


def time_names(timetable: Timetable) -> list[str]:
    """Return the named times after 0 that a list of times offers."""
    numbers = list(timetable.distinct_times)[:_MOST_BREAKINGS]
    names = [name_of(number, phase) for number in numbers for phase in PHASES]
    return [*filter(timetable.time, names), time_words(END)]  # Nothing comes before a breaking at t = 0.


class StepSection(Section):
    def build(self) -> list[Part]:
        session = self.session
        self.name = text_label(tone="heading")
        self.duplicate = link("Duplicate", "Add a copy after this step.", lambda: session.do(clipboard.duplicate_step))
        self.delete = link(
            "Delete", "Delete this step, with its caption and notes.", lambda: session.do(timing.delete_step)
        )
        self.time = TypedChoice("Goes to", _TIME_TIP)
        self.time.entered.connect(self._enter_time)
        self.dials: dict[str, SliderField] = {}
        self.origins: dict[str, QPushButton] = {}
        self.followers = {"t": text_label(tone="muted")}
        self._dial_rows: dict[str, QWidget] = {}
        self._dials = QVBoxLayout()
        self.no_effect = text_label("α makes no difference until the wave has broken.", "remark", wrap=True)
        self.panels = button(
            "", "Tick the panels and the comparisons. Whole views are above the stage.", self._offer_panels
        )
        self.panels.setProperty("menu", True)
        self.refit = link("Refit", "Fit this step's axes again.", lambda: camera.refit(session))
        self.unmark = link("Unpin", "Clear this step's pin and selection.", lambda: camera.clear_marks(session))
        self.move_length = self._seconds_field("Move", "How long the way from the step before takes.", timing.set_move)
        self.easing = Choice("Pace", "How the move goes. A cut keeps the picture before until it arrives.", _EASINGS)
        self.easing.chosen.connect(lambda easing: session.do(partial(timing.set_easing, easing=easing), FIELD))
        self._move_row = boxed(labelled("Move", self.move_length, "s", self.easing, stretch=self.easing))
        self.rest = self._seconds_field("Rest", "How long the movie stays on this picture.", timing.set_rest)
        self.unzoomed = text_label("none; use the wheel", "muted")
        self.unzoomed.setMinimumHeight(self.refit.sizeHint().height())
        looks = labelled("Zoom", self.unzoomed, self.refit, self.unmark, None)
        return [
            row(self.name, None, self.duplicate, self.delete, spacing=0),
            column(labelled("Goes to", self.time, stretch=self.time), row(None, self.followers["t"]), spacing=0),
            *(self._dials, self.no_effect),
            *(labelled("Shows", self.panels, stretch=self.panels), looks),
            *(self._move_row, labelled("Rest", self.rest, "s", None), self.message(FIELD)),
        ]

    def refresh(self, scene: Scene) -> None:
        state = self.session.state
        if (step := state.step) is None:
            return
        chosen = f"{len(state.selected)} steps" if state.others else f"Step {state.step_index + 1}"
        self.name.setText(f"{chosen} of {len(state.steps)}")
        self.time.show_options([time_words(0.0), *time_names(state.timetable)])
        self.time.show_value(time_words(t) if isinstance(t := step.picture.t, str) else f"t = {number_text(t)}")
        self._show_dials(state, scene)
        self._show_looks(state, scene)
        self._move_row.setVisible(state.step_index > 0 or step.move > 0)
        self.easing.setEnabled(state.step_index > 0)
        self.easing.show_value(step.keyframe.easing)
        self.move_length.show_value(f"{round(step.move, 3):g}")
        self.rest.show_value(f"{round(step.rest, 3):g}")
        for name, label in self.followers.items():
            label.setText(_followers_words(changing.followers(state, name)))

    def _show_dials(self, state: EditorState, scene: Scene) -> None:
        problem = scene.problem
        values: dict[str, tuple[float | str, Scale]] = {"alpha": (problem.settings.alpha, Scale(0, 1))}
        values |= {SLIDER + s.name: (s.value, Scale(s.low, s.high)) for s in problem.sliders}
        if state.scene.has_step_setting("dx"):
            values["dx"] = problem.settings.dx, dx_scale(scene)
        before, own = (
            state.steps[index].picture.values() for index in (max(state.step_index - 1, 0), state.step_index)
        )
        for name, (value, scale) in values.items():
            (self.dials.get(name) or self._new_dial(name)).show_value(
                value, scale, words_for(name) in problem.whole_sliders
            )
            old = before.get(name, value)
            self.origins[name].setVisible(old != own.get(name, old) and isinstance(old, float))
            self.origins[name].setText(f"from {old:.3g} in step {state.step_index}" if isinstance(old, float) else "")
        for name, made in self._dial_rows.items():
            made.setVisible(name in values)
        self.no_effect.setVisible(_sweeps_alpha_in_vain(state))

    def _show_looks(self, state: EditorState, scene: Scene) -> None:
        view = scene.view
        words = ", ".join(PANELS[name].word.lower() for name in view.shown_panels).capitalize()
        self.panels.setText((words if len(words) < 30 else f"{len(view.shown_panels)} panels") + "  ▾")
        self.unzoomed.setVisible(view.camera == Camera() and view.pinned is None and view.selection is None)
        self.refit.setVisible(view.camera != Camera())
        self.unmark.setVisible(view.pinned is not None or view.selection is not None)

    def _new_dial(self, name: str) -> SliderField:
        word = words_for(name)

        def setter(scene: Scene, value: float | str) -> Scene:
            if name.startswith(SLIDER):
                return scene.with_problem(sliders=scene.problem.with_slider_values({word: float(value)}).sliders)
            return scene.with_settings(**{name: value})

        tip = f"The value of {word} on this step's picture. Later steps follow it, unless they set their own."
        if name == "alpha":
            field = Field("Step's α", tip, FIELD_WIDTH)
            field.entered.connect(lambda text: self.session.edit(lambda scene: setter(scene, text), FIELD))
        else:
            field = self.number_field(FIELD, f"Step's {word}", tip, setter)
        dial = self.dials[name] = SliderField(
            self.session, field, FIELD, row_label(word), setter, hold_axes=name != "dx"
        )
        tip = "The move starts from the step before. Go there to change this value."
        self.origins[name] = link(
            "From", tip, lambda: self.session.do(lambda state: state.on_step(state.step_index - 1))
        )
        self.followers[name] = text_label(tone="muted")
        below = row(self.origins[name], None, self.followers[name])
        self._dial_rows[name] = boxed(column(dial, below, spacing=0))
        self._dials.addWidget(self._dial_rows[name])
        return dial

    def _seconds_field(self, name: str, tip: str, command: Callable[[EditorState, float], EditorState]) -> Field:
        made = Field(name, f"{tip} In seconds.", 52)
        made.entered.connect(
            lambda text: self.session.do(
                lambda state: command(state, parse_number(text.strip().removesuffix("s"))), FIELD
            )
        )
        return made

    def _enter_time(self, text: str) -> None:
        typed = re.sub(r"^\s*t\s*=", "", text)
        self.session.do(lambda state: changing.set_in_step(state, {"t": checked_when(typed, "t")}), FIELD)

    def _offer_panels(self) -> None:
        session, menu = self.session, PopupMenu(self)
        view = session.edited_scene.view
        for name, entry in PANELS.items():
            is_shown = name in view.shown_panels
            menu.offer(entry.plain_title, partial(camera.show_panel, session, name, not is_shown, FIELD), is_shown)
        for overlay in (each for each in (session.run.overlays if session.run else ()) if each.number):
            is_shown = view.shows_variant(overlay.number)
            change = partial(comparing.with_variant_shown, number=overlay.number, is_shown=not is_shown)
            name = summary(overlay.name.text).replace("&", "&&")
            menu.offer(f"Compare: {name}", partial(session.edit, change, FIELD), is_shown)
        menu.popup(self.panels.mapToGlobal(QPoint(0, self.panels.height())))


def _sweeps_alpha_in_vain(state: EditorState) -> bool:
    if not state.step_index:
        return False
    before, picture = (step.picture for step in state.steps[state.step_index - 1 : state.step_index + 1])
    is_swept = picture.alpha != before.alpha and is_sweep(picture, before, state.timetable)
    return is_swept and not has_broken(picture, state.timetable)


def _followers_words(indexes: range) -> str:
    if len(indexes) < 2:
        return "".join(f"step {index + 1} follows" for index in indexes)
    return f"steps {indexes.start + 1}–{indexes.stop} follow"
