import pytest

import hsstudio


@pytest.fixture
def steady_studio(studio, tmp_path):
    """Opens a preset with axes that hold the whole run, so that any place of that can be pointed at."""

    def opened(name="multipeakon"):
        hsstudio.save(hsstudio.load(name).with_view(axes="run", layout=None), path := tmp_path / f"{name}.toml")
        return studio(path)

    return opened
