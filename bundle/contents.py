"""What goes into the download. It follows from pyproject.toml, so a new dependency needs no change here."""

import tomllib
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parents[1]
WINDOW, COMMAND = "HS Studio", "hsstudio"

# Linux's desktops often lack these, or have them under other names. Its other libraries are left to the system,
# whose fonts and drivers need its own versions.
SYSTEM_LIBRARIES = [
    *(f"libxcb-{part}.so*" for part in ("cursor", "icccm", "image", "keysyms", "render-util", "util")),
    *(f"lib{name}.so*" for name in ("bz2", "crypto", "ffi", "lzma", "ssl")),
]

_NOT_DATA = ["**/tests", "**/examples", "**/include", "**/*.pyi", "**/*.pyx", "**/*.pxd", "**/*.[ach]", "**/*.lib"]
# The window is in English and draws without OpenGL, and Windows 10 has its own C runtime.
_UNUSED_FILES = ["translations/*.qm", "opengl32sw.dll", "ucrtbase.dll", "api-ms-win-*.dll"]
_UNUSED_MODULES = ["tkinter", "PyQt6.QtTest", "PIL._avif", "PIL.AvifImagePlugin", "numpy.f2py"]


def dependencies() -> dict[str, metadata.Distribution]:
    """Return the installed distributions that HS Studio needs, directly or through others, by their names."""
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    found: dict[str, metadata.Distribution] = {}
    while wanted:
        requirement = Requirement(wanted.pop())
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            distribution = metadata.distribution(requirement.name)
            if distribution.name not in found:
                found[distribution.name] = distribution
                wanted += distribution.requires or []
    return found


def own_modules() -> list[str]:
    """Return all of our modules, since some are imported by a computed name."""
    files = (file for package in ("hsstudio", "solver") for file in (ROOT / package).rglob("[!_]*.py"))
    return [".".join(file.relative_to(ROOT).with_suffix("").parts) for file in files]


def left_out_modules() -> list[str]:
    """Return what the dependencies would import only because it happens to be installed, such as pytest."""
    needed = {*dependencies(), "hsstudio", "pyinstaller"}
    owners = metadata.packages_distributions()
    return _UNUSED_MODULES + [module for module, names in owners.items() if needed.isdisjoint(names)]


def data_files() -> list[tuple[str, str]]:
    """Return our resources, and each dependency's data and metadata, each with its folder in the download."""
    from PyInstaller.utils.hooks import collect_data_files, copy_metadata

    needed = dependencies()
    files = [(str(ROOT / "resources"), "hsstudio/resources")]
    # python-pptx reads its templates for notes from "oxml/../templates", so that folder must exist.
    files.append((str(needed["python-pptx"].locate_file("pptx/oxml/__init__.py")), "pptx/oxml"))
    for name in needed:
        files += copy_metadata(name)
    for module, names in metadata.packages_distributions().items():
        # Of Qt, PyInstaller's hooks take the parts that are imported.
        if module.isidentifier() and module not in ("PyQt6", "__pycache__") and not needed.keys().isdisjoint(names):
            files += collect_data_files(module, excludes=_NOT_DATA)
    return files


def is_used(name: str) -> bool:
    """Whether a file that PyInstaller has collected is wanted."""
    return not any(Path(name).match(pattern) for pattern in _UNUSED_FILES)
