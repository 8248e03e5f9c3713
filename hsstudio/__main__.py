"""`python -m hsstudio`."""

import sys

from hsstudio.cli import main

sys.exit(main())
