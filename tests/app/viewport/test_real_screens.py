"""The real program on two real screens of an X server, which come and go."""

import re
import shutil
import subprocess

import pytest
from app.test_launch import eventually, start  # noqa: F401 (a fixture)
from PIL import ImageGrab
from support import CAPTIONED_RAMP

from hsstudio import system

LAPTOP, PROJECTOR = (0, 0, 1024, 640), (1024, 0, 800, 600)


@pytest.fixture
def display():
    if not all(map(shutil.which, ("Xvfb", "xdotool", "xrandr"))) or system.absent(system.PLATFORM_LIBRARIES["xcb"]):
        pytest.skip("needs Xvfb, xdotool, xrandr and the xcb libraries")
    for number in range(90, 120):
        command = f"Xvfb :{number} -displayfd 1 -nolisten tcp -noreset -screen 0 1824x640x24".split()
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
            if server.stdout.readline():  # It says nothing if the number is taken.
                yield f":{number}"
                server.terminate()
                return
    pytest.fail("Xvfb did not start.")


def test_the_talk_follows_the_screens_and_loses_nothing(display, start):  # noqa: F811
    def xrandr(*words):
        subprocess.run(["xrandr", "--display", display, *words], check=True, capture_output=True)

    def plug(name, place):
        xrandr("--setmonitor", name, "{2}/300x{3}/200+{0}+{1}".format(*place), "screen" if name == "laptop" else "none")

    def place_of(title):
        said = program.xdotool("search", "--onlyvisible", "--name", title, "getwindowgeometry", "--shell")
        return tuple(map(int, re.findall(r"^(?:X|Y|WIDTH|HEIGHT)=(\d+)", said, re.MULTILINE))) or None

    def are_at(stage, speaker):
        return eventually(lambda: (place_of("presenting"), place_of("speaker")) == (stage, speaker))

    def projected():
        return ImageGrab.grab((1024, 0, 1824, 600), xdisplay=display)

    plug("laptop", LAPTOP)
    plug("projector", PROJECTOR)
    program = start("present", str(CAPTIONED_RAMP))
    assert are_at(PROJECTOR, LAPTOP)
    program.focus("speaker")
    drawing = "key 3 Return plus d p mousemove 200 150 mousedown 1 mousemove 400 150 mouseup 1 key d"
    program.xdotool(*drawing.split())

    def has_the_stroke_and_is_still():
        nonlocal before
        last, before = before, projected()
        program.xdotool("sleep", "0.3")
        return last == before and any(colour == (224, 32, 32) for _, colour in before.getcolors(10**6))

    before = None
    assert eventually(has_the_stroke_and_is_still)
    xrandr("--delmonitor", "projector")
    assert are_at(None, LAPTOP)
    plug("projector", PROJECTOR)
    assert are_at(PROJECTOR, LAPTOP) and eventually(lambda: projected() == before)
    program.xdotool("key", "x")
    assert are_at(LAPTOP, PROJECTOR)
    program.xdotool("key", "x")
    assert are_at(PROJECTOR, LAPTOP)
    xrandr("--delmonitor", "projector")
    assert are_at(None, LAPTOP)  # Qt would miss a monitor that came back elsewhere before it had seen it go.
    plug("projector", LAPTOP)  # It mirrors the laptop, so the notes must go.
    assert are_at(LAPTOP, None)
    program.xdotool("key", "ctrl+q")
    assert program.ends_cleanly()
