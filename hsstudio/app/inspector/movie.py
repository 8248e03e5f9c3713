"""The scene's own words, and what all of a movie's steps share."""

from dataclasses import replace

from hsstudio.app.inspector.controls import FIELD_WIDTH, Section
from hsstudio.app.inspector.view import AXES_TIP, THEME_TIP
from hsstudio.app.texts import CAPTION_EXAMPLE, TEXT_TIP, page_box, remarks_on_texts
from hsstudio.app.widgets.basic import Choice, Field, Part, boxed, labelled, number_text, show_text, text_label
from hsstudio.app.widgets.text_box import TextBox
from hsstudio.editor import timing
from hsstudio.formulas import parse_number
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import AXES_FITS, LOOKS, SHAPES, THEME_NAMES


def _title_field(section: Section, field: str) -> Field:
    made = section.text_field(field, "Title", TEXT_TIP, lambda scene, text: replace(scene, title=text))
    made.dead_keys.is_prose = True
    return made


class WordsSection(Section):
    """The scene's title and caption and the length of playback, shown in Explore."""

    title, tip = "Title and caption", "The words on the stage, and how long Play takes."

    def build(self) -> list[Part]:
        session = self.session
        self.name = _title_field(self, "words")
        self.caption = TextBox("Caption", f"Shown under the panels in Explore. Steps have their own.\n{TEXT_TIP}", 3)
        self.caption.setPlaceholderText(CAPTION_EXAMPLE)
        self.text_box("words", self.caption, lambda scene, text: scene.with_view(caption=text))
        self.text = self.text_box("words", page_box(), lambda scene, text: scene.with_view(text=text))
        self.remarks = text_label(tone="remark", wrap=True)
        self.duration = Field("Duration", "How long Play takes from t = 0 to t_end, in seconds.", FIELD_WIDTH)
        self.duration.entered.connect(
            lambda text: session.do(lambda state: timing.set_plain_length(state, parse_number(text)), "words")
        )
        lasts = boxed(labelled("Play lasts", self.duration, "s", None))
        return [labelled("Title", self.name), self.text, self.caption, self.remarks, lasts, self.message("words")]

    def refresh(self, scene: Scene) -> None:
        self.name.show_value(scene.title)
        self.caption.show_value(scene.view.caption)
        self.text.show_value(scene.view.text)
        self.text.setVisible("text" in scene.view.panels)
        show_text(self.remarks, "\n".join(remarks_on_texts(scene, scene.title, scene.view.text, scene.view.caption)))
        self.duration.show_value(number_text(round(scene.view.duration, 3)))


class WholeMovieSection(Section):
    """What all the steps share, shown in Movie."""

    title, tip = "All steps", "The title, the look, the theme, the shape and the axes."

    def build(self) -> list[Part]:
        self.name = _title_field(self, "movie")
        self.remarks = text_label(tone="remark", wrap=True)
        self.theme = self.choice(
            "movie", Choice("Movie's theme", THEME_TIP, THEME_NAMES), lambda s, v: s.with_view(theme=v)
        )
        self.shape = self.choice(
            "movie",
            Choice("Movie's shape", "The shape of the export.", SHAPES.keys()),
            lambda s, v: s.with_view(shape=v),
        )
        self.axes = self.choice("movie", Choice("Movie's axes", AXES_TIP, AXES_FITS), lambda s, v: s.with_view(axes=v))
        tip = "A talk has thick curves, large type and few numbers, for the back of a room."
        self.look = self.choice("movie", Choice("Movie's look", tip, LOOKS), lambda s, v: s.with_view(look=v))
        choices = {"Look": self.look, "Theme": self.theme, "Shape": self.shape, "Axes": self.axes}
        rows = (labelled(text, choice, stretch=choice) for text, choice in choices.items())
        return [labelled("Title", self.name), self.remarks, *rows, self.message("movie")]

    def refresh(self, scene: Scene) -> None:
        self.name.show_value(scene.title)
        show_text(self.remarks, "\n".join(remarks_on_texts(scene, scene.title)))
        self.look.show_value(scene.view.look)
        self.theme.show_value(scene.view.theme)
        self.shape.show_value(scene.view.shape or "16:9")
        self.axes.show_value(scene.view.axes)
