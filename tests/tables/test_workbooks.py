"""Most tests read in their own process, which is quicker. Those that call `read_table` start the child."""

import datetime
import random
import subprocess
import sys
import zipfile
from pathlib import Path

import psutil
import pytest
from support import environment
from workbooks import DIVISION_BY_ZERO, Formula, raw_ods, raw_xlsx, write_workbook, write_zip

from hsstudio import system
from hsstudio.files.table_files import read_binary_table, read_table
from hsstudio.tables.table import no_progress
from hsstudio.tables.workbooks.choosing import table_in_workbook
from solver import InputError

SAVED = Path(__file__).with_name("saved")
ROWS = "<row><c><v>0</v></c><c><v>1</v></c></row><row><c><v>1</v></c><c><v>0.5</v></c></row>"
LOOKS_EMPTY = "was read as empty, but in this kind of file an error such as #DIV/0! and a formula that was never"
X, U = [-1.5, 0, 1.234, 3], [0.25, 1e-7, -3, 0.07]
POINTS = [list(point) for point in zip(X, U, strict=True)]
WAVE = [["x", "u"], *POINTS]
OTHER = [["run", "alpha"], [1, 0.5], [2, 0.75]]


@pytest.fixture(params=[".xlsx", ".xls", ".ods", ".xlsb"])
def path(request, tmp_path):
    return tmp_path / f"a{request.param}"


def read(path):
    return table_in_workbook(path, no_progress)


def remarks_on(path, **sheets):
    table = read(write_workbook(path, **sheets))
    assert (table.x.tolist(), table.u.tolist()) == (X, U)
    return " ".join(table.remarks)


def hides_faults(path):
    return path.suffix in (".xls", ".xlsb")


@pytest.mark.parametrize(
    "rows",
    [
        POINTS,
        {3 + k: {7: u, 8: x} for k, (x, u) in enumerate(WAVE)},
        [{7: name, **dict(enumerate(values, 8))} for name, values in (("x", X), ("u", U))],
        [["The wave"], [], *WAVE],
        [["x", "u"], [-1.5, "0,25"], *POINTS[1:]],
        [["x;u"], *([f"{x};{u}"] for x, u in POINTS)],
    ],
    ids=["bare", "moved", "in rows", "a title", "a comma in text", "one column of CSV"],
)
def test_a_sheet_gives_its_points(path, rows):
    assert remarks_on(path, wave=rows) == ""


def test_a_headed_sheet_wins_and_hidden_ones_are_passed_over(path):
    assert remarks_on(path, runs=OTHER, wave=WAVE) == "The sheet 'wave' was read, and not 'runs'."
    assert "'rows' was read" in remarks_on(path, runs=OTHER, rows=[["x", *X], ["u", *U]])
    assert "'wave' was read" in remarks_on(path, notes=[["x", "u"], ["place", "speed"]], wave=POINTS, runs=OTHER)
    assert remarks_on(path, _old=[["x", "u"], [0, 9], [1, 9]], wave=POINTS) == "Hidden sheets are passed over: '_old'."
    with pytest.raises(InputError, match="Hidden sheets are passed over: '_wave'"):
        read(write_workbook(path, _wave=WAVE, notes=[["Hello"]]))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([*WAVE, [4, datetime.date(2024, 5, 1)]], "Row 6: u is 'a date"),
        ([*WAVE, [4, "1,234"]], "Row 6: u is '1,234', which is ambiguous"),
        ([*WAVE, [4, None, 5]], "Row 6: u is missing"),
    ],
)
def test_a_fault_in_the_headed_sheet_is_named_and_no_other_sheet_stands_in(path, rows, message):
    with pytest.raises(InputError, match=f"Sheet 'wave': {message}"):
        read(write_workbook(path, runs=OTHER, wave=rows))


@pytest.mark.parametrize(("fault", "name"), [(Formula(), "a formula that was never"), (DIVISION_BY_ZERO, "'#DIV/0!'")])
def test_errors_and_uncalculated_formulas_never_pass_in_silence(path, fault, name):
    with pytest.raises(InputError, match=f"Cell B6 {LOOKS_EMPTY}" if hides_faults(path) else f"Row 6: u is {name}"):
        read(write_workbook(path, wave=[*WAVE, [4, fault]]))
    for row in (2, 4, 6):
        rows = [*WAVE[: row - 1], [fault, fault], *WAVE[row - 1 :]]
        if hides_faults(path):
            assert f"Cell A{row} {LOOKS_EMPTY}" in remarks_on(path, wave=rows)
        else:
            with pytest.raises(InputError, match=f"Row {row}: x is {name}"):
                read(write_workbook(path, wave=rows))
    beside = remarks_on(path, wave=[["x", "u", "later"], *([*point, fault] for point in POINTS)])
    assert bool(beside) == hides_faults(path)


@pytest.mark.parametrize("ending", [".xlsx", ".xls", ".ods"])
def test_files_that_libreoffice_saved(ending):
    """In `wave`, u is =x*x, beside a date and below a title. The row 4 of `errors` is =1/0 twice."""
    table = read(SAVED / f"wave{ending}")
    assert (table.x.tolist(), table.u.tolist()) == ([-1.5, 0, 2], [2.25, 0, 4])
    assert table.remarks == ("Hidden sheets are passed over: 'old'.",)
    if ending == ".xls":
        assert f"Cell A4 {LOOKS_EMPTY}" in read(SAVED / "errors.xls").remarks[0]
    else:
        with pytest.raises(InputError, match="Row 4: x is '#DIV/0!'"):
            read(SAVED / f"errors{ending}")


def test_the_content_tells_the_format(path):
    assert read(write_workbook(path, wave=WAVE).rename(path.with_suffix(".dat"))).u.tolist() == U


@pytest.mark.parametrize("ending", [".ods", ".xlsb"])
def test_calculated_formulas_give_their_results(tmp_path, ending):
    rows = [["x", "u"], *([Formula(x), Formula(u)] for x, u in POINTS), [Formula(""), Formula("")]]
    path = tmp_path / f"a{ending}"
    assert bool(remarks_on(path, wave=rows)) == hides_faults(path)


def test_a_result_of_zero_is_doubted_where_nothing_shows_that_it_was_calculated(tmp_path):
    def read_with(results, calculation):
        rows = (f"<row><c><v>{x}</v></c><c><f>1-A1</f><v>{u}</v></c></row>" for x, u in enumerate(results))
        return read(raw_xlsx(tmp_path / "a.xlsx", "".join(rows), calculation))

    with pytest.raises(InputError, match="Row 1: u is a formula that was never calculated"):
        read_with([0, 0], 'fullCalcOnLoad="1"')
    assert "cell B2 has the result 0, but may never" in read_with([1, 0], 'fullCalcOnLoad="1"').remarks[0]
    assert "cell B1 has the result 0, but may never" in read_with([0, 0], "").remarks[0]
    table = read_with([1, 0], "")
    assert table.u.tolist() == [1, 0] and table.remarks == ()


@pytest.mark.parametrize("ending", [".ods", ".xlsb"])
def test_zeros_are_doubted_where_formulas_cannot_be_seen(tmp_path, ending):
    table = read(write_workbook(tmp_path / f"a{ending}", wave=[[x, Formula(0.0)] for x in X]))
    assert "u is 0 in every row. If those are formulas" in table.remarks[0]


def test_a_stray_cell_is_ignored_with_a_remark(path):
    assert "ignored, in row 601" in remarks_on(path, wave=dict(enumerate(WAVE)) | {600: {255: 1}})


def test_a_far_cell_is_ignored_in_an_xlsx_and_named_as_the_cause_elsewhere(tmp_path):
    rows = dict(enumerate(WAVE)) | {1_048_575: {16_383: 1}}
    assert read(write_workbook(tmp_path / "a.xlsx", wave=rows)).u.tolist() == U
    for ending in (".ods", ".xlsb"):
        with pytest.raises(InputError, match="Delete any cell that lies far from the table"):
            read(write_workbook(tmp_path / f"a{ending}", wave=rows))
    with pytest.raises(InputError, match="too many rows"):
        read(raw_xlsx(tmp_path / "a.xlsx", '<row r="4000000000"><c><v>1</v></c></row>'))


@pytest.mark.filterwarnings("ignore:File contains an invalid")
def test_unusual_ways_to_write_an_xlsx(tmp_path):
    path = tmp_path / "a.xlsx"
    cell = '<c t="inlineStr"><v>{0}</v><is><t>{0}</t></is></c>'
    twice = "".join(f"<row>{cell.format(x)}{cell.format(u)}</row>" for x, u in ((0, 0), (1, 2), (3, 0)))
    assert read(raw_xlsx(path, twice)).x.tolist() == [0, 1, 3]
    odd_styles = "<styleSheet><fills><fill/></fills></styleSheet>"
    for options in ({"book": "workbook2.xml"}, {"is_strict": True}, {"styles": odd_styles}):
        assert read(raw_xlsx(path, ROWS, **options)).u.tolist() == [1, 0.5]
    with pytest.raises(InputError, match="cell A1 is out of order"):
        read(raw_xlsx(path, ROWS + '<row r="1"><c><v>2</v></c><c><v>0</v></c></row>'))


def test_in_an_ods_a_text_needs_no_type_and_a_text_box_is_no_cell(tmp_path):
    cell = "<table:table-cell>{}</table:table-cell>"
    rows = [cell.format(f"<text:p>{u}</text:p>") + cell.format(f"<text:p>{x}</text:p>") for x, u in WAVE]
    rows.append(cell.format("<draw:frame><draw:text-box><text:p>Run 2</text:p></draw:text-box></draw:frame>"))
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    assert read(raw_ods(tmp_path / "a.ods", f'<table:table table:name="w">{table}</table:table>')).x.tolist() == X


def test_repeated_cells_of_an_ods_are_spelled_out(tmp_path):
    cell = '<table:table-cell table:number-columns-repeated="2" office:value-type="float" office:value="{}"/>'
    rows = "".join(f'<table:table-row table:number-rows-repeated="2">{cell.format(x)}</table:table-row>' for x in X)
    table = read(raw_ods(tmp_path / "a.ods", f'<table:table table:name="w">{rows}</table:table>'))
    assert table.x.tolist() == table.u.tolist() == X


def test_progress_is_reported_and_a_cancel_ends_the_child(tmp_path):
    children, before = [], set(psutil.Process().children())

    def cancel(fraction):
        children.extend(set(psutil.Process().children()) - before)
        raise KeyboardInterrupt

    done, rows = [], "".join(f"<row><c><v>{k}</v></c><c><v>{k / 7}</v></c></row>" for k in range(20_000))
    path = raw_xlsx(tmp_path / "a.xlsx", rows)
    assert len(read_binary_table(path, progress=done.append).x) == 20_000
    assert done == sorted(done) and 0 <= done[0] < done[-1] <= 1
    with pytest.raises(KeyboardInterrupt):
        read_binary_table(path, progress=cancel)
    assert children and not any(child.is_running() for child in children)


@pytest.mark.parametrize(
    ("setup", "message"),
    [
        ("import os; os._exit(134)", "Its reader stopped"),
        ("import sys; sys.modules['python_calamine'] = None", "one cannot be loaded"),
        ("from hsstudio.tables.workbooks import process; process._MOST_MEMORY = 2 * 10**8", "too much memory"),
    ],
)
def test_a_reader_that_fails_gives_a_refusal(tmp_path, monkeypatch, setup, message):
    path = write_workbook(tmp_path / "a.xlsb", wave=dict(enumerate(WAVE)) | {1200: {16_383: 1}})  # some 600 MB
    program = f"{setup}; from hsstudio.cli import main; main()"
    monkeypatch.setattr(system, "own_command", lambda: ([sys.executable, "-c", program], environment()))
    with pytest.raises(InputError, match=message):
        read_table(path)


def test_only_the_child_loads_the_libraries():
    program = "import sys, hsstudio.cli; print({'openpyxl', 'python_calamine'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], env=environment(), text=True).strip() == "set()"


def test_a_damaged_workbook_is_either_usable_or_refused(path, thorough):
    write_workbook(path, wave=[*WAVE, ["#", Formula(1.0), datetime.date(2024, 5, 1)]])
    if path.suffix == ".xls":
        members = {"": path.read_bytes()}
    else:
        with zipfile.ZipFile(path) as archive:
            members = {name: archive.read(name) for name in archive.namelist() if "theme" not in name}
    chance, refused = random.Random(0), 0
    for _ in range(40 if thorough else 1):  # Each needs the child, since some make calamine abort.
        content = bytearray(members[name := chance.choice(list(members))])
        for _ in range(1 + len(content) // 500):
            content[chance.randrange(len(content))] = chance.choice(b"\0\1\xff-09Az")
        write_zip(path, members | {name: bytes(content)}) if name else path.write_bytes(content)
        try:
            assert len(read_table(path).x) >= 2
        except InputError:
            refused += 1
    assert refused > 4 or not thorough
