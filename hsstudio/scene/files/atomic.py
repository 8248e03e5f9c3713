"""Writing a file so that it is either whole or not there."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solver.errors import InputError


class WriteError(OSError):
    """A file could not be finished. The message is fit to show, and any older file is as it was."""

    @classmethod
    def of(cls, path: Path, error: OSError) -> "WriteError":
        hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
        return cls(f"Could not write {path}: {error.strerror or error}.{hint}")


def check_writable(path: Path) -> None:
    """Refuse, before any work is done, a path that no file can be written to."""
    _claim_beside(path).unlink()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield an empty file beside `path`, with its ending, which replaces it if the block succeeds."""
    draft = _claim_beside(path)
    target = Path(os.path.realpath(path))
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except WriteError:
        raise
    except OSError as error:
        raise WriteError.of(path, error) from error
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")


def _claim_beside(path: Path) -> Path:
    try:
        # Through a link, so that the link itself stays one.
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder.")
        if not target.parent.is_dir():
            raise InputError(f"Cannot write {path}: the folder {path.parent} does not exist.")
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InputError(f"Cannot write {path}: it is read-only, or not an ordinary file.")
        draft = target.with_name(f".hsstudio-{secrets.token_hex(4)}{path.suffix}")
        draft.touch(exist_ok=False)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
    return draft
