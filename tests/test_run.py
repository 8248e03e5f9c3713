"""run.py in a copy of the checkout, with real environments but stand-ins for pip and the studio."""

import ctypes
import errno
import importlib.util
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from support import press_ctrl_c, start_in_a_terminal

ROOT = Path(__file__).parents[1]

PIP = """
import os, sys, time
if "install" in sys.argv:
    with open("installs", "a") as log:
        print(*[word for word in ("pytest", "pyinstaller") if word + ">" in str(sys.argv)] or ["plain"], file=log)
    print("chatter from pip", flush=True)
    time.sleep(float(os.environ.get("PIP_SECONDS", 0)))
    if "PIP_FAILS" in os.environ:
        sys.exit(1)
"""
STUDIO = """
import json, os, sys, time
try:
    print(json.dumps({"arguments": sys.argv[1:], "folder": os.getcwd(), "prefix": sys.prefix}), flush=True)
    time.sleep(60 if "wait" in sys.argv else 0)
except KeyboardInterrupt:
    sys.exit(42)
sys.exit(2 if "bad" in sys.argv else 0)
"""


class Checkout:
    def __init__(self, folder):
        self.root, self.elsewhere = folder / "Søren's check out", folder / "elsewhere"
        (self.root / "hsstudio").mkdir(parents=True)
        for name in ("run.py", "pyproject.toml", "hsstudio/system.py"):
            shutil.copy(ROOT / name, self.root / name)
        (self.root / "hsstudio/__init__.py").write_text("import sys; assert '.venv' in sys.prefix")
        (self.root / "hsstudio/__main__.py").write_text(STUDIO)
        self.elsewhere.mkdir()
        for name, source in {"pip": PIP, "pytest": STUDIO, "bundle": STUDIO}.items():
            (self.elsewhere / f"{name}.py").write_text(source)

    def start(self, *arguments, **variables):
        return start_in_a_terminal(
            [sys.executable, self.root / "run.py", *arguments],
            cwd=self.elsewhere,
            env=os.environ | {"PYTHONPATH": str(self.elsewhere)} | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            errors="replace",
        )

    def run(self, *arguments, **variables):
        process = self.start(*arguments, **variables)
        output, remarks = process.communicate()
        return subprocess.CompletedProcess(arguments, process.returncode, output, remarks)

    def installs(self):
        return (self.root / "installs").read_text().splitlines()


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


@pytest.fixture
def run(checkout, monkeypatch):
    """run.py as a module on a pretend Debian, where `commands` are recorded and not run."""
    spec = importlib.util.spec_from_file_location("run", checkout.root / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.commands, module.lacking = [], set()

    def pretend(command, **_):
        module.commands.append(" ".join(command))
        module.lacking -= set(command)
        return True

    module.succeeds = pretend
    module.system.absent = lambda libraries: [x for x in libraries if x.apt in module.lacking]
    module.system.is_root = lambda: False
    monkeypatch.setattr(shutil, "which", lambda program: program == "apt-get")
    return module


def test_the_first_run_installs_and_later_ones_only_pass_the_arguments_on(checkout):
    first = checkout.run("solve", "a b", "--x=-1,0")
    assert json.loads(first.stdout) == {
        "arguments": ["solve", "a b", "--x=-1,0"],
        "folder": str(checkout.elsewhere),
        "prefix": str(checkout.root / ".venv"),
    }
    assert first.returncode == 0 and "chatter from pip" in first.stderr
    second = checkout.run("solve", "bad")
    assert (second.returncode, second.stderr) == (2, "")
    assert checkout.installs() == ["plain"]


def test_the_tests_and_the_bundle_get_their_extras_once_and_the_tests_run_from_the_root(checkout):
    # With no libraries to look for, this can never reach the machine's package manager.
    with (checkout.root / "hsstudio/system.py").open("a") as source:
        source.write("absent = lambda libraries: []\n")
    assert json.loads(checkout.run().stdout)["arguments"] == []
    report = json.loads(checkout.run("test", "-k", "cusp").stdout)
    assert (report["arguments"], report["folder"]) == (
        ["-n", "2", "--dist", "worksteal", "-k", "cusp"],
        str(checkout.root),
    )
    checkout.run("presets")
    assert checkout.run("test", "bad").returncode == 2
    assert [checkout.run(command).returncode for command in ("bundle", "test", "bundle")] == [0, 0, 0]
    assert checkout.installs() == ["plain", "pytest", "pytest pyinstaller"]


def test_a_changed_project_is_installed_again_and_a_moved_one_afresh(checkout):
    checkout.run("presets")
    (checkout.root / ".venv/old").touch()
    with (checkout.root / "pyproject.toml").open("a") as project:
        project.write("# changed")
    checkout.run("presets")
    assert len(checkout.installs()) == 2 and (checkout.root / ".venv/old").exists()
    checkout.root = checkout.root.rename(checkout.root.with_name("moved"))
    assert json.loads(checkout.run("presets").stdout)["prefix"] == str(checkout.root / ".venv")
    assert len(checkout.installs()) == 3 and not (checkout.root / ".venv/old").exists()


def test_a_failed_or_interrupted_install_is_tried_again(checkout):
    failed = checkout.run("presets", PIP_FAILS="1")
    assert (failed.returncode, failed.stdout) == (1, "") and "pip could not install" in failed.stderr
    with checkout.start("presets", PIP_SECONDS="60") as process:
        next(line for line in process.stderr if "chatter" in line)
        press_ctrl_c(process)
        assert "set-up was interrupted" in process.stderr.read()
    assert process.returncode == 130
    assert checkout.run("presets").returncode == 0
    assert len(checkout.installs()) == 3


def test_two_first_runs_at_once_install_once(checkout):
    for process in [checkout.start("presets", PIP_SECONDS="0.2") for _ in range(2)]:
        assert json.loads(process.communicate()[0])["arguments"] == ["presets"]
    assert len(checkout.installs()) == 1


def test_an_environment_of_the_user_s_own_is_kept(checkout):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", checkout.root / ".venv"], check=True)
    (checkout.root / ".venv/mine").touch()
    assert checkout.run("presets").returncode == 0
    assert (checkout.root / ".venv/mine").exists()


def test_ctrl_c_is_answered_by_the_studio_alone(checkout):
    with checkout.start("solve", "wait") as process:
        process.stdout.readline()
        press_ctrl_c(process)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == 42


def test_an_old_python_is_told_so(checkout):
    script = "import runpy, sys; sys.version_info = (3, 10, 4); sys.version = '3.10.4 (main)'"
    command = [sys.executable, "-c", f"{script}; runpy.run_path('run.py')"]
    result = subprocess.run(command, cwd=checkout.root, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr == "HS Studio needs Python 3.11 or newer, and this is Python 3.10.4.\n"


@pytest.mark.parametrize("arguments", [[], ["cosine"], ["export", "cosine", "-o", "a.mp4"], ["test"]])
def test_missing_libraries_are_installed_by_root_and_named_to_others(run, arguments):
    run.lacking = {"libegl1"}
    with pytest.raises(run.SetupError, match=r"sudo apt-get install .* libegl1"):
        run.provide_libraries(arguments)
    assert run.commands == []
    run.system.is_root = lambda: True
    run.provide_libraries(arguments)
    assert run.commands == ["apt-get update", "apt-get install -y --no-install-recommends libegl1"]


@pytest.mark.parametrize("arguments", [["solve", "cusp"], ["presets"], ["--version"], ["export", "--help"]])
def test_commands_without_qt_need_no_libraries(run, arguments):
    run.lacking = {"libegl1"}
    run.provide_libraries(arguments)


def test_the_tests_get_the_window_s_libraries_if_they_can_but_run_without(run):
    run.lacking = {"libxcb-cursor0"}
    run.provide_libraries(["test"])
    run.system.is_root = lambda: True
    run.provide_libraries(["test"])
    assert run.lacking == set()


def test_without_ensurepip_the_system_s_pip_is_borrowed(run):
    run.succeeds_quietly = lambda command: command[0] == sys.executable
    assert run.find_pip() == [sys.executable, "-m", "pip", "--python", str(run.PYTHON)]


def test_without_any_pip_debian_s_package_is_installed_or_named(run):
    package = f"python3.{sys.version_info.minor}-venv"
    run.lacking = {package}
    run.succeeds_quietly = lambda command: "ensurepip" in command and not run.lacking
    with pytest.raises(run.SetupError, match=f"sudo apt-get install .* {package}"):
        run.find_pip()
    run.system.is_root = lambda: True
    assert run.find_pip() == [str(run.PYTHON), "-m", "pip"]


def test_no_pth_is_needed_even_by_a_child_and_an_undecodable_one_is_removed(checkout):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", checkout.root / ".venv"], check=True)
    (next(checkout.root.glob(".venv/**/site-packages")) / "_hsstudio.pth").write_bytes("/Søren".encode("cp1252"))
    result = checkout.run("python", "-c", "import subprocess, sys; subprocess.run([sys.executable, '-Pm', 'hsstudio'])")
    assert json.loads(result.stdout)["prefix"] == str(checkout.root / ".venv")
    assert list(checkout.root.rglob("*.pth")) == []


def test_on_windows_only_the_set_up_gets_a_console(run, checkout):
    started = []
    run.sys = SimpleNamespace(platform="win32", executable="C:/Python/pythonw.exe", version_info=sys.version_info)
    run.subprocess = SimpleNamespace(CREATE_NEW_CONSOLE=16, Popen=lambda command, **how: started.append((command, how)))
    run.main_without_console(["cusp"])
    assert started.pop() == (
        [str(Path("C:/Python/python.exe")), str(checkout.root / "run.py"), "cusp"],
        {"creationflags": 16},
    )
    checkout.run("presets")
    run.main_without_console(["cusp"])
    command, how = started.pop()
    assert (Path(command[0]).stem, command[-1]) == ("pythonw", "cusp")
    assert how["env"]["PYTHONPATH"].startswith(str(checkout.root))


def on_windows(run, monkeypatch, locking=lambda *_: None, console=("pythonw.exe",), is_typed=True):
    """Returns what is said and awaited, in order."""
    events = []

    def list_processes(ids, room):
        ids[: len(console)] = range(1, len(console) + 1)
        return len(console)

    kernel = SimpleNamespace(
        GetConsoleProcessList=list_processes,
        OpenProcess=lambda access, inherits, number: number,
        QueryFullProcessImageNameW=lambda number, _, path, size: setattr(
            path, "value", f"C:\\a\\{console[number - 1]}"
        ),
        CloseHandle=lambda number: None,
    )
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(LK_NBLCK=2, locking=locking))
    terminal = SimpleNamespace(isatty=lambda: is_typed, readline=lambda: events.append("Enter"))
    run.sys = SimpleNamespace(platform="win32", stdin=terminal, stderr=terminal, exit=sys.exit)
    run.say, run.time = events.append, SimpleNamespace(sleep=lambda seconds: None)
    run.signal = SimpleNamespace(SIGINT=2, signal=lambda *_: None)
    return events


def test_on_windows_a_second_run_waits_for_the_first_and_can_still_be_read(run, monkeypatch):
    refusals = [errno.EACCES] * 30

    def locking(file, mode, length):
        assert os.lseek(file, 0, os.SEEK_CUR) > os.fstat(file).st_size
        if refusals:
            raise OSError(refusals.pop(), "refused")

    events = on_windows(run, monkeypatch, locking)
    with run.one_setup_at_a_time():
        assert refusals == [] and events == ["Another run is setting HS Studio up. This one waits for it."]
    refusals += [errno.EINVAL] * 2  # a drive without locks
    with run.one_setup_at_a_time():
        assert len(refusals) == 1


@pytest.mark.parametrize(
    ("console", "is_typed", "waits"),
    [
        (["python.exe"], True, True),
        (["python3.12.exe", "PY.EXE"], True, True),
        (["python.exe", "cmd.exe"], True, False),
        (["python.exe"], False, False),
    ],
)
@pytest.mark.parametrize("failure", ["set-up", "disk", "bug", "studio", None])
def test_on_windows_a_console_of_its_own_stays_open_after_a_failure(
    run, monkeypatch, console, is_typed, waits, failure
):
    def provide(extras):
        if error := {"set-up": run.SetupError, "disk": OSError, "bug": KeyError}.get(failure):
            raise error("the cause")

    events = on_windows(run, monkeypatch, console=console, is_typed=is_typed)
    run.provide_environment, run.subprocess = provide, SimpleNamespace(call=lambda *_, **__: int(failure == "studio"))
    with pytest.raises(SystemExit) as stop:
        run.main(["presets"])
    assert stop.value.code == bool(failure)
    assert (events[-1:] == ["Enter"]) == (waits and bool(failure))
    assert failure not in ("set-up", "disk") or "the cause" in events[0]


def test_on_windows_an_old_python_without_a_console_says_so_in_a_box(checkout):
    script = """
import ctypes, runpy, sys, types
ctypes.windll = types.SimpleNamespace(user32=types.SimpleNamespace(MessageBoxW=lambda *box: print(box[1])))
sys.version_info, sys.platform, sys.stderr = (3, 10, 4), "win32", None
runpy.run_path("run.py")
"""
    result = subprocess.run([sys.executable, "-c", script], cwd=checkout.root, capture_output=True, text=True)
    assert result.stdout.startswith("HS Studio needs Python 3.11")
