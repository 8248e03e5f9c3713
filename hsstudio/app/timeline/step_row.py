"""What Movie has under the stage: the cards and the ways to add one, or the two ways to begin."""

from collections.abc import Mapping
from functools import partial

from PyQt6.QtCore import QPoint, Qt
from PyQt6.QtGui import QAction
from PyQt6.QtWidgets import QFrame, QGridLayout, QPushButton, QWidget

from hsstudio.app.session import Session
from hsstudio.app.timeline.cards import Cards, card_size
from hsstudio.app.timeline.player import Player
from hsstudio.app.widgets.basic import boxed, button, column, link, row, scaled, text_label
from hsstudio.app.widgets.popups import PopupMenu
from hsstudio.editor import adding, changing
from hsstudio.editor.adding import Recipe
from hsstudio.scene.picture import entry_of, words_for

RECIPES: dict[str, tuple[Recipe, str]] = {
    "Title": (adding.title, "A title card with the equation and the wave. The first one goes in front of all steps."),
    "Text": (adding.text, "Words and maths beside the wave. Untick the wave for a whole page."),
    "Ending": (adding.ending, "A last slide, with the wave's history and the balance of its energy."),
    "Play to the next breaking": (adding.play_to_next_breaking, "Time runs on, and slows down as the wave breaks."),
    "Zoom into the breaking": (adding.zoom_into_breaking, "The wave's panel closes in on the front that breaks."),
    "Play to the end": (adding.play_to_end, "Time runs on to t_end."),
    "Compare α = 0 and 1": (adding.compare_extremes, "The conservative and the dissipative solution fade in."),
    "Compare with Burgers": (adding.compare_with_burgers, "Burgers' equation fades in, from the same wave."),
    "Unfold into ξ": (adding.unfold, "The wave and its energy deform into U and V, or back."),
    "The same picture": (adding.same_picture, "A step to give another caption, or to change by hand."),
}
"""Each with its tip. The sweeps come from the scene."""

_MOST_SWEEP_BUTTONS, _LINES = 4, 5
_CARD_COMMANDS = ("cut", "copy", "paste", "duplicate", "delete", None, "earlier", "later", "caption")


class StepRow(QWidget):
    def __init__(self, session: Session, player: Player, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session, self._player, self._actions = session, player, actions
        self.cards = Cards(session, player)
        self.direct = button("Direct it for me…", actions["direct"].toolTip(), actions["direct"].trigger, primary=True)
        tip = "Begin with one step: the wave at t = 0."
        self.by_hand = button("Start by hand", tip, lambda: session.do(adding.start_by_hand))
        words = text_label("A movie is a row of steps, like slides. This one has none yet.", "muted", wrap=True)
        words.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._offer = boxed(column(None, words, row(None, self.direct, self.by_hand, None), None))
        self.buttons = {name: link(name, "", partial(self._add, recipe)) for name, (recipe, _) in RECIPES.items()}
        self.sweeps = [link("Sweep", "", partial(self._sweep, index)) for index in range(_MOST_SWEEP_BUTTONS)]
        slides, others = list(self.buttons.values())[:3], list(self.buttons.values())[3:]
        heading = text_label("Add a step", "heading")
        heading.setIndent(4)
        self.adder = QFrame()
        self.adder.setProperty("card", True)
        lines = (
            heading,
            boxed(row(*slides, None, spacing=scaled(8))),
            *others[:-1],
            boxed(row(*self.sweeps, None, spacing=0)),
            others[-1],
        )
        grid = QGridLayout(self.adder)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        for index, line in enumerate(lines):
            grid.addWidget(line, index % _LINES, index // _LINES)
            grid.setRowStretch(index % _LINES, 1)
        self.adder.setContentsMargins(5, 3, 5, 3)
        layout = row(self.cards, self._offer, self.adder)
        layout.setStretch(0, 1)
        layout.setStretch(1, 1)
        layout.setContentsMargins(6, 4, 10, 0)
        self.setLayout(layout)
        self.setFixedHeight(card_size().height() + 16)
        self.cards.menu_wanted.connect(self._show_menu)
        self.cards.caption_wanted.connect(actions["caption"].trigger)
        session.changed.connect(self.refresh)
        session.solved.connect(self.refresh)

    def refresh(self) -> None:
        state = self._session.state
        if not self.isVisibleTo(self.window()):
            return
        self.cards.setVisible(bool(state.scene.keyframes))
        self._offer.setVisible(not state.scene.keyframes)
        for text, (recipe, tip) in RECIPES.items():
            self._offer_recipe(self.buttons[text], recipe, tip)
        names = adding.sweeps(state)
        for index, made in enumerate(self.sweeps):
            made.setVisible(index < len(names))
            if index == _MOST_SWEEP_BUTTONS - 1 and len(names) > _MOST_SWEEP_BUTTONS:
                made.setText("…")
                made.setToolTip("Sweep something else.")
                made.setEnabled(True)
            elif index < len(names):
                word = words_for(names[index])
                made.setText(("or " if index else "Sweep ") + word[:6].replace("&", "&&"))
                made.setAccessibleName(f"Sweep {word}")
                tip = f"Time stands still while {word} changes."
                tip += " If the wave has not broken yet, it plays to the end first." * (names[index] == "alpha")
                self._offer_recipe(made, partial(adding.sweep, name=names[index]), tip)

    def _offer_recipe(self, made: QPushButton, recipe: Recipe, tip: str) -> None:
        reason = adding.why_not(self._session.state, recipe)
        made.setEnabled(not reason)
        made.setToolTip(reason or tip)

    def _add(self, recipe: Recipe) -> None:
        self._player.pause()
        self._session.do(lambda state: adding.add(state, recipe))

    def _sweep(self, index: int) -> None:
        names = adding.sweeps(self._session.state)
        if index < _MOST_SWEEP_BUTTONS - 1 or len(names) == _MOST_SWEEP_BUTTONS:
            self._add(partial(adding.sweep, name=names[index]))
            return
        menu = PopupMenu(self)
        for name in names[index:]:
            menu.offer(f"Sweep {words_for(name)}", partial(self._add, partial(adding.sweep, name=name)))
        menu.popup(self.sweeps[index].mapToGlobal(QPoint()))

    def _show_menu(self, position: QPoint) -> None:
        menu, session = PopupMenu(self), self._session
        for name in _CARD_COMMANDS:
            menu.addSeparator() if name is None else menu.addAction(self._actions[name])
        if session.state.step_index and (step := session.state.step) and (names := step.keyframe.changes):
            following = menu.submenu("Keep as in the Step Before")
            for name in (name for name in names if not entry_of(name).part_of):
                command = partial(changing.follow_the_step_before, name=name)
                following.offer(words_for(name), partial(session.do, command))
        menu.popup(position)
