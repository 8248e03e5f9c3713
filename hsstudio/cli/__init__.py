"""The `hsstudio` command."""

from hsstudio.cli.commands import main

__all__ = ["main"]
