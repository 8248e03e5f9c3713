"""HS Studio: a desktop studio for wave breaking in the Hunter–Saxton equation.

From Python it reads what the window reads, hands it to `solver`, and draws it. None of this imports Qt.
The names in `__all__` are public. Other modules and names may change.
"""

from hsstudio import _own_solver  # noqa: F401 (must come first)
from hsstudio.api import formula, from_formula, load, read_table, save
from hsstudio.notebook import play, show_scenes_as_pictures
from hsstudio.rendering import render
from hsstudio.scene.scene import Scene
from solver import InputError

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Scene",
    "__version__",
    "formula",
    "from_formula",
    "load",
    "play",
    "read_table",
    "render",
    "save",
]

show_scenes_as_pictures()
