"""How text is set while a canvas is laid out and painted: its typeface, and how far it may shrink."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from typing import Any, ParamSpec, TypeVar

from hsstudio.stage.theme import THEMES, Theme

P = ParamSpec("P")
T = TypeVar("T")

_theme: ContextVar[Theme] = ContextVar("theme", default=THEMES["light"])


@contextmanager
def lettering(theme: Theme) -> Iterator[None]:
    """Within this block, all text is measured and painted as this theme says."""
    token = _theme.set(theme)
    try:
        yield
    finally:
        _theme.reset(token)


def is_serif() -> bool:
    """Whether words are set in the font of the maths."""
    return _theme.get().is_serif


def ink_named(name: str, otherwise: str) -> str:
    """Return one of a style's colours, dark or light enough for text. Without a name it is the other one."""
    return _theme.get().for_text(_theme.get().named_colours[name]) if name else otherwise


def smallest_size() -> float:
    """Return the size, in stage units, below which text cannot be read. A picture in pixels has no such limit."""
    return _theme.get().medium.smallest_size


def cached_by_typeface(maxsize: int) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Cache a function as `lru_cache` does, but apart for each typeface."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        caches: list[Any] = [lru_cache(maxsize)(function) for _ in (False, True)]

        @wraps(function)
        def cached(*arguments: P.args, **keywords: P.kwargs) -> T:
            return caches[_theme.get().is_serif](*arguments, **keywords)

        return cached

    return decorate
