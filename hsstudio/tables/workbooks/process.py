"""Reading a workbook in a child process, since a file can make a library abort, or fill the memory."""

import os
import pickle
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

from hsstudio.system import start_child
from hsstudio.tables.table import Progress, Table
from solver.errors import InputError

COMMAND = "--read-workbook"  # The command line hands this to `serve`.

_MOST_MEMORY = 2 * 10**9  # bytes
_SECONDS_BETWEEN_REPORTS = 0.05
_ADVICE = "Copy x and u to a new file."


def read_workbook(path: Path, progress: Progress) -> Table:
    """Return the table in a workbook of any format. If `progress` raises, the child is ended at once."""
    with start_child([COMMAND, str(path)], stdout=subprocess.PIPE) as child:
        assert child.stdout is not None
        try:
            while isinstance(message := pickle.load(child.stdout), float):
                progress(message)
        except (EOFError, pickle.UnpicklingError):
            message = f"Its reader stopped, so it is probably damaged or too large. {_ADVICE}"
        finally:
            child.kill()
    if isinstance(message, str):
        raise InputError(message)
    return message


def serve(path: Path) -> NoReturn:
    """Be the child: write how much is done as floats, and then the table or the words of a refusal."""
    from concurrent.futures import ThreadPoolExecutor, wait

    import psutil

    pipe, sys.stdout = sys.stdout.buffer, sys.stderr  # The libraries print now and then.
    done = 0.0

    def note(fraction: float) -> None:
        nonlocal done
        done = max(done, float(fraction))

    def send(message: float | Table | str) -> None:
        pickle.dump(message, pipe)
        pipe.flush()

    try:
        from hsstudio.tables.workbooks.choosing import table_in_workbook  # Only the child loads the libraries.

        reading = ThreadPoolExecutor().submit(table_in_workbook, path, note)
        while not reading.done():
            send(done)  # This fails if the parent has gone, which ends the child too.
            if psutil.Process().memory_info().rss > _MOST_MEMORY:
                raise MemoryError
            wait([reading], _SECONDS_BETWEEN_REPORTS)
        send(reading.result())
    except InputError as error:
        send(str(error))
    except ImportError as error:
        send(f"Workbooks are read by openpyxl and python-calamine, and one cannot be loaded: {error}.")
    except MemoryError:
        send(f"It takes too much memory to read. It may be damaged, or have a cell far from the others. {_ADVICE}")
    finally:
        os._exit(0)  # A usual exit would wait for the reading.
