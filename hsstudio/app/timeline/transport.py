"""The controls under the stage: play, step, the exact time, the track, and the ways out to an audience."""

import math

from PyQt6.QtGui import QAction, QResizeEvent
from PyQt6.QtWidgets import QToolButton, QWidget

from hsstudio.app.session import Session
from hsstudio.app.timeline.lanes import Lanes
from hsstudio.app.timeline.player import SPEEDS, Player
from hsstudio.app.timeline.track import Track
from hsstudio.app.widgets import style
from hsstudio.app.widgets.basic import Choice, Field, button, by_tab_only, column, named, row, text_label
from hsstudio.scene.formula import parse_number
from hsstudio.scene.movie import playback
from hsstudio.scene.scene import Scene
from solver.errors import not_negative

_BUTTONS = (
    "start",
    "previous breaking",
    "back",
    "play",
    "forward",
    "next breaking",
    "end",
    "loop",
    "keyframe",
)
_NARROWEST, _ROOMY = 600, 830  # pixels


class Transport(QWidget):
    def __init__(self, session: Session, player: Player, actions: dict[str, QAction]) -> None:
        super().__init__()
        self._session, self._player = session, player
        self._chrome: style.Chrome | None = None
        self.buttons = {name: _tool_button(actions[name]) for name in _BUTTONS}
        self.buttons["play"].setProperty("primary", True)
        self.buttons["play"].setProperty("flat", False)
        self.buttons["loop"].setCheckable(True)
        self.time = Field("t", "The present time. Type an exact one, such as 2/pi.", 78)
        self.time.entered.connect(self._enter_time)
        self.speed = Choice("Speed", "The speed of playback.", {speed: f"{speed:g}×" for speed in SPEEDS})
        self.speed.chosen.connect(player.set_speed)
        self.track, self.lanes = Track(session, player), Lanes(session, player)
        self.clock = text_label(tone="muted")
        self.clock.setFixedSize(84, 20)  # Fixed, so that a new text does not lay the window out again.
        self.present = button("Present", actions["present"].toolTip(), actions["present"].trigger)
        self.export = button("Export…", actions["export"].toolTip(), actions["export"].trigger, primary=True)
        *moving, loop, keyframe = self.buttons.values()
        self._beside = row(self.track, None)
        self._beside.setStretch(0, 1)
        timing = (loop, self.speed, " t =", self.time, self._beside, self.clock)
        controls = row(row(*moving, spacing=1), *timing, keyframe, self.present, self.export)
        controls.setStretchFactor(self._beside, 1)
        layout = column(self.lanes, controls, spacing=0)
        layout.setContentsMargins(8, 4, 10, 2)
        self.setLayout(layout)
        session.moved.connect(self._show_time)
        session.edited.connect(self._restyle)
        player.changed.connect(self._show_player)
        self._restyle()
        self._show_time()
        self.setMinimumWidth(_NARROWEST)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        """In a narrow window, what the keys and the Play menu also do makes way."""
        for part in (self.clock, self.speed, *(self.buttons[name] for name in ("back", "forward"))):
            part.setVisible(self.width() >= _ROOMY or (part is self.speed and self.width() >= _ROOMY - 150))

    def _enter_time(self, text: str) -> None:
        """A time beyond the end makes the run longer. With keyframes, it is the time that the one here shows."""

        def at_time(scene: Scene) -> Scene:
            t = not_negative(parse_number(text), "t")
            return scene.with_settings(t_end=max(scene.t_end, t)).with_view(t=t)

        self._player.pause()
        self._session.edit(at_time, "t")

    def _show_time(self) -> None:
        session = self._session
        if not (self.time.hasFocus() and self._player.is_playing):
            decimals = 5 - math.floor(math.log10(session.scene.t_end))
            self.time.show_value(f"{round(session.t, decimals):.7g}")
        self.clock.setText(f"{session.seconds:.1f} / {playback.duration(session.scene):.3g} s")

    def _restyle(self) -> None:
        has_lanes = bool(self._session.scene.keyframes or self._session.scene.notes)
        self.lanes.setVisible(has_lanes)
        self.track.setVisible(not has_lanes)
        if (chrome := style.chrome_of(self._session.scene.view.theme)) is not self._chrome:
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
