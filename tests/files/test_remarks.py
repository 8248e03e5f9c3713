import inspect

import pytest

import hsstudio
from hsstudio.api import load_quietly
from hsstudio.files import sources
from hsstudio.files.reading import scene_from_text
from solver import InputError

PLAIN = 'title = "a\xa0“b”"\n[initial]\nformula = "x"\ninterval = [-1, 2]\n'


@pytest.mark.parametrize(
    ("plain", "typed", "remark"),
    [
        ("formula = ", "formula\xa0=\u202f", "line 3 on, the no-break space"),
        ('"x"', "“x”", "line 3 on, curly"),
        ('"x"', "‘x’", "line 3 on, curly"),
        ("-1,", "−1，", "line 4 on, the minus sign"),
        ("[initial]", "\u200b[initial]", "zero width space"),
    ],
)
def test_typographic_characters_are_read_and_named_but_kept_in_strings(plain, typed, remark):
    scene = sources.scene_from_pasted(PLAIN.replace(plain, typed), "")
    assert scene == scene_from_text(PLAIN) and scene.title == "a\xa0“b”" and remark in scene.remarks[0]


def test_a_scene_may_be_pasted_with_its_code_fence():
    assert scene_from_text(f"```toml\n{PLAIN}```\n") == scene_from_text(PLAIN)


@pytest.mark.parametrize("version", ['"1"', "1.0"])
def test_the_format_may_be_quoted(version):
    assert scene_from_text(f"format = {version}\n{PLAIN}") == scene_from_text(PLAIN)


@pytest.mark.parametrize("command", [r"\sin", r"\underline", r"\,"])
def test_a_backslash_in_double_quotes_is_told_to_use_single_ones(command):
    with pytest.raises(InputError, match="single quotes") as refusal:
        scene_from_text(f'[initial]\nformula = "{command} x"\n')
    assert f"Line 2: {command} " in str(refusal.value)


def test_only_a_slider_without_a_value_is_remarked_on(tmp_path):
    (path := tmp_path / "a.toml").write_text(
        '[initial]\nformula = "a b c x"\n[solver]\nalpha = "k"\n[sliders]\na = 1\nb = { max = 3 }\nc = { value = 1 }'
    )
    assert [remark.split()[2] for remark in load_quietly(path).remarks] == ["b", "k"]
    assert [remark.split()[2] for remark in load_quietly(path, alpha=0).remarks] == ["b"]
    assert [remark for name in sources.builtins() for remark in load_quietly(name).remarks] == []


def test_each_reading_function_warns_at_its_callers_line(tmp_path):
    (table := tmp_path / "a.csv").write_text("dx,0.1\nx,u\n0,1\n1,0\n")
    with pytest.warns(UserWarning) as caught:
        scene = hsstudio.load(table, alpha="e^-2x")
        hsstudio.read_table(table)
        hsstudio.formula("e^-2x")
        hsstudio.from_formula("3", (0, 1))
    assert len(caught) == 5 and {warning.filename for warning in caught} == {__file__}
    assert scene.remarks == tuple(str(warning.message) for warning in caught[:2])
    hsstudio.save(scene, tmp_path / "a.toml")
    assert (again := sources.load(tmp_path / "a.toml")) == scene and again.remarks == ()


def test_each_public_name_has_a_docstring():
    names = [getattr(hsstudio, name) for name in hsstudio.__all__ if name != "__version__"]
    for each in (hsstudio, *names, hsstudio.Scene.solve, hsstudio.Scene.t_end):
        assert len((each.__doc__ or "").split()) >= 8, each
        assert not inspect.isfunction(each) or each is hsstudio.Scene.solve or "hsstudio." in each.__doc__
