"""The real program on a real X server, worked through xdotool."""

import shutil
import signal
import subprocess
import time

import pytest
from support import HSSTUDIO, environment

from hsstudio import system
from hsstudio.app.documents.settings import home


@pytest.fixture(scope="module")
def display():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")) or system.absent(system.PLATFORM_LIBRARIES["xcb"]):
        pytest.skip("needs Xvfb, xdotool and the xcb libraries")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


class Program:
    def __init__(self, display, *words, **settings):
        self.environment = environment(DISPLAY=display, **settings)
        self.process = subprocess.Popen([*HSSTUDIO, *words], env=self.environment, stderr=subprocess.PIPE, text=True)

    def xdotool(self, *words):
        return subprocess.run(
            ["xdotool", *words], env=self.environment, capture_output=True, text=True, timeout=60
        ).stdout

    def focus(self, title):
        window = self.xdotool("search", "--sync", "--onlyvisible", "--name", title).split()[0]
        self.xdotool("windowfocus", "--sync", window, "sleep", "0.3")
        return window

    def ends_cleanly(self):
        said = self.process.communicate(timeout=60)[1]
        return self.process.returncode == 0 and "Traceback" not in said


@pytest.fixture
def start(display):
    programs = []

    def started(*words, **settings):
        programs.append(Program(display, *words, **settings))
        return programs[-1]

    yield started
    for program in programs:
        program.process.kill()
        program.process.communicate()


def recovery_files():
    return list(home().glob("recovery/[!.]*.toml"))


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@pytest.mark.parametrize("scale", ["1", "2"])
def test_it_opens_plays_and_quits(start, scale):
    program = start(QT_SCALE_FACTOR=scale)
    program.focus("cosine.*HS Studio")
    program.xdotool("key", "space", "sleep", "0.3", "key", "ctrl+q")
    assert program.ends_cleanly()


def test_present_fills_the_screen(start):
    program = start("present", "why-waves-break")
    window = program.focus("presenting")
    assert "1366x768" in program.xdotool("getwindowgeometry", window)
    program.xdotool("key", "Next", "sleep", "0.3", "key", "ctrl+q")
    assert program.ends_cleanly()


@pytest.mark.parametrize("stop", ["SIGTERM", "SIGHUP"])
def test_it_ends_cleanly_in_the_middle_of_a_solve(start, stop):
    program = start("cosine", "--dx", "2e-6")
    program.focus("cosine.*HS Studio")
    program.xdotool("key", "ctrl+l", "type", "sin(x)")
    program.focus("•")
    program.process.send_signal(getattr(signal, stop))
    assert program.ends_cleanly() and len(recovery_files()) == 1


def test_work_comes_back_after_a_kill(start):
    first = start("cusp")
    first.focus("cusp.*HS Studio")
    first.xdotool("key", "k")
    assert eventually(recovery_files)
    (left,) = recovery_files()
    first.process.kill()
    first.process.wait()
    second = start()
    second.focus("^HS Studio$")
    second.xdotool("key", "Return")
    second.focus("untitled •")
    assert eventually(lambda: not left.exists()) and "[[keyframes]]" in recovery_files()[0].read_text(encoding="utf-8")
