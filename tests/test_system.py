import importlib.util
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from hsstudio import system

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack what Qt needs")

EXPORT_HINT = "hsstudio export cosine -o cosine.mp4"


@pytest.fixture(autouse=True)
def no_display(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "XDG_SESSION_TYPE"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def without(monkeypatch):
    """Pretend that exactly these libraries are missing."""

    def remove(*sonames):
        monkeypatch.setattr(system, "absent", lambda libraries: [x for x in libraries if x.soname in sonames])

    return remove


@pytest.fixture
def package_manager(monkeypatch):
    def choose(name, root=False):
        monkeypatch.setattr(shutil, "which", lambda program: program == name)
        monkeypatch.setattr(os, "geteuid", lambda: 0 if root else 1000)

    return choose


@pytest.fixture
def x_server(monkeypatch):
    if not shutil.which("Xvfb") or system.absent(system.PLATFORM_LIBRARIES["xcb"]):
        pytest.skip("needs Xvfb and the xcb libraries")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "64x64x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        monkeypatch.setenv("DISPLAY", f":{server.stdout.readline().strip()}")
        yield server
        server.send_signal(signal.SIGCONT)
        server.terminate()


@pytest.fixture
def compositor(monkeypatch):
    # A socket's path must be short, which pytest's folders are not.
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as server:
        server.bind(f"{folder}/wayland-7")
        server.listen()
        monkeypatch.setenv("XDG_RUNTIME_DIR", folder)
        monkeypatch.setenv("WAYLAND_DISPLAY", "wayland-7")
        yield server


def test_without_a_display_only_a_window_is_refused():
    assert system.qt_problem(window=False) is None
    problem = system.qt_problem(window=True)
    assert "no display" in problem and "DISPLAY is not set" in problem and EXPORT_HINT in problem


@pytest.mark.parametrize("platform", ["offscreen", "minimal", "vnc:size=800x600", "xcb;offscreen"])
def test_some_platforms_need_no_display(monkeypatch, without, platform):
    without("libxcb-cursor.so.0")
    monkeypatch.setenv("QT_QPA_PLATFORM", platform)
    assert system.qt_problem(window=True) is None


def test_a_platform_that_qt_lacks_is_named(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "ofscreen")
    assert "QT_QPA_PLATFORM names 'ofscreen'" in system.qt_problem(window=True)


@pytest.mark.parametrize("platform", ["darwin", "win32"])
def test_other_systems_have_nothing_to_check(monkeypatch, platform):
    monkeypatch.setattr(sys, "platform", platform)
    assert system.qt_problem(window=True) is None
    assert system.missing_libraries(window=True) == []


def test_qt_opens_a_window_where_no_problem_is_found(x_server):
    script = (
        "from hsstudio.system import qt_problem; print(qt_problem(window=True));"
        "from PyQt6.QtGui import QGuiApplication; print(QGuiApplication([]).platformName())"
    )
    root = Path(system.__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root).split() == [b"None", b"xcb"]


@pytest.mark.skipif(bool(system.absent(system.PLATFORM_LIBRARIES["xcb"])), reason="needs the xcb libraries")
def test_a_dead_display_is_caught(monkeypatch):
    unused = next(n for n in range(700, 800) if not Path(f"/tmp/.X11-unix/X{n}").exists())
    monkeypatch.setenv("DISPLAY", f"unix/:{unused}")
    problem = system.qt_problem(window=True)
    assert f"DISPLAY=unix/:{unused} does not answer" in problem and EXPORT_HINT in problem


def test_a_frozen_display_is_not_waited_for(x_server, monkeypatch):
    monkeypatch.setattr(system, "_DISPLAY_TIMEOUT_SECONDS", 0.1)
    x_server.send_signal(signal.SIGSTOP)
    os.waitpid(x_server.pid, os.WUNTRACED)
    assert "does not answer" in system.qt_problem(window=True)


def test_x_libraries_matter_only_for_a_window(x_server, without, package_manager):
    without("libxcb-cursor.so.0", "libxcb-icccm.so.4")
    package_manager("apt-get")
    assert system.qt_problem(window=False) is None
    assert system.qt_problem(window=True).endswith("recommends libxcb-cursor0 libxcb-icccm4")


def test_wayland_needs_a_live_compositor_and_no_x_libraries(compositor, without):
    without("libxcb-cursor.so.0")
    assert system.qt_problem(window=True) is None
    without("libwayland-cursor.so.0")
    assert "libwayland-cursor.so.0" in system.qt_problem(window=True)
    compositor.close()
    assert "WAYLAND_DISPLAY=wayland-7 does not answer" in system.qt_problem(window=True)


@pytest.mark.parametrize(
    ("manager", "root", "command"),
    [
        ("apt-get", False, "sudo apt-get update && sudo apt-get install -y --no-install-recommends libegl1"),
        ("apt-get", True, " apt-get update && apt-get install -y --no-install-recommends libegl1"),
        ("dnf", False, "sudo dnf install -y 'libEGL.so.1()(64bit)'"),
        ("zypper", False, "sudo zypper --non-interactive install 'libEGL.so.1()(64bit)'"),
        ("pacman", False, "sudo pacman -S --needed --noconfirm libglvnd"),
        ("another", False, "your system's package manager."),
    ],
)
def test_a_missing_library_comes_with_the_exact_command(without, package_manager, manager, root, command):
    without("libEGL.so.1")
    package_manager(manager, root)
    problem = system.qt_problem(window=False)
    assert "missing: libEGL.so.1." in problem
    assert problem.endswith(command)


def test_a_library_is_absent_when_it_cannot_be_loaded():
    imaginary = system.Library("libhsstudio-imaginary.so.1", "", "")
    assert system.absent([*system.BASE_LIBRARIES, imaginary]) == [imaginary]


@pytest.mark.skipif(not shutil.which("readelf"), reason="needs readelf")
@pytest.mark.parametrize("platform", ["offscreen", "xcb"])
def test_the_lists_hold_all_that_qt_links_against(platform):
    qt = Path(importlib.util.find_spec("PyQt6").origin).with_name("Qt6")
    pending = [qt / f"plugins/platforms/libq{platform}.so", qt / "lib/libQt6Widgets.so.6"]
    needed = set()
    while pending:
        section = subprocess.check_output(["readelf", "-d", pending.pop()], text=True)
        new = set(re.findall(r"\(NEEDED\).*\[(.*)\]", section)) - needed
        needed |= new
        pending += [qt / "lib" / name for name in new if (qt / "lib" / name).exists()]
    part_of_any_linux = re.compile(r"ld-linux|lib(c|m|dl|rt|pthread|gcc_s)\.so")
    foreign = {name for name in needed if not (qt / "lib" / name).exists()}
    listed = {x.soname for x in system.BASE_LIBRARIES + system.PLATFORM_LIBRARIES.get(platform, ())}
    assert {name for name in foreign if not part_of_any_linux.match(name)} <= listed
