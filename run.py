#!/usr/bin/env python3
"""Set HS Studio up in .venv beside this file, and run it.

python3 run.py                  open the studio
python3 run.py test [ARGS]      run the tests; ARGS go to pytest
python3 run.py python [ARGS]    run a Python that can import hsstudio and solver
python3 run.py bundle           build a download for this system that needs no Python
python3 run.py ARGS             the same as: hsstudio ARGS
"""

import sys

# Old versions must get this far, so the file uses no syntax newer than Python 3.6.
if sys.version_info < (3, 11):  # noqa: UP036
    too_old = f"HS Studio needs Python 3.11 or newer, and this is Python {sys.version.split()[0]}."
    # After a double-click there is no console, or one that closes at once.
    if sys.platform == "win32" and (sys.stderr is None or sys.stderr.isatty()):
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, too_old, "HS Studio", 0)
    sys.exit(too_old)

import errno
import hashlib
import importlib.util
import json
import os
import re
import shutil
import signal
import subprocess
import time
import tomllib
import traceback
import venv
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, NoReturn

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
RECORD = VENV / "hsstudio-setup.json"

EXTRAS = {"test", "bundle"}  # commands that need the optional dependencies of their name
COMMANDS_WITHOUT_QT = {"solve", "presets", "converge", "check", "python"}
OPTIONS_WITHOUT_QT = {"-h", "--help", "--version"}

INTERRUPTED = 130
# Windows lets nobody else read a locked byte, and a second Python must still read this file. So it lies past the end.
LOCKED_BYTE = 2**30


def load_system() -> ModuleType:
    """Load hsstudio/system.py alone, since the package may import what is not installed yet."""
    spec = importlib.util.spec_from_file_location("hsstudio_system", ROOT / "hsstudio" / "system.py")
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


if TYPE_CHECKING:
    from hsstudio import system
else:
    system = load_system()


class SetupError(Exception):
    """The set-up cannot go on. The message says what to do."""


def main(arguments: list[str]) -> NoReturn:
    command = arguments[0] if arguments else ""
    try:
        with one_setup_at_a_time():
            provide_libraries(arguments)
            provide_environment(EXTRAS & {command})
        if command == "bundle":
            hand_over([str(PYTHON), "-P", "-m", "bundle", *arguments[1:]])
        if command == "test":
            os.chdir(ROOT)
            hand_over([str(PYTHON), "-m", "pytest", "-n", "2", "--dist", "worksteal", *arguments[1:]])
        if command == "python":
            hand_over([str(PYTHON), *arguments[1:]])
        # With -P, nothing is imported from the user's folder.
        hand_over([str(PYTHON), "-P", "-m", "hsstudio", *arguments])
    except SetupError as error:
        say(str(error))
    except OSError as error:
        say(f"Could not set HS Studio up in {VENV}: {error}")
    except KeyboardInterrupt:
        say("The set-up was interrupted. Run the same command to try again.")
        leave(INTERRUPTED)
    except Exception:
        traceback.print_exc()
    leave(1)


def leave(status: int) -> NoReturn:
    """Exit, but not before a failure's message can be read in a console that closes with this program."""
    if status not in (0, INTERRUPTED) and sys.stdin and sys.stdin.isatty() and sys.stderr.isatty():
        programs = programs_in_console()
        if programs and all(re.fullmatch(r"py(thon[\d.]*)?\.exe", name) for name in programs):  # and so no shell
            say("Press Enter to close this window.")
            with suppress(KeyboardInterrupt):
                sys.stdin.readline()
    sys.exit(status)


def programs_in_console() -> list[str]:
    """On Windows, the file names of the programs that share this console. One that cannot be asked has none."""
    names: list[str] = []
    if sys.platform == "win32":
        import ctypes

        kernel, ids = ctypes.windll.kernel32, (ctypes.c_ulong * 64)()
        for process_id in ids[: kernel.GetConsoleProcessList(ids, len(ids))]:
            path = ctypes.create_unicode_buffer(32768)
            if process := kernel.OpenProcess(0x1000, False, process_id):  # PROCESS_QUERY_LIMITED_INFORMATION
                kernel.QueryFullProcessImageNameW(process, 0, path, ctypes.byref(ctypes.c_ulong(len(path))))
                kernel.CloseHandle(process)
            names.append(path.value.rpartition("\\")[2].lower())
    return names


def main_without_console(arguments: list[str]) -> None:
    """What run.pyw does. A set-up takes minutes and may fail, so on Windows it is given a console to report in."""
    if sys.platform != "win32":
        main(arguments)
    elif is_set_up():
        start = "import sys, hsstudio.cli; sys.exit(hsstudio.cli.main_without_console())"
        subprocess.Popen([str(PYTHON.with_stem("pythonw")), "-P", "-c", start, *arguments], env=with_checkout())
    else:
        command = [str(Path(sys.executable).with_name("python.exe")), str(ROOT / "run.py"), *arguments]
        subprocess.Popen(command, creationflags=subprocess.CREATE_NEW_CONSOLE)


@contextmanager
def one_setup_at_a_time() -> Iterator[None]:
    """Without this, a second run would take an install in progress for an interrupted one."""
    with Path(__file__).open("rb", buffering=0) as lock:
        lock.seek(LOCKED_BYTE)
        tries = 0
        while is_locked_by_another(lock.fileno()):
            if (tries := tries + 1) == 10:
                say("Another run is setting HS Studio up. This one waits for it.")
            time.sleep(0.1)
        yield  # Closing the file frees the lock, and so does the end of the process.


def is_locked_by_another(file: int) -> bool:
    """Take the lock if it is free."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # Any other error means a drive that has no locks, as some in a network.
        return error.errno == (errno.EACCES if sys.platform == "win32" else errno.EWOULDBLOCK)
    return False


def provide_libraries(arguments: list[str]) -> None:
    command = arguments[0] if arguments else ""
    if command in COMMANDS_WITHOUT_QT or OPTIONS_WITHOUT_QT.intersection(arguments):
        return
    missing = system.missing_libraries(window=command not in ("export", *EXTRAS))
    if command == "bundle":  # The download takes some of these from this system.
        missing += system.absent(system.PLATFORM_LIBRARIES["xcb"])
    # The tests can do without a real window, but they open one where they can.
    wanted = missing + system.absent(system.PLATFORM_LIBRARIES["xcb"]) if command == "test" else missing
    if wanted and system.is_root():
        say("Installing the system libraries that Qt needs.")
        install_packages(system.install_commands(wanted))
        missing = system.absent(missing)
    if missing:
        raise SetupError(system.missing_libraries_message(missing))


def install_packages(commands: Sequence[Sequence[str]]) -> None:
    # One dead source fails the update, yet the install may still work. Callers check the outcome.
    for command in commands:
        succeeds(command, DEBIAN_FRONTEND="noninteractive")


def provide_environment(extras: set[str]) -> None:
    record = read_record()
    if needs_rebuilding(record):
        record = {}
        create_environment()
    wanted = wanted_record(record, extras)
    if record != wanted:
        remove_unreadable_links()
        install_requirements(extras_in(wanted))
        write_record(wanted)


def is_set_up() -> bool:
    try:
        record = read_record()
        return not needs_rebuilding(record) and record == wanted_record(record, set())
    except OSError:  # The set-up will meet it too, in a console.
        return False


def wanted_record(record: dict[str, str], extras: set[str]) -> dict[str, str]:
    project = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    names = ",".join(sorted(extras | extras_in(record)))
    return {"home": home(), "project": project, "target": f".[{names}]" if names else "."}


def extras_in(record: dict[str, str]) -> set[str]:
    return {extra for extra in EXTRAS if extra in record.get("target", "")}


def remove_unreadable_links() -> None:
    """An editable install's .pth stops Python from starting if the locale cannot decode the path in it."""
    for pattern in ("Lib/site-packages/*hsstudio*.pth", "lib/*/site-packages/*hsstudio*.pth"):
        for link in VENV.glob(pattern):
            if not link.read_bytes().isascii():
                link.unlink()


def home() -> str:
    """What an environment is tied to: its scripts hold absolute paths, and its wheels suit one Python."""
    return f"{ROOT} on Python {sys.version_info.major}.{sys.version_info.minor}"


def needs_rebuilding(record: dict[str, str]) -> bool:
    if not PYTHON.exists():
        return True
    # A working environment with no record is the user's own, and is only added to.
    return RECORD.exists() and record.get("home") != home()


def read_record() -> dict[str, str]:
    try:
        return json.loads(RECORD.read_text(encoding="utf-8"))
    except (FileNotFoundError, ValueError):
        return {}


def write_record(record: dict[str, str]) -> None:
    RECORD.write_text(json.dumps(record), encoding="utf-8")


def create_environment() -> None:
    say(f"Making an environment in {VENV}.")
    builder = venv.EnvBuilder(symlinks=sys.platform != "win32")
    VENV.mkdir(exist_ok=True)
    builder.clear_directory(VENV)
    # The record stays empty until the install is done, so an interrupted one starts afresh.
    write_record({})
    builder.create(VENV)


def install_requirements(extras: set[str]) -> None:
    """HS Studio itself is not installed: it runs from this folder. See `with_checkout`."""
    say("Installing what HS Studio needs. The first time, this takes a minute or two.")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    requirements = project["dependencies"] + [
        each for name in extras for each in project["optional-dependencies"][name]
    ]
    if not succeeds([*find_pip(), "install", "--disable-pip-version-check", *requirements]):
        raise SetupError("pip could not install what HS Studio needs; its reason is above. Is the network up?")


def with_checkout() -> dict[str, str]:
    """The environment variables, with this folder on Python's path.

    An editable install would rely on a .pth file, which Python may decode wrongly on Windows, and skips once
    iCloud has marked it hidden.
    """
    return os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, (str(ROOT), os.environ.get("PYTHONPATH"))))}


def find_pip() -> list[str]:
    """The command for a pip that installs into the environment. Debian's Python comes without any."""
    own = [str(PYTHON), "-m", "pip"]
    borrowed = [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    bootstrap = [str(PYTHON), "-m", "ensurepip", "--default-pip"]
    if succeeds_quietly([*own, "--version"]) or succeeds_quietly(bootstrap):
        return own
    if succeeds_quietly([*borrowed, "--version"]):
        return borrowed
    if not shutil.which("apt-get"):
        raise SetupError("This Python has neither pip nor ensurepip. Install pip for it, and try again.")
    commands = system.apt_commands([f"python{sys.version_info.major}.{sys.version_info.minor}-venv"])
    if system.is_root():
        install_packages(commands)
        if succeeds_quietly(bootstrap):
            return own
    raise SetupError(f"This Python cannot install packages yet. First run:\n    {system.as_typed(commands)}")


def succeeds(command: Sequence[str], **variables: str) -> bool:
    """Run a step of the set-up. It talks on standard error, since standard output is for results."""
    environment = os.environ | variables
    step = subprocess.run(command, cwd=ROOT, env=environment, stdin=subprocess.DEVNULL, stdout=sys.stderr)
    return step.returncode == 0


def succeeds_quietly(command: Sequence[str]) -> bool:
    return subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0


def hand_over(command: list[str]) -> NoReturn:
    """Become the command, so that Ctrl+C and the exit code are its own."""
    if sys.platform == "win32":
        # Windows cannot replace a process. The console sends Ctrl+C to both, and the child answers it.
        signal.signal(signal.SIGINT, lambda *_: None)
        leave(subprocess.call(command, env=with_checkout()))
    os.execve(command[0], command, with_checkout())


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
