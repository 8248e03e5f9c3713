"""The hidden files and folders that unfinished work is written to.

A draft's name says which process on which machine made it, so that a later one can remove those of
a process that was killed. Drafts from other machines are left alone, since they may be in use.
"""

import os
import platform
import re
import secrets
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path


def new_draft(folder: Path, ending: str = "") -> Path:
    """An unused name for a draft in the folder, which is first cleared of abandoned ones."""
    _remove_abandoned(folder)
    return folder / f"{_prefix()}{os.getpid()}-{secrets.token_hex(4)}{ending}"


@contextmanager
def draft_folder(parent: Path, mode: int = 0o777) -> Iterator[Path]:
    """Yield an empty folder in `parent`, which is removed with its contents when the block ends."""
    folder = new_draft(parent)
    folder.mkdir(mode)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@cache
def _prefix() -> str:
    machine = platform.node()
    with suppress(OSError):
        # Containers may share a host name and a folder, yet not see each other's processes.
        machine += str(Path("/proc/self/ns/pid").readlink())
    return f".hsstudio-{zlib.crc32(os.fsencode(machine)):08x}-"


def _remove_abandoned(folder: Path) -> None:
    pattern = re.compile(re.escape(_prefix()) + r"(\d{1,9})-[0-9a-f]{8}(\..*)?")
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if (match := pattern.fullmatch(entry.name)) and not _is_running(int(match[1])):
                with suppress(OSError):
                    (shutil.rmtree if entry.is_dir(follow_symlinks=False) else os.unlink)(entry.path)


def _is_running(pid: int) -> bool:
    import psutil  # Only when a draft is found, which is rare.

    return bool(psutil.pid_exists(pid))
