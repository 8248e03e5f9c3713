"""The controls under the stage: play, the time or the movie's length, the track, and the ways out to an audience."""

import math

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QAction, QResizeEvent
from PyQt6.QtWidgets import QToolButton, QWidget

from hsstudio.app.modes import show_by_mode
from hsstudio.app.session import Session
from hsstudio.app.timeline.player import SPEEDS, Player
from hsstudio.app.timeline.step_row import StepRow
from hsstudio.app.timeline.track import MovieTrack, TimeTrack
from hsstudio.app.widgets import style
from hsstudio.app.widgets.basic import Choice, Field, boxed, button, by_tab_only, column, named, row, scaled, text_label
from hsstudio.editor import timing
from hsstudio.formulas import parse_number
from hsstudio.movie import playback
from hsstudio.scene.scene import Scene
from solver.errors import not_negative

_BUTTONS = ("start", "previous breaking", "play", "next breaking", "end", "loop")
_NARROWEST, _ROOMY = 600, 800  # pixels


class Transport(QWidget):
    """The controls under the stage: the playback buttons, the track, and in Movie the row of steps."""

    def __init__(self, session: Session, player: Player, actions: dict[str, QAction]) -> None:
        super().__init__()
        self._session, self._player = session, player
        self._chrome: style.Chrome | None = None
        self.steps = StepRow(session, player, actions)
        self.buttons = {name: _tool_button(actions[name]) for name in _BUTTONS}
        self.buttons["play"].setProperty("primary", True)
        self.buttons["play"].setProperty("flat", False)
        self.buttons["loop"].setCheckable(True)
        self.speed = Choice("Speed", "The speed of playback.", {speed: f"{speed:g}×" for speed in SPEEDS})
        self.speed.chosen.connect(player.set_speed)
        self.time = Field("t", "The present time. Type an exact one, such as 2/pi.", 78)
        self.time.entered.connect(self._enter_time)
        self.length = Field("Length", "Type a length, and the whole movie is made faster or slower to fit.", 52)
        self.length.entered.connect(self._enter_length)
        self.clock = text_label(tone="muted")
        self.clock.setFixedSize(scaled(62), scaled(20))  # Fixed, so that a new text does not lay the window out again.
        self.clock.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.track, self.movie_track = TimeTrack(session, player), MovieTrack(session, player)
        self.add_step = button("Add as a step", actions["step"].toolTip(), actions["step"].trigger)
        self.present = button("Present", actions["present"].toolTip(), actions["present"].trigger)
        self.export = button("Export…", actions["export"].toolTip(), actions["export"].trigger, primary=True)
        time = boxed(exploring := row(" t =", self.time, self.track, None, self.add_step))
        self._seconds = boxed(row(self.movie_track, self.clock, self.length, "s "))
        exploring.setStretchFactor(self.track, 1)
        start, previous, play, following, end, loop = self.buttons.values()
        ending = boxed(row(end))
        buttons = row(start, previous, play, following, ending, loop, spacing=1)
        controls = row(buttons, self.speed, time, self._seconds, self.present, self.export)
        for part in (time, self._seconds):
            controls.setStretchFactor(part, 1)
        controls.setContentsMargins(8, 4, 10, 2)
        self.setLayout(column(self.steps, controls, spacing=0))
        # In Movie, the cards take the place of the jumps.
        show_by_mode(session, explore=(time, previous, following, ending), movie=(self._seconds, self.steps))
        session.moved.connect(self._show_time)
        session.changed.connect(self._show_state)
        player.changed.connect(self._show_player)
        self._show_state()
        self.setMinimumWidth(scaled(_NARROWEST))

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        """In a narrow window, what the keys and the Play menu also do makes way."""
        for part in (self.speed, self.buttons["end"]):
            part.setVisible(self.width() >= scaled(_ROOMY))

    def _enter_time(self, text: str) -> None:
        """A time beyond the end makes the run longer."""

        def at_time(scene: Scene) -> Scene:
            t = not_negative(parse_number(text), "t")
            return scene.with_settings(t_end=max(scene.t_end, t)).with_view(t=t)

        self._player.pause()
        self._session.edit(at_time, "t")

    def _enter_length(self, text: str) -> None:
        self._session.do(lambda state: timing.fit_to_length(state, parse_number(text.strip().removesuffix("s"))))

    def _show_time(self) -> None:
        state = self._session.state
        if not self._seconds.isHidden():
            self.clock.setText(f"{state.second:.1f} of")
        elif not (self.time.hasFocus() and self._player.is_playing):
            decimals = 5 - math.floor(math.log10(state.scene.t_end))
            self.time.show_value(f"{round(state.t, decimals):.7g}")

    def _show_state(self) -> None:
        state = self._session.state
        # There is one bar for t. Where the stage has the energy strip, that is it.
        self.track.setVisible("energy" not in self._session.shot.scene.view.shown_panels)
        self.steps.refresh()
        for part in (self._seconds, *self.buttons.values()):
            part.setEnabled(state.has_picture)
        self.length.show_value(f"{round(playback.duration(state.scene), 2) if state.scene.keyframes else 0:g}")
        self._show_time()
        if (chrome := style.chrome_of(state.scene.view.theme)) is not self._chrome:
            self._chrome = chrome
            for name, made in self.buttons.items():
                made.setIcon(style.icon(name, chrome.stage.ink))
            self._show_player()

    def _show_player(self) -> None:
        assert self._chrome is not None
        self.buttons["play"].setIcon(
            style.icon("pause" if self._player.is_playing else "play", self._chrome.stage.paper)
        )
        self.buttons["loop"].setChecked(self._player.loop)
        self.speed.show_value(self._player.speed)


def _tool_button(action: QAction) -> QToolButton:
    made = by_tab_only(named(QToolButton(), action.iconText(), action.toolTip()))
    made.setProperty("flat", True)
    made.clicked.connect(lambda: action.trigger())
    return made
