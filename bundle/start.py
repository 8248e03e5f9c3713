"""What both programs of the download run. `hsstudio` is the command line, and the other one opens the window."""

import locale
import os
import sys
from pathlib import Path

from hsstudio.cli import main, main_without_console

program = Path(sys.executable)
if sys.platform == "linux":
    # These lead to our own libraries, which the programs that we start, such as a file manager, must not load.
    del os.environ["QT_PLUGIN_PATH"]
    os.environ.pop("LD_LIBRARY_PATH", None)
    if "LD_LIBRARY_PATH_ORIG" in os.environ:
        os.environ["LD_LIBRARY_PATH"] = os.environ.pop("LD_LIBRARY_PATH_ORIG")
if sys.platform != "win32" and locale.setlocale(locale.LC_CTYPE) == "C":
    # An ordinary Python does this itself. Qt would warn of a locale without UTF-8.
    os.environ["LC_CTYPE"] = "C.UTF-8" if sys.platform == "linux" else "UTF-8"
if program.stem.lower() == "hsstudio":
    sys.exit(main())
if len(sys.argv) == 1 and Path.cwd() in (program.parent, Path("/")):
    os.chdir(Path.home())  # A double-click starts it in one of those, which are no place for the user's files.
sys.exit(main_without_console())
