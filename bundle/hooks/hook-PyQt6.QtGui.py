"""Takes the place of PyInstaller's own hook, whose plug-ins would bring Qt's PDF and network libraries, and GTK."""

import re
from pathlib import Path

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

USED = re.compile(
    r"platforms/(lib)?q(windows|cocoa|xcb|wayland|offscreen)"
    r"|(imageformats|iconengines)/(lib)?qsvg"
    r"|platformthemes/libqxdgdesktopportal"
    r"|platforminputcontexts/lib(compose|ibus)"
    r"|wayland-(shell-integration|decoration-client)/"
)

hiddenimports, plugins, _translations = add_qt6_dependencies(__file__)
binaries = [(source, folder) for source, folder in plugins if USED.search(Path(source).as_posix())]
