# PyInstaller's recipe: two programs that share one folder of libraries. `python3 run.py bundle` runs it.
import sys
from pathlib import Path

from bundle import contents, icon, licences
from hsstudio import __version__

found = Analysis(
    [str(contents.ROOT / "bundle/start.py")],
    pathex=[str(contents.ROOT)],
    hookspath=[str(contents.ROOT / "bundle/hooks")],
    hiddenimports=contents.own_modules(),
    excludes=contents.left_out_modules(),
    datas=contents.data_files(),
    # As files, the modules are shared by the two programs, and find their data by any path relative to their own.
    noarchive=True,
)
if sys.platform == "linux":
    found.exclude_system_libraries(contents.SYSTEM_LIBRARIES)
files = [entry for entry in found.binaries + found.datas if contents.is_used(entry[0])]
licences.write(Path(DISTPATH, "Licences"), [Path(source) for _, source, kind in files if kind == "BINARY"])

picture = None if sys.platform == "linux" else str(icon.write(Path(workpath, "icon.png")))
modules = PYZ(found.pure)
programs = [
    EXE(modules, found.scripts, exclude_binaries=True, name=name, console=name == contents.COMMAND, icon=picture)
    for name in (contents.COMMAND, contents.WINDOW)
]
folder = COLLECT(*programs, files, name=contents.WINDOW)
if sys.platform == "darwin":
    about = {"CFBundleExecutable": contents.WINDOW, "LSBackgroundOnly": False}
    BUNDLE(folder, name=f"{contents.WINDOW}.app", icon=picture, version=__version__, info_plist=about)
