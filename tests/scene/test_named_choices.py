"""A choice by name may be typed in any letter case."""

import pytest
from support import scene_of

import hsstudio
from hsstudio.cli.arguments import parse
from hsstudio.files.writing import scene_to_text


def scene_with(spelled):
    return scene_of(
        f'example = "{spelled("cusp")}"',
        "\n".join(f'{key} = "{spelled(name)}"' for key, name in (("sign", "plus"), ("form", "one-sided"))),
        f"""projection = "{spelled("linear")}"
[view]
theme = "{spelled("paper")}"
shape = "{spelled("square")}"
axes = "{spelled("wave")}"
panels = ["{spelled("closeup")}", "{spelled("F")}"]
[[variants]]
projection = "{spelled("energy")}"
sign = "{spelled("minus")}"
[[keyframes]]
at = 0
panels = ["{spelled("tau")}"]
enlarged = "{spelled("slope")}"
easing = "{spelled("cut")}"
caption_from = "{spelled("arrival")}"
[[notes]]
panel = "{spelled("slope")}"
""",
    )


@pytest.mark.parametrize("spelled", [str.upper, str.title, str.lower])
def test_a_scene_is_the_same_however_its_choices_are_spelled(spelled):
    assert scene_with(spelled) == scene_with(str)
    assert 'theme = "paper"' in scene_to_text(scene_with(spelled))


def test_the_case_still_tells_u_from_capital_u():
    view = scene_of('example = "cusp"', rest='[view]\nlayout = ["U Tau"]').view
    assert view.panels == ("U", "tau") and view.changed(layout=None, panels=("u",)).panels == ("u",)


def test_overrides_take_any_case():
    scene = hsstudio.load({"initial": {"points": [[0, 1], [1, 0]]}, "solver": {"accuracy": 0.1}}, projection="None")
    assert (scene.problem.settings.projection, scene.problem.settings.accuracy) == ("none", None)
    options = parse(["converge", "cusp", "--theme=Dark", "--form=ONE-SIDED", "--extra=f_error"])
    assert (options.theme, options.form, options.extra) == ("dark", "one-sided", ("F_error",))
    with pytest.raises(hsstudio.InputError, match="Unknown sign rule 'Up'"):
        hsstudio.load("cusp", sign="Up")
