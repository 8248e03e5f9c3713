"""The title, the caption and the storyboard's keyframes."""

from dataclasses import replace

from PyQt6.QtWidgets import QListWidget

from hsstudio.app.inspector.controls import FIELD_WIDTH, Section
from hsstudio.app.timeline import keyframe_actions as commands
from hsstudio.app.widgets.basic import (
    Choice,
    Field,
    Part,
    boxed,
    button,
    by_tab_only,
    column,
    named,
    number_text,
    row,
    show_text,
    text_label,
)
from hsstudio.scene.formula import parse_number
from hsstudio.scene.keyframe import EASINGS, Keyframe
from hsstudio.scene.movie import storyboard
from hsstudio.scene.scene import Scene
from hsstudio.stage.text.captions import LIVE_VALUES, remarks_on

ADD_TIP = "Add the present view as a keyframe: t, α, Δx, sliders, camera, panels, pinned particle and caption."
DIRECT_TIP = "Write a storyboard that slows down and zooms into the first breaking. It replaces the keyframes."
RETAKE_TIP = "Make the selected keyframe show the present view."

_TEXT_TIP = "Words, $LaTeX$, and live values: " + " ".join(f"{{{{{name}}}}}" for name in LIVE_VALUES)


class MovieSection(Section):
    title, tip = "Movie", "The title, captions and keyframes."

    def build(self) -> list[Part]:
        session = self.session
        self.name = self.text_field(commands.FIELD, "Title", _TEXT_TIP, lambda scene, text: replace(scene, title=text))
        self.caption = Field(
            "Caption", f"Shown on the way to its keyframe, and while that holds.\n{_TEXT_TIP}", live=True
        )
        self.caption.setPlaceholderText("At $t = {{t}}$ the wave breaks")
        self.caption.entered.connect(self._enter_caption)
        self.caption.editingFinished.connect(session.end_gesture)
        self.detour = text_label("This view is not in the movie until you add it or retake.", "remark", wrap=True)
        self.remarks = text_label(tone="remark", wrap=True)
        tip = "How long plain playback from 0 to t_end takes, in seconds."
        self.duration = self.number_field(
            commands.FIELD, "Duration", tip, lambda s, seconds: s.with_view(duration=seconds)
        )
        self._plain = boxed(row("Lasts", self.duration, "s", None))
        self._listed: tuple[Keyframe, ...] = ()
        self._keyed = boxed(column(*self._keyframe_parts()))
        self.add = button("Add keyframe", ADD_TIP, lambda: commands.add(session))
        self.direct = button("Direct it for me", DIRECT_TIP, lambda: commands.direct(session))
        texts = column(row(_label("Title"), self.name), row(_label("Caption"), self.caption))
        return [
            row(self.add, self.direct),
            texts,
            self.remarks,
            self._plain,
            self._keyed,
            self.detour,
            self.message(commands.FIELD),
        ]

    def refresh(self, scene: Scene) -> None:
        keyframes = scene.keyframes
        caption = scene.view.caption
        self.detour.setVisible(self.session.is_on_detour)
        self.name.show_value(scene.title)
        self.caption.show_value(caption)
        show_text(self.remarks, "\n".join((*remarks_on(scene.title, scene), *remarks_on(caption, scene))))
        self.duration.show_value(number_text(scene.view.duration))
        self._plain.setVisible(not keyframes)
        self._keyed.setVisible(bool(keyframes))
        if keyframes:
            self._show_keyframes(keyframes)

    def _keyframe_parts(self) -> list[Part]:
        session = self.session
        self.list = by_tab_only(named(QListWidget(), "Keyframes", "The keyframes in order. Choose one to go to it."))
        self.list.setFixedHeight(112)
        self.list.currentRowChanged.connect(lambda index: commands.select(session, index))
        self.at = Field("Keyframe time", "When the movie reaches this keyframe, in seconds.", FIELD_WIDTH - 26)
        self.at.entered.connect(
            lambda text: commands.on_selected(session, lambda s, k: storyboard.changed(s, k, at=parse_number(text)))
        )
        self.hold = Field("Keyframe hold", "How long the movie rests here, in seconds.", FIELD_WIDTH - 36)
        self.hold.entered.connect(
            lambda text: commands.on_selected(session, lambda s, k: storyboard.held(s, k, parse_number(text)))
        )
        self.easing = Choice("Easing", "How the movie arrives at this keyframe.", list(EASINGS))
        self.easing.chosen.connect(
            lambda name: commands.on_selected(session, lambda s, k: storyboard.changed(s, k, easing=name))
        )
        self.retake = button("Retake", RETAKE_TIP, lambda: commands.on_selected(session, storyboard.retaken))
        self.duplicate = button(
            "Duplicate",
            "Repeat the selected keyframe after itself.",
            lambda: commands.on_selected(session, storyboard.duplicated),
        )
        self.delete = button(
            "Delete",
            "Delete the selected keyframe.",
            lambda: commands.on_selected(session, storyboard.removed),
        )
        timing = row("At", self.at, "hold", self.hold, self.easing)
        timing.setStretch(4, 1)
        return [self.list, timing, row(self.retake, self.duplicate, self.delete)]

    def _show_keyframes(self, keyframes: tuple[Keyframe, ...]) -> None:
        self.list.blockSignals(True)
        if keyframes != self._listed:
            self._listed = keyframes
            self.list.clear()
            self.list.addItems(map(_summary, keyframes))
        self.list.setCurrentRow(self.session.selected)
        self.list.blockSignals(False)
        keyframe = keyframes[self.session.selected]
        self.at.show_value(number_text(keyframe.at))
        self.hold.show_value(number_text(keyframe.hold))
        self.easing.show_value(keyframe.easing)

    def _enter_caption(self, text: str) -> None:
        if self.session.scene.keyframes and not self.session.is_on_detour:
            commands.on_selected(
                self.session, lambda scene, k: storyboard.changed(scene, k, caption=text), self.caption
            )
        else:
            self.session.edit(lambda scene: scene.with_view(caption=text), commands.FIELD, self.caption)


def _label(text: str) -> Part:
    label = text_label(text)
    label.setFixedWidth(54)
    return label


def _summary(keyframe: Keyframe) -> str:
    alpha = "α(x)" if isinstance(keyframe.alpha, str) else f"α = {keyframe.alpha:.2g}"
    return f"{keyframe.at:.1f} s   t = {keyframe.t:.3g}   {alpha}{'   zoom' if keyframe.camera.spans else ''}"
