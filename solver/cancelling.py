"""Stopping long work from outside. Every long loop of the solver calls `poll`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from solver.arrays import never_cancel

_check: ContextVar[Callable[[], None]] = ContextVar("check", default=never_cancel)


@contextmanager
def cancellable(check: Callable[[], None]) -> Iterator[None]:
    """Within this block, and on this thread only, the solver calls `check` often. To cancel, raise from `check`.

    A generator must leave the block before it yields, or its caller would be checked too.
    """
    token = _check.set(check)
    try:
        yield
    finally:
        _check.reset(token)


def poll() -> None:
    """Raise if the work has been cancelled."""
    _check.get()()
