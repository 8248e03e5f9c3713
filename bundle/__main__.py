"""Freezes the program with PyInstaller in build/, and packs it as one archive in dist/."""

import argparse
import platform
import shutil
import sys
from pathlib import Path

import PyInstaller.__main__

from bundle.contents import COMMAND, ROOT, WINDOW
from hsstudio import __version__

BUILD = ROOT / "build" / "bundle"


def frozen() -> Path:
    """Build the folder that the user gets, and return it."""
    shutil.rmtree(BUILD, ignore_errors=True)
    places = ["--distpath", str(BUILD), "--workpath", str(BUILD / "work")]
    PyInstaller.__main__.run([str(ROOT / "bundle/hsstudio.spec"), *places, "--log-level", "WARN"])
    folder = BUILD / WINDOW
    if sys.platform == "darwin":  # There the application holds a copy of everything.
        shutil.rmtree(folder)
        folder.mkdir()
        (BUILD / f"{WINDOW}.app").rename(folder / f"{WINDOW}.app")
        (folder / COMMAND).symlink_to(f"{WINDOW}.app/Contents/MacOS/{COMMAND}")
    (BUILD / "Licences").rename(folder / "Licences")
    return folder


def packed(folder: Path) -> Path:
    """Write the archive, and return it. A zip file would lose the links and permissions that other systems need."""
    system = platform.system().lower().replace("darwin", "macos")
    name = f"hsstudio-{__version__}-{system}-{platform.machine().lower()}"
    kind = "zip" if sys.platform == "win32" else "xztar"
    draft = Path(shutil.make_archive(str(BUILD / name), kind, folder.parent, folder.name))
    (ROOT / "dist").mkdir(exist_ok=True)
    return draft.replace(ROOT / "dist" / draft.name)


argparse.ArgumentParser("run.py bundle", description=__doc__).parse_args()
print("Building the download. This takes a few minutes.", file=sys.stderr)
archive = packed(frozen())
print(f"Wrote {archive} ({archive.stat().st_size / 1e6:.0f} MB)")
