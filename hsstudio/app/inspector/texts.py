"""What the controls for titles, captions and notes share."""

from hsstudio.scene.moments import Breaking
from hsstudio.scene.scene import Scene
from hsstudio.stage.text.captions import LIVE_VALUES, remarks_on

_LIVE = " ".join(f"{{{{{name}}}}}" for name in (*LIVE_VALUES, "breaking1_t", "breaking1_x", "breaking1_lost"))
TEXT_TIP = f"Words, $LaTeX$, and live values:\n{_LIVE}"
CAPTION_EXAMPLE = "Such as: The wave breaks at $t = {{breaking1_t}}$"


def live_values(scene: Scene, breakings: list[Breaking]) -> dict[str, str]:
    """The names of the usual ones, by what they are in words."""
    names = {}
    for breaking in breakings:
        names[f"The time of breaking {breaking.number}"] = f"breaking{breaking.number}_t"
        names[f"The place of breaking {breaking}"] = f"breaking{breaking}_x"
    names |= {"The present time": "t", "The present α": "alpha", "The present energy": "energy"}
    names["The energy lost so far"] = "dissipated"
    return names | {f"The slider {name}": name for name in scene.problem.slider_values}


def remarks_on_texts(scene: Scene, *texts: str) -> list[str]:
    """What in them cannot be shown as it was meant."""
    return list(dict.fromkeys(remark for text in texts for remark in remarks_on(text, scene)))
