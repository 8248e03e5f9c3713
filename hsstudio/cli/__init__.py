"""The `hsstudio` command."""

from hsstudio.cli.commands import main, main_without_console

__all__ = ["main", "main_without_console"]
