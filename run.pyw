"""Double-click this on Windows to open HS Studio without a console. See run.py."""

import sys

from run import main_without_console

main_without_console(sys.argv[1:])
