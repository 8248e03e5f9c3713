import os

import pytest

from hsstudio.tables.decoding import MAX_BYTES, read_text
from solver.errors import InputError

TEXT = "Höhe – µm\nx,u\n0,1\n"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "wave.csv"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_with_or_without_a_mark(path, encoding, mark, line_end):
    path.write_bytes((mark + TEXT.replace("\n", line_end)).encode(encoding))
    assert read_text(path) == TEXT


def test_windows_code_pages(path):
    path.write_bytes(TEXT.encode("cp1252"))
    assert read_text(path) == TEXT
    path.write_bytes("Ђ волна\n0;–1".encode("cp1251"))
    assert read_text(path).endswith("\n0;–1")


def test_utf16_without_a_mark_may_start_in_another_script(path):
    text = "Волна на мелкой воде\n0,1\n1,2\n"
    path.write_bytes(text.encode("utf-16-le"))
    assert read_text(path) == text


def test_an_empty_file_is_empty_text(path):
    path.touch()
    assert read_text(path) == ""


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"PK\x03\x04rest", "spreadsheet"),
        (b"\x89PNG\r\n", "picture"),
        (bytes(range(256)), "binary"),
        (bytes(64), "binary"),
        (TEXT.encode("utf-16")[:-1], "damaged"),
    ],
)
def test_what_is_not_text_is_refused(path, data, message):
    path.write_bytes(data)
    with pytest.raises(InputError, match=rf"wave\.csv.*{message}"):
        read_text(path)


def test_a_missing_file_and_a_folder_are_refused(path):
    with pytest.raises(InputError, match="does not exist"):
        read_text(path)
    with pytest.raises(InputError, match="folder"):
        read_text(path.parent)


def test_an_unreadable_file_is_refused(path, monkeypatch):
    def deny(_):
        raise PermissionError(13, "Permission denied")

    path.touch()
    monkeypatch.setattr(type(path), "read_bytes", deny)
    with pytest.raises(InputError, match="cannot be read: Permission denied"):
        read_text(path)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_without_waiting(path):
    os.mkfifo(path)
    with pytest.raises(InputError, match="pipe"):
        read_text(path)


def test_a_huge_file_is_refused(path):
    with path.open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit is 200 MB"):
        read_text(path)


def test_the_end_mark_of_dos_is_dropped(path):
    path.write_bytes(b"0,1\r\n\x1a")
    assert read_text(path) == "0,1\n"
