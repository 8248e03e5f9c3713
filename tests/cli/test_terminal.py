import io
import os
import subprocess
import sys
from pathlib import Path

import pytest
from PyQt6.QtWidgets import QMessageBox
from support import HSSTUDIO, environment, refuse_renames

import hsstudio
from hsstudio.cli import main, main_without_console, terminal


@pytest.mark.parametrize(
    ("line", "files"),
    [
        ("converge ramp --dx 0.1,0.05 -o e.csv", ["e.csv"]),
        ("export ramp -o a.mp4 --size 64x36 --duration 0.1", ["a.mp4"]),
        ("solve cosine --t 1", []),
    ],
)
def test_a_closed_pipe_loses_no_file(tmp_path, line, files):
    reading, writing = os.pipe()
    os.close(reading)
    status = subprocess.call(
        [*HSSTUDIO, *line.split()], cwd=tmp_path, env=environment(), stdout=writing, stderr=writing
    )
    os.close(writing)
    assert status == 0 and [file.name for file in tmp_path.iterdir() if file.stat().st_size] == files


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_results_that_do_not_fit_on_the_disk_are_a_failure(monkeypatch, capsys):
    with open("/dev/full", "w") as full, monkeypatch.context() as patch:  # noqa: PTH123
        patch.setattr(sys, "stdout", full)
        assert main(["solve", "ramp", "--t", "0"]) == 1
    assert "No space left" in capsys.readouterr().err


@pytest.mark.parametrize(("chosen", "expected"), [("", "α é".encode()), ("cp1252", b"\\u03b1 \xe9")])
def test_redirected_output_is_utf8_unless_the_user_chose_otherwise(monkeypatch, chosen, expected):
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        terminal.prepare_streams()
        terminal.print_results(["α é"])
    assert stream.buffer.getvalue() == expected


def test_a_movie_that_a_player_holds_open_is_kept_under_another_name(tmp_path, monkeypatch, capsys):
    (older := tmp_path / "a.mp4").write_text("older")
    refuse_renames(monkeypatch, "a.mp4")
    assert main(["export", "ramp", "-o", str(older), "--size", "64x36", "--duration", "0.1"]) == 1
    assert "kept as a (2).mp4" in capsys.readouterr().err and older.read_text() == "older"
    assert hsstudio.load(tmp_path / "a (2).mp4") == hsstudio.load("ramp")


def test_without_a_console_a_refusal_is_shown_in_a_dialog(monkeypatch):
    shown = []
    with monkeypatch.context() as patch:
        patch.setattr(QMessageBox, "exec", lambda box: shown.append(box.text()))
        patch.setattr(sys, "argv", ["hsstudio-gui", "cosin"])
        patch.setattr(sys, "stdout", None)
        patch.setattr(sys, "stderr", None)
        assert main_without_console() == 2
    assert len(shown) == 1 and "Did you mean 'cosine'?" in shown[0]


def test_a_study_named_like_numbered_frames_gets_a_remark(tmp_path, capsys):
    assert main(["converge", "ramp", "--dx", "0.1,0.05", "-o", str(tmp_path / "e%02d.csv")]) == 0
    assert "one file, with %02d" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "win32", reason="Only Windows has pythonw.")
def test_under_pythonw_the_children_of_an_export_get_an_input_that_is_open():
    """A closed handle fails only while no other file has been given its number, so the handle itself is checked."""
    script = """
import _winapi, msvcrt, os
from hsstudio.cli import terminal
with terminal.supervised():
    print(_winapi.GetStdHandle(_winapi.STD_INPUT_HANDLE) == msvcrt.get_osfhandle(0), flush=True)
    os._exit(0)
"""
    command = [Path(sys.executable).with_name("pythonw.exe"), "-c", script]
    with subprocess.Popen(command, env=environment(), stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        assert child.stdout.read().strip() == b"True"


def test_an_export_asks_for_no_font_that_a_system_may_lack():
    script = "from hsstudio.export.offscreen import start_qt; print(start_qt().font().families())"
    result = subprocess.run([sys.executable, "-c", script], env=environment(), capture_output=True, text=True)
    assert (result.stdout.strip(), result.stderr) == ("['DejaVu Sans']", "")
