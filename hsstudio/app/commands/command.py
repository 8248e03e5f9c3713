"""A command, and a menu of them."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Command:
    """Its first key is shown. A command with `is_on` is a switch, and its `run` flips it."""

    name: str
    text: str
    keys: str  # with spaces between them
    tip: str
    run: Callable[[], object]
    is_on: Callable[[], bool] | None = None
    is_possible: Callable[[], bool] | None = None
    subject: Callable[[], str] | None = None  # What it would act on now. The menu shows that after the text.


Menu = tuple[str, list["Command | Menu | None"]]  # None is a separator.
