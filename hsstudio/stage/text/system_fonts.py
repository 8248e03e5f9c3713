"""Windows' own fonts, which Qt's offscreen platform does not find, loaded when a character needs one."""

import os
from pathlib import Path

from PyQt6.QtGui import QFontDatabase, QRawFont

# The fonts that Windows itself falls back on, so that an export looks like the window.
_PREFERRED = ("segoeui", "yugothr", "msyh", "msjh", "malgun", "nirmala", "leelawui", "seguisym", "ebrima")

families: list[str] = []  # those loaded so far
_searched: set[str] = set()


def load_fonts_for(letters: str) -> None:
    """Add to `families` the fonts that have these characters. Other systems have no such folders, and need none."""
    wanted = set(letters) - _searched
    _searched.update(wanted)
    for file in _files() if wanted else ():
        font = QRawFont(str(file), 16)
        if font.isValid() and (found := {letter for letter in wanted if font.supportsCharacter(ord(letter))}):
            families.extend(register(file)[:1])
            if not (wanted := wanted - found):
                return


def register(file: Path) -> list[str]:
    """Give Qt a font, and return its families. Offscreen on Windows, Qt cannot open a path with every letter in it."""
    return QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFontFromData(file.read_bytes()))


def _files() -> list[Path]:
    places = {"WINDIR": "Fonts", "LOCALAPPDATA": "Microsoft/Windows/Fonts"}
    folders = [Path(os.environ[name], folder) for name, folder in places.items() if name in os.environ]
    files = [file for folder in folders for file in folder.glob("*") if file.suffix.lower() in (".ttf", ".ttc", ".otf")]
    rank = {name: index for index, name in enumerate(_PREFERRED)}
    return sorted(files, key=lambda file: (rank.get(file.stem.lower(), len(rank)), file.name))
