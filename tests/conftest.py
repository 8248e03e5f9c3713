import gc
import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from hsstudio.export import offscreen

offscreen.prepare_environment()
os.environ["WAKEPY_FAKE_SUCCESS"] = "1"  # The tests leave the desktop's power settings alone.

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="run the sweeps and the random use at full length")


@pytest.fixture
def thorough(request):
    return request.config.getoption("--thorough")


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Importing the tests makes millions of lasting objects, which the garbage collector need not walk through."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.collect()
        gc.freeze()  # Each test of a window collects garbage.
        gc.enable()


@pytest.fixture(scope="session")
def qapp_args():
    """A laptop with a projector beside it. The path is relative, since Qt splits the option at colons."""
    screens = os.path.relpath(Path(__file__).with_name("screens.json"))
    return ["tests", "-platform", f"offscreen:configfile={screens}"]


@pytest.fixture(scope="session", autouse=True)
def application(qapp):
    """First of all, or an export would make one of its own."""
    offscreen.use_own_font()


@pytest.fixture(scope="session", autouse=True)
def bytecode_for_children(tmp_path_factory):
    """Many tests start the program. Where Python may not keep bytecode beside the source, each would compile it all."""
    with pytest.MonkeyPatch.context() as patch:
        if sys.dont_write_bytecode:
            patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
            patch.setenv("PYTHONPYCACHEPREFIX", str(tmp_path_factory.mktemp("bytecode")))
        yield


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("HSSTUDIO_HOME", str(tmp_path_factory.getbasetemp() / f"home-{os.urandom(6).hex()}"))


@pytest.fixture
def garbage_on_this_thread():
    """As in the application: Qt's objects must not be collected on the solver's thread."""
    gc.disable()
    yield
    gc.collect()
    gc.enable()
