import pytest

import hsstudio
from hsstudio.cli import main


@pytest.mark.parametrize(("key", "advice"), [("table", "The keys here are label, "), ("Alhpa", "Did you mean 'alpha'")])
def test_a_key_is_suggested_only_if_it_is_near(key, advice):
    with pytest.raises(hsstudio.InputError, match=f"Unknown key '{key}' in [^.]*. {advice}"):
        hsstudio.load({"initial": {"formula": "x"}, "variants": [{key: 1}]})


@pytest.mark.parametrize(("word", "advice"), [("draw", "The commands are "), ("exprot", "Did you mean 'export'")])
def test_a_command_is_suggested_only_if_it_is_near(capsys, word, advice):
    assert main([word, "cosine"]) == 2 and advice in capsys.readouterr().err
