"""Whether Qt can start on this machine, found out beforehand because Qt aborts when it cannot.

Standard library only: run.py loads this file before anything is installed.
"""

import ctypes
import os
import shlex
import shutil
import socket
import subprocess
import sys
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Library(NamedTuple):
    """A shared library, and the package that holds it for apt and for pacman."""

    soname: str
    apt: str
    pacman: str


# What the PyQt6 wheels link against and do not ship. Every platform needs these, even offscreen.
BASE_LIBRARIES = (
    Library("libglib-2.0.so.0", "libglib2.0-0", "glib2"),
    Library("libgthread-2.0.so.0", "libglib2.0-0", "glib2"),
    Library("libstdc++.so.6", "libstdc++6", "gcc-libs"),
    Library("libz.so.1", "zlib1g", "zlib"),
    Library("libzstd.so.1", "libzstd1", "zstd"),
    Library("libdbus-1.so.3", "libdbus-1-3", "dbus"),
    Library("libEGL.so.1", "libegl1", "libglvnd"),
    Library("libGL.so.1", "libgl1", "libglvnd"),
    Library("libfontconfig.so.1", "libfontconfig1", "fontconfig"),
    Library("libfreetype.so.6", "libfreetype6", "freetype2"),
    Library("libX11.so.6", "libx11-6", "libx11"),
    Library("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon"),
)
_XCB = Library("libxcb.so.1", "libxcb1", "libxcb")
PLATFORM_LIBRARIES = {
    "xcb": (
        _XCB,
        Library("libX11-xcb.so.1", "libx11-xcb1", "libx11"),
        Library("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor"),
        Library("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm"),
        Library("libxcb-image.so.0", "libxcb-image0", "xcb-util-image"),
        Library("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms"),
        Library("libxcb-randr.so.0", "libxcb-randr0", "libxcb"),
        Library("libxcb-render.so.0", "libxcb-render0", "libxcb"),
        Library("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil"),
        Library("libxcb-shape.so.0", "libxcb-shape0", "libxcb"),
        Library("libxcb-shm.so.0", "libxcb-shm0", "libxcb"),
        Library("libxcb-sync.so.1", "libxcb-sync1", "libxcb"),
        Library("libxcb-util.so.1", "libxcb-util1", "xcb-util"),
        Library("libxcb-xfixes.so.0", "libxcb-xfixes0", "libxcb"),
        Library("libxcb-xkb.so.1", "libxcb-xkb1", "libxcb"),
        Library("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"),
    ),
    "wayland": (
        Library("libwayland-client.so.0", "libwayland-client0", "wayland"),
        Library("libwayland-cursor.so.0", "libwayland-cursor0", "wayland"),
    ),
    "vnc": (
        Library("libbrotlidec.so.1", "libbrotli1", "brotli"),
        Library("libgssapi_krb5.so.2", "libgssapi-krb5-2", "krb5"),
    ),
}

_SERVERLESS_PLATFORMS = ("offscreen", "minimal", "minimalegl", "vnc", "eglfs", "linuxfb", "vkkhrdisplay")
_DISPLAY_VARIABLES = {"xcb": "DISPLAY", "wayland": "WAYLAND_DISPLAY"}
_DISPLAY_TIMEOUT_SECONDS = 5.0


def own_command() -> tuple[list[str], dict[str, str]]:
    """Return the command that runs `hsstudio` in a child process, and its environment.

    It imports what this process does, and nothing else.
    """
    if getattr(sys, "frozen", False):  # In the download, the command line is a program beside the window's.
        program = Path(sys.executable).with_name("hsstudio.exe" if sys.platform == "win32" else "hsstudio")
        return [str(program)], {**os.environ, "PYINSTALLER_RESET_ENVIRONMENT": "1", "PYTHONIOENCODING": "utf-8"}
    paths = os.pathsep.join(dict.fromkeys((str(Path(__file__).resolve().parents[1]), *filter(None, sys.path))))
    return [sys.executable, "-P", "-m", "hsstudio"], {**os.environ, "PYTHONPATH": paths, "PYTHONIOENCODING": "utf-8"}


def start_child(
    words: Sequence[str],
    *,
    stdin: int = subprocess.DEVNULL,
    stdout: int = subprocess.DEVNULL,
    stderr: int = subprocess.DEVNULL,
) -> subprocess.Popen[bytes]:
    """Start `hsstudio` with these arguments in a child process. On Windows it opens no console."""
    command, environment = own_command()
    flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    return subprocess.Popen(
        [*command, *words], stdin=stdin, stdout=stdout, stderr=stderr, env=environment, creationflags=flags
    )


def qt_problem(window: bool) -> str | None:
    """Return a message that says what to do if Qt cannot start, in a window or else offscreen. None means it can."""
    if sys.platform != "linux":
        return None
    if window and not _reachable_platforms():
        return _no_display_message()
    missing = missing_libraries(window)
    return missing_libraries_message(missing) if missing else None


def missing_libraries(window: bool) -> list[Library]:
    """What has to be installed before Qt can draw offscreen or, given a display, in a window."""
    missing = absent(BASE_LIBRARIES)
    if not window:
        return missing
    gaps = {name: absent(PLATFORM_LIBRARIES.get(name, ())) for name in _requested_platforms()}
    if not any(gaps.values()):
        return missing
    # Qt falls back from one platform to the next, so it is enough that one is complete.
    options = sorted((gaps[name] for name in _reachable_platforms()), key=len)
    return missing + options[0] if options else missing


def absent(libraries: Sequence[Library]) -> list[Library]:
    """Those that cannot be loaded. Outside Linux, the wheels bring all that Qt needs."""
    return [library for library in libraries if sys.platform == "linux" and _load(library) is None]


def install_commands(libraries: Sequence[Library]) -> list[list[str]]:
    """What root runs to install the libraries. Empty if the package manager is not a known one."""
    if shutil.which("apt-get"):
        return apt_commands(list(dict.fromkeys(library.apt for library in libraries)))
    # RPM packages can be asked for by the library they provide, whatever a distribution names them.
    provisions = [f"{library.soname}()(64bit)" for library in libraries]
    if shutil.which("dnf"):
        return [["dnf", "install", "-y", *provisions]]
    if shutil.which("zypper"):
        return [["zypper", "--non-interactive", "install", *provisions]]
    if shutil.which("pacman"):
        packages = dict.fromkeys(library.pacman for library in libraries)
        return [["pacman", "-S", "--needed", "--noconfirm", *packages]]
    return []


def apt_commands(packages: Sequence[str]) -> list[list[str]]:
    return [["apt-get", "update"], ["apt-get", "install", "-y", "--no-install-recommends", *packages]]


def missing_libraries_message(libraries: Sequence[Library]) -> str:
    names = ", ".join(library.soname for library in libraries)
    command = as_typed(install_commands(libraries))
    advice = f"with:\n    {command}" if command else "with your system's package manager."
    return f"Qt needs system libraries that are missing: {names}.\nInstall them {advice}"


def as_typed(commands: Sequence[Sequence[str]]) -> str:
    """Commands that need root, as one line for this user to paste into a shell."""
    sudo = "" if is_root() else "sudo "
    return " && ".join(sudo + shlex.join(command) for command in commands)


def is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def _load(library: Library) -> ctypes.CDLL | None:
    # Qt is about to load the same libraries, so this adds next to nothing to the start.
    try:
        return ctypes.CDLL(library.soname)
    except OSError:
        return None


def _reachable_platforms() -> list[str]:
    """Of the platforms that Qt would try, those whose display answers or that need none."""
    return [name for name in _requested_platforms() if _is_reachable(name)]


def _is_reachable(platform: str) -> bool:
    if platform == "xcb":
        return _x_server_answers()
    if platform == "wayland":
        return _compositor_answers()
    return platform in _SERVERLESS_PLATFORMS


def _requested_platforms() -> list[str]:
    # The variable reads like "wayland-egl;xcb" or "vnc:size=800x600".
    entries = os.environ.get("QT_QPA_PLATFORM", "").lower().split(";")
    if any(entries):
        return [entry.split(":")[0].split("-")[0] for entry in entries if entry]
    on_wayland = "WAYLAND_DISPLAY" in os.environ or os.environ.get("XDG_SESSION_TYPE") == "wayland"
    return ["wayland", "xcb"] if on_wayland else ["xcb"]


def _compositor_answers() -> bool:
    if "WAYLAND_SOCKET" in os.environ:
        return True
    address = Path(os.environ.get("XDG_RUNTIME_DIR", ""), os.environ.get("WAYLAND_DISPLAY", "wayland-0"))
    try:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(_DISPLAY_TIMEOUT_SECONDS)
            connection.connect(str(address))
    except OSError:
        return False
    return True


def _x_server_answers() -> bool:
    display = os.environ.get("DISPLAY")
    if not display:
        return False
    xcb = _load(_XCB)
    # Without the library there is no asking, and its absence is reported instead.
    return xcb is None or _connects(xcb, display)


def _connects(xcb: ctypes.CDLL, display: str) -> bool:
    xcb.xcb_connect.restype = ctypes.c_void_p
    connected = threading.Event()

    def connect() -> None:
        connection = ctypes.c_void_p(xcb.xcb_connect(os.fsencode(display), None))
        if not xcb.xcb_connection_has_error(connection):
            # It stays open: a server that loses its last client resets, and would turn Qt away meanwhile.
            connected.set()

    # In a thread, since xcb waits for ever on a server that is frozen.
    attempt = threading.Thread(target=connect, daemon=True)
    attempt.start()
    attempt.join(_DISPLAY_TIMEOUT_SECONDS)
    return connected.is_set()


def _no_display_message() -> str:
    causes = " and ".join(_why_unreachable(platform) for platform in _requested_platforms())
    return (
        f"There is no display to open a window on: {causes}.\n"
        "Exporting needs none, for example:\n"
        "    hsstudio export cosine -o cosine.mp4"
    )


def _why_unreachable(platform: str) -> str:
    variable = _DISPLAY_VARIABLES.get(platform)
    if variable is None:
        return f"QT_QPA_PLATFORM names '{platform}', which Qt does not have on Linux"
    value = os.environ.get(variable)
    return f"{variable}={value} does not answer" if value else f"{variable} is not set"
