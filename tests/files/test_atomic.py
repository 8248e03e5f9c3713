import subprocess
import sys
from pathlib import Path

import pytest
from support import environment, refuse_renames

from hsstudio.files import atomic

WRITER = """
import pathlib, sys
from hsstudio.files import atomic, drafts
with atomic.replacing(pathlib.Path("a.mp4")), drafts.draft_folder(pathlib.Path()) as folder:
    (folder / "frame").touch()
    print(flush=True)
    sys.stdin.read()
"""


def contents(folder):
    return {file.name: file.read_text() for file in folder.iterdir()}


def test_the_drafts_of_a_killed_writer_are_removed_but_no_others(tmp_path):
    target, pipes = tmp_path / "b.txt", {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", WRITER], cwd=tmp_path, env=environment(), **pipes) as writer:
        writer.stdout.readline()
        live = set(tmp_path.iterdir())
        atomic.write_text(target, "")
        assert len(live) == 2 and set(tmp_path.iterdir()) == {*live, target}
        writer.kill()
    (from_another_machine := tmp_path / f".hsstudio-00000000-{writer.pid}-00000000.mp4").touch()
    atomic.write_text(target, "")
    assert set(tmp_path.iterdir()) == {target, from_another_machine}


def test_a_rename_that_is_refused_for_a_moment_is_tried_again(tmp_path, monkeypatch):
    refuse_renames(monkeypatch, "a.txt", times=3)
    atomic.write_text(tmp_path / "a.txt", "new")
    assert contents(tmp_path) == {"a.txt": "new"}


@pytest.mark.parametrize("draft_is_held", [False, True])
def test_a_finished_file_is_kept_under_a_free_name(tmp_path, monkeypatch, draft_is_held):
    (tmp_path / "a.txt").write_text("older")
    (tmp_path / "a (2).txt").write_text("other")
    refuse_renames(monkeypatch, "a.txt")
    if draft_is_held:
        monkeypatch.setattr(Path, "rename", lambda draft, _: draft.replace(tmp_path / "a.txt"))
    with pytest.raises(atomic.KeptElsewhere, match=r"kept as a \(3\)\.txt"):
        atomic.write_text(tmp_path / "a.txt", "new", rescue=True)
    assert contents(tmp_path) == {"a.txt": "older", "a (2).txt": "other", "a (3).txt": "new"}


def test_without_rescue_no_second_file_appears(tmp_path, monkeypatch):
    refuse_renames(monkeypatch, "a.txt")
    with pytest.raises(atomic.WriteError, match="open in another program"):
        atomic.write_text(tmp_path / "a.txt", "new")
    assert contents(tmp_path) == {}


def test_a_replaced_file_keeps_its_permissions(tmp_path):
    (target := tmp_path / "a.txt").write_text("old")
    target.chmod(0o640)
    mode = target.stat().st_mode
    atomic.write_text(target, "new")
    assert (target.read_text(), target.stat().st_mode) == ("new", mode)
