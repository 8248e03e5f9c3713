"""Handing frames to a child's standard input without copying them into the pipe, which only Linux can do.

The copy takes a tenth of an export's processor time.
"""

import ctypes
import os
import sys
from contextlib import ExitStack, suppress

from hsstudio.export.pixels import Pixels

_PIPE_BYTES = 2**18


class LendingPipe:
    """A second end of a pipe that holds `capacity` bytes."""

    def __init__(self, descriptor: int, capacity: int) -> None:
        self._descriptor, self._capacity = descriptor, capacity
        self._vmsplice = ctypes.CDLL(None).vmsplice
        self._vmsplice.restype = ctypes.c_ssize_t

    def write(self, frame: Pixels) -> None:
        """Send a contiguous frame. Once this returns, its memory may be painted over.

        The pipe only points to what is lent. So the frame's end is copied: it fills the pipe, and pushes the rest out.
        """
        sent, lendable = 0, frame.nbytes - self._capacity
        while sent < lendable:
            piece = (ctypes.c_size_t * 2)(frame.ctypes.data + sent, lendable - sent)
            if (count := self._vmsplice(self._descriptor, piece, ctypes.c_size_t(1), 0)) <= 0:
                break  # A sandbox may forbid it. Any other fault is met again below, and raised.
            sent += count
        while sent < frame.nbytes:
            sent += os.write(self._descriptor, frame.reshape(-1)[sent:].data)

    def close(self) -> None:
        os.close(self._descriptor)


def pipe_to(process: int, frame_bytes: int) -> LendingPipe | None:
    """Return a pipe to the input of the process with this id, or None if frames of this size cannot be lent to it."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError), ExitStack() as unused:
            descriptor = os.open(f"/proc/{process}/fd/0", os.O_WRONLY | os.O_NONBLOCK)
            unused.callback(os.close, descriptor)
            if frame_bytes > (capacity := fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)):
                os.set_blocking(descriptor, True)
                unused.pop_all()
                return LendingPipe(descriptor, capacity)
    return None
