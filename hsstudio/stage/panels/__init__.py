"""The classes that draw the panels of `hsstudio.scene.panels`. Importing a module here registers its classes."""

import importlib
import pkgutil

from hsstudio.stage.panels.base import PANEL_CLASSES

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")

__all__ = ["PANEL_CLASSES"]
