"""The movie's title, caption and length."""

from dataclasses import replace

from hsstudio.app.inspector.controls import FIELD_WIDTH, Section
from hsstudio.app.timeline import keyframe_actions as actions
from hsstudio.app.widgets.basic import Field, Part, button, number_text, row, show_text, text_label
from hsstudio.app.widgets.text_box import TextBox
from hsstudio.scene.formula import parse_number
from hsstudio.scene.movie import playback
from hsstudio.scene.scene import Scene
from hsstudio.stage.text.captions import LIVE_VALUES, remarks_on
from solver.errors import InputError

ADD_TIP = "Add a keyframe at the playhead, or after the one that is there. What you then change goes into it."
DIRECT_TIP = "Write a storyboard that slows down through each notable breaking, with a close-up, notes and captions."

_LIVE = " ".join(f"{{{{{name}}}}}" for name in (*LIVE_VALUES, "breaking1_t", "breaking1_x", "breaking1_lost"))
_TEXT_TIP = f"Words, $LaTeX$, and live values:\n{_LIVE}"


class MovieSection(Section):
    title, tip = "Movie", "The title, captions and length."

    def build(self) -> list[Part]:
        session = self.session
        self.name = self.text_field(actions.FIELD, "Title", _TEXT_TIP, lambda scene, text: replace(scene, title=text))
        self.caption = TextBox(
            "Caption", f"Shown on the way to its keyframe, and while that holds.\n{_TEXT_TIP}", lines=5
        )
        self.caption.setPlaceholderText("A caption, such as: At $t = {{t}}$ the wave breaks")
        self.caption.entered.connect(self._enter_caption)
        self.caption.finished.connect(session.end_gesture)
        self.remarks = text_label(tone="remark", wrap=True)
        self.duration = Field("Duration", "The whole movie is made faster or slower to last this long.", FIELD_WIDTH)
        self.duration.entered.connect(self._enter_duration)
        self.add = button("Add keyframe", ADD_TIP, lambda: actions.add(session))
        self.direct = button("Direct it for me…", DIRECT_TIP, lambda: actions.direct(session, self))
        return [
            row(self.add, self.direct),
            row("Title", self.name),
            self.caption,
            self.remarks,
            row("Lasts", self.duration, "s", None),
            self.message(actions.FIELD),
        ]

    def refresh(self, scene: Scene) -> None:
        document = self.session.scene
        caption = playback.script(document)[self.session.selected].caption if document.keyframes else scene.view.caption
        self.name.show_value(scene.title)
        self.caption.show_value(caption)
        texts = {"": (scene.title, caption), "In a note: ": [note.text for note in document.notes]}
        remarks = (where + remark for where, own in texts.items() for text in own for remark in remarks_on(text, scene))
        show_text(self.remarks, "\n".join(dict.fromkeys(remarks)))
        self.duration.show_value(number_text(round(playback.duration(document), 3)))

    def _enter_caption(self, text: str) -> None:
        self.session.edit(lambda scene: scene.with_view(caption=text), actions.FIELD, self.caption)

    def _enter_duration(self, text: str) -> None:
        try:
            actions.fit(self.session, parse_number(text))
        except InputError as error:
            self.session.refuse(actions.FIELD, str(error))
