"""What the controls for titles, captions and notes share."""

from hsstudio.app.session import Session
from hsstudio.app.widgets.text_box import TextBox
from hsstudio.movie.story import story_of
from hsstudio.scene.moments import STORY, Breaking
from hsstudio.scene.scene import Scene
from hsstudio.stage.text.captions import LIVE_VALUES, formulas_of, remarks_on
from hsstudio.stage.text.markup import WORDED, expanded
from hsstudio.stage.text.spoken import summary

_LIVE = " ".join(f"{{{{{name}}}}}" for name in (*LIVE_VALUES, *WORDED, "breaking1_t", "breaking1_x", "breaking1_lost"))
TEXT_TIP = f"Words, $LaTeX$, and live values:\n{_LIVE}"
CAPTION_EXAMPLE = "Such as: The wave breaks at $t = {{breaking1_t}}$"


def live_values(scene: Scene, breakings: list[Breaking]) -> dict[str, str]:
    """The names of the usual ones, by what they are in words."""
    names = {"What this step does": "story", "The equation": "equation", "The initial wave": "wave"}
    for breaking in breakings:
        names[f"The time of breaking {breaking.number}"] = f"breaking{breaking.number}_t"
        names[f"The place of breaking {breaking}"] = f"breaking{breaking}_x"
    names |= {"The present time": "t", "The present α": "alpha", "The present energy": "energy"}
    names["The energy lost so far"] = "dissipated"
    names |= {f"The difference from variant {k + 1}": f"difference{k + 1}" for k in range(len(scene.problem.variants))}
    return names | {f"The slider {name}": name for name in scene.problem.slider_values}


def remarks_on_texts(scene: Scene, *texts: str) -> list[str]:
    """What in them cannot be shown as it was meant."""
    return list(dict.fromkeys(remark for text in texts for remark in remarks_on(text, scene)))


def page_box() -> TextBox:
    """Return a box for the words of the text panel."""
    made = TextBox("Text", f"# Heading, - item, $$displayed maths$$ and \\pause. Esc finishes.\n{TEXT_TIP}", lines=4)
    made.is_page = True
    made.setPlaceholderText("# A heading, and under it words and $LaTeX$")
    return made


def plain_caption(session: Session, index: int) -> str:
    """Return a step's caption as plain text on one line, with its story written out if its run is at hand."""
    steps, run = session.state.steps, session.run
    caption = steps[index].keyframe.caption
    if STORY in caption and run is not None and run.problem == steps[index].picture.problem(session.scene.problem):
        caption = expanded(caption, {"story": story_of(steps, index, run)} | formulas_of(run.problem))
    return summary(caption)


def show_caption(box: TextBox, session: Session) -> None:
    """Put the edited caption into a box. A story stands there in grey, so that typing replaces it."""
    state = session.state
    text = session.edited_scene.view.caption
    is_story = text == STORY and state.step is not None and not (box.hasFocus() and box.text() == STORY)
    box.show_value("" if is_story else text)
    box.setPlaceholderText(plain_caption(session, state.step_index) if is_story else CAPTION_EXAMPLE)
    if (viewport := box.viewport()) is not None:  # Qt does not repaint for a new placeholder.
        viewport.update()
