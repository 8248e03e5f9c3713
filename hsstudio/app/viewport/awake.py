"""Keeping the screen awake while presenting."""

import threading


class KeepAwake:
    """From when it is made until `release`. The system is asked in a thread, since it may be slow to answer."""

    def __init__(self) -> None:
        self.has_failed = False
        self._released = threading.Event()
        threading.Thread(target=self._hold, name="hsstudio-awake", daemon=True).start()

    def release(self) -> None:
        self._released.set()

    def _hold(self) -> None:
        from wakepy import keep

        try:
            with keep.presenting(on_fail="pass") as mode:
                self.has_failed = not mode.active
                self._released.wait()
        except Exception:  # Each desktop fails in a way of its own, and none of them may end a lecture.
            self.has_failed = True
