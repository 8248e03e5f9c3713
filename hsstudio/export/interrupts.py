"""Ctrl+C, and a request to terminate, as one KeyboardInterrupt at a moment when it is safe."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass
class _State:
    shields: int = 0
    pending: bool = False
    raised: bool = False


_state = _State()


def stop_signals() -> list[signal.Signals]:
    """Return the signals that ask the program to stop, with SIGHUP unless it is absent or ignored."""
    hang_up = getattr(signal, "SIGHUP", None)
    heeded = [] if hang_up is None or signal.getsignal(hang_up) == signal.SIG_IGN else [hang_up]
    return [signal.SIGINT, signal.SIGTERM, *heeded]


@contextmanager
def handled() -> Iterator[None]:
    """Within this block, a stop signal raises KeyboardInterrupt.

    Only the first signal raises, so that an impatient second cannot cut the clean-up short.
    """
    _state.pending = _state.raised = False
    before = {number: signal.signal(number, _on_signal) for number in stop_signals()}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextmanager
def shielded() -> Iterator[None]:
    """Put the interrupt off until the block ends. PyQt aborts the process if one is raised in a call from Qt."""
    _state.shields += 1
    try:
        yield
    finally:
        _state.shields -= 1
    _raise_if_due()


def _on_signal(*_: object) -> None:
    _state.pending = True
    _raise_if_due()


def _raise_if_due() -> None:
    if _state.pending and not _state.shields and not _state.raised:
        _state.raised = True
        raise KeyboardInterrupt
