"""The words of the selected steps: title, text, caption and the speaker's notes."""

from functools import partial

from PyQt6.QtCore import QPoint

from hsstudio.app.inspector.controls import Section
from hsstudio.app.texts import TEXT_TIP, live_values, page_box, remarks_on_texts, show_caption
from hsstudio.app.widgets.basic import Part, boxed, check_box, labelled, link, row, show_text, text_label
from hsstudio.app.widgets.popups import PopupMenu
from hsstudio.app.widgets.text_box import TextBox
from hsstudio.editor import timing
from hsstudio.movie.reading import is_hasty, rest_to_read
from hsstudio.scene.moments import STORY
from hsstudio.scene.scene import Scene
from hsstudio.stage.text.spoken import summary

FIELD = "step words"
_MOST_BREAKINGS = 6


class StepTexts(Section):
    def build(self) -> list[Part]:
        session = self.session
        tip = f"The title over this step. Leave it empty for that of all steps.\n{TEXT_TIP}"
        self.name = self.text_field(FIELD, "Step's title", tip, lambda scene, text: scene.with_view(title=text or None))
        self.name.dead_keys.is_prose = True
        self._title_row = boxed(labelled("Title", self.name))
        self.text = self.text_box(FIELD, page_box(), lambda scene, text: scene.with_view(text=text))
        self.caption = TextBox("Caption", f"Shown with this step's picture.\n{TEXT_TIP}", lines=3)
        self.caption.entered.connect(self._enter_caption)
        self.caption.finished.connect(session.end_gesture)
        tip = "The grey sentence is automatic, and stays true when you edit the movie. This leaves no caption."
        self.remove = link("Remove", tip, lambda: self._enter_caption(""))
        self.insert = link("Insert a value ▾", "A number that follows the wave and the movie.", self._offer_values)
        tip = "Otherwise it shows from the arrival on this picture until the next step sets off."
        self.during_move = check_box("Show it during the move too", tip, self._tick)
        self._ticked_for: object = None
        self.remarks = text_label(tone="remark", wrap=True)
        self.remedy = link("Give it time", "Lengthen the rest.", lambda: session.do(timing.give_time_to_read, FIELD))
        self.speaker = TextBox("Speaker's notes", "Only the speaker's screen and PowerPoint's notes show these.", 1)
        self.speaker.setPlaceholderText("Notes for the speaker")
        self.speaker.entered.connect(
            lambda text: session.do(partial(timing.set_speaker, text=text), FIELD, self.speaker)
        )
        self.speaker.finished.connect(session.end_gesture)
        session.solved.connect(lambda: show_caption(self.caption, session) if self.isVisible() else None)
        return [
            *(self._title_row, self.text, row("Caption", None, self.remove, self.insert, spacing=0), self.caption),
            *(self.during_move, self.remarks, row(self.remedy, None), self.speaker, self.message(FIELD)),
        ]

    def refresh(self, scene: Scene) -> None:
        state, view = self.session.state, scene.view
        if (step := state.step) is None:
            return
        self.name.show_value(view.title or "")
        self.name.setPlaceholderText(summary(scene.title))
        self._title_row.setVisible(not view.is_title_card)
        self.text.show_value(view.text)
        self.text.setVisible("text" in view.panels)
        show_caption(self.caption, self.session)
        self.remove.setVisible(view.caption == STORY)
        self.speaker.show_value(step.keyframe.speaker)
        self.during_move.setVisible(state.step_index > 0 and view.caption != STORY)
        # The tick waits for the caption that is about to be typed.
        if view.caption or not self.caption.hasFocus() or self._ticked_for != (state.step_index, step.picture):
            self.during_move.setChecked(timing.caption_shows_during_move(state))
        self._ticked_for = state.step_index, step.picture
        is_brief = is_hasty(state.steps, state.step_index)
        remarks = remarks_on_texts(scene, view.title or "", step.shown_text, view.caption)
        show_text(self.remarks, "\n".join(remarks + ["The words go by too quickly to read."] * is_brief))
        self.remedy.setVisible(is_brief)
        self.remedy.setText(f"Rest for {rest_to_read(state.steps, state.step_index):g} s")

    def _enter_caption(self, text: str) -> None:
        self.session.do(
            lambda state: timing.set_caption(state, text, self.during_move.isChecked()), FIELD, self.caption
        )

    def _tick(self, is_on: bool) -> None:
        if text := self.session.edited_scene.view.caption:
            self.session.do(lambda state: timing.set_caption(state, text, is_on), FIELD)
        else:
            self.caption.setFocus()

    def _offer_values(self) -> None:
        box = self.text if self.text.hasFocus() else self.caption

        def insert(name: str) -> None:
            box.setFocus()
            box.insert(f"{{{{{name}}}}}")

        menu, breakings = PopupMenu(self), list(self.session.state.timetable.breakings)[:_MOST_BREAKINGS]
        for words, name in live_values(self.session.edited_scene, breakings).items():
            menu.offer(f"{words}\t{{{{{name}}}}}", partial(insert, name))
        menu.popup(self.insert.mapToGlobal(QPoint(0, self.insert.height())))
