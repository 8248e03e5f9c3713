"""Writing a file so that it is either whole or not there."""

import itertools
import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

from hsstudio.files.drafts import new_draft
from solver.errors import InputError

# Seconds between tries of a refused rename. A virus scanner or a thumbnailer lets go of a file within them.
RETRY_PAUSES = (0.05, 0.1, 0.25, 0.5, 1.0)


class WriteError(OSError):
    """A file could not be finished. The message is fit to show, and any older file is as it was."""

    @classmethod
    def of(cls, path: Path, error: OSError) -> "WriteError":
        """Return the error for a failure to write this path."""
        hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
        return cls(f"Could not write {path}: {error.strerror or error}.{hint}")

    @classmethod
    def in_temporary_folder(cls, error: OSError) -> "WriteError":
        """Return the error for a scratch file, whose failure must not be blamed on the file that was asked for."""
        folder = f" {tempfile.tempdir}" if tempfile.tempdir else ""
        return cls(
            f"Could not write in the temporary folder{folder}: {error.strerror or error}. "
            "Make room there, or name another folder in the environment variable TMPDIR."
        )


class KeptElsewhere(WriteError):
    """The older file could not be replaced. The new one is whole, under the name that the message gives."""


def check_writable(path: Path) -> None:
    """Refuse, before any work is done, a path that no file can be written to."""
    _new_draft_beside(path).unlink()


@contextmanager
def replacing(path: Path, *, rescue: bool = False, draft_ending: str | None = None) -> Iterator[Path]:
    """Yield an empty file beside `path`, which replaces it if the block succeeds.

    The draft has the path's ending unless another is given. See `move_into_place` for `rescue`.
    """
    draft = _new_draft_beside(path, draft_ending)
    target = Path(os.path.realpath(path))
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        move_into_place(draft, target, rescue=rescue)
    except WriteError:
        raise
    except OSError as error:
        raise WriteError.of(path, error) from error
    finally:
        with suppress(OSError):  # A draft that is still held open is removed by a later write.
            draft.unlink()


def move_into_place(draft: Path, target: Path, *, rescue: bool) -> None:
    """Rename, and try again for a while if that is refused, as Windows does while the target is open.

    With `rescue`, the draft is then given a free name such as "movie (2).mp4", and KeptElsewhere is raised.
    """
    for pause in RETRY_PAUSES:
        try:
            draft.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    try:
        draft.replace(target)
    except PermissionError as error:
        if not rescue:
            raise
        names = (target.with_stem(f"{target.stem} ({number})") for number in itertools.count(2))
        kept = next(name for name in names if not os.path.lexists(name))
        try:
            draft.rename(kept)
        except PermissionError:  # It is the draft that is held open.
            shutil.copyfile(draft, kept)
        raise KeptElsewhere(
            f"Could not replace {target}, which may be open in another program. The new file is kept as {kept.name}."
        ) from error


EachFile = Callable[[], AbstractContextManager[None]]


@contextmanager
def several_files() -> Iterator[EachFile]:
    """Yield a context to write each file in. One that is kept elsewhere is reported at the end, and stops no other."""
    messages = []

    @contextmanager
    def each_file() -> Iterator[None]:
        try:
            yield
        except KeptElsewhere as error:
            messages.append(str(error))

    yield each_file
    if messages:
        raise KeptElsewhere("\n".join(messages))


def write_text(path: Path, text: str, *, rescue: bool = False) -> None:
    """Write UTF-8 text through `replacing`."""
    with replacing(path, rescue=rescue) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")


def _new_draft_beside(path: Path, ending: str | None = None) -> Path:
    try:
        # Through a link, so that the link itself stays one.
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder.")
        if not target.parent.is_dir():
            raise InputError(f"Cannot write {path}: the folder {path.parent} does not exist.")
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InputError(f"Cannot write {path}: it is read-only, or not an ordinary file.")
        draft = new_draft(target.parent, ending or path.suffix)
        draft.touch(exist_ok=False)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
    return draft
